"""A game's problem and its display as plain values and arrays, and back."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from blackwell_env.errors import BlackwellError
from blackwell_env.formats.problems import Cities, Graph, Items, LinearModel, Payoffs, SetSystem
from blackwell_env.game._description import Display, Metric, Moves, Things
from blackwell_env.games import profile_of
from blackwell_env.registry import available

# Each kind of problem, and how many of its first fields format 1 had. Fingerprints hash only those.
_PROBLEMS: dict[str, tuple[type, int]] = {
    "graph": (Graph, 4),
    "cities": (Cities, 3),
    "set system": (SetSystem, 4),
    "items": (Items, 4),
    "payoffs": (Payoffs, 3),
    "model": (LinearModel, len(dataclasses.fields(LinearModel))),
}
_SAME_AS = "same as"


def store_problem(problem: object, *, for_fingerprint: bool = False) -> dict[str, Any] | None:
    """The problem, or None if it is of no kind that a file can hold."""
    for kind, (cls, first) in _PROBLEMS.items():
        if type(problem) is cls:
            fields = dict(list(_fields(problem).items())[: first if for_fingerprint else None])
            if "attributes" in fields:
                fields["attributes"] = list(fields["attributes"].items())  # as pairs, since the names are the user's
            return {"kind": kind, **fields}
    return None


def restore_problem(stored: Mapping[str, Any]) -> object:
    """What :func:`store_problem` was given."""
    fields: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()
    }
    cls = _PROBLEMS[fields.pop("kind")][0]
    if "attributes" in fields:
        fields["attributes"] = {name: tuple(values) for name, values in fields["attributes"]}
    problem = cls(**fields)
    # Compiled oracles follow these indices unchecked.
    if isinstance(problem, Graph):
        _require_pairs(problem.edges, len(problem.labels), len(problem.labels))
    if isinstance(problem, SetSystem):
        _require_pairs(problem.members, problem.rows, len(problem.labels))
    if isinstance(problem, LinearModel):
        _require_pairs(problem.places, len(problem.constraints), len(problem.labels))
    return problem


def store_display(display: Display, problem: object) -> dict[str, Any]:
    """The display. An array that it shares with the stored ``problem`` is named, and not stored again."""
    things = None
    if display.things is not None:
        shared = {id(value): name for name, value in (store_problem(problem) or {}).items()}
        things = {
            name: {_SAME_AS: shared[id(value)]} if isinstance(value, np.ndarray) and id(value) in shared else value
            for name, value in _fields(display.things).items()
        }
        things["facts"] = list(display.things.facts.items())
    seats = {"player": _fields(display.player), "adversary": _fields(display.adversary)}
    words = {"loss": display.loss, "parties": display.parties and list(display.parties)}
    return {
        "things": things,
        **seats,
        **words,
        "score": display.score and _fields(display.score),
        "two_sided": display.two_sided,
    }


def restore_display(stored: Mapping[str, Any], problem: object) -> Display:
    """What :func:`store_display` was given."""
    things = None
    if stored["things"] is not None:
        fields: dict[str, Any] = {
            name: _fields(problem)[value[_SAME_AS]] if isinstance(value, dict) else value
            for name, value in stored["things"].items()
        }
        fields["facts"] = dict(fields["facts"])
        things = Things(**fields)
    player, adversary = Moves(**stored["player"]), Moves(**stored["adversary"])
    words = str(stored["loss"]), stored["parties"] and tuple(stored["parties"])
    score = Metric(**stored["score"]) if stored.get("score") else None
    return Display(things, player, adversary, *words, score, bool(stored.get("two_sided")))


def supply_display(game: str, problem: object, player: int, adversary: int) -> Display | None:
    """The display that the installed game of this name has for ``problem``, for a file of format 1, which has none."""
    if problem is None or game not in available("game"):
        return None
    with suppress(BlackwellError, AttributeError):  # a user's game may have taken the name of one of ours
        if describe := profile_of(game).display:
            display = describe(problem)
            display.require_fit(player, adversary)
            return display
    return None


def _fields(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in dataclasses.fields(record)}


def _require_pairs(pairs: np.ndarray, *limits: int) -> None:
    if pairs.dtype.kind != "i" or pairs.shape[1:] != (2,) or not ((pairs >= 0) & (pairs < limits)).all():
        raise ValueError("the problem's indices are out of range")
