"""The 0/1 knapsack, in the adversary's seat."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from blackwell_env._arrays import as_number
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Items
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_items
from blackwell_env.games._exposure import Exposure
from blackwell_env.games._options import aim, choose_oracle, unaimed
from blackwell_env.games._packer import Packer
from blackwell_env.games._parties import assign_parties, in_turn
from blackwell_env.loss import Loss
from blackwell_env.sets import OracleSet
from blackwell_env.sets._worst import thin

__all__: list[str] = []

_STORY = (
    "The player locks some items away, a thief fills a knapsack, "
    "and each party loses the value of its own items that are packed and not locked."
)
_DEFAULT_TARGET = (7.8, 2.6)
_RATIO = 0.9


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
    each, replies = np.arange(size), (choose_packings(items, oracle, ratio), packings(items, _RATIO))
    loss = Loss.from_entries((len(split.names), size, size), split.owners, each, each, items.values)
    options = {**split.as_options(), "budget": locks.budget, "oracle": oracle, "ratio": ratio}
    about = About(_STORY, items, items.labels, items.labels, split.owners.tolist(), notes, options)
    game, proved_on = (unaimed("knapsack", locks, adversary, loss, split.names, about) for adversary in replies)
    return aim(game, target, priorities, default_target, proved_on)


def packings(items: Items, ratio: float) -> OracleSet:
    """The sets of items that fit, behind an FPTAS."""
    if as_number(ratio, "The ratio", positive=True) > 1:
        raise BlackwellError(f"The knapsack's ratio is at most 1; got {ratio:g}. Did you mean {1 / ratio:g}?")
    exact = Packer(items, 1.0)
    radius = math.sqrt(len(items.labels))
    return OracleSet(
        Packer(items, ratio), len(items.labels), ratio, "max", radius, exact=exact, violation=exact.violation, upper=1
    )


def choose_packings(items: Items, oracle: str, ratio: float | None) -> OracleSet:
    """The packings behind the oracle of that name."""
    return choose_oracle(packings(items, _RATIO if ratio is None else ratio), oracle, ratio, thin)


def _exhibits() -> Items:
    gallery = {"bust": (9, 7), "portrait": (8, 5), "vase": (6, 4), "mask": (5, 3), "cameo": (4, 2), "coin": (2, 1)}
    library = {"globe": (9, 8), "atlas": (7, 6), "codex": (7, 4), "scroll": (5, 3), "map": (3, 2), "letter": (3, 1)}
    values, weights = np.array([*gallery.values(), *library.values()], float).T
    return Items((*gallery, *library), values, weights, 12.0)
