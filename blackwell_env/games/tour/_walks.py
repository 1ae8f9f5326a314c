"""Closed walks: shortest paths make any costs a metric, and turn that metric's tours back into walks."""

from __future__ import annotations

import numpy as np
from scipy.spatial.distance import squareform

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.compiled import compiled


def square(values: Array) -> Array:
    """The symmetric matrix with a value for each pair, given in the order of ``np.triu_indices``."""
    return squareform(values, "tomatrix", checks=False)


@compiled()
def closure(lengths: Array) -> Array:
    """The length of the shortest path between each two cities (Floyd and Warshall)."""
    metric = lengths.copy()
    for via in range(len(metric)):
        onward = metric[via].copy()  # so that the compiler sees no overlap, and vectorises the inner loop
        for u in range(len(metric)):
            row, lead = metric[u], metric[u, via]
            for v in range(len(row)):
                row[v] = min(row[v], lead + onward[v])
    return metric


@compiled()
def grow(lengths: Array, root: int, goal: int) -> tuple[Indices, Indices]:
    """Each city's parent, or -1, and the order in which they were reached.

    With ``goal`` -1 this is Prim's lightest spanning forest, otherwise Dijkstra's shortest paths as far as ``goal``.
    """
    n = len(lengths)
    keys, reached = np.full(n, np.inf), np.zeros(n, np.bool_)
    parents, order = np.full(n, -1), np.zeros(n, np.int64)
    city, keys[root] = root, 0
    for step in range(n):
        reached[city], order[step] = True, city
        if city == goal:
            break
        lead, nearest = keys[city] if goal >= 0 else 0.0, -1
        for other in range(n):
            if not reached[other]:
                if lead + lengths[city, other] < keys[other]:
                    keys[other], parents[other] = lead + lengths[city, other], city
                if nearest < 0 or keys[other] < keys[nearest]:
                    nearest = other
        city = nearest
    return parents, order


def walk_through(stops: Indices, lengths: Array, metric: Array) -> Array:
    """How often each pair is used by a closed walk that takes shortest paths between ``stops``, or by a shorter one."""
    uses = _legs(stops, lengths, metric)
    # Shortest paths may overlap. Of their legs keep a spanning tree, and a forest that makes every degree even.
    tree = _tree(grow(np.where(uses > 0, lengths, np.inf), 0, -1)[0])
    forest = _join(tree.sum(axis=1), *grow(np.where(uses > tree, lengths, np.inf), 0, -1))
    return squareform(tree + forest, "tovector", checks=False)


@compiled()
def _legs(stops: Indices, lengths: Array, metric: Array) -> Array:
    uses = np.zeros(lengths.shape)
    for at in range(len(stops)):
        start, city = stops[at - 1], stops[at]
        if metric[start, city] < lengths[start, city]:
            parents = grow(lengths, start, city)[0]
            while parents[city] != start:
                _use(uses, city, parents[city])
                city = parents[city]
        _use(uses, city, start)
    return uses


@compiled()
def _tree(parents: Indices) -> Array:
    uses = np.zeros((len(parents), len(parents)))
    for city in range(1, len(parents)):
        _use(uses, city, parents[city])
    return uses


@compiled()
def _join(degrees: Array, parents: Indices, order: Indices) -> Array:
    """The legs of a forest that make all ``degrees`` even. Each is settled by the city below it, leaves first."""
    uses = np.zeros((len(parents), len(parents)))
    for city in order[::-1]:
        if degrees[city] % 2:
            _use(uses, city, parents[city])
            degrees[parents[city]] += 1
    return uses


@compiled(inline="always")
def _use(uses: Array, u: int, v: int) -> None:
    uses[u, v] += 1
    uses[v, u] += 1


def detour(best: Array, costs: Array, limit: float) -> Array:
    """Spoil a walk: add the dearest trips there and back that still fit under ``limit`` and the most legs."""
    walk, room = best.copy(), limit - float(costs @ best)
    spare_legs = 2 * (len(square(best)) - 1) - best.sum()
    for pair in np.argsort(-costs, kind="stable"):
        if spare_legs >= 2 and not walk[pair] and 2 * costs[pair] <= room:
            walk[pair], room, spare_legs = 2, room - 2 * costs[pair], spare_legs - 2
    return walk
