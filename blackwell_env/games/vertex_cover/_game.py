"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array
from blackwell_env.formats import Graph, Reading, as_graph
from blackwell_env.game import Game
from blackwell_env.games._assemble import GameParts, loss_on_things
from blackwell_env.games._data import load_graph
from blackwell_env.games._options import choose_oracle
from blackwell_env.games._parties import graph_parties
from blackwell_env.games._past import taxes_on
from blackwell_env.games._profile import Profile
from blackwell_env.games.vertex_cover._covers import covers
from blackwell_env.games.vertex_cover._display import display
from blackwell_env.sets import Budget, OracleSet
from blackwell_env.sets._worst import pad
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_STORY = (
    "The player guards every edge with a vertex cover, the adversary taxes a few vertices, "
    "and each party pays the tax on its own guards."
)


def _alone(reading: Reading, oracle: str, ratio: float | None) -> tuple[OracleSet, Array]:
    """The smallest cover."""
    graph = reading.problem
    assert isinstance(graph, Graph)
    return choose_oracle(covers(graph), oracle, ratio, pad), np.ones(len(graph.labels))


@Profile(reads="graph", display=display, alone=_alone)
def vertex_cover(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float = 4,
    past: DataLike | None = None,
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player picks a vertex cover, and the adversary taxes up to `budget` vertices, or as on days of the `past`.

    Party ``i`` loses ``Σ x_v·y_v`` over its own vertices. Without data the graph is Davis's Southern Women.
    """
    graph, notes = load_graph(_southern_women() if data is None else data, format)
    (taxes, more), default_target = taxes_on(graph.labels, budget, past), None
    if data is None and parties is None:
        parties, names = np.array(graph.attributes["bipartite"], np.int64), names or ("women", "events")
        # On any bipartite graph with the sides as parties, budget·(r², (1 − r)²) is approachable. Here r = 0.35.
        default_target = taxes.budget * np.array([0.1225, 0.4225]) if isinstance(taxes, Budget) else None
    split, real = graph_parties(parties, graph, names), covers(graph)
    loss, notes = loss_on_things(split), notes + more
    draft = GameParts("vertex-cover", _STORY, graph, notes, display(graph), split, loss, (real, taxes), default_target)
    return draft.finish((choose_oracle(real, oracle, ratio, pad), taxes), target, priorities, oracle, ratio)


def _southern_women() -> Graph:
    import networkx as nx

    return as_graph(nx.davis_southern_women_graph())
