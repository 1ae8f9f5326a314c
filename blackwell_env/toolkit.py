"""The small tools that a strategy's author needs. The built-in strategies use nothing that is not public."""

from __future__ import annotations

from blackwell_env._base.arrays import Array, Indices, as_count, as_number, as_vector, frozen, norm
from blackwell_env._base.closure import units_of
from blackwell_env._base.tracing import Event, note, recorder
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import BlackwellError, not_approachable, unknown_name, witness_for
from blackwell_env.game import Game
from blackwell_env.loss import Matrix
from blackwell_env.sets import Answer
from blackwell_env.sets._units import InCeilings, in_ceilings, scaled_target
from blackwell_env.sets._worst import unspoiled

__all__ = [
    "Array",
    "Event",
    "InCeilings",
    "Indices",
    "Matrix",
    "as_count",
    "as_number",
    "as_vector",
    "bounded_answer",
    "corners",
    "farthest",
    "frozen",
    "gauge",
    "in_ceilings",
    "measure",
    "norm",
    "not_approachable",
    "note",
    "party_index",
    "scaled_target",
    "tracing",
    "units_of",
    "unknown_name",
    "unspoiled",
    "witness_for",
]


def bounded_answer(moves: ConvexSet, question: Array, sense: str) -> Answer:
    """One call to a set's oracle, for ``sense`` "min" or "max", with the closest bound on the optimum that it gives."""
    return Answer(*moves._answer(question, sense))


def tracing() -> bool:
    """Whether the match keeps a trace, so that what only :func:`note` needs is worth working out."""
    return recorder() is not None


def party_index(game: Game, party: int | str) -> int:
    """The number of a party that is given by number or name."""
    if isinstance(party, str):
        if party not in game.parties:
            raise unknown_name("party", party, game.parties)
        return game.parties.index(party)
    if as_count(party, "A party's number") >= len(game.parties):
        raise BlackwellError(f"There is no party {party}; choose one from 0 to {len(game.parties) - 1}.")
    return int(party)


def corners(moves: ConvexSet) -> Array | None:
    """Every corner of a set, one a row, or None if they are many or unknown."""
    return moves._corners()


def gauge(target: ConvexSet, point: Array) -> tuple[float, Array]:
    """The least β with ``point`` in ``(βS)↓``, and a direction ``w ≥ 0`` with ``⟨w, point⟩ = β·h_S(w)``."""
    return target._gauge(point)


def measure(target: ConvexSet, point: Array, factor: float) -> tuple[float, float]:
    """The distance from ``point`` to ``(factor·S)↓``, and its scale."""
    return target._measure(point, factor)


def farthest(target: ConvexSet, points: Array, factor: float) -> tuple[int, bool]:
    """The row of ``points`` that is farthest from ``(factor·S)↓``, and whether it lies outside.

    If every row is inside, it is the one with the greatest scale. Among ties it is the first.
    """
    return target._farthest(points, factor)
