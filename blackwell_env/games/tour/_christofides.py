"""Christofides's algorithm on the shortest-path closure, ratio 3/2 for any costs."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
import rustworkx

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.games.tour._walks import closure, grow, square, walk_through
from blackwell_env.sets import Answer


class Christofides:
    """A closed walk within 3/2 of the cheapest, which keeps to short ``distances`` where the costs are silent.

    Agents ask about costs that are mostly 0, and an arbitrary way through those cities would be very long.
    """

    def __init__(self, distances: Array) -> None:
        # On n cities the algorithm keeps 3/2 − 1/n. A walk has under 2n legs, so this nudge uses up less than the 1/n.
        n = len(distances)
        self._work = 200 + n**2 / 8 + n**3 / 2000
        self._nudge = distances[np.triu_indices(n, 1)] / (distances.max() or 1.0) / (3 * n**2)

    def __call__(self, costs: Array) -> Answer:
        lengths = square(costs)
        tree = lengths[np.arange(1, len(lengths)), grow(lengths, 0, -1)[0][1:]].sum()
        # No walk is cheaper than the tree. If that is free, the nudge must not outweigh any leg that is not.
        walk = christofides(costs + self._nudge * (tree or costs.min(initial=costs.max() or 1.0, where=costs > 0)))
        # Two legs meet at each city, so it owes at least its cheapest leg.
        np.fill_diagonal(lengths, np.inf)
        return Answer(walk, max(float(tree), float(lengths.min(axis=1).sum())))


def christofides(costs: Array) -> Array:
    """The lightest spanning tree, a lightest matching of its odd cities, and their Euler circuit with shortcuts."""
    lengths = square(costs)
    metric = closure(lengths)
    parents = grow(metric, 0, -1)[0]
    tree = np.column_stack((np.arange(1, len(parents)), parents[1:]))
    odd = np.flatnonzero(np.bincount(tree.ravel()) % 2)
    matching = odd[_lightest_perfect_matching(metric[odd][:, odd])]
    return walk_through(_first_visits(np.concatenate((tree, matching)), len(parents)), lengths, metric)


def _lightest_perfect_matching(metric: Array) -> Indices:
    rows, columns, jitter = _pairs(len(metric))
    # rustworkx maximises, in whole numbers. No distance exceeds half a tour, so rounding costs under 1e-9 of one.
    gains = ((1 - metric[rows, columns] / (metric.max() or 1.0)) * 2.0**62).astype(np.int64) + jitter
    graph: rustworkx.PyGraph = rustworkx.PyGraph()
    graph.add_nodes_from(range(len(metric)))
    graph.add_edges_from(zip(rows.tolist(), columns.tolist(), gains.tolist(), strict=True))
    return np.array(sorted(map(sorted, rustworkx.max_weight_matching(graph, max_cardinality=True, weight_fn=int))))


@lru_cache(maxsize=32)
def _pairs(count: int) -> tuple[Indices, Indices, Indices]:
    """All pairs, and a fixed tiny gain for each that breaks ties, so that the answer depends on the costs alone."""
    rows, columns = np.triu_indices(count, 1)
    return rows, columns, np.random.default_rng(0).integers(1, 2**22, rows.size)


@compiled()
def _first_visits(edges: Indices, n: int) -> Indices:
    """The cities in the order in which an Euler circuit first meets them (Hierholzer)."""
    unused, seen = np.zeros((n, n), np.int64), np.zeros(n, np.bool_)
    for u, v in edges:
        unused[u, v] += 1
        unused[v, u] += 1
    trail, stops = [0], []
    while trail:
        city, onward = trail[-1], 0
        while onward < n and not unused[city, onward]:
            onward += 1
        if onward < n:
            unused[city, onward] -= 1
            unused[onward, city] -= 1
            trail.append(onward)
        elif not seen[trail.pop()]:
            seen[city] = True
            stops.append(city)
    return np.array(stops)
