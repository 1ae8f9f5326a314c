"""A proper colouring of a graph, whose classes serve as parties."""

from __future__ import annotations

import heapq

import numpy as np

from blackwell_env._base.arrays import Indices
from blackwell_env.formats import Graph


def colour(graph: Graph) -> Indices:
    """A colour for each vertex, from 0 and the commonest first, so that no edge has one colour at both ends.

    This is Brélaz's DSATUR, which needs two colours on a bipartite graph: it always colours the vertex that sees the
    most colours, and of those the one with the most neighbours.
    """
    size = len(graph.labels)
    ends, others = graph.edges.T.ravel(), graph.edges[:, ::-1].T.ravel()
    degrees = np.bincount(ends, minlength=size)
    # Vertices are renumbered by falling degree, so that one integer holds a vertex's place in the queue.
    rank = np.argsort(-degrees, kind="stable").argsort()
    neighbours = rank[others][np.argsort(rank[ends], kind="stable")]
    starts = np.concatenate(([0], np.cumsum(-np.sort(-degrees))))
    colours = np.array(_dsatur(neighbours, starts.tolist()))[rank]
    return np.argsort(-np.bincount(colours), kind="stable").argsort()[colours]


def _dsatur(neighbours: Indices, starts: list[int]) -> list[int]:
    size = len(starts) - 1
    colours = [-1] * size
    seen = [0] * size  # Bit c is set once a neighbour has colour c.
    queue = list(range(size))
    left = size
    while left:
        vertex = heapq.heappop(queue) % size
        if colours[vertex] >= 0:
            continue
        lowest_free = ~seen[vertex] & (seen[vertex] + 1)
        colours[vertex] = lowest_free.bit_length() - 1
        left -= 1
        for other in neighbours[starts[vertex] : starts[vertex + 1]].tolist():
            if colours[other] < 0 and not seen[other] & lowest_free:
                seen[other] |= lowest_free
                heapq.heappush(queue, other - size * seen[other].bit_count())
    return colours
