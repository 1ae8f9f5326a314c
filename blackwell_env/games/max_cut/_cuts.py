"""A graph's cuts as a set."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.formats import Graph
from blackwell_env.games._exact import Exhaustive, TooLarge
from blackwell_env.games._milp import IntegerProgram
from blackwell_env.games._options import choose_oracle
from blackwell_env.games.max_cut._goemans_williamson import MOST_VERTICES, GoemansWilliamson, SemidefiniteBound
from blackwell_env.games.max_cut._local_search import Cutter
from blackwell_env.sets import OracleSet

_ORACLES = ("approx", "gw", "exact", "worst")

_FEW_VERTICES, _MOST_EDGES = 22, 400


def cuts(graph: Graph) -> OracleSet:
    """The graph's cuts, behind local search."""
    if not (size := len(graph.edges)):
        raise BlackwellError("The graph has no edges, so there is nothing to cut. Give one with an edge.")
    cutter = Cutter(graph)
    exact = _exact(graph, cutter)
    relaxation = SemidefiniteBound(graph, cutter) if _FEW_VERTICES < len(graph.labels) <= MOST_VERTICES else None
    return OracleSet(
        cutter,
        size,
        0.5,
        "max",
        math.sqrt(size),
        exact=exact,
        violation=cutter.violation,
        upper=1,
        relaxation=relaxation,
    )


def choose_cuts(graph: Graph, oracle: str, ratio: float | None) -> OracleSet:
    """The graph's cuts behind the oracle of that name."""
    if oracle not in _ORACLES:
        raise unknown_name("oracle", oracle, _ORACLES)
    moves = cuts(graph)
    if oracle == "gw":
        moves, oracle = moves.with_algorithm(GoemansWilliamson(graph), GoemansWilliamson.RATIO), "approx"
    return choose_oracle(moves, oracle, ratio, Cutter(graph).spoil)


def _exact(graph: Graph, cutter: Cutter) -> Callable[[Array], Array]:
    from scipy import sparse

    n, m = len(graph.labels), len(graph.edges)
    if n <= _FEW_VERTICES:
        return Exhaustive(cutter.best_of_all, 2**n * m / n / 500)
    if m > _MOST_EDGES:
        return TooLarge(f"{_MOST_EDGES} edges", "max")
    # With z the side of each vertex, these four rows an edge say that y = |z_u − z_v|.
    y = sparse.eye_array(m)
    u, v = (sparse.coo_array((np.ones(m), (np.arange(m), ends)), shape=(m, n)) for ends in graph.edges.T)
    matrix = sparse.block_array([[y, -u - v], [y, u + v], [-y, u - v], [-y, v - u]])
    # A cut and its mirror image are the same, so one vertex may stay on side 0.
    most = np.arange(m + n) != m + np.bincount(graph.edges.ravel()).argmax()
    return IntegerProgram(matrix, -math.inf, np.repeat([0, 2, 0, 0], m), "max", most)
