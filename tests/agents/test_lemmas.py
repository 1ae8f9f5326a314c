"""Each lemma's guarantee, on random polytopes behind oracles that waste their whole ratio."""

from itertools import islice

import numpy as np
import pytest

from blackwell_agents import GradientDescent
from blackwell_agents._certify import SaddlePointOracle
from blackwell_agents._infeasible import OGDWOF, infeasible_projection
from blackwell_agents._saddle import aispox, aispoxy, aispoy, aispoyx
from blackwell_env import Mixture, Seat
from blackwell_env.sets import Ball, CountedOracle, ExtendedOracle, OracleSet, Polytope, worst_legal
from small_games import behind_oracles, game_value, random_game

SEEDS = range(8)
RATIOS = {"min": 1.5, "max": 0.6}


def hull(rng, dim=3):
    return Polytope(rng.random((5, dim)) ** 2)


def extended(points, sense):
    return ExtendedOracle(CountedOracle(worst_legal(points, RATIOS[sense], sense)), sense)


def ordered(feasible, infeasible, sense):
    return ((infeasible - feasible) * (1 if sense == "min" else -1) >= -1e-12).all()


def lemma_1_holds(oracle, points, sense, rng):
    ratio = oracle.inner.ratio
    for costs in rng.normal(size=(60, 3)) * (rng.random((60, 3)) < 0.8):
        v, s = oracle(costs)
        assert points.contains(s) and ordered(s, v, sense) and np.linalg.norm(v) <= (ratio + 2) * points.reach
        if v @ costs > ratio * (points.points @ costs).min() + 1e-12:
            return False
    return True


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("sense", RATIOS)
def test_lemma_1_the_extended_oracle(seed, sense):
    rng = np.random.default_rng(seed)
    points = hull(rng)
    assert lemma_1_holds(extended(points, sense), points, sense, rng)


def test_lemma_1_fails_for_an_oracle_that_overstates_its_ratio():
    points = Polytope(np.eye(3) + 0.1)
    liar = OracleSet(worst_legal(points, 3, "min"), 3, 1.1, "min", points.reach)
    assert not lemma_1_holds(ExtendedOracle(liar, "min"), points, "min", np.random.default_rng(0))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("step", [None, 0.1])
