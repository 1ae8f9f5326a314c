"""What other libraries expect of the environments, and the options that all of them take."""

import gymnasium
import numpy as np
import pytest
from pettingzoo.test import api_test, parallel_api_test, parallel_seed_test

from blackwell_env import BlackwellError, Match
from blackwell_env.envs import AdversaryEnv, PlayerEnv, aec_env, parallel_env

PLAYER, ADVERSARY = "blackwell_env/Player-v0", "blackwell_env/Adversary-v0"
OPPONENTS = [(PLAYER, {}), (ADVERSARY, {"agent": "paper"}), (ADVERSARY, {"agent": "leader"})]


def kinds(info):
    return {key: (np.shape(value), np.asarray(value).dtype) for key, value in info.items()}


@pytest.mark.parametrize(("name", "opponent"), OPPONENTS)
def test_reset_and_step_give_the_same_info(name, opponent):
    env = gymnasium.make(name, **opponent)
    first = env.reset(seed=0)[1]
    assert kinds(first) == kinds(env.step(env.action_space.high)[4]) and first["t"] == 0


@pytest.mark.filterwarnings("ignore:`\\w+` is set to None")
@pytest.mark.parametrize(("name", "opponent"), OPPONENTS)
def test_minari_records_the_infos(name, opponent, tmp_path, monkeypatch):
    minari = pytest.importorskip("minari")
    monkeypatch.setenv("MINARI_DATASETS_PATH", str(tmp_path))
    made = gymnasium.make(name, rounds=5, actions="directions", target=[0.5, 2], **opponent)
    env = minari.DataCollector(made, record_infos=True)
    for seed in range(2):
        env.reset(seed=seed)
        infos = [env.step(np.float32([0.5, 0]))[4] for _ in range(5)]
    dataset = env.create_dataset("blackwell/test-v0")
    assert dataset.total_episodes == 2 and dataset[1].infos.keys() == infos[0].keys()
    for key in infos[0]:
        np.testing.assert_array_equal(dataset[1].infos[key][1:], [info[key] for info in infos])
    assert dataset.recover_environment().unwrapped.game.ceilings().tolist() == [0.5, 2]


@pytest.mark.parametrize("make", [aec_env, parallel_env, PlayerEnv, lambda **given: gymnasium.make(ADVERSARY, **given)])
def test_any_other_keyword_is_an_option_of_the_game(make):
    game = make(game="vertex-cover", data=[(0, 1), (1, 2)], budget=1, target=[1, 2], rounds=3).unwrapped.game
    assert game.player.dim == 3 and game.ceilings().tolist() == [1, 2]
    with pytest.raises(BlackwellError, match="Did you mean 'budget'"):
        make(budgte=1)
    with pytest.raises(BlackwellError, match="Did you mean 'directions'"):
        make(actions="direction")


def test_each_episode_draws_one_opponent_of_a_list():
    env = PlayerEnv(adversary=["constant", "random", "greedy"], rounds=1)

    def opponent(seed):
        env.reset(seed=seed)
        return env.match.history.adversary

    met = [opponent(seed) for seed in range(20)]
    assert set(met) == {"constant", "random", "greedy"} and met == [opponent(seed) for seed in range(20)]
    with pytest.raises(BlackwellError, match="empty"):
        AdversaryEnv(agent=[])


def test_in_drawn_play_the_adversary_sees_the_mixture_and_is_paid_for_the_draw():
    env = AdversaryEnv("vertex-cover", "fixed", 30, draw=True)
    observation, total = env.reset(seed=3)[0], 0.0
    for _ in range(30):
        assert observation[:32] == pytest.approx(env.match.action) and (env.match.action % 1).any()
        observation, reward, _, _, info = env.step(np.ones(32))
        total += reward
        assert not (info["action"] % 1).any()
    history = Match("vertex-cover", "fixed", "constant", 30, seed=3, draw=True).run()
    np.testing.assert_array_equal(env.match.history.actions, history.actions)
    assert total == pytest.approx(history.scales[-1])


@pytest.mark.filterwarnings("ignore::UserWarning:pettingzoo.test.api_test")
@pytest.mark.parametrize("draw", [False, True])
@pytest.mark.parametrize("actions", ["directions", "mixtures", "scores"])
@pytest.mark.parametrize("game", ["vertex-cover", "cover-vs-cut", "regret"])
def test_pettingzoos_tests_pass(game, actions, draw):
    options = {"game": game, "rounds": 6, "actions": actions, "draw": draw}
    parallel_api_test(parallel_env(**options), num_cycles=20)
    parallel_seed_test(lambda: parallel_env(**options))
    api_test(aec_env(**options), num_cycles=20)


def test_in_parallel_each_seat_sees_the_round_before():
    env, totals = parallel_env("matrix", rounds=3), {"player": 0.0, "adversary": 0.0}
    observations, first = env.reset(seed=0)
    assert not observations["adversary"].any()
    with pytest.raises(BlackwellError, match="Both seats"):
        env.step({"player": [1, 0, 0]})
    for move in np.eye(3):
        observations, rewards, ended, _, infos = env.step({"player": move, "adversary": move[::-1]})
        assert observations["adversary"][:3] == pytest.approx(move)
        assert observations["player"][:3] == pytest.approx(move[::-1])
        totals = {seat: totals[seat] + rewards[seat] for seat in totals}
    assert kinds(first["player"]) == kinds(infos["player"]) and all(ended.values()) and not env.agents
    assert totals["adversary"] == -totals["player"] == pytest.approx(env.match.history.scales[-1])
