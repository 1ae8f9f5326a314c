"""Each heuristic of the agents, switched off in turn on a game where it matters. Lower figures are better."""

from collections.abc import Callable, Iterator
from functools import cache
from unittest.mock import patch

import numpy as np

from benchmarks._timing import Row, best_times
from benchmarks.parties import YEAR, many_parties, ordinary_days, scale_on, uneven_knapsack
from benchmarks.rival import regrets
from blackwell_agents import GradientDescent
from blackwell_env import Game, History, Match, make_game
from blackwell_env.arena import search_plans
from blackwell_env.formats import Items


def hundred_items() -> Game:
    values, weights = np.random.default_rng(0).integers(1, 1000, (2, 100)).astype(float)
    return make_game("knapsack", data=Items(tuple(map(str, range(100))), values, weights, 1000.0))


GAMES: dict[str, Callable[[], Game]] = {
    "default": make_game,
    "exact covers": lambda: make_game(oracle="exact"),
    "impossible": lambda: make_game(target=[0.4, 1.4], oracle="exact"),
    "tour": lambda: make_game("tour"),
    "worst oracle": lambda: make_game("set-cover", oracle="worst"),
    "worst packer": lambda: make_game("knapsack", oracle="worst", ratio=0.5),
    "exact packer": lambda: make_game("knapsack", oracle="exact"),
    "100 items": hundred_items,
    "regret": lambda: make_game("matrix", data=regrets(10), target=np.zeros(10)),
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
    return scale_on(ordinary_days(game(name), 3), game(name))


def milliseconds(*match: str) -> float:
    return 1000 * best_times(lambda: played(*match), repeats=15)[0]


def cold(learner: GradientDescent) -> GradientDescent:
    return GradientDescent(learner.domain, learner.domain.project(np.zeros(learner.domain.dim)))


# What is switched off, where, to what value, and the figure that shows it.
SOLVER = "_directions.DirectionSolver"
PARTS: list[tuple[str, str, object, Callable[..., float], str]] = [
    ("least weights", "_tight._least_weights", lambda behind, t: 0, worst_scale, "uneven knapsack"),
    ("free rounds", "_tight.TightAgent._room", lambda *_: None, ordinary_scale, "tour"),
    ("free rounds in part", "_free_rounds.FreeRounds.in_part", lambda *_: None, ordinary_scale, "tour"),
    ("keeping the forecast's answer", "_free_rounds._SHELF_LIFE", 0, calls, "default, tight, random"),
    ("tolerance", "_tight._TOLERANCE", 0, steps, "default, tight, press"),
    ("half of AdaHedge's step", "_hedge._PACE", 1, scale, "30 parties, tight, lure"),
    ("keeping the latest action", f"{SOLVER}._keep_latest", lambda *_: None, milliseconds, "regret, tight, greedy"),
    ("settling after a short search", "_directions._PATIENCE", 0, steps, "worst oracle, tight, press"),
    ("a second search", f"{SOLVER}._search_again", lambda *given: given[-1], steps, "100 items, tight, press"),
    ("learning from replies", f"{SOLVER}.learn", lambda *_: None, worst_scale, "worst packer"),
    ("trying dear answers again", "_paper._MOST_TRIED", 0, steps, "exact packer, paper, press"),
    ("keeping some gradients", "_learners.MEMORY", 0, steps, "exact packer, paper, press"),
    ("forgetting some gradients", "_learners.MEMORY", 1, steps, "exact covers, paper, press"),
    ("few looks for a witness", "_certify._witness_is_due", lambda steps: True, calls, "exact covers, paper, press"),
    ("a warm inner learner", "_learners.GradientDescent.resumed", cold, steps, "default, paper, random"),
    ("short searches", "_certify._STEPS_ONCE_REFUTED", 200, steps, "impossible, paper(play_on=True), press"),
]


def measure() -> Iterator[Row]:
    for part, place, value, figure, arguments in PARTS:
        kept = figure(*arguments.split(", "))
        with patch(f"blackwell_agents.{place}", value):
            without = figure(*arguments.split(", "))
        work = f"{part}: {figure.__name__.replace('_', ' ')} on {arguments}"
        yield work, f"{kept:,.4g} with it, {without:,.4g} without", "lower with it", kept < without
