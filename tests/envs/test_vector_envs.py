"""Several environments side by side, made from the same arguments."""

import threading

import gymnasium
import numpy as np
import pytest
from gymnasium.wrappers import TransformReward

from blackwell_env import Adversary, Agent, BlackwellError, make_game

PLAYER, ADVERSARY = "blackwell_env/Player-v0", "blackwell_env/Adversary-v0"
GAME = make_game("matrix", data=[[[0, 0], [1, 0]], [[0, 1], [0, 0]]], target=[0.3, 0.3])


class Copycat(Agent):
    """Its memory is a list that the constructor makes, as a user's often is."""

    def __init__(self):
        self.seen = []

    def start(self):
        self.seen.clear()

    def act(self):
        return self.seen[-2:][0] if self.seen else np.array([1.0, 0.0])

    def observe(self, reply):
        self.seen.append(reply)


class Echo(Adversary):
    def __init__(self):
        self.seen = []

    def answer(self, action):
        self.seen.append(action)
        return self.seen[-2:][0]

    def reply(self, action, position):
        return self.answer(action)


@pytest.mark.parametrize(
    ("name", "opponent"),
    [
        (ADVERSARY, lambda: {"agent": Copycat()}),
        (PLAYER, lambda: {"adversary": Echo()}),
        (PLAYER, lambda: {"adversary": Echo().answer}),
    ],
)
def test_each_member_plays_as_it_would_alone(name, opponent):
    options = {"game": GAME, "rounds": 12}
    actions = np.random.default_rng(0).uniform(-1, 1, (12, 3, 2)).astype(np.float32)
    envs = gymnasium.make_vec(name, 3, "sync", **options, **opponent())
    envs.reset(seed=0)
    together = np.array([envs.step(row)[1] for row in actions])
    for member in range(3):
        alone = gymnasium.make(name, **options, **opponent())
        alone.reset(seed=member)
        assert together[:, member].tolist() == [alone.step(action)[1] for action in actions[:, member]]


@pytest.mark.filterwarnings("ignore:.*while copying the environment spec")
def test_an_agent_that_cannot_be_copied_plays_in_one_environment_and_is_refused_in_two():
    agent = Copycat()
    agent.lock = threading.Lock()
    alone = gymnasium.make(ADVERSARY, game=GAME, agent=agent)
    alone.reset(seed=0)
    assert alone.step(np.zeros(2))[4]["t"] == 1
    envs = gymnasium.make_vec(ADVERSARY, 2, "sync", game=GAME, agent=agent)
    envs.reset(seed=0)
    with pytest.raises(BlackwellError, match="another match"):
        envs.step(np.zeros((2, 2)))


@pytest.mark.parametrize("name", [PLAYER, ADVERSARY])
def test_vector_rewards_that_gymnasium_cannot_stack_are_explained(name):
    envs = gymnasium.make_vec(name, 2, game=GAME, vector_reward=True, max_episode_steps=5)
    envs.reset(seed=0)
    with pytest.raises(BlackwellError, match=r'info\["loss"\]'):
        envs.step(np.zeros((2, 2)))
    assert envs.envs[0].unwrapped.match.t == 0


def test_a_wrapper_may_turn_the_vector_into_a_number_first():
    wrappers = [lambda env: TransformReward(env, np.sum)]
    envs = gymnasium.make_vec(ADVERSARY, 2, game=GAME, vector_reward=True, wrappers=wrappers)
    envs.reset(seed=0)
    _, rewards, _, _, info = envs.step(np.array([[1, -1], [-1, 1]]))
    assert rewards == pytest.approx(info["loss"].sum(axis=1)) and rewards.any()
