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
        self._labels, self._edges = graph.labels, np.array(graph.edges, np.uint32).reshape(-1, 2)
        ends, others = self._edges.ravel(), self._edges[:, ::-1].ravel()
        self._neighbours = others[np.argsort(ends, kind="stable")]
        self._starts = np.append(0, np.bincount(ends, minlength=len(graph.labels)).cumsum())

    def __call__(self, costs: Array) -> Array:
        cover = costs.copy()
        _pay_for_edges(cover, self._edges)
        # A vertex with a neighbour outside the cover stays whatever else goes, so only the others need sorting.
        spare = _redundant(cover, cover.nonzero()[0], self._starts, self._neighbours, False)
        _redundant(cover, spare[(-costs[spare]).argsort(kind="stable")], self._starts, self._neighbours, True)
        return cover

    def violation(self, point: Array) -> str | None:
        bare = np.flatnonzero(point[self._edges].sum(axis=1) < 1 - MOVE_TOLERANCE)
        if not bare.size:
            return None
        u, v = self._edges[bare[0]]
        return f"the edge between {self._labels[u]} and {self._labels[v]} is not covered; add one of its ends"


@numba.njit(cache=True)
def _pay_for_edges(left: Array, edges: NDArray[np.uint32]) -> None:
    """Charge both ends of each edge what the cheaper has left, then turn ``left`` into the vertices that have none."""
    for edge in range(len(edges)):
        u, v = edges[edge, 0], edges[edge, 1]
        paid = min(left[u], left[v])
        left[u] -= paid
        left[v] -= paid
    for v in range(len(left)):
        left[v] = left[v] == 0


@numba.njit(cache=True)
def _redundant(cover: Array, vertices: Indices, starts: Indices, neighbours: NDArray[np.uint32], drop: bool) -> Indices:
    """Those of ``vertices``, which is overwritten, whose neighbours are all in the cover. They leave it if ``drop``."""
    found = 0
    for v in vertices:
        position = starts[v]
        while position < starts[v + 1] and cover[neighbours[position]]:
            position += 1
        if position == starts[v + 1]:
            vertices[found] = v
            found += 1
            cover[v] = not drop
    return vertices[:found]


class _ExactCover(IntegerProgram):
    def __init__(self, graph: Graph) -> None:
        from scipy.sparse import coo_array

        count = len(graph.edges)
        ends = np.repeat(np.arange(count), 2), graph.edges.ravel()
        super().__init__(coo_array((np.ones(2 * count), ends), shape=(count, len(graph.labels))), 1, math.inf, "min")
