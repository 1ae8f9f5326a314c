"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from blackwell_env.game import About, Game
from blackwell_env.games._data import load_sets
from blackwell_env.games._options import aim, choose_oracle, unaimed
from blackwell_env.games._parties import assign_parties, in_turn
from blackwell_env.games.set_cover._covers import set_covers
from blackwell_env.loss import Loss
from blackwell_env.sets import Budget
from blackwell_env.sets._worst import pad

_STORY = (
    "The player picks sets that cover every element, the adversary taxes a few sets, "
    "and each party pays the cost of its own sets that are both picked and taxed."
)


def set_cover(
    data: Any = None,
    *,
    format: str | None = None,
    parties: Any = None,
    names: Sequence[str] | None = None,
    budget: float = 2,
    target: Any = None,
    priorities: Any = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player picks a set cover, and the adversary taxes up to `budget` sets.

    Party ``i`` loses ``Σ cost_s·x_s·y_s`` over its own sets. Without data, three crews cover a day in shifts.
    """
    system, notes = load_sets(_shifts() if data is None else data, format)
    size, default_target = len(system.labels), None
    taxes = Budget(size, budget)
    if data is None and parties is None:
        parties, names = 3, names or ("crew A", "crew B", "crew C")
        # Each crew can cover the day alone, so budget·r² is approachable for any shares r that sum to 1 or more.
        default_target = taxes.budget * np.array([0.09, 0.1225, 0.16])
    split = assign_parties(parties, system.labels, names=names, split=in_turn(size))
    columns, real = np.arange(size), set_covers(system)
    loss = Loss.from_entries((len(split.names), size, size), split.owners, columns, columns, system.costs)
    options = {**split.as_options(), "budget": taxes.budget, "oracle": oracle, "ratio": ratio}
    about = About(_STORY, system, system.labels, system.labels, split.owners.tolist(), notes, options)
    game, proved_on = (
        unaimed("set-cover", player, taxes, loss, split.names, about)
        for player in (choose_oracle(real, oracle, ratio, pad), real)
    )
    return aim(game, target, priorities, default_target, proved_on)


def _shifts() -> dict[str, set[int]]:
    """A day of twelve two-hour watches, and a six-hour shift that starts with each."""
    return {f"{2 * k:02}–{(2 * k + 6) % 24:02} h": {k, (k + 1) % 12, (k + 2) % 12} for k in range(12)}
