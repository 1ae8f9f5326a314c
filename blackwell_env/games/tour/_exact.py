"""The cheapest closed walk, which is the shortest tour of the shortest-path closure."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

import numpy as np

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.games._exact import Exhaustive, TooLarge
from blackwell_env.games._milp import PATIENCE, IntegerProgram, MilpResult, out_of_time
from blackwell_env.games.tour._walks import closure, square, walk_through
from blackwell_env.solver._effort import Found

_FEW_CITIES, _MOST_CITIES = 17, 120


def exact_tours(n: int) -> Callable[[Array], Array]:
    """The exact solver for ``n`` cities."""
    if n <= _FEW_CITIES:
        return Exhaustive(_by_subsets, n**2 * 2**n / 2000)
    return _Subtours() if n <= _MOST_CITIES else TooLarge(f"{_MOST_CITIES} cities", "min")


def groups(n: int, pairs: Indices) -> Indices:
    """Each city's connected component under ``pairs``. That of the first city is 0."""
    from scipy.sparse import coo_array, csgraph

    return csgraph.connected_components(coo_array((np.ones(len(pairs)), pairs.T), shape=(n, n)), directed=False)[1]


def _by_subsets(costs: Array) -> Array:
    lengths = square(costs)
    metric = closure(lengths)
    return walk_through(_held_karp(metric), lengths, metric)


@compiled()
def _held_karp(metric: Array) -> Indices:
    home = len(metric) - 1
    # The shortest path from home through a subset of the other cities, by the one at which it ends.
    shortest = np.full((1 << home, home), np.inf)
    for subset in range(1, 1 << home):
        for last in range(home):
            if subset >> last & 1:
                before = subset ^ 1 << last
                least = np.inf if before else metric[home, last]
                for previous in range(home):
                    least = min(least, shortest[before, previous] + metric[last, previous])
                shortest[subset, last] = least
    stops, subset = np.full(home + 1, home), (1 << home) - 1
    for at in range(1, home + 1):
        stops[at] = (shortest[subset] + metric[stops[at - 1], :home]).argmin()
        subset ^= 1 << stops[at]
    return stops


class _Subtours:
    """Dantzig, Fulkerson and Johnson: give each city two legs, and forbid the resulting loops until one is left."""

    def __call__(self, costs: Array) -> Array:
        return self._run(costs, PATIENCE, None).optimum()

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        return self._run(costs, seconds, nodes).found

    def _run(self, costs: Array, seconds: float, nodes: int | None) -> MilpResult:
        from scipy.sparse import coo_array, csgraph, vstack

        lengths, deadline = square(costs), time.monotonic() + seconds
        metric, n = closure(lengths), len(lengths)
        pairs = np.column_stack(np.triu_indices(n, 1))
        matrix = coo_array((np.ones(pairs.size), (pairs.ravel(), np.arange(pairs.size) // 2)))
        lower, upper, bound, work = [2] * n, [2] * n, 0.0, 0.0
        # Each forbidden loop counts as a node. Every program is a relaxation, so its bound holds for tours.
        while (left := deadline - time.monotonic()) > 0 and len(upper) - n <= (math.inf if nodes is None else nodes):
            found, failure = IntegerProgram(matrix, lower, upper, "min").run(metric[tuple(pairs.T)], left, nodes)
            bound, work = max(bound, found.bound), work + found.work
            if found.solution is None or failure:
                return MilpResult(Found(None, bound, work), failure)
            legs = pairs[found.solution > 0]
            group = groups(n, legs)
            if not group.any():
                stops = csgraph.depth_first_order(square(found.solution), 0, return_predecessors=False)
                return MilpResult(Found(walk_through(stops.astype(np.int64), lengths, metric), bound, work), None)
            inside = group == np.arange(group.max() + 1)[:, None]
            matrix = vstack((matrix, coo_array(inside[:, pairs].all(axis=2))))
            lower, upper = lower + [0] * len(inside), upper + list(inside.sum(axis=1) - 1)
        return MilpResult(Found(None, bound, work), out_of_time())
