"""Each term of each bound, in a setting where the bound would be false without it."""

import numpy as np
import pytest

from blackwell_agents import GradientDescent, PaperAgent, PaperTheoryAgent
from blackwell_agents._certify import SaddlePointOracle
from blackwell_agents._infeasible import OGDWOF
from blackwell_env import Game, Match, NotApproachableError, Seat, make_game
from blackwell_env.sets import Box, CountedOracle, ExtendedOracle, OracleSet, Polytope, worst_legal
from small_games import SCENARIOS, behind_oracles, game_value, pennies, random_game

LOOPS = [*((scenario, False) for scenario in SCENARIOS), ("both", True)]


def test_papers_bound_needs_the_slack():
    match = Match(make_game("matrix"), PaperAgent(tolerance=100), rounds=300)
    history = match.run()
    assert match.agent._learner.regret_bound / 300 < history.distances[-1]
    assert (history.distances <= history.bounds).all()


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_papers_bound_is_adagrads_regret_and_the_slack(scenario):
    game = behind_oracles(pennies(), scenario)
    oracle, squares, paid, slack = SaddlePointOracle(Seat.at(game)), 0, 0, 0
    for played in Match(game, "paper(norm='printed')", rounds=20):
        point = oracle.support_point(played.w)
        gradient = point - game.loss(played.infeasible, played.reply)
        squares += gradient @ gradient
        step = 2 / np.sqrt(2 * squares)
        paid, slack = paid + step * (gradient @ gradient) / 2, slack + played.slack
        assert played.reasoning.level == pytest.approx(played.w @ point)
        assert played.bound == pytest.approx(max(0, 2**2 / (2 * step) + paid + slack) / played.t)


def test_the_modified_target_is_scaled_and_has_a_margin_below():
    oracle = SaddlePointOracle(Seat.at(behind_oracles(pennies(2), "both", 1.5, 0.5)))
    assert oracle.support_point(np.array([0.6, 0.8])) == pytest.approx([0.75, 0.75])
    assert oracle.support_point(np.array([0.6, -0.8])) == pytest.approx([0.75, -3])


@pytest.mark.parametrize("step", [0.01, 3])
def test_both_terms_of_gradient_descents_regret_are_needed(step):
    """A short step pays for the way to the best point, and a long one for being led back and forth."""
    learner, paid, total = GradientDescent(Box([1]), np.ones(1), step), 0, 0
    for t in range(200):
        gradient = np.array([1.0 if step < 1 else (-1.0) ** t])
        paid, total = paid + gradient @ learner.point, total + gradient[0]
        learner.update(gradient)
    regret = paid - min(total, 0)
    assert min(1 / (2 * step), 100 * step) < regret <= learner.regret_bound


def corners_behind(ratio, sense):
    return ExtendedOracle(CountedOracle(worst_legal(Polytope(np.eye(2)), ratio, sense)), sense)


def test_ogdwofs_regret_needs_the_projections_error():
    """With so coarse a projection the point never moves, and the regret is linear."""
    learner = OGDWOF(corners_behind(1, "min"), np.eye(2)[0], step=0.1, error=10)
    for _ in range(500):
        learner.update(np.eye(2)[0])
    without_error = 2**2 / (2 * 0.1) + 0.1 * 500 / 2
    assert learner.point[0] == 1 and without_error < 500 <= learner.regret_bound


@pytest.mark.parametrize(("ratio", "sense"), [(3, "min"), (0.4, "max")])
def test_ogdwof_starts_at_the_scaled_point_and_pays_for_the_way_from_there(ratio, sense):
    learner, paid = OGDWOF(corners_behind(ratio, sense), np.eye(2)[0], step=0.002, error=1e-4), 0
    assert learner.point == pytest.approx([ratio, 0]) and learner.feasible.point == pytest.approx([1, 0])
    cost = np.array([1, -1]) * (sense == "max") + np.array([1, 0]) * (sense == "min")
    for _ in range(100):
        paid += cost @ learner.point
        learner.update(cost)
    assert paid - 100 * ratio * cost.min() <= learner.regret_bound
    assert learner.regret_bound >= (2 * ratio) ** 2 / (2 * 0.002)


