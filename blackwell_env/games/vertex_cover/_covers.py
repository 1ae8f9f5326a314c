"""A graph's vertex covers as a set."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env.formats import Graph
from blackwell_env.games._exact import TooLarge
from blackwell_env.games._milp import IntegerProgram
from blackwell_env.games.vertex_cover._local_ratio import LocalRatio
from blackwell_env.sets import OracleSet

_MOST_EXACT = 100_000


def covers(graph: Graph) -> OracleSet:
    """The graph's vertex covers, behind the local-ratio algorithm."""
    algorithm, size = LocalRatio(graph), len(graph.labels)
    exact = _ExactCover(graph) if len(graph.edges) <= _MOST_EXACT else TooLarge(f"{_MOST_EXACT:,} edges", "min")
    return OracleSet(algorithm, size, 2, "min", math.sqrt(size), exact=exact, violation=algorithm.violation, upper=1)


class _ExactCover(IntegerProgram):
    def __init__(self, graph: Graph) -> None:
        from scipy.sparse import coo_array

        count = len(graph.edges)
        ends = np.repeat(np.arange(count), 2), graph.edges.ravel()
        super().__init__(coo_array((np.ones(2 * count), ends), shape=(count, len(graph.labels))), 1, math.inf, "min")
