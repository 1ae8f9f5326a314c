"""The local-ratio algorithm for vertex cover."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.formats import Graph
from blackwell_env.sets import Answer

Unsigned = NDArray[np.uint32]

Flags = NDArray[np.bool_]


class LocalRatio:
    """Bar-Yehuda and Even's algorithm, ratio 2, with redundant vertices then removed, the dearest first."""

    def __init__(self, graph: Graph) -> None:
        self._labels, self._edges = graph.labels, graph.edges
        self._work = 10 + len(graph.labels) / 60 + len(graph.edges) / 300
        self._later = _adjacency(graph.edges, len(graph.labels))
        self.neighbours = _adjacency(np.vstack((graph.edges, graph.edges[:, ::-1])), len(graph.labels))

    def __call__(self, costs: Array) -> Answer:
        cover = costs.copy()
        bound = _pay_in_full(cover, *self._later)
        needed = np.zeros(cover.size, np.bool_)
        spare = _spare(costs, cover, needed, *self.neighbours)
        spare.sort()  # in numpy, whose sort is quicker than numba's and needs no compiling
        _drop(spare, cover, needed, *self.neighbours)
        return Answer(cover, bound)

    def violation(self, point: Array) -> str | None:
        bare = np.flatnonzero(point[self._edges].sum(axis=1) < 1 - MOVE_TOLERANCE)
        if not bare.size:
            return None
        u, v = self._edges[bare[0]]
        return f"the edge between {self._labels[u]} and {self._labels[v]} is not covered; add one of its ends"


def _adjacency(pairs: Indices, size: int) -> tuple[Unsigned, Unsigned]:
    """Where each vertex's run starts, and the runs of its partners. Unsigned indices spare numba a test of sign."""
    starts = np.append(0, np.bincount(pairs[:, 0], minlength=size).cumsum())
    return starts.astype(np.uint32), pairs[np.argsort(pairs[:, 0], kind="stable"), 1].astype(np.uint32)


@compiled()
def _pay_in_full(left: Array, starts: Unsigned, later: Unsigned) -> float:
    """Charge both ends of each edge what the cheaper has left, and turn ``left`` into the cover of those with none.

    The charges solve the dual of the linear relaxation, so no cover costs less than their sum, which is returned.
    """
    charges = 0.0
    for u in range(len(left)):
        own = left[u]
        for position in range(starts[u], starts[u + 1]):
            paid = min(own, left[later[position]])
            left[later[position]] -= paid
            own -= paid
            charges += paid
            if own == 0:
                break
        left[u] = own == 0
    return charges


@compiled()
def _spare(costs: Array, cover: Array, needed: Flags, starts: Unsigned, neighbours: Unsigned) -> Indices:
    """Mark the vertices with a neighbour outside the cover as needed, and list the rest of the cover.

    Each entry is a vertex with its cost to nine digits above it, so that sorting puts the dearest first.
    """
    top = 0.0
    for v in range(len(cover)):
        top = max(top, costs[v])
        if not cover[v]:
            needed[v] = True
            for position in range(starts[v], starts[v + 1]):
                needed[neighbours[position]] = True
    spare, count = np.empty(len(cover), np.int64), 0
    for v in range(len(cover)):
        spare[count] = v - (int(costs[v] / (top or 1.0) * 2**30 + 0.5) << 32)
        count += not needed[v]
    return spare[:count]


@compiled()
def _drop(spare: Indices, cover: Array, needed: Flags, starts: Unsigned, neighbours: Unsigned) -> None:
    """Take out of the cover, in order, each spare vertex that is still not needed. Its neighbours then are."""
    for entry in spare:
        v = entry & 0xFFFFFFFF
        if not needed[v]:
            cover[v] = 0
            for position in range(starts[v], starts[v + 1]):
                needed[neighbours[position]] = True
