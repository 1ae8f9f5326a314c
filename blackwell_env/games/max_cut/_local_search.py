"""Cuts that are found by moving one vertex at a time. A vertex's side is 1 or -1."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, Indices, first
from blackwell_env._base.compiled import compiled
from blackwell_env.formats import Graph

# Local search can take exponentially many moves, and the ratio is secured by the first sweep.
_MOST_SWEEPS = 30


class Cutter:
    """A graph laid out for cutting: vertex ``v`` has the positions from ``starts[v]`` to ``starts[v + 1]``."""

    def __init__(self, graph: Graph) -> None:
        self._labels, self._ends = graph.labels, np.ascontiguousarray(graph.edges.T)
        order = np.argsort(graph.edges.ravel(), kind="stable")
        self.size, self.edge_at, self.neighbours = len(graph.labels), order // 2, graph.edges[:, ::-1].ravel()[order]
        self.starts = np.append(0, np.bincount(graph.edges.ravel(), minlength=self.size).cumsum())
        self._work = 10 + len(graph.edges) / 25

    def __call__(self, gains: Array) -> Array:
        return self.local_search(gains)

    def cut(self, sides: Array) -> Array:
        """1 for each edge whose ends are on different sides."""
        return _cut(sides, self._ends)

    def local_search(self, gains: Array, sides: Array | None = None) -> Array:
        """A cut with at least half of all the gains; or, from ``sides``, one that is at least as good as theirs.

        The first sweep puts each vertex opposite the heavier part of its edges to those already placed, which cuts at
        least half of them. Every later move adds to the cut.
        """
        sides = np.zeros(self.size) if sides is None else sides
        return self.cut(_settled(sides, gains[self.edge_at], self.starts, self.neighbours))

    def best_of_all(self, gains: Array) -> Array:
        """The best cut, by trying each."""
        return self.cut(_best_sides(gains[self.edge_at], self.starts, self.neighbours))

    def spoil(self, best: Array, gains: Array, limit: float) -> Array:
        """Move the vertex that loses most while ``limit`` is left, for as long as there is one."""
        cut, (u, v) = best.copy(), self._ends
        for _ in range(self.size):
            losses = np.bincount(self._ends.ravel(), np.tile(gains * (2 * cut - 1), 2))
            losses[losses > gains @ cut - limit] = 0
            if losses[vertex := losses.argmax()] <= 0:
                break
            cut = np.where((u == vertex) | (v == vertex), 1 - cut, cut)
        return cut

    def violation(self, point: Array) -> str | None:
        """Every cycle crosses a cut an even number of times. Edges with a fraction are left out."""
        from scipy.sparse import coo_array, csgraph

        whole, n = np.abs(point - point.round()) <= MOVE_TOLERANCE, self.size
        (u, v), crosses = self._ends[:, whole], point[whole] > 0.5
        # Each vertex has a copy for either side. An odd cycle is a path from one of them to the other.
        links = np.append(u, u + n), np.append(v + n * crosses, v + n * ~crosses)
        group = csgraph.connected_components(coo_array((np.ones(2 * u.size), links), shape=(2 * n, 2 * n)), False)[1]
        if (vertex := first(group[:n] == group[n:])) is not None:
            return (
                f"these edges are no cut, since they put {self._labels[vertex]} on both sides; "
                "split the vertices in two, and take exactly the edges between the halves"
            )
        return None


@compiled()
def _cut(sides: Array, ends: Indices) -> Array:
    cut = np.empty(ends.shape[1])
    for edge in range(len(cut)):
        cut[edge] = sides[ends[0, edge]] != sides[ends[1, edge]]
    return cut


@compiled(inline="always")
def _pull(v: int, sides: Array, weights: Array, starts: Indices, neighbours: Indices) -> float:
    """The weight of the edges from ``v`` to side 1, less that to side -1."""
    pull = 0.0
    for position in range(starts[v], starts[v + 1]):
        pull += weights[position] * sides[neighbours[position]]
    return pull


@compiled()
def _settled(sides: Array, weights: Array, starts: Indices, neighbours: Indices) -> Array:
    stale = np.ones(len(sides), np.bool_)
    for _ in range(_MOST_SWEEPS):
        for v in range(len(sides)):
            if stale[v]:
                stale[v], pull = False, _pull(v, sides, weights, starts, neighbours)
                if sides[v] == 0 or sides[v] * pull > 0:
                    sides[v] = -1 if pull > 0 else 1
                    for position in range(starts[v], starts[v + 1]):
                        stale[neighbours[position]] = True
        if not stale.any():
            break
    return sides


@compiled()
def _best_sides(weights: Array, starts: Indices, neighbours: Indices) -> Array:
    sides = np.ones(len(starts) - 1)
    best, value, most = sides.copy(), 0.0, 0.0
    # In Gray-code order each cut is one move from the last.
    for step in range(1, 1 << len(sides) - 1):
        v = 0
        while not step >> v & 1:
            v += 1
        value += sides[v] * _pull(v, sides, weights, starts, neighbours)
        sides[v] = -sides[v]
        if value > most:
            best, most = sides.copy(), value
    return best