def test_blackwells_bound_needs_the_cross_term():
    """The adversary's oracle lies, so the certificates are false. The bound rests on the losses, and still holds."""
    exact = pennies()
    blind = OracleSet(lambda gains: np.zeros(3), 3, 1, "max", 1)
    game = Game(OracleSet(lambda costs: np.eye(3)[1], 3, 1, "min", 1), blind, exact.loss, exact.target)
    agent = Match(game, "blackwell").agent
    total = np.zeros(3)
    for t in range(1, 101):
        total += game.loss(np.asarray(agent.act()), np.eye(3)[0])
        agent.observe(np.eye(3)[0])
        assert game.distance(total / t) <= agent.bound + 1e-12
    assert game.distance(total / 100) > 0.7


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_blackwells_bound_and_scale(scenario):
    game, total, allowance, squares = behind_oracles(pennies(), scenario), np.zeros(3), 0, 0
    for played in Match(game, "blackwell", rounds=40):
        excess, w = np.maximum(total - allowance * 0.25, 0), played.w
        assert w * np.linalg.norm(excess) == pytest.approx(excess, abs=1e-7)
        scale = np.clip(w @ played.loss / (0.25 * w.sum()), 1, game.guaranteed_scale) if w.any() else 1
        miss = played.loss - scale * 0.25 * (w > 0 if w.any() else 1)
        total, allowance = total + played.loss, allowance + scale
        squares += miss @ miss + 2 * max(miss @ excess, 0)
        assert (played.proved_scale, played.bound) == pytest.approx((allowance / played.t, squares**0.5 / played.t))


@pytest.mark.parametrize("goal", [None, -1e9])
@pytest.mark.parametrize(("scenario", "swapped"), LOOPS)
def test_every_certificate_allows_for_the_adversarys_ratio(scenario, swapped, goal):
    for seed in range(3):
        exact = random_game(seed)
        game = behind_oracles(exact.with_target(9 * exact.ceilings()), scenario, 1.05, 0.3)
        oracle = SaddlePointOracle(Seat.at(game), swapped)
        for w in ([0.6, 0.8], [1, -0.3]):
            answer = oracle.solve(np.array(w), oracle.new_learner(), 120, goal)
            gains = np.array(w) @ game.loss.given_action(answer.x)
            assert exact.adversary.support(gains) <= min(answer.worst, oracle.worst_case(gains)) + 1e-9
            assert (np.asarray(answer.s) <= answer.x + 1e-9).all()


@pytest.mark.parametrize(("scenario", "swapped"), LOOPS)
def test_the_inner_loop_refutes_only_what_is_false(scenario, swapped):
    """Each target is the least that one direction allows, so any lower bound that is too high would refute it."""
    for seed in range(4):
        exact = random_game(seed)
        for w in np.array([[0.6, 0.8], [0.6, -0.8], [1, 0]]):
            value = game_value(exact.player.points @ exact.loss.weighted(w.clip(0)) @ exact.adversary.points.T)
            game = behind_oracles(exact.with_target(np.full(2, value / w.clip(0).sum())), scenario, 2, 0.9)
            oracle = SaddlePointOracle(Seat.at(game), swapped)
            oracle.solve(w, oracle.new_learner(), 32, goal=-1e9)
    oracle = SaddlePointOracle(Seat.at(game.with_target(game.ceilings() / 5)), swapped)
    with pytest.raises(NotApproachableError):
        oracle.solve(w, oracle.new_learner(), 200, goal=-1e9)


def test_the_printed_constants():
    """Worked by hand for two parties, with R = D/√2 = ‖ℓ‖ = 1, α_X = 1.25, α_Y = 0.8 and T = 100."""
    reach = np.hypot(0.25, 0.25)
    for scenario, steps, gradient, epsilon in (
        ("player", 3.25**2 * 2 * 100, 1.25 * reach + 3.25, 0.15),
        ("adversary", 2.8**2 * 2 / 0.8**2 * 100, 1.25 * (reach + 1) + 1, 0.15),
        ("both", ((2**0.5 + 1) * 1.25 * 2.8 / 0.8) ** 2 * 100, 1.5625 * (reach + 1) + 3.25, 0.1),
    ):
        plan = PaperTheoryAgent().plan(behind_oracles(pennies(2), scenario), 100)
        assert (plan.gradient_bound, plan.epsilon) == pytest.approx((gradient, epsilon))
        assert plan.inner_steps == pytest.approx(steps, abs=1)
        assert plan.bound(50) == pytest.approx(3 * gradient * 10 / 50 + epsilon)
    assert plan.projection_error == pytest.approx(2**0.5 * 1.25**2 / plan.inner_steps)
    assert plan.inner_step == pytest.approx(2**0.5 * 1.25 / (2.8 * plan.inner_steps**0.5))
    agent = Match(behind_oracles(pennies(2), "both"), "paper-theory", rounds=100).agent
    assert agent._learner._fixed == pytest.approx(2 / (gradient * 10))


@pytest.mark.parametrize("agent", ["paper", "tight", "blackwell"])
def test_an_agent_can_play_on_after_it_refutes_the_target(agent):
    game = make_game(target=[0.2, 0.6])
    with pytest.raises(NotApproachableError):
        Match(game, agent, "press", 200).run()
    match = Match(game, f"{agent}(play_on=True)", "press", 200)
    history, witness = match.run(), match.witness
    costs = witness.direction @ game.loss.given_reply(witness.reply)
    assert costs @ game.player.exact(costs) >= witness.forced - 1e-9 and witness.forced > witness.allowed
    assert np.isnan([history.bounds[-1], history.scale_bounds[-1]]).all() and history.distances[-1] > 0.05
