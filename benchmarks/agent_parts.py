"""Each heuristic of the agents, switched off in turn on a game where it matters. Lower figures are better."""

from collections.abc import Callable, Iterator
from functools import cache
from unittest.mock import patch

import numpy as np

from benchmarks._timing import Row
from benchmarks.parties import YEAR, many_parties, ordinary_days, scale_on, uneven_knapsack
from benchmarks.rival import regrets
from benchmarks.size import bipartite_game
from blackwell_env import Game, History, Match, make_game
from blackwell_env.arena import search_plans

GAMES: dict[str, Callable[[], Game]] = {
    "default": make_game,
    "impossible": lambda: make_game(target=[0.4, 1.4], oracle="exact"),
    "worst oracle": lambda: make_game("set-cover", oracle="worst"),
    "worst packer": lambda: make_game("knapsack", oracle="worst", ratio=0.5),
    "exact packer": lambda: make_game("knapsack", oracle="exact"),
    "cover-vs-cut": lambda: make_game("cover-vs-cut", oracle="exact"),
    "regret": lambda: make_game("matrix", data=regrets(10), target=np.zeros(10)),
    "2,000 vertices": lambda: bipartite_game(2000),
    "uneven knapsack": lambda: uneven_knapsack(0),
    "30 parties": lambda: many_parties(30),
}


@cache
def game(name: str) -> Game:
    return GAMES[name]()


def played(name: str, agent: str, adversary: str, rounds: int = YEAR) -> History:
    return Match(game(name), agent, adversary, rounds).run()


def calls(*match: str) -> float:
    return sum(played(*match).oracle_calls)


def steps(*match: str) -> float:
    history = played(*match)
    return sum(history.reasoning(t + 1).steps for t in range(len(history)))


def scale(*match: str) -> float:
    return played(*match).scales[-1]


def worst_scale(name: str) -> float:
    return search_plans(game(name), "tight", rounds=YEAR, effort=0.1).best.scale


def ordinary_scale(name: str) -> float:
    return scale_on(ordinary_days(game(name), 1), game(name))


def largest_mixture(*match: str) -> float:
    history = played(*match)
    return max(history.solutions(t + 1).size for t in range(len(history)))


# What is switched off, where, to what value, and the figure that shows it.
PARTS: list[tuple[str, str, object, Callable[..., float], tuple[str, ...]]] = [
    ("least weights", "_tight._least_weights", lambda behind, t: 0, worst_scale, ("uneven knapsack",)),
    ("free rounds", "_tight.TightAgent._free_choice", lambda *_: None, ordinary_scale, ("default",)),
    ("tolerance", "_tight._TOLERANCE", 0, steps, ("regret", "tight", "greedy")),
    ("half of AdaHedge's step", "_hedge._PACE", 1, scale, ("30 parties", "tight", "lure")),
    ("keeping the forecast's answer", "_forecast._SHELF_LIFE", 0, calls, ("2,000 vertices", "tight", "greedy")),
    ("settling after a short search", "_directions._PATIENCE", 0, steps, ("worst oracle", "tight", "press")),
    ("learning from replies", "_directions.DirectionSolver.learn", lambda *_: None, worst_scale, ("worst packer",)),
    ("trying dear answers again", "_paper._MOST_TRIED", 0, steps, ("exact packer", "paper", "press")),
    ("memory of gradients, at 0", "_learners.MEMORY", 0, steps, ("exact packer", "paper", "press")),
    ("the same at 1", "_learners.MEMORY", 1, steps, ("exact packer", "paper", "press")),
    (
        "trimming OGDWOF's mixture",
        "_infeasible._MOST_ATOMS",
        10**6,
        largest_mixture,
        ("cover-vs-cut", "paper", "press"),
    ),
    (
        "short searches once refuted",
        "_certify._STEPS_ONCE_REFUTED",
        200,
        steps,
        ("impossible", "paper(play_on=True)", "press"),
    ),
]


def measure() -> Iterator[Row]:
    for part, place, value, figure, arguments in PARTS:
        kept = figure(*arguments)
        with patch(f"blackwell_agents.{place}", value):
            without = figure(*arguments)
        work = f"{part}: {figure.__name__.replace('_', ' ')} on {', '.join(arguments)}"
        yield work, f"{kept:,.4g} with it, {without:,.4g} without", "lower with it", kept < without
