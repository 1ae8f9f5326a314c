"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from blackwell_env.formats import Graph, as_graph
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_graph
from blackwell_env.games._exposure import Exposure
from blackwell_env.games._options import aim, unaimed
from blackwell_env.games._pairs import PairLabels, loss_at_ends
from blackwell_env.games._parties import graph_parties
from blackwell_env.games.max_cut._cuts import choose_cuts, cuts_for_proofs

_STORY = (
    "The player shields some vertices, the adversary cuts the graph in two, "
    "and each party loses the weight of the cut edges at its own exposed vertices."
)
_DEFAULT_TARGET = (16, 2.7)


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


def _petersen() -> Graph:
    """The edges of the inner star weigh 2."""
    star, spokes = [(v, (v + 2) % 5, 2) for v in range(5)], [(v, v + 5, 1) for v in range(5)]
    return as_graph(star + spokes + [(v + 5, (v + 1) % 5 + 5, 1) for v in range(5)])
