"""A file's problem solved on its own weights, outside any game."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Cities, Graph, Items, Reading, SetSystem
from blackwell_env.games import covers, set_covers, tours
from blackwell_env.games._data import refuse_negative_weights
from blackwell_env.games._options import choose_oracle
from blackwell_env.games.knapsack._packings import choose_packings
from blackwell_env.games.max_cut._cuts import choose_cuts
from blackwell_env.games.tour._walks import detour
from blackwell_env.sets import OracleSet
from blackwell_env.sets._worst import pad

_GAMES = {
    "graph": ("vertex-cover", "max-cut"),
    "set-system": ("set-cover",),
    "cities": ("tour",),
    "items": ("knapsack",),
}


class Solved(NamedTuple):
    """Whose oracle was asked, the value of its answer, and the ratio that it keeps."""

    game: str
    value: float
    ratio: float


def solve_alone(reading: Reading, game: str | None, oracle: str, ratio: float | None) -> Solved:
    """Ask the oracle of ``game``, by default the one that the file was made for."""
    if reading.kind not in _GAMES:
        raise BlackwellError("A table of losses has no oracle to run. Drop --solve, or use `blackwell check matrix`.")
    games = _GAMES[reading.kind]
    game = game or ("max-cut" if reading.format == "gset" else games[0])
    if game not in games:
        raise BlackwellError(f"This file cannot be solved as {game!r}. Choose {' or '.join(games)}.")
    moves, weights = _question(reading, game, oracle, ratio)
    return Solved(game, float(weights @ moves(weights)), moves.ratio)


def _question(reading: Reading, game: str, oracle: str, ratio: float | None) -> tuple[OracleSet, Array]:
    match reading.problem:
        case Graph() as graph if game == "max-cut":
            refuse_negative_weights(graph, reading.negative_weight)
            return choose_cuts(graph, oracle, ratio), graph.weights
        case Graph() as graph:
            return choose_oracle(covers(graph), oracle, ratio, pad), np.ones(len(graph.labels))
        case SetSystem() as system:
            return choose_oracle(set_covers(system), oracle, ratio, pad), system.costs
        case Cities() as cities:
            walks = choose_oracle(tours(cities), oracle, ratio, detour)
            return walks, cities.distances[np.triu_indices(len(cities.labels), 1)]
        case items:
            assert isinstance(items, Items)
            return choose_packings(items, oracle, ratio), items.values
