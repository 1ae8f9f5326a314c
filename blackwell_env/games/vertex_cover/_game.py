"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from blackwell_env.formats import Graph, as_graph
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_graph
from blackwell_env.games._options import aim, choose_oracle, unaimed
from blackwell_env.games._parties import graph_parties
from blackwell_env.games.vertex_cover._covers import covers
from blackwell_env.loss import Loss
from blackwell_env.sets import Budget
from blackwell_env.sets._worst import pad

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

    game, proved_on = (
        unaimed("vertex-cover", player, taxes, loss, split.names, about)
        for player in (choose_oracle(real, oracle, ratio, pad), real)
    )
    return aim(game, target, priorities, default_target, proved_on)


def _southern_women() -> Graph:
    import networkx as nx

    return as_graph(nx.davis_southern_women_graph())
