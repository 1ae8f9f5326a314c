"""The game, and its built-in instance."""

from __future__ import annotations

import math
from collections.abc import Sequence

from numpy.typing import ArrayLike

from blackwell_env._base.arrays import as_number
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Graph, as_graph
from blackwell_env.game import Game
from blackwell_env.games._assemble import GameParts, loss_at_ends
from blackwell_env.games._data import load_graph
from blackwell_env.games._options import choose_oracle, refuse
from blackwell_env.games._parties import graph_parties
from blackwell_env.games._profile import Profile
from blackwell_env.games.cover_vs_cut._display import display
from blackwell_env.games.max_cut._cuts import choose_cuts, cuts
from blackwell_env.games.vertex_cover._covers import covers
from blackwell_env.sets import OracleSet
from blackwell_env.sets._worst import pad
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_STORY = (
    "The player guards every edge with a vertex cover, the adversary cuts the graph in two, "
    "and each party pays for the cut edges at its own guards."
)
_DEFAULT_TARGET = (2, 24)


@Profile(reads="graph", varies=("parties", "priorities"), display=display)
def cover_vs_cut(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float | None = None,
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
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
    split, real = graph_parties(parties, graph, names), covers(graph)
    seats, proved_on = _choose(graph, real, oracle, ratio), (real, cuts(graph))
    loss = loss_at_ends(split, graph.edges, graph.weights, player_picks_pairs=False)
    draft = GameParts("cover-vs-cut", _STORY, graph, notes, display(graph), split, loss, proved_on, default_target)
    return draft.finish(seats, target, priorities, oracle, ratio)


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
