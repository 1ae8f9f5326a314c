"""Sets as plain values and arrays, and back. Code is never stored: an oracle is borrowed from its game's builder."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_number, as_vector, frozen
from blackwell_env.errors import BlackwellError
from blackwell_env.game import About, Game
from blackwell_env.games._exposure import Exposure
from blackwell_env.mixture import Mixture
from blackwell_env.registry import available, make_game
from blackwell_env.sets import Ball, Box, Budget, ConvexSet, ExactSet, OracleSet, Past, Polytope, Simplex

# Each kind of exact set, with the attributes that are its constructor's arguments.
_EXACT: dict[str, tuple[type, tuple[str, ...]]] = {
    "simplex": (Simplex, ("dim",)),
    "box": (Box, ("upper",)),
    "budget": (Budget, ("dim", "budget")),
    "polytope": (Polytope, ("points",)),
    "past": (Past, ("points", "dates")),
    "ball": (Ball, ("center", "radius")),
    "exposure": (Exposure, ("dim", "budget")),
}
_SUPPORT_POINTS = 200


def store_moves(moves: ConvexSet, for_fingerprint: bool) -> dict[str, Any]:
    """A seat's set: whole if it is one of ours, and otherwise the figures that describe it."""
    # Format 1 did not know an Exposure, and fingerprints stay as it made them.
    if (exact := _store_exact(moves)) and not (for_fingerprint and isinstance(moves, Exposure)):
        return exact
    figures = {"ceilings": np.asarray(moves.ceilings, np.float64), "reach": moves.reach}
    if isinstance(moves, ExactSet):
        return {"kind": "other exact", "diameter": moves.diameter, **figures}
    return {"kind": "oracle", "ratio": moves.ratio, "solver": getattr(moves, "exact", None) is not None, **figures}


def store_target(target: ConvexSet) -> dict[str, Any]:
    """The target: whole if it is one of ours, and otherwise the hull of some of its support points."""
    if exact := _store_exact(target):
        return exact
    points = np.array([target.maximize(direction) for direction in _directions(target.dim)], np.float64)
    return _store_exact(Polytope(np.unique(points.clip(0), axis=0)))


def restore_set(stored: Mapping[str, Any], part: str, original: Original) -> ConvexSet:
    """The set that was stored as the game's ``part``: "player", "adversary" or "target"."""
    ceilings = as_vector(stored["ceilings"], "The set's ceilings")
    if stored["kind"] == "other exact":
        return _BorrowedExactSet(original, part, ceilings, stored["reach"], stored["diameter"])
    if stored["kind"] == "oracle":
        return OracleSet(
            _Borrowed(original, part, "answer"),
            ceilings.size,
            stored["ratio"],
            "min" if part == "player" else "max",
            stored["reach"],
            exact=_Borrowed(original, part, "exact") if stored["solver"] else None,
            violation=_Borrowed(original, part, "_violation"),
            upper=ceilings,
        )
    cls, names = _EXACT[stored["kind"]]
    # The dimension comes from an array, so that a damaged number cannot ask for more memory than the file fills.
    return cls(*(ceilings.size if name == "dim" else stored[name] for name in names))


def _store_exact(points: ConvexSet) -> dict[str, Any]:
    for kind, (cls, names) in _EXACT.items():
        if type(points) is cls:
            return {"kind": kind, "ceilings": points.ceilings, **{name: getattr(points, name) for name in names}}
    return {}


def _directions(dim: int) -> Array:
    if dim == 2:
        angles = np.linspace(0, np.pi / 2, _SUPPORT_POINTS)[1:-1]
        spread = np.column_stack((np.cos(angles), np.sin(angles)))
    else:
        spread = np.abs(np.random.default_rng(0).standard_normal((_SUPPORT_POINTS, dim)))
    return np.vstack((np.eye(dim), np.ones(dim), spread))


@dataclass(eq=False)
class Original:
    """The game that a run was played on, built again when one of its oracles is first needed."""

    name: str
    about: About

    @property
    def can_be_built(self) -> bool:
        options = self.about.options
        return options is not None and self.name in available("game") and not _may_name_a_path(options)

    @cached_property
    def game(self) -> Game:
        if not self.can_be_built:
            raise BlackwellError(
                "This game comes from a saved run, which holds no code, so its oracle cannot be called. "
                "To play it again, build the game as you first did."
            )
        return make_game(self.name, **{**(self.about.options or {}), "data": self.about.problem})


def _may_name_a_path(options: Mapping[str, Any]) -> bool:
    """A builder may take any text for a path, and a file must not make us read another."""
    return any(isinstance(value, str) for name, value in options.items() if name != "oracle")


@dataclass(frozen=True, eq=False)
class _Borrowed:
    """A method of one of the original game's sets."""

    original: Original
    part: str
    method: str

    def __call__(self, vector: ArrayLike) -> Any:
        return getattr(getattr(self.original.game, self.part), self.method)(vector)


class _BorrowedExactSet(ExactSet):
    def __init__(self, original: Original, part: str, ceilings: Array, reach: float, diameter: float) -> None:
        self._original, self._part = original, part
        self.dim, self.ceilings = ceilings.size, frozen(ceilings)
        self.reach, self._diameter = as_number(reach, "The set's reach"), as_number(diameter, "The set's diameter")

    @property
    def diameter(self) -> float:
        return self._diameter

    def maximize(self, gains: ArrayLike) -> Array:
        return getattr(self._original.game, self._part).maximize(gains)

    def project(self, point: ArrayLike) -> Array:
        return getattr(self._original.game, self._part).project(point)

    def decompose(self, point: ArrayLike) -> Mixture:
        return getattr(self._original.game, self._part).decompose(point)

    def _floor(self) -> float:
        return 0.0  # it was checked when the game was first built

    def __repr__(self) -> str:
        return f"a saved exact set in {self.dim} dimensions"
