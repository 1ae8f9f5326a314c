"""A graph's vertex covers as a set."""

from __future__ import annotations

import math

from blackwell_env.formats import Graph
from blackwell_env.games.vertex_cover._cliques import Cliques
from blackwell_env.games.vertex_cover._exact import exact_covers
from blackwell_env.games.vertex_cover._local_ratio import LocalRatio
from blackwell_env.sets import OracleSet
from blackwell_env.sets._bounds import WholePoints


def covers(graph: Graph) -> OracleSet:
    """The graph's vertex covers, behind the local-ratio algorithm."""
    algorithm, size = LocalRatio(graph), len(graph.labels)
    relaxation = WholePoints(separate=Cliques(*algorithm.neighbours))
    return OracleSet(
        algorithm,
        size,
        2,
        "min",
        math.sqrt(size),
        exact=exact_covers(graph),
        violation=algorithm.violation,
        upper=1,
        relaxation=relaxation,
    )
