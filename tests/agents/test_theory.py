"""`paper-theory` runs the printed schedule in full."""

import numpy as np
import pytest

from blackwell_agents import PaperTheoryAgent
from blackwell_env import BlackwellError, Game, Match, NotApproachableError, make_game
from blackwell_env.sets import Box, Simplex
from small_games import SCENARIOS, behind_oracles, pennies

ROUNDS = 12


@pytest.mark.parametrize(("scenario", "swapped"), [*((scenario, False) for scenario in SCENARIOS), ("both", True)])
def test_a_tiny_game_within_the_theorems_bound_and_calls(scenario, swapped):
    exact = pennies(2)
    game, agent = behind_oracles(exact, scenario), PaperTheoryAgent(swapped=swapped)
    plan = agent.plan(game, ROUNDS)
    match = Match(game, agent, rounds=ROUNDS)
    for played in match:
        # The theorem's bound is too loose to fail here, so each round's inequality is checked as well.
        worst = exact.adversary.support(played.w @ game.loss.given_action(played.infeasible))
        assert worst <= played.reasoning.level + played.slack + 1e-9 and played.slack <= plan.epsilon
        assert played.reasoning.steps == plan.inner_steps and played.distance <= played.bound
    assert played.bound == pytest.approx(3 * plan.gradient_bound / np.sqrt(ROUNDS) + plan.epsilon)
    assert played.distance < 0.25 < Match(exact, "constant", rounds=ROUNDS).run().distances[-1]
    for made, most in zip(match.history.oracle_calls, plan.most_calls, strict=True):
        assert min(most, ROUNDS * plan.inner_steps / 2) <= made <= most


def test_the_printed_schedule_on_the_default_game_is_refused(caplog):
    assert PaperTheoryAgent().plan(make_game(), 1000).inner_steps == 4_096_000
    with pytest.raises(BlackwellError, match=r"4,096,000 inner steps.*hopeless"):
        Match(agent="paper-theory")
    assert Match(agent="paper-theory(force=True)").t == 0
    assert "4,096,000,000 calls" in caplog.text


def test_it_needs_a_horizon():
    with pytest.raises(BlackwellError, match="horizon"):
        Match(agent="paper-theory", rounds=None)


def test_it_refutes_an_impossible_target():
    game = behind_oracles(Game(Simplex(2), Simplex(2), np.ones((1, 2, 2)), Box([0.1])), "player")
    with pytest.raises(NotApproachableError):
        Match(game, "paper-theory", rounds=5).run()
