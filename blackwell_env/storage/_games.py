"""A game as plain values and arrays, and back."""

from __future__ import annotations

import dataclasses
import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from blackwell_env.formats.problems import Cities, Graph, Items, Payoffs, SetSystem
from blackwell_env.game import About, Game
from blackwell_env.loss import Loss, as_loss
from blackwell_env.storage._archive import digest
from blackwell_env.storage._sets import Original, restore_set, store_moves, store_target

_PROBLEMS: dict[Any, Any] = {
    "graph": Graph,
    "cities": Cities,
    "set system": SetSystem,
    "items": Items,
    "payoffs": Payoffs,
}


def store_game(game: Game) -> dict[str, Any]:
    """All of ``game`` but its code."""
    return {"name": game.name, "parties": list(game.parties), **_store_rules(game), "about": _store_about(game.about)}


def game_fingerprint(game: Game) -> str:
    """It changes with the game's rules, data and options, and not with its story or its code."""
    options = {name: value for name, value in (_plain(game.about.options) or {}).items() if value is not None}
    return digest([_store_rules(game), _store_problem(game.about.problem), sorted(options.items())])


def restore_game(stored: Mapping[str, Any]) -> Game:
    """The game that :func:`store_game` was given. Its builder runs only if an oracle is called."""
    about = _restore_about(stored["about"])
    original = Original(stored["name"], about)
    player, adversary, target = (
        restore_set(stored[part], part, original) for part in ("player", "adversary", "target")
    )
    loss = stored["loss"]
    shape = target.dim, player.dim, adversary.dim
    loss = as_loss(loss["tensor"]) if "tensor" in loss else Loss.from_entries(shape, *loss["entries"])
    return Game(
        player,
        adversary,
        loss,
        target,
        parties=stored["parties"],
        name=stored["name"],
        shift=stored["shift"],
        about=about,
    )


def _store_rules(game: Game) -> dict[str, Any]:
    return {
        "shift": game.shift,
        "player": store_moves(game.player),
        "adversary": store_moves(game.adversary),
        "loss": _store_loss(game.loss),
        "target": store_target(game.target),
    }


def _store_loss(loss: Loss) -> dict[str, Any]:
    *indices, values = entries = loss.entries()
    if 4 * values.size < math.prod(loss.shape):
        return {"entries": list(entries)}
    tensor = np.zeros(loss.shape)
    np.add.at(tensor, tuple(indices), values)
    return {"tensor": tensor}


def _store_about(about: About) -> dict[str, Any]:
    problem = _store_problem(about.problem)
    whole = problem is not None or about.problem is None
    return {
        "story": str(about.story),
        "problem": problem,
        "action_labels": _texts(about.action_labels),
        "reply_labels": _texts(about.reply_labels),
        "owners": None if about.owners is None else np.asarray(about.owners, np.int64),
        "notes": _texts(about.notes),
        "options": _plain(about.options) if whole else None,
    }


def _restore_about(stored: Mapping[str, Any]) -> About:
    return About(
        story=str(stored["story"]),
        problem=stored["problem"] and _restore_problem(stored["problem"]),
        action_labels=_texts(stored["action_labels"]),
        reply_labels=_texts(stored["reply_labels"]),
        owners=None if stored["owners"] is None else stored["owners"].tolist(),
        notes=_texts(stored["notes"]) or (),
        options=None if stored["options"] is None else dict(stored["options"]),
    )


def _store_problem(problem: Any) -> dict[str, Any] | None:
    for kind, cls in _PROBLEMS.items():
        if type(problem) is cls:
            fields = {field.name: getattr(problem, field.name) for field in dataclasses.fields(problem)}
            if cls is Graph:
                fields["attributes"] = list(problem.attributes.items())  # as pairs, since the names are the user's
            return {"kind": kind, **fields}
    return None


def _restore_problem(stored: Mapping[str, Any]) -> Any:
    fields = {name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()}
    cls = _PROBLEMS[fields.pop("kind")]
    if cls is Graph:
        fields["attributes"] = {name: tuple(values) for name, values in fields["attributes"]}
    problem = cls(**fields)
    # Compiled oracles follow these indices unchecked.
    if isinstance(problem, Graph):
        _require_pairs(problem.edges, len(problem.labels), len(problem.labels))
    if isinstance(problem, SetSystem):
        _require_pairs(problem.members, problem.rows, len(problem.labels))
    return problem


def _require_pairs(pairs: np.ndarray, *limits: int) -> None:
    if pairs.dtype.kind != "i" or pairs.shape[1:] != (2,) or not ((pairs >= 0) & (pairs < limits)).all():
        raise ValueError("the problem's indices are out of range")


def _texts(values: Any) -> tuple[str, ...] | None:
    return None if values is None else tuple(map(str, values))


def _plain(options: Mapping[str, Any] | None) -> dict[str, Any] | None:
    """The options as JSON has them, or None if it cannot hold them."""
    try:
        return None if options is None else json.loads(json.dumps(dict(options), default=lambda value: value.tolist()))
    except (AttributeError, TypeError, ValueError):
        return None
