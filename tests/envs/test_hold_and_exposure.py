"""Holding an action for several rounds, and showing the adversary what each party can lose."""

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from blackwell_env import BlackwellError
from blackwell_env.envs import AdversaryEnv, PlayerEnv, aec_env, parallel_env
from small_games import multipartite, random_game

ACTIONS = np.random.default_rng(0).uniform(-1, 1, (3, 2))


@pytest.mark.parametrize("vector_reward", [False, True])
@pytest.mark.parametrize("seat", [PlayerEnv, AdversaryEnv])
def test_a_held_action_is_that_action_repeated(seat, vector_reward):
    options = {"actions": "directions", "vector_reward": vector_reward, "draw": True}
    held, plain = (seat("matrix", "random", 9, hold=hold, **options) for hold in (4, 1))
    held.reset(seed=1)
    plain.reset(seed=1)
    for action, length in zip(ACTIONS, (4, 4, 1), strict=True):
        observation, reward, over, _, info = held.step(action)
        steps = [plain.step(action) for _ in range(length)]
        np.testing.assert_array_equal(observation, steps[-1][0])
        assert reward == pytest.approx(sum(step[1] for step in steps), abs=1e-6)
        assert (over, info["t"]) == (length == 1, steps[-1][4]["t"])
        assert not vector_reward or reward in held.reward_space
    np.testing.assert_array_equal(held.match.history.losses, plain.match.history.losses)


def test_both_seats_hold_and_only_the_adversary_sees_exposures():
    options = {"actions": "directions", "hold": 4, "exposure": True}
    at_once, in_turn = parallel_env("matrix", 9, **options), aec_env("matrix", 9, **options)
    at_once.reset(seed=0)
    in_turn.reset(seed=0)
    for action in ACTIONS:
        observations, *_ = at_once.step({"player": action, "adversary": -action})
        in_turn.step(action)
        in_turn.step(-action)
    assert not at_once.agents and all(in_turn.terminations.values())
    assert {seat: seen.size for seat, seen in observations.items()} == {"player": 5, "adversary": 7}
    actions = at_once.match.history.actions
    assert (actions[:4] == actions[0]).all() and (actions[4] != actions[0]).any()
    np.testing.assert_array_equal(at_once.match.history.losses, in_turn.unwrapped.match.history.losses)


@pytest.mark.parametrize("actions", ["directions", "scores"])
def test_exposure_is_each_partys_worst_loss_and_leaves_the_rest_as_it_was(actions):
    game = random_game(0)
    shown, plain = (AdversaryEnv(game, "random", actions=actions, exposure=exposure) for exposure in (True, False))
    observation = shown.reset(seed=0)[0]
    worst = np.max([game.loss(shown.match.action, reply) for reply in game.adversary.points], axis=0)
    ceilings = worst / (game.guaranteed_scale * game.target.ceilings)
    assert observation == pytest.approx([*plain.reset(seed=0)[0], *(ceilings / (1 + ceilings))])
    assert shown.observation_space.high[: -worst.size].tolist() == plain.observation_space.high.tolist()


def test_the_checker_passes_also_where_a_ceiling_is_0():
    env = AdversaryEnv(multipartite(2, [0, 1]), "random", 9, actions="directions", hold=2, exposure=True)
    check_env(env, skip_render_check=True)


@pytest.mark.parametrize("hold", [0, 2.5, "long"])
def test_a_bad_hold_is_refused(hold):
    with pytest.raises(BlackwellError, match="to hold an action"):
        AdversaryEnv(hold=hold)
