"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence

from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array
from blackwell_env.formats import Graph, Reading, as_graph
from blackwell_env.game import Game
from blackwell_env.games._assemble import GameParts, loss_at_ends, rounding_notes
from blackwell_env.games._data import load_graph, refuse_negative_weights
from blackwell_env.games._exposure import Exposure
from blackwell_env.games._parties import graph_parties
from blackwell_env.games._profile import Profile
from blackwell_env.games.max_cut._cuts import choose_cuts, cuts
from blackwell_env.games.max_cut._display import display
from blackwell_env.sets import OracleSet
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_STORY = (
    "The player shields some vertices, the adversary cuts the graph in two, "
    "and each party loses the weight of the cut edges at its own exposed vertices."
)
_DEFAULT_TARGET = (16, 2.7)


def _alone(reading: Reading, oracle: str, ratio: float | None) -> tuple[OracleSet, Array]:
    """The heaviest cut."""
    graph = reading.problem
    assert isinstance(graph, Graph)
    refuse_negative_weights(graph, reading.negative_weight)
    return choose_cuts(graph, oracle, ratio), graph.weights


@Profile(reads="graph", display=display, alone=_alone, formats=("gset",))
def max_cut(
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
    """The player shields up to `budget` vertices, half of them by default, and the adversary picks a cut.

    Party ``i`` loses ``Σ x_v·Σ_u weight_uv·y_uv`` over its own vertices ``v``, where ``x_v`` is 1 if ``v`` is exposed.
    Without data the graph is Petersen's.
    """
    graph, notes = load_graph(_petersen() if data is None else data, format, signed=False)
    shields, default_target = Exposure(len(graph.labels), budget), None
    if data is None and parties is None:
        parties, names = [0] * 5 + [1] * 5, names or ("star", "ring")
        default_target = _DEFAULT_TARGET if shields.asked == 5 else None
    split, replies = graph_parties(parties, graph, names), choose_cuts(graph, oracle, ratio)
    loss = loss_at_ends(split, graph.edges, graph.weights, player_picks_pairs=False)
    proved_on, notes = (shields, cuts(graph)), notes + rounding_notes(shields)
    draft = GameParts("max-cut", _STORY, graph, notes, display(graph), split, loss, proved_on, default_target)
    return draft.finish((shields, replies), target, priorities, oracle, ratio)


def _petersen() -> Graph:
    """The edges of the inner star weigh 2."""
    star, spokes = [(v, (v + 2) % 5, 2) for v in range(5)], [(v, v + 5, 1) for v in range(5)]
    return as_graph(star + spokes + [(v + 5, (v + 1) % 5 + 5, 1) for v in range(5)])
