"""The cheapest set cover."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.formats import SetSystem
from blackwell_env.games._exact import Exhaustive, TooLarge
from blackwell_env.games._milp import IntegerProgram

_FEW_ROWS, _MOST_MEMBERS = 16, 100_000


def exact_covers(system: SetSystem) -> Callable[[Array], Array]:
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


@compiled()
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