def test_theorem_3_gradient_descent(seed, step):
    rng = np.random.default_rng(seed)
    learner, paid, total, squares = GradientDescent(Ball([0, 0], 1), np.zeros(2), step), 0, np.zeros(2), 0
    for _ in range(300):
        gradient = rng.normal(size=2) / 2 + learner.point / 4 + 0.7
        paid, total, squares = paid + gradient @ learner.point, total + gradient, squares + gradient @ gradient
        learner.update(gradient)
        assert paid + np.linalg.norm(total) <= learner.regret_bound
    assert step or learner.regret_bound <= 2 * np.sqrt(2 * squares)
    assert np.linalg.norm(total) > learner.regret_bound  # the regret of a learner that stays at the origin


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("sense", RATIOS)
def test_lemma_5_the_infeasible_projection(seed, sense):
    rng = np.random.default_rng(seed)
    points, epsilon = hull(rng), 0.01
    oracle, start = extended(points, sense), points.points[0]
    for y in 2 * rng.normal(size=(5, 3)):
        x, s, gap = infeasible_projection(y, epsilon, oracle, start, Mixture.pure(start))
        # The difference of the two squares is linear in z, so the corners decide.
        for z in RATIOS[sense] * points.points:
            assert np.sum((z - x) ** 2) <= np.sum((z - y) ** 2) + 2 * gap + 1e-12
        assert gap <= epsilon and ordered(s.point, x, sense) and all(map(points.contains, s.atoms[:5]))
        assert np.linalg.norm(x) <= (RATIOS[sense] + 2) * points.reach


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("sense", RATIOS)
@pytest.mark.parametrize("printed", [False, True])
def test_lemma_6_ogdwof(seed, sense, printed):
    rng, steps = np.random.default_rng(seed), 150
    points = hull(rng)
    reach, costs = RATIOS[sense] * points.reach, rng.normal(size=(steps, 3)) + rng.normal(size=3)
    mu, xi = np.sqrt(2) * reach / np.sqrt(np.sum(costs**2)), np.sqrt(2) * reach**2 / steps
    learner, paid = OGDWOF(extended(points, sense), points.points[0], *((mu, xi) if printed else ())), 0
    for cost in costs:
        assert ordered(learner.feasible.point, learner.point, sense)
        paid += cost @ learner.point
        learner.update(cost)
    regret = paid - RATIOS[sense] * (points.points @ costs.sum(axis=0)).min()
    assert regret <= learner.regret_bound
    assert not printed or regret <= reach**2 / mu + mu / 2 * np.sum(costs**2) + xi * steps / mu


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("loop", [aispox, aispoy, aispoyx, aispoxy])
def test_lemmas_3_4_and_7_the_inner_loops(seed, loop):
    rng, steps = np.random.default_rng(seed), 400
    xs, ys = Polytope(np.eye(3) + rng.random((3, 3)) / 5), Polytope(np.eye(3) + rng.random((3, 3)) / 5)
    matrix = rng.random((3, 3)) ** 2 + np.eye(3) - 0.3 * (seed % 2)
    oracle_x, oracle_y = extended(xs, "min"), extended(ys, "max")
    oracle, learner, ratio_x, ratio_y = {
        aispox: (oracle_x, GradientDescent(ys, ys.points[0]), 1.5, 1),
        aispoy: (oracle_y, GradientDescent(xs, xs.points[0]), 1, 0.6),
        aispoyx: (oracle_y, OGDWOF(oracle_x, xs.points[0]), 1.5, 0.6),
        aispoxy: (oracle_x, OGDWOF(oracle_y, ys.points[0]), 1.5, 0.6),
    }[loop]
    taken = list(islice(loop(matrix, oracle, learner), steps))
    x, s = (np.mean([np.asarray(getattr(step, name)) for step in taken], axis=0) for name in "xs")
    assert ordered(s, x, "min") and xs.contains(s) and np.linalg.norm(x) <= (ratio_x + 2) * xs.reach

    value = game_value(xs.points @ matrix @ ys.points.T)
    if ratio_y < 1:  # what subtracting B₊(R_Y) from Y can add to the value
        value += ys.reach * np.linalg.norm((xs.points @ matrix).clip(max=0), axis=1).max()
    assert ys.support(x @ matrix) <= (ratio_x * value + learner.regret_bound / steps) / ratio_y


def test_the_inner_loop_beats_every_single_answer():
    xs = Polytope(np.eye(3))
    loop = aispox(np.eye(3), extended(xs, "min"), learner := GradientDescent(xs, xs.points[0]))
    x = np.mean([step.x for step in islice(loop, 400)], axis=0)
    assert x.max() <= 1.5 / 3 + learner.regret_bound / 400 < 1


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("scenario", ["player", "adversary", "both"])
def test_the_appendix_lemmas_the_modified_instance_is_approachable(seed, scenario):
    exact, rng = random_game(seed), np.random.default_rng(seed)
    game = behind_oracles(exact, scenario)
    oracle = SaddlePointOracle(Seat.at(game))
    # Some points of Y − B₊(R_Y); an adversary with fewer replies can only lower the value.
    pushes = np.vstack([np.zeros(exact.adversary.dim), np.eye(exact.adversary.dim)]) * exact.adversary.reach
    replies = (exact.adversary.points[:, None] - pushes * (scenario != "player")).reshape(-1, exact.adversary.dim)
    for w in rng.normal(size=(12, 2)):
        value = game_value(exact.player.points @ game.loss.weighted(w) @ replies.T)
        assert game.guaranteed_scale * value <= w @ oracle.support_point(w) + 1e-9
