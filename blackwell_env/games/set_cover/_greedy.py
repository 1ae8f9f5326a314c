"""The greedy algorithm for set cover."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.formats import SetSystem
from blackwell_env.sets import Answer, Inequalities

_MOST_ROWS = 100


class Greedy:
    """Chvátal's algorithm, ratio H(largest set), with redundant sets then removed, the dearest first.

    Agents ask about costs that are mostly 0, so ties go to the set that is best by the system's own costs.
    """

    def __init__(self, system: SetSystem) -> None:
        self._own_costs = system.costs
        self._work = 30 + len(system.members) / 60 + len(system.labels) * math.sqrt(system.rows) / 200
        self._labels, self._rows, self._columns = system.labels, *system.members.T
        self._by_set = _grouped(self._columns, self._rows, len(system.labels))
        self._by_element = _grouped(self._rows, self._columns, system.rows)

    def __call__(self, costs: Array) -> Answer:
        cover, prices = _greedy(costs, self._own_costs, *self._by_set, *self._by_element)
        picked = np.flatnonzero(cover)
        dearest_first = picked[np.lexsort((-self._own_costs[picked], -costs[picked]))]
        _drop_redundant(cover, dearest_first, self._times_covered(cover), *self._by_set)
        return Answer(cover, _dual_value(costs, prices, *self._by_element))

    def bare_elements(self, point: Array) -> Inequalities | None:
        """The rows of the linear relaxation that ``point`` breaks most."""
        from scipy.sparse import csr_array

        (sets, starts), times = self._by_element, self._times_covered(point)
        bare = np.lexsort((np.diff(starts), times))[: min((times < 1 - MOVE_TOLERANCE).sum(), _MOST_ROWS)]
        holders = csr_array((np.ones(sets.size), sets, starts), shape=(times.size, point.size))
        return Inequalities(holders[bare], 1) if bare.size else None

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


@compiled()
def _greedy(
    costs: Array, own_costs: Array, elements: Indices, set_starts: Indices, sets: Indices, element_starts: Indices
) -> tuple[Array, Array]:
    """The cover, and each element's share of the cost of the set that first held it."""
    cover, covered = np.zeros(len(costs)), np.zeros(len(element_starts) - 1)
    prices = np.zeros(len(covered))
    fresh = set_starts[1:] - set_starts[:-1]
    while True:
        best, least = -1, (np.inf, np.inf)
        for column in range(len(costs)):
            if fresh[column]:
                price = costs[column] / fresh[column], own_costs[column] / fresh[column]
                if price < least:
                    best, least = column, price
        if best < 0:
            return cover, prices
        cover[best] = 1
        for element in elements[set_starts[best] : set_starts[best + 1]]:
            if not covered[element]:
                covered[element], prices[element] = 1, least[0]
                for holder in sets[element_starts[element] : element_starts[element + 1]]:
                    fresh[holder] -= 1


@compiled()
def _dual_value(costs: Array, prices: Array, sets: Indices, starts: Indices) -> float:
    """A bound on the optimum: the prices' sum, after lowering each until no set is asked for more than it costs."""
    asked, total = np.zeros(len(costs)), 0.0
    for element in range(len(prices)):
        for position in range(starts[element], starts[element + 1]):
            asked[sets[position]] += prices[element]
    for element in range(len(prices)):
        share = np.inf if prices[element] else 0.0
        for position in range(starts[element], starts[element + 1] if prices[element] else 0):
            share = min(share, costs[sets[position]] / asked[sets[position]])
        total += prices[element] * share
    return total


@compiled()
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
