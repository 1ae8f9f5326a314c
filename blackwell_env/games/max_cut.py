"""Maximum cut, in the adversary's seat."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env.analysis._effort import Found
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.formats import Graph, as_graph
from blackwell_env.game import About, Game
from blackwell_env.games._cuts import Cutter
from blackwell_env.games._data import load_graph
from blackwell_env.games._exact import Exhaustive, TooLarge
from blackwell_env.games._exposure import Exposure
from blackwell_env.games._goemans_williamson import MOST_VERTICES, GoemansWilliamson
from blackwell_env.games._milp import IntegerProgram
from blackwell_env.games._options import aim, choose_oracle, unaimed
from blackwell_env.games._pairs import PairLabels, loss_at_ends
from blackwell_env.games._parties import graph_parties
from blackwell_env.sets import OracleSet

__all__: list[str] = []

_STORY = (
    "The player shields some vertices, the adversary cuts the graph in two, "
    "and each party loses the weight of the cut edges at its own exposed vertices."
)
_DEFAULT_TARGET = (16, 2.7)
_ORACLES = ("approx", "gw", "exact", "worst")
_FEW_VERTICES, _QUICK_FOR_GW, _MOST_EDGES = 22, 1000, 400


def max_cut(
    data: Any = None,
    *,
    format: str | None = None,
    parties: Any = None,
    names: Sequence[str] | None = None,
    budget: float | None = None,
    target: Any = None,
    priorities: Any = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player shields up to `budget` vertices, half of them by default, and the adversary picks a cut.

    Party ``i`` loses ``Σ x_v·Σ_u weight_uv·y_uv`` over its own vertices ``v``, where ``x_v`` is 1 if ``v`` is exposed.
    Without data the graph is Petersen's.
    """
    graph, notes = load_graph(_petersen() if data is None else data, format, signed=False)
    shields, default_target = Exposure(len(graph.labels), budget), None
    if data is None and parties is None:
        parties, names = [0] * 5 + [1] * 5, names or ("star", "ring")
        default_target = _DEFAULT_TARGET if shields.budget == 5 else None
    split, replies = graph_parties(parties, graph, names), (choose_cuts(graph, oracle, ratio), cuts_for_proofs(graph))
    loss = loss_at_ends(split, graph.edges, graph.weights, player_picks_pairs=False)
    options = {**split.as_options(), "budget": shields.budget, "oracle": oracle, "ratio": ratio}
    edge_labels = PairLabels(graph.labels, graph.edges)
    about = About(_STORY, graph, graph.labels, edge_labels, split.owners.tolist(), notes, options)
    game, proved_on = (unaimed("max-cut", shields, adversary, loss, split.names, about) for adversary in replies)
    return aim(game, target, priorities, default_target, proved_on)


def cuts(graph: Graph) -> OracleSet:
    """The graph's cuts, behind local search."""
    if not (size := len(graph.edges)):
        raise BlackwellError("The graph has no edges, so there is nothing to cut. Give one with an edge.")
    cutter = Cutter(graph)
    exact = _exact(graph, cutter)
    return OracleSet(
        cutter.local_search, size, 0.5, "max", math.sqrt(size), exact=exact, violation=cutter.violation, upper=1
    )


def choose_cuts(graph: Graph, oracle: str, ratio: float | None) -> OracleSet:
    """The graph's cuts behind the oracle of that name."""
    if oracle not in _ORACLES:
        raise unknown_name("oracle", oracle, _ORACLES)
    moves = cuts(graph)
    if oracle == "gw":
        moves, oracle = moves.with_algorithm(GoemansWilliamson(graph), GoemansWilliamson.RATIO), "approx"
    return choose_oracle(moves, oracle, ratio, Cutter(graph).spoil)


def cuts_for_proofs(graph: Graph) -> OracleSet:
    """The graph's cuts behind the best oracle that is quick, since a target is proved only up to the oracle's ratio."""
    return choose_cuts(graph, "gw" if _FEW_VERTICES < len(graph.labels) <= _QUICK_FOR_GW else "approx", None)


def _petersen() -> Graph:
    """The edges of the inner star weigh 2."""
    star, spokes = [(v, (v + 2) % 5, 2) for v in range(5)], [(v, v + 5, 1) for v in range(5)]
    return as_graph(star + spokes + [(v + 5, (v + 1) % 5 + 5, 1) for v in range(5)])


@dataclass(frozen=True)
class _Relaxed(TooLarge):
    """Cannot find the best cut, but gives proofs a bound that is much closer than local search's."""

    rounding: GoemansWilliamson

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        cut = self.rounding(costs)
        return Found(cut, min(float(costs @ cut) / self.rounding.RATIO, float(costs.sum())), 5 * costs.size)


def _exact(graph: Graph, cutter: Cutter) -> Callable[[Array], Array]:
    from scipy import sparse

    n, m = len(graph.labels), len(graph.edges)
    if n <= _FEW_VERTICES:
        return Exhaustive(cutter.best_of_all, 2**n * m / n / 500)
    if m > _MOST_EDGES:
        limit = f"{_MOST_EDGES} edges"
        return _Relaxed(limit, "max", GoemansWilliamson(graph)) if n <= MOST_VERTICES else TooLarge(limit, "max")
    # With z the side of each vertex, these four rows an edge say that y = |z_u − z_v|.
    y = sparse.eye_array(m)
    u, v = (sparse.coo_array((np.ones(m), (np.arange(m), ends)), shape=(m, n)) for ends in graph.edges.T)
    matrix = sparse.block_array([[y, -u - v], [y, u + v], [-y, u - v], [-y, v - u]])
    # A cut and its mirror image are the same, so one vertex may stay on side 0.
    most = np.arange(m + n) != m + np.bincount(graph.edges.ravel()).argmax()
    return IntegerProgram(matrix, -math.inf, np.repeat([0, 2, 0, 0], m), "max", most)
