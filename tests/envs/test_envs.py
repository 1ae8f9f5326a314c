"""The environments, under their libraries' own checkers."""

import warnings

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from pettingzoo.test import api_test, seed_test

from blackwell_adversaries import RandomAdversary
from blackwell_agents import PaperAgent
from blackwell_env import BlackwellError, Match, available, make_game
from blackwell_env.envs import aec_env
from small_games import multipartite

IDS = ["blackwell_env/Player-v0", "blackwell_env/Adversary-v0"]


def episode(env, seed=0):
    env.reset(seed=seed)
    env.action_space.seed(seed)
    return [env.step(env.action_space.sample()) for _ in range(env.unwrapped.rounds)]


@pytest.mark.parametrize("game", available("game"))
@pytest.mark.parametrize("name", IDS)
def test_the_checkers_pass_without_a_warning(name, game):
    from stable_baselines3.common.env_checker import check_env as check_for_sb3

    env = gymnasium.make(name, game=game, rounds=20)
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        check_env(env.unwrapped, skip_render_check=game != "vertex-cover")
        check_for_sb3(env)
    assert env.action_space == gymnasium.spaces.Box(-1, 1, env.action_space.shape, np.float32)
    assert all(observation in env.observation_space for observation, *_ in episode(env))


@pytest.mark.parametrize("damage", ["scale", "distance"])
@pytest.mark.parametrize(("name", "sign", "opponent"), [(IDS[0], -1, {}), (IDS[1], 1, {"agent": "random"})])
def test_rewards_add_up_to_the_final_damage(name, sign, opponent, damage):
    steps = episode(gymnasium.make(name, game=make_game(target=[0.2, 0.2]), rounds=30, damage=damage, **opponent))
    assert [terminated for _, _, terminated, _, _ in steps] == [False] * 29 + [True]
    assert sum(reward for _, reward, *_ in steps) == pytest.approx(sign * steps[-1][4][damage]) != 0


def test_an_infinite_scale_gives_finite_rewards():
    steps = episode(gymnasium.make(IDS[0], game=multipartite(2, [0, 1]), rounds=10))
    assert steps[-1][4]["scale"] == np.inf and all(np.isfinite(reward) for _, reward, *_ in steps)


@pytest.mark.parametrize(("name", "sign"), [(IDS[0], -1), (IDS[1], 1)])
@pytest.mark.parametrize("game", ["vertex-cover", "regret"])
def test_vector_rewards(name, sign, game):
    env = gymnasium.make(name, game=game, rounds=10, vector_reward=True)
    for _, reward, _, _, info in episode(env):
        assert reward in env.unwrapped.reward_space and reward.shape == (env.unwrapped.reward_dim,)
        assert reward == pytest.approx(sign * info["loss"])


@pytest.mark.parametrize("adversary", ["greedy", "random"])
def test_the_papers_agent_drives_the_environment_as_in_a_match(adversary):
    env, agent = gymnasium.make(IDS[0], adversary=adversary, rounds=200, actions="points"), PaperAgent()
    env.reset(seed=7)
    agent.reset(env.unwrapped.game)
    done = False
    while not done:
        _, _, done, _, info = env.step(agent.act())
        agent.observe(info["reply"])
    history = Match(adversary=adversary, rounds=200, seed=7).run()
    assert np.array_equal(env.unwrapped.match.history.losses, history.losses) and agent.bound == history.bounds[-1]


def test_scores_ask_for_what_they_favour():
    women = np.where(np.arange(32) < 18, 1, -1).astype(np.float32)
    player, adversary = (gymnasium.make(name) for name in IDS)
    player.reset(seed=0)
    assert player.step(women)[4]["action"].tolist() == [1] * 18 + [0] * 14
    observation, _ = adversary.reset(seed=0)
    info = adversary.step(-women)[4]
    assert info["reply"][18:].sum() == 4 and np.array_equal(observation[:32], info["action"])


@pytest.mark.parametrize(
    ("actions", "move"), [("scores", np.full(32, np.nan)), ("scores", [1]), ("points", np.zeros(32))]
)
def test_an_illegal_action_costs_no_round(actions, move):
    env = gymnasium.make(IDS[0], actions=actions)
    env.reset(seed=0)
    with pytest.raises(BlackwellError):
        env.step(move)
    assert env.step(np.ones(32))[4]["t"] == 1


def test_a_vector_environment_may_be_given_one_object():
    envs = gymnasium.make_vec(IDS[0], 2, adversary=RandomAdversary(), rounds=3)
    envs.reset(seed=0)
    replies = [envs.step(np.zeros((2, 32), np.float32))[4]["reply"] for _ in range(2)]
    assert not np.array_equal(replies[1][0], replies[1][1])


def test_rendering_follows_the_play():
    env = gymnasium.make(IDS[1], rounds=5, render_mode="rgb_array")
    env.reset(seed=0)
    first = env.render()
    episode(env)
    assert first.dtype == np.uint8 and first.shape == env.render().shape and (first != env.render()).any()


@pytest.mark.filterwarnings("ignore:Observation numpy array is all zeros", "ignore:We recommend agents to be named")
@pytest.mark.parametrize("game", ["vertex-cover", "cover-vs-cut"])
@pytest.mark.filterwarnings("ignore:Agents have different", "ignore:Observations are different")
def test_both_seats_under_pettingzoo(game):
    api_test(aec_env(game, rounds=10))
    seed_test(lambda: aec_env(game, rounds=10))
    env, totals = aec_env(game, rounds=10), {"player": 0, "adversary": 0}
    env.reset(seed=0)
    for seat in env.agent_iter():
        _, reward, terminated, _, _ = env.last()
        totals[seat] += reward
        env.step(None if terminated else np.ones(env.action_space(seat).shape, np.float32))
    assert totals["adversary"] == -totals["player"] == pytest.approx(env.unwrapped.match.history.scales[-1])
