"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array
from blackwell_env.formats import Items, Reading
from blackwell_env.game import Game
from blackwell_env.games import split_parties
from blackwell_env.games._assemble import GameParts, loss_on_things, rounding_notes
from blackwell_env.games._data import load_items
from blackwell_env.games._exposure import Exposure
from blackwell_env.games._profile import Profile
from blackwell_env.games.knapsack._display import display
from blackwell_env.games.knapsack._packings import DEFAULT_RATIO, choose_packings, packings
from blackwell_env.sets import OracleSet
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_STORY = (
    "The player locks some items away, a thief fills a knapsack, "
    "and each party loses the value of its own items that are packed and not locked."
)
_DEFAULT_TARGET = (7.8, 2.6)


def _alone(reading: Reading, oracle: str, ratio: float | None) -> tuple[OracleSet, Array]:
    """The most valuable packing."""
    items = reading.problem
    assert isinstance(items, Items)
    return choose_packings(items, oracle, ratio), items.values


@Profile(reads="items", display=display, alone=_alone)
def knapsack(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float | None = None,
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player locks away up to `budget` items, half of them by default, and the adversary packs a knapsack.

    Party ``i`` loses ``Σ value_j·x_j·y_j`` over its own items, where ``x_j`` is 1 if item ``j`` is exposed. The FPTAS
    keeps any ``ratio`` up to 1, by default 0.9. Without data, a gallery and a library share twelve exhibits.
    """
    items, notes = load_items(_exhibits() if data is None else data, format)
    locks, default_target = Exposure(len(items.labels), budget), None
    if data is None and parties is None:
        parties, names = [0] * 6 + [1] * 6, names or ("gallery", "library")
        default_target = _DEFAULT_TARGET if locks.asked == 6 else None
    split = split_parties(items, parties, names)
    loss, proved_on = loss_on_things(split, items.values), (locks, packings(items, DEFAULT_RATIO))
    notes += rounding_notes(locks)
    draft = GameParts("knapsack", _STORY, items, notes, display(items), split, loss, proved_on, default_target)
    return draft.finish((locks, choose_packings(items, oracle, ratio)), target, priorities, oracle, ratio)


def _exhibits() -> Items:
    gallery = {"bust": (9, 7), "portrait": (8, 5), "vase": (6, 4), "mask": (5, 3), "cameo": (4, 2), "coin": (2, 1)}
    library = {"globe": (9, 8), "atlas": (7, 6), "codex": (7, 4), "scroll": (5, 3), "map": (3, 2), "letter": (3, 1)}
    values, weights = np.array([*gallery.values(), *library.values()], float).T
    return Items((*gallery, *library), values, weights, 12.0)
