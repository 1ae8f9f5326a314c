"""Vertex cover, the paper's own example."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from blackwell_env._arrays import MOVE_TOLERANCE, Array, Indices
from blackwell_env.formats import Graph, as_graph
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_graph
from blackwell_env.games._exact import TooLarge
from blackwell_env.games._milp import IntegerProgram
from blackwell_env.games._options import aim, choose_oracle, unaimed
from blackwell_env.games._parties import graph_parties
from blackwell_env.loss import Loss
from blackwell_env.sets import Budget, OracleSet
from blackwell_env.sets._worst import pad

__all__: list[str] = []

_STORY = (
    "The player guards every edge with a vertex cover, the adversary taxes a few vertices, "
    "and each party pays the tax on its own guards."
)
_MOST_EXACT = 100_000

Unsigned = NDArray[np.uint32]
Flags = NDArray[np.bool_]


def vertex_cover(
    data: Any = None,
    *,
    format: str | None = None,
    parties: Any = None,
    names: Sequence[str] | None = None,
    budget: float = 4,
    target: Any = None,
    priorities: Any = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player picks a vertex cover, and the adversary taxes up to `budget` vertices.

    Party ``i`` loses ``Σ x_v·y_v`` over its own vertices. Without data the graph is Davis's Southern Women.
    """
    graph, notes = load_graph(_southern_women() if data is None else data, format)
    size, default_target = len(graph.labels), None
    taxes = Budget(size, budget)
    if data is None and parties is None:
        parties, names = [int(side) for side in graph.attributes["bipartite"]], names or ("women", "events")  # type: ignore[arg-type]
        # On any bipartite graph with the sides as parties, budget·(r², (1 − r)²) is approachable. Here r = 0.35.
        default_target = [taxes.budget * 0.1225, taxes.budget * 0.4225]
    split, vertices, real = graph_parties(parties, graph, names), np.arange(size), covers(graph)
    loss = Loss.from_entries((len(split.names), size, size), split.owners, vertices, vertices)
    options = {**split.as_options(), "budget": taxes.budget, "oracle": oracle, "ratio": ratio}
    about = About(_STORY, graph, graph.labels, graph.labels, split.owners.tolist(), notes, options)

    game, proved_on = (
        unaimed("vertex-cover", player, taxes, loss, split.names, about)
        for player in (choose_oracle(real, oracle, ratio, pad), real)
    )
    return aim(game, target, priorities, default_target, proved_on)


def covers(graph: Graph) -> OracleSet:
    """The graph's vertex covers, behind the local-ratio algorithm."""
    algorithm, size = _LocalRatio(graph), len(graph.labels)
    exact = _ExactCover(graph) if len(graph.edges) <= _MOST_EXACT else TooLarge(f"{_MOST_EXACT:,} edges", "min")
    return OracleSet(algorithm, size, 2, "min", math.sqrt(size), exact=exact, violation=algorithm.violation, upper=1)


def _southern_women() -> Graph:
    import networkx as nx

    return as_graph(nx.davis_southern_women_graph())


class _LocalRatio:
    """Bar-Yehuda and Even's algorithm, ratio 2, with redundant vertices then removed, the dearest first."""

    def __init__(self, graph: Graph) -> None:
        self._labels, self._edges = graph.labels, graph.edges
        self._later = _adjacency(graph.edges, len(graph.labels))
        self._neighbours = _adjacency(np.vstack((graph.edges, graph.edges[:, ::-1])), len(graph.labels))

    def __call__(self, costs: Array) -> Array:
        cover = _paid_in_full(costs.copy(), *self._later)
        needed = np.zeros(cover.size, np.bool_)
        spare = _spare(costs, cover, needed, *self._neighbours)
        spare.sort()  # in numpy, whose sort is quicker than numba's and needs no compiling
        _drop(spare, cover, needed, *self._neighbours)
        return cover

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


@numba.njit(cache=True)
def _paid_in_full(left: Array, starts: Unsigned, later: Unsigned) -> Array:
    """Charge both ends of each edge what the cheaper has left, and turn ``left`` into the cover of those with none."""
    for u in range(len(left)):
        own = left[u]
        for position in range(starts[u], starts[u + 1]):
            paid = min(own, left[later[position]])
            left[later[position]] -= paid
            own -= paid
            if own == 0:
                break
        left[u] = own == 0
    return left


@numba.njit(cache=True)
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


@numba.njit(cache=True)
def _drop(spare: Indices, cover: Array, needed: Flags, starts: Unsigned, neighbours: Unsigned) -> None:
    """Take out of the cover, in order, each spare vertex that is still not needed. Its neighbours then are."""
    for entry in spare:
        v = entry & 0xFFFFFFFF
        if not needed[v]:
            cover[v] = 0
            for position in range(starts[v], starts[v + 1]):
                needed[neighbours[position]] = True


class _ExactCover(IntegerProgram):
    def __init__(self, graph: Graph) -> None:
        from scipy.sparse import coo_array

        count = len(graph.edges)
        ends = np.repeat(np.arange(count), 2), graph.edges.ravel()
        super().__init__(coo_array((np.ones(2 * count), ends), shape=(count, len(graph.labels))), 1, math.inf, "min")
