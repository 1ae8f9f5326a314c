"""Directions and mixtures, in both seats."""

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from blackwell_env import BlackwellError, Match, available, make_game
from blackwell_env.envs import AdversaryEnv, PlayerEnv
from small_games import game_value, multipartite, pennies, random_game

SEATS = [PlayerEnv, AdversaryEnv]


@pytest.mark.parametrize("game", available("game"))
@pytest.mark.parametrize("actions", ["directions", "mixtures"])
@pytest.mark.parametrize("seat", SEATS)
def test_every_sample_and_every_extreme_is_a_legal_move(seat, actions, game):
    env = seat(game, "random", 14, actions=actions)
    check_env(env, skip_render_check=True)
    env.reset(seed=0)
    space = env.action_space
    space.seed(0)
    for action in [space.low, space.high, 0 * space.low, 50 * space.sample(), *(space.sample() for _ in range(10))]:
        observation, _, _, _, info = env.step(action)
        assert observation in env.observation_space
        env.game.player.validate(info["action"])
        env.game.adversary.validate(info["reply"])


@pytest.mark.parametrize("seat", SEATS)
def test_with_directions_the_spaces_do_not_grow(seat):
    small, large = (seat(multipartite(3, [0.25] * 3, size), actions="directions") for size in (2, 40))
    assert small.action_space == large.action_space == gymnasium.spaces.Box(-1, 1, (3,))
    assert small.observation_space == large.observation_space


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("action", "shares"), [([1, -1], [1, 0]), ([0, 0], [1, 1]), ([0, 1], [0.25, 1])])
def test_a_direction_gives_the_minimax_mixture_and_the_best_reply(seed, action, shares):
    game = random_game(seed)
    w = np.divide(shares, game.target.ceilings)
    payoffs = game.player.points @ game.loss.weighted(w) @ game.adversary.points.T

    def worst_case(point):
        return (point @ game.loss.weighted(w) @ game.adversary.points.T).max()

    player = PlayerEnv(game, "random", actions="directions")
    player.reset(seed=0)
    assert worst_case(player.step(action)[4]["action"]) == pytest.approx(game_value(payoffs), abs=1e-4)
    adversary = AdversaryEnv(game, "random", actions="directions")
    adversary.reset(seed=0)
    info = adversary.step(action)[4]
    assert w @ info["loss"] == pytest.approx(worst_case(info["action"]), abs=1e-4)


@pytest.mark.parametrize(("action", "name"), [([1, -1], "press(direction=[1, 1e-7])"), ([-1, -1], "constant")])
def test_a_steady_direction_is_a_scripted_adversary(action, name):
    env = AdversaryEnv("max-cut", "leader", 50, actions="directions")
    env.reset(seed=0)
    scale = [env.step(action) for _ in range(50)][-1][4]["scale"]
    assert scale == pytest.approx(Match("max-cut", "leader", name, 50).run().scales[-1], rel=0.01)


def test_an_episode_with_directions_does_not_depend_on_earlier_ones():
    env = PlayerEnv("tour", "greedy", 12, actions="directions")

    def losses(seed):
        env.reset(seed=0)
        return [env.step(action)[4]["loss"] for action in np.random.default_rng(seed).uniform(-1, 1, (12, 2))]

    first, _, again = map(losses, (0, 1, 0))
    np.testing.assert_array_equal(first, again)


def test_on_a_simplex_a_mixture_is_a_softmax():
    env = PlayerEnv(pennies(), actions="mixtures")
    env.reset(seed=0)
    assert env.step([0, 0, 0])[4]["action"] == pytest.approx([1 / 3] * 3)
    assert env.step([np.log(2) / 5, 0, 0])[4]["action"] == pytest.approx([0.5, 0.25, 0.25])
    assert env.step([1, -1, -1])[4]["action"][0] > 0.999


def test_behind_an_oracle_a_mixture_blends_real_solutions():
    env = PlayerEnv(make_game(), actions="mixtures", draw=True)
    env.reset(seed=0)
    women = np.where(np.arange(32) < 18, 1, -1)
    drawn = env.step(np.concatenate([[0, *women], [0, *-women]] * 2))[4]["action"]
    assert env.match.history.committed(1) == pytest.approx(np.full(32, 0.5))
    assert drawn.tolist() in ((women > 0).tolist(), (women < 0).tolist())


@pytest.mark.parametrize("action", [[np.nan, 0], [0, 0, 0], "left"])
@pytest.mark.parametrize("seat", SEATS)
def test_a_bad_direction_costs_no_round(seat, action):
    env = seat(actions="directions")
    env.reset(seed=0)
    with pytest.raises(BlackwellError, match="The direction"):
        env.step(action)
    assert env.step([0, 0])[4]["t"] == 1
