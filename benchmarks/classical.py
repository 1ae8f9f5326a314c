"""The classical uses beside pyblackwell. Both sides get the same games, and the same seeded replies."""

import warnings
from collections.abc import Iterator

import numpy as np
import pyblackwell as rival

from benchmarks._timing import Row, best_times
from blackwell_env import Match, make_game
from blackwell_env.display import tables_of
from blackwell_env.sets import Ball

ROUNDS = 1000


def drifting(columns: int) -> np.ndarray:
    """Pure replies, whose odds are drawn anew every hundred rounds."""
    rng = np.random.default_rng(0)
    odds = rng.dirichlet(np.ones(columns), ROUNDS // 100).repeat(100, axis=0)
    return rng.multinomial(1, odds).astype(float)


def ours(game, agent, replies):
    match = Match(game, agent, None, ROUNDS, keep_moves=False)
    return [match.step(reply) for reply in replies][-1].average


def general(tensor, target):
    def actions(replies):
        solver = rival.BlackwellApproachability(rival.MatrixGame(tensor.transpose(1, 2, 0)), target)
        for reply in replies:
            yield (action := solver.strategy())
            solver.update(action @ tensor @ reply)

    return actions


def regret_matching(table):
    def actions(replies):
        learner = rival.RegretMatching(len(table))
        for reply in replies:
            yield learner.predict()
            learner.update(table @ reply)

    return actions


def forecaster(replies):
    learner = rival.BinaryCalibratedForecaster(n_grid=11, update_mode="expected", seed=0)
    for reply in replies:
        learner.predict()
        yield learner.forecast_distribution()
        learner.update(reply[1])


def compare(name, game, agent, theirs, goal=None) -> Row:
    """The error is the game's own figure, or else the distance."""
    replies, played = drifting(game.adversary.dim), {}
    own_time, their_time = best_times(
        lambda: played.update(average=ours(game, agent, replies)),
        lambda: played.update(actions=list(theirs(replies))),
        repeats=3,
    )
    their_average = np.mean(list(map(game.loss, played["actions"], replies)), axis=0) - game.shift
    score = game.about.display.score
    own, their = map(score.of if score else game.distance, (played["average"], their_average))
    measured = f"{their_time / own_time:.2g}× its speed; errors {own:.2g} and {their:.2g}"
    met = goal is None or (own <= their + 1e-9 and their_time >= goal * own_time)
    return f"{name}, `{agent}`", measured, "none" if goal is None else f"{goal}×, and no larger error", met


def measure() -> Iterator[Row]:
    warnings.filterwarnings("ignore", "Blackwell residual")  # its forecaster aims at an error of 0
    table = np.random.default_rng(0).random((10, 10))
    regret, swaps = make_game("regret", data=table), make_game("swap-regret", data=table[:5])
    forecasts, center = make_game("calibration"), np.array([0.3, 0.2])
    compass = np.array([[[1, 2], [-2, -1], [0, 1], [-1, 0]], [[0, -1], [1, 0], [2, 1], [-1, -2]]], float)
    ball = make_game("matrix", data=compass, target=Ball(center, 0.05), two_sided=True)
    cases = [
        ("regret", regret, tables_of(regret), rival.OrthantTarget(ceiling=0.0, dim=10), "regret-matching"),
        ("swap regret", swaps, tables_of(swaps), rival.OrthantTarget(ceiling=0.0, dim=20), "regret-matching"),
        ("calibration", forecasts, tables_of(forecasts)[:11], rival.L1BallTarget(np.zeros(11), 0.05), "blackwell"),
        ("a two-sided ball", ball, compass, rival.BallTarget(center, 0.05), "blackwell"),
    ]
    for name, game, tensor, target, agent in cases:
        for own in (agent, "tight"):
            yield compare(f"{name} beside its general solver", game, own, general(tensor, target), 20)
    yield compare("regret beside its `RegretMatching`", regret, "regret-matching", regret_matching(table))
    yield compare("calibration beside its forecaster", forecasts, "blackwell", forecaster)
