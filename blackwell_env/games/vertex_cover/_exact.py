"""The cheapest vertex cover."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.formats import Graph
from blackwell_env.games._exact import Exhaustive, TooLarge
from blackwell_env.games._milp import IntegerProgram

_FEW_VERTICES, _MOST_EDGES = 40, 100_000


def exact_covers(graph: Graph) -> Callable[[Array], Array]:
    """The exact solver for ``graph``."""
    from scipy.sparse import coo_array

    size, count = len(graph.labels), len(graph.edges)
    if size <= _FEW_VERTICES:
        return Exhaustive(_Branching(graph), 1.15**size)
    if count > _MOST_EDGES:
        return TooLarge(f"{_MOST_EDGES:,} edges", "min")
    ends = np.repeat(np.arange(count), 2), graph.edges.ravel()
    return IntegerProgram(coo_array((np.ones(2 * count), ends), shape=(count, size)), 1, math.inf, "min")


class _Branching:
    """Branch and bound, with a bit for each vertex. It has answered before HiGHS would have started."""

    def __init__(self, graph: Graph) -> None:
        self._bits = np.arange(len(graph.labels))
        self._neighbours = np.zeros(len(graph.labels), np.int64)
        np.bitwise_or.at(self._neighbours, graph.edges.ravel(), 1 << graph.edges[:, ::-1].ravel().astype(np.int64))

    def __call__(self, costs: Array) -> Array:
        return (_cheapest(costs, self._neighbours) >> self._bits & 1).astype(np.float64)


@compiled()
def _cheapest(costs: Array, neighbours: Indices) -> int:
    """Either a vertex is in the cover, or all its neighbours are."""
    size = len(costs)
    best, least = (1 << size) - 1, np.inf
    stack = [((1 << size) - 1, 0, 0.0)]
    while stack:
        undecided, cover, paid = stack.pop()
        vertex, bound = _busiest_and_bound(costs, neighbours, undecided)
        if paid + bound >= least:
            continue
        if vertex < 0:
            best, least = cover, paid
            continue
        others, around, price = undecided & ~(1 << vertex), neighbours[vertex] & undecided, 0.0
        for other in range(size):
            price += costs[other] * (around >> other & 1)
        stack.append((others & ~around, cover | around, paid + price))
        stack.append((others, cover | 1 << vertex, paid + costs[vertex]))
    return _without_spares(best, neighbours)


@compiled()
def _busiest_and_bound(costs: Array, neighbours: Indices, undecided: int) -> tuple[int, float]:
    """The vertex with the most uncovered edges, or -1, and local ratio's bound on what covering them costs."""
    left, busiest, most, bound = costs.copy(), -1, 0, 0.0
    for vertex in range(len(costs)):
        around, degree = neighbours[vertex] & undecided, 0
        for other in range(len(costs) if undecided >> vertex & 1 else 0):
            if around >> other & 1:
                charge = min(left[vertex], left[other])
                left[vertex] -= charge
                left[other] -= charge
                bound, degree = bound + charge, degree + 1
        if degree > most:
            busiest, most = vertex, degree
    return busiest, bound


@compiled()
def _without_spares(cover: int, neighbours: Indices) -> int:
    """Vertices that cost nothing may have been taken without need."""
    for vertex in range(len(neighbours)):
        if not neighbours[vertex] & ~cover:
            cover &= ~(1 << vertex)
    return cover
