"""The lesson's two road maps, on which a move is a vertex cover."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.display import display_of
from blackwell_env.game import Game
from blackwell_env.registry import make_game

TOWNS = ("Hill town", "Lake town")
TAXES = 4

_ROWS = "ABCD", "EFG", "HIJK", "LMN"
_ROADS = "AB AE BC CD CF CG DG EF EH EI FG FI GK HI IL IM JM JN KN LM"
_BLOCKS = 4
# On a bipartite graph with its sides as parties, budget·(r², (1 − r)²) is approachable for every r.
_R = 0.4


@cache
def village(oracle: str = "approx") -> Game:
    """A map that is small enough to solve by hand, and on which the approximation algorithm is not the best."""
    roads = nx.Graph()
    for row, names in enumerate(_ROWS):
        for place, name in enumerate(names):
            roads.add_node(name, x=2.0 * place + row % 2, y=-1.5 * row)
    roads.add_edges_from(map(tuple, _ROADS.split()))
    return make_game("vertex-cover", data=roads, parties=1, names=["village"], budget=1, target=[1], oracle=oracle)


@cache
def fewest_guards(oracle: str) -> Array:
    """The cover of the village that an oracle finds, when every guard costs the same."""
    covers = village(oracle).player
    return covers.minimize(np.ones(covers.dim))


def unguarded_roads(guards: Iterable[int]) -> int:
    """How many of the village's roads have a guard at neither end."""
    names = {"".join(_ROWS)[crossing] for crossing in guards}
    return sum(names.isdisjoint(road) for road in _ROADS.split())


@cache
def towns() -> Game:
    """A grid of streets, whose crossings belong to the two towns as the squares of a chessboard do."""
    grid = nx.grid_2d_graph(_BLOCKS, _BLOCKS)
    for (across, down), crossing in grid.nodes(data=True):
        crossing.update(x=float(across), y=-float(down))
    streets = nx.relabel_nodes(grid, lambda place: f"{'ABCD'[place[0]]}{place[1] + 1}")
    owners, target = [sum(place) % 2 for place in grid], [TAXES * _R**2, TAXES * (1 - _R) ** 2]
    game = make_game("vertex-cover", data=streets, parties=owners, names=TOWNS, budget=TAXES, target=target)
    display = display_of(game)
    game.about = replace(game.about, display=replace(display, player=replace(display.player, state="guarded")))
    return game


@cache
def scales_of_plans(nights: int) -> list[float]:
    """Where each plan of the arena's search leaves the paper's agent."""
    from blackwell_env.arena import search_plans

    return [trial.scale for trial in search_plans(towns(), "paper", rounds=nights, effort=0.05).trials]
