"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array
from blackwell_env.formats import Reading, SetSystem
from blackwell_env.game import Game
from blackwell_env.games import split_parties
from blackwell_env.games._assemble import GameParts, loss_on_things
from blackwell_env.games._data import load_sets
from blackwell_env.games._options import choose_oracle
from blackwell_env.games._past import taxes_on
from blackwell_env.games._profile import Profile
from blackwell_env.games.set_cover._covers import set_covers
from blackwell_env.games.set_cover._display import display
from blackwell_env.sets import Budget, OracleSet
from blackwell_env.sets._worst import pad
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_STORY = (
    "The player picks sets that cover every element, the adversary taxes a few sets, "
    "and each party pays the cost of its own sets that are both picked and taxed."
)


def _alone(reading: Reading, oracle: str, ratio: float | None) -> tuple[OracleSet, Array]:
    """The cheapest cover."""
    system = reading.problem
    assert isinstance(system, SetSystem)
    return choose_oracle(set_covers(system), oracle, ratio, pad), system.costs


@Profile(reads="set-system", display=display, alone=_alone)
def set_cover(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float = 2,
    past: DataLike | None = None,
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player picks a set cover, and the adversary taxes up to `budget` sets, or as on days of the `past`.

    Party ``i`` loses ``Σ cost_s·x_s·y_s`` over its own sets. Without data, three crews cover a day in shifts.
    """
    system, notes = load_sets(_shifts() if data is None else data, format)
    (taxes, more), default_target = taxes_on(system.labels, budget, past), None
    if data is None and parties is None:
        parties, names = 3, names or ("crew A", "crew B", "crew C")
        # Each crew can cover the day alone, so budget·r² is approachable for any shares r that sum to 1 or more.
        default_target = taxes.budget * np.array([0.09, 0.1225, 0.16]) if isinstance(taxes, Budget) else None
    split, notes = split_parties(system, parties, names), notes + more
    loss, real = loss_on_things(split, system.costs), set_covers(system)
    draft = GameParts("set-cover", _STORY, system, notes, display(system), split, loss, (real, taxes), default_target)
    return draft.finish((choose_oracle(real, oracle, ratio, pad), taxes), target, priorities, oracle, ratio)


def _shifts() -> dict[str, set[int]]:
    """A day of twelve two-hour watches, and a six-hour shift that starts with each."""
    return {f"{2 * k:02}–{(2 * k + 6) % 24:02} h": {k, (k + 1) % 12, (k + 2) % 12} for k in range(12)}
