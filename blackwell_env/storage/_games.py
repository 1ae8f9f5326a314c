"""A game as plain values and arrays, and back."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from blackwell_env.game import About, Game, Objective
from blackwell_env.loss import Loss, as_loss
from blackwell_env.storage._archive import digest
from blackwell_env.storage._problems import (
    restore_display,
    restore_problem,
    store_display,
    store_problem,
    supply_display,
)
from blackwell_env.storage._sets import Original, restore_set, store_moves, store_target


def store_game(game: Game) -> dict[str, Any]:
    """All of ``game`` but its code."""
    return {"name": game.name, "parties": list(game.parties), **_store_rules(game), "about": _store_about(game.about)}


def game_fingerprint(game: Game) -> str:
    """It changes with the game's rules, data and options, and not with its story or its code."""
    options = {name: value for name, value in (_plain(game.about.options) or {}).items() if value is not None}
    problem = store_problem(game.about.problem, for_fingerprint=True)
    return digest([_store_rules(game, for_fingerprint=True), problem, sorted(options.items())])


def restore_game(stored: Mapping[str, Any]) -> Game:
    """The game that :func:`store_game` was given. Its builder runs only if an oracle is called."""
    about = _restore_about(stored["about"])
    original = Original(stored["name"], about)
    player, adversary, target = (
        restore_set(stored[part], part, original) for part in ("player", "adversary", "target")
    )
    if "display" not in stored["about"]:
        about = replace(about, display=supply_display(stored["name"], about.problem, player.dim, adversary.dim))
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


def _store_rules(game: Game, *, for_fingerprint: bool = False) -> dict[str, Any]:
    return {
        "shift": game.shift,
        "player": store_moves(game.player, for_fingerprint),
        "adversary": store_moves(game.adversary, for_fingerprint),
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
    problem = store_problem(about.problem)
    whole = problem is not None or about.problem is None
    return {
        "story": str(about.story),
        "problem": problem,
        "action_labels": _texts(about.action_labels),
        "reply_labels": _texts(about.reply_labels),
        "owners": None if about.owners is None else np.asarray(about.owners, np.int64),
        "notes": _texts(about.notes),
        "options": _plain(about.options) if whole else None,
        "display": about.display and store_display(about.display, about.problem),
        "objective": about.objective and vars(about.objective),
    }


def _restore_about(stored: Mapping[str, Any]) -> About:
    problem = stored["problem"] and restore_problem(stored["problem"])
    return About(
        story=str(stored["story"]),
        problem=problem,
        action_labels=_texts(stored["action_labels"]),
        reply_labels=_texts(stored["reply_labels"]),
        owners=None if stored["owners"] is None else stored["owners"].tolist(),
        notes=_texts(stored["notes"]) or (),
        options=None if stored["options"] is None else dict(stored["options"]),
        display=restore_display(stored["display"], problem) if stored.get("display") else None,
        objective=Objective(**stored["objective"]) if stored.get("objective") else None,
    )


def _texts(values: Any) -> tuple[str, ...] | None:
    return None if values is None else tuple(map(str, values))


def _plain(options: Mapping[str, Any] | None) -> dict[str, Any] | None:
    """The options as JSON has them, or None if it cannot hold them."""
    try:
        return None if options is None else json.loads(json.dumps(dict(options), default=lambda value: value.tolist()))
    except (AttributeError, TypeError, ValueError):
        return None
