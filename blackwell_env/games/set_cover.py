"""Set cover."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numba
import numpy as np

from blackwell_env._arrays import MOVE_TOLERANCE, Array, Indices
from blackwell_env.formats import SetSystem
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_sets
from blackwell_env.games._exact import Exhaustive, TooLarge
from blackwell_env.games._milp import IntegerProgram
from blackwell_env.games._options import aim, choose_oracle, unaimed
from blackwell_env.games._parties import assign_parties, in_turn
from blackwell_env.loss import Loss
from blackwell_env.sets import Budget, OracleSet
from blackwell_env.sets._worst import pad

__all__: list[str] = []

_STORY = (
    "The player picks sets that cover every element, the adversary taxes a few sets, "
    "and each party pays the cost of its own sets that are both picked and taxed."
)
_FEW_ROWS, _MOST_MEMBERS = 16, 100_000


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


def set_covers(system: SetSystem) -> OracleSet:
    """The system's covers, behind the greedy algorithm."""
    algorithm, size = _Greedy(system), len(system.labels)
    ratio = math.fsum(1 / k for k in range(1, np.bincount(system.members[:, 1]).max() + 1))
    return OracleSet(
        algorithm, size, ratio, "min", math.sqrt(size), exact=_exact(system), violation=algorithm.violation, upper=1
    )


def _shifts() -> dict[str, set[int]]:
    """A day of twelve two-hour watches, and a six-hour shift that starts with each."""
    return {f"{2 * k:02}–{(2 * k + 6) % 24:02} h": {k, (k + 1) % 12, (k + 2) % 12} for k in range(12)}


class _Greedy:
    """Chvátal's algorithm, ratio H(largest set), with redundant sets then removed, the dearest first.

    Agents ask about costs that are mostly 0, so ties go to the set that is best by the system's own costs.
    """

    def __init__(self, system: SetSystem) -> None:
        self._own_costs = system.costs
        self._labels, self._rows, self._columns = system.labels, *system.members.T
        self._by_set = _grouped(self._columns, self._rows, len(system.labels))
        self._by_element = _grouped(self._rows, self._columns, system.rows)

    def __call__(self, costs: Array) -> Array:
        cover = _greedy(costs, self._own_costs, *self._by_set, *self._by_element)
        picked = np.flatnonzero(cover)
        dearest_first = picked[np.lexsort((-self._own_costs[picked], -costs[picked]))]
        _drop_redundant(cover, dearest_first, self._times_covered(cover), *self._by_set)
        return cover

    def _times_covered(self, point: Array) -> Array:
        return np.bincount(self._rows, point[self._columns]).astype(np.float64, copy=False)

    def violation(self, point: Array) -> str | None:
        bare = np.flatnonzero(self._times_covered(point) < 1 - MOVE_TOLERANCE)
        if not bare.size:
            return None
        holders = ", ".join(self._labels[column] for column in self._columns[self._rows == bare[0]][:5])
        return f"element {bare[0] + 1} is not covered; add a set that holds it, such as {holders}"


def _grouped(keys: Indices, values: Indices, count: int) -> tuple[Indices, Indices]:
    """``values`` in the order of their keys, and where each key's run starts."""
    return values[np.argsort(keys, kind="stable")], np.append(0, np.bincount(keys, minlength=count).cumsum())


@numba.njit(cache=True)
def _greedy(
    costs: Array, own_costs: Array, elements: Indices, set_starts: Indices, sets: Indices, element_starts: Indices
) -> Array:
    cover, covered = np.zeros(len(costs)), np.zeros(len(element_starts) - 1)
    fresh = set_starts[1:] - set_starts[:-1]
    while True:
        best, least = -1, (np.inf, np.inf)
        for column in range(len(costs)):
            if fresh[column]:
                price = costs[column] / fresh[column], own_costs[column] / fresh[column]
                if price < least:
                    best, least = column, price
        if best < 0:
            return cover
        cover[best] = 1
        for element in elements[set_starts[best] : set_starts[best + 1]]:
            if not covered[element]:
                covered[element] = 1
                for holder in sets[element_starts[element] : element_starts[element + 1]]:
                    fresh[holder] -= 1


@numba.njit(cache=True)
def _drop_redundant(cover: Array, order: Indices, times_covered: Array, elements: Indices, starts: Indices) -> None:
    for column in order:
        own = elements[starts[column] : starts[column + 1]]
        for element in own:
            if times_covered[element] == 1:
                break
        else:
            cover[column] = 0
            for element in own:
                times_covered[element] -= 1


def _exact(system: SetSystem) -> Callable[[Array], Array]:
    from scipy.sparse import coo_array

    shape = system.rows, len(system.labels)
    if system.rows <= _FEW_ROWS:
        return Exhaustive(_OverSubsets(system), 2**system.rows * len(system.labels) / 1000)
    if len(system.members) > _MOST_MEMBERS:
        return TooLarge(f"{_MOST_MEMBERS:,} memberships of an element in a set", "min")
    return IntegerProgram(coo_array((np.ones(len(system.members)), system.members.T), shape=shape), 1, math.inf, "min")


class _OverSubsets:
    """Dynamic programming over the subsets of the elements."""

    def __init__(self, system: SetSystem) -> None:
        rows, columns = system.members.T
        self._masks, self._rows = np.bincount(columns, 2**rows, len(system.labels)).astype(np.int64), system.rows

    def __call__(self, costs: Array) -> Array:
        return _over_subsets(costs, self._masks, self._rows)


@numba.njit(cache=True)
def _over_subsets(costs: Array, masks: Indices, rows: int) -> Array:
    least, first = np.full(1 << rows, np.inf), np.zeros(1 << rows, np.int64)
    least[0] = 0
    for subset in range(1, 1 << rows):
        lowest = subset & -subset  # some set has to hold this element
        for column in range(len(costs)):
            if masks[column] & lowest:
                cost = costs[column] + least[subset & ~masks[column]]
                if cost < least[subset]:
                    least[subset], first[subset] = cost, column
    cover, subset = np.zeros(len(costs)), (1 << rows) - 1
    while subset:
        cover[first[subset]] = 1
        subset &= ~masks[first[subset]]
    return cover
