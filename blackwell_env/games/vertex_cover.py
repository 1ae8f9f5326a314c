"""Vertex cover, the paper's own example."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numba
import numpy as np

from blackwell_env._arrays import MOVE_TOLERANCE, Array, Indices
from blackwell_env.formats import Graph, as_graph
from blackwell_env.game import About, Game
from blackwell_env.games._milp import IntegerProgram
from blackwell_env.games._options import aim, choose_oracle, load_graph
from blackwell_env.games._parties import graph_parties
from blackwell_env.loss import Loss
from blackwell_env.sets import Budget, OracleSet
from blackwell_env.sets._worst import pad

__all__: list[str] = []

_STORY = (
    "The player guards every edge with a vertex cover, the adversary taxes a few vertices, "
    "and each party pays the tax on its own guards."
)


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

    def build(player: OracleSet) -> Game:
        return Game(
            player, taxes, loss, np.ones(len(split.names)), parties=split.names, name="vertex-cover", about=about
        )

    return aim(build(choose_oracle(real, oracle, ratio, pad)), target, priorities, default_target, build(real))


def covers(graph: Graph) -> OracleSet:
    """The graph's vertex covers, behind the local-ratio algorithm."""
    algorithm, size = _LocalRatio(graph), len(graph.labels)
    return OracleSet(
        algorithm, size, 2, "min", math.sqrt(size), exact=_ExactCover(graph), violation=algorithm.violation, upper=1
    )


def _southern_women() -> Graph:
    import networkx as nx

    return as_graph(nx.davis_southern_women_graph())


class _LocalRatio:
    """Bar-Yehuda and Even's algorithm, ratio 2, with redundant vertices then removed, the dearest first."""

    def __init__(self, graph: Graph) -> None:
        self._labels, self._edges = graph.labels, np.array(graph.edges, np.int64).reshape(-1, 2)
        ends, others = self._edges.ravel(), self._edges[:, ::-1].ravel()
        self._neighbours = others[np.argsort(ends, kind="stable")]
        self._starts = np.append(0, np.bincount(ends, minlength=len(graph.labels)).cumsum())

    def __call__(self, costs: Array) -> Array:
        return _local_ratio(costs, self._edges, self._starts, self._neighbours)

    def violation(self, point: Array) -> str | None:
        bare = np.flatnonzero(point[self._edges].sum(axis=1) < 1 - MOVE_TOLERANCE)
        if not bare.size:
            return None
        u, v = self._edges[bare[0]]
        return f"the edge between {self._labels[u]} and {self._labels[v]} is not covered; add one of its ends"


@numba.njit(cache=True)
def _local_ratio(costs: Array, edges: Indices, starts: Indices, neighbours: Indices) -> Array:
    left = costs.copy()
    for edge in range(len(edges)):
        u, v = edges[edge, 0], edges[edge, 1]
        paid = min(left[u], left[v])
        left[u] -= paid
        left[v] -= paid
    cover = np.where(left == 0, 1.0, 0.0)

    # A vertex with a neighbour outside the cover stays whatever else goes, so only the others need sorting.
    spare = np.array([v for v in range(len(cover)) if cover[v] and _redundant(v, cover, starts, neighbours)])
    for v in spare[np.argsort(-costs[spare], kind="mergesort")]:
        if _redundant(v, cover, starts, neighbours):
            cover[v] = 0
    return cover


@numba.njit(cache=True, inline="always")
def _redundant(v: int, cover: Array, starts: Indices, neighbours: Indices) -> bool:
    for position in range(starts[v], starts[v + 1]):  # noqa: SIM110 (numba has no all() over a generator)
        if not cover[neighbours[position]]:
            return False
    return True


class _ExactCover(IntegerProgram):
    def __init__(self, graph: Graph) -> None:
        from scipy.sparse import coo_array

        count = len(graph.edges)
        ends = np.repeat(np.arange(count), 2), graph.edges.ravel()
        super().__init__(coo_array((np.ones(2 * count), ends), shape=(count, len(graph.labels))), 1, math.inf, "min")
