"""The game, and its built-in instance."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from blackwell_env._arrays import as_number
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Graph, as_graph
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_graph
from blackwell_env.games._options import aim, choose_oracle, refuse, unaimed
from blackwell_env.games._pairs import PairLabels, loss_at_ends
from blackwell_env.games._parties import graph_parties
from blackwell_env.games.max_cut._cuts import choose_cuts, cuts_for_proofs
from blackwell_env.games.vertex_cover._covers import covers
from blackwell_env.sets import OracleSet
from blackwell_env.sets._worst import pad

_STORY = (
    "The player guards every edge with a vertex cover, the adversary cuts the graph in two, "
    "and each party pays for the cut edges at its own guards."
)
_DEFAULT_TARGET = (2, 24)


def cover_vs_cut(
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
    """The player picks a vertex cover, and the adversary picks a cut of the same graph.

    Party ``i`` loses ``Σ x_v·Σ_u weight_uv·y_uv`` over its own vertices ``v``. ``ratio`` is the guaranteed scale α,
    which the worst oracles share evenly, as √α and 1/√α. Without data, three hubs serve a ring of nine.
    """
    refuse("cover-vs-cut", "one seat picks a cover and the other a cut, of any size", budget=budget)
    graph, notes = load_graph(_hubs_and_ring() if data is None else data, format, signed=False)
    default_target = None
    if data is None and parties is None:
        parties, names, default_target = [0] * 3 + [1] * 9, names or ("hubs", "ring"), _DEFAULT_TARGET
    split = graph_parties(parties, graph, names)
    real = covers(graph)
    seats = _choose(graph, real, oracle, ratio), (real, cuts_for_proofs(graph))
    loss = loss_at_ends(split, graph.edges, graph.weights, player_picks_pairs=False)
    options = {**split.as_options(), "oracle": oracle, "ratio": ratio}
    about = About(
        _STORY, graph, graph.labels, PairLabels(graph.labels, graph.edges), split.owners.tolist(), notes, options
    )
    game, proved_on = (unaimed("cover-vs-cut", *sets, loss, split.names, about) for sets in seats)
    return aim(game, target, priorities, default_target, proved_on)


def _choose(graph: Graph, real: OracleSet, oracle: str, ratio: float | None) -> tuple[OracleSet, OracleSet]:
    if ratio is not None and as_number(ratio, "The ratio") < 1:
        raise BlackwellError(f"Here the ratio is the guaranteed scale, which is 1 or more; got {ratio:g}.")
    each = math.sqrt(ratio) if ratio is not None and oracle == "worst" else None
    adversary = choose_cuts(graph, oracle, each and 1 / each)
    player = choose_oracle(real, "approx" if oracle == "gw" else oracle, each, pad)
    if ratio is not None and not math.isclose(ratio, scale := player.ratio / adversary.ratio):
        raise BlackwellError(f"These oracles' ratios give the scale {scale:.4g}. To choose one, add `--oracle worst`.")
    return player, adversary


def _hubs_and_ring() -> Graph:
    """Each hub is joined to six consecutive vertices of the ring."""
    spokes = [(hub, 3 + (3 * hub + step) % 9) for hub in range(3) for step in range(6)]
    graph = as_graph(spokes + [(3 + v, 3 + (v + 1) % 9) for v in range(9)])
    return Graph((*"ABC", *"123456789"), graph.edges, graph.weights)
