"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from blackwell_env.formats import Items
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_items
from blackwell_env.games._exposure import Exposure
from blackwell_env.games._options import aim, unaimed
from blackwell_env.games._parties import assign_parties, in_turn
from blackwell_env.games.knapsack._packings import DEFAULT_RATIO, choose_packings, packings
from blackwell_env.loss import Loss

_STORY = (
    "The player locks some items away, a thief fills a knapsack, "
    "and each party loses the value of its own items that are packed and not locked."
)
_DEFAULT_TARGET = (7.8, 2.6)


def knapsack(
    data: Any = None,
    *,
    format: str | None = None,
    parties: Any = None,
    names: Sequence[str] | None = None,
    budget: float | None = None,
    target: Any = None,
    priorities: Any = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player locks away up to `budget` items, half of them by default, and the adversary packs a knapsack.

    Party ``i`` loses ``Σ value_j·x_j·y_j`` over its own items, where ``x_j`` is 1 if item ``j`` is exposed. The FPTAS
    keeps any ``ratio`` up to 1, by default 0.9. Without data, a gallery and a library share twelve exhibits.
    """
    items, notes = load_items(_exhibits() if data is None else data, format)
    size, default_target = len(items.labels), None
    locks = Exposure(size, budget)
    if data is None and parties is None:
        parties, names = [0] * 6 + [1] * 6, names or ("gallery", "library")
        default_target = _DEFAULT_TARGET if locks.budget == 6 else None
    split = assign_parties(parties, items.labels, names=names, split=in_turn(size))
    each, replies = np.arange(size), (choose_packings(items, oracle, ratio), packings(items, DEFAULT_RATIO))
    loss = Loss.from_entries((len(split.names), size, size), split.owners, each, each, items.values)
    options = {**split.as_options(), "budget": locks.budget, "oracle": oracle, "ratio": ratio}
    about = About(_STORY, items, items.labels, items.labels, split.owners.tolist(), notes, options)
    game, proved_on = (unaimed("knapsack", locks, adversary, loss, split.names, about) for adversary in replies)
    return aim(game, target, priorities, default_target, proved_on)


def _exhibits() -> Items:
    gallery = {"bust": (9, 7), "portrait": (8, 5), "vase": (6, 4), "mask": (5, 3), "cameo": (4, 2), "coin": (2, 1)}
    library = {"globe": (9, 8), "atlas": (7, 6), "codex": (7, 4), "scroll": (5, 3), "map": (3, 2), "letter": (3, 1)}
    values, weights = np.array([*gallery.values(), *library.values()], float).T
    return Items((*gallery, *library), values, weights, 12.0)
