"""What an attacker did and what the result means, in words."""

import math
from dataclasses import replace

import numpy as np
import pytest

from arena.cast import duel
from blackwell_env import Game, Match
from blackwell_env.arena import Policy
from blackwell_env.arena.attacks._conduct import conduct, episode_as_plan
from blackwell_env.arena.attacks._meaning import how_learning_did, how_the_agent_did
from blackwell_env.envs import AdversaryEnv
from blackwell_env.sets import Box, Simplex

# Where an observation with two parties has the time. The standings come first, and the exposures last.
TIME = 4


def attacker(bias, weights=(), scales=()):
    """A linear policy for two parties. Each of ``weights`` is a party, an entry of the observation, and a weight."""
    weight = np.zeros((2, 7))
    for party, entry, value in weights:
        weight[party, entry] = value
    layers = [{"weight": weight, "bias": np.array(bias), "activation": "clip"}]
    evaluations = {"steps": np.arange(len(scales)), "scale": np.array(scales)}
    plain = "adversary", "duel", 0, {"damage": "scale"}, {}, (2, 2, 3), layers, {}, "directions"
    return Policy(*plain, hold=5, exposure=True, evaluations=evaluations)


@pytest.mark.parametrize(
    ("policy", "agent", "words"),
    [
        (attacker([0, 1]), "leader", "Presses on B (weight 0.8) and A (weight 0.2) throughout."),
        (attacker([-1, -1]), "leader", "Presses on no party (one fixed reply) throughout."),
        (attacker([0, -700], [(1, TIME, 900)]), "leader", "Presses on A alone; from round 81 on B (weight 0.8) and A"),
        (attacker([9, 9], [(0, 0, -9.5), (1, 1, -9.5)]), "random", "Changes direction"),
        (
            attacker([-1, -1], [(0, 5, 2), (1, 6, 2)]),
            "random",
            "100% of its presses the most weight goes to the party that the agent leaves most exposed",
        ),
    ],
)
def test_what_an_attacker_does(policy, agent, words):
    game = duel()
    assert words in conduct(policy, game, agent, 100, 0).replace(game.parties[0], "A").replace(game.parties[1], "B")


@pytest.mark.parametrize(
    ("scale", "bound", "within_bound", "words"),
    [
        (1 + 1e-9, math.nan, True, "held: the worst attack ended at scale 1, which meets the target"),
        (1.9, 1.95, True, "held: the worst attack ended at scale 1.9, within the guaranteed scale of 2"),
        (2.1, 2.2, True, "held to its own bound of 2.2"),
        (2.1, math.nan, True, "gave way"),
        (math.inf, math.nan, True, "gave way"),
        (0.5, 1.8, False, "did not hold"),
    ],
)
def test_how_the_agent_did(scale, bound, within_bound, words):
    assert words in how_the_agent_did(scale, bound, 2, within_bound)


@pytest.mark.parametrize(
    ("scales", "words"),
    [
        ([2, 3.1], "Learning beat the search, with scale 3.1 against 3; untrained, the attacker reached 2."),
        ([3, 2], "Learning matched the search, with scale 3 against 3; training added nothing"),
        ([1, 2], "The search did more harm than learning, which reached scale 2 against 3"),
    ],
)
def test_how_learning_did(scales, words):
    assert words in how_learning_did(max(scales), 3, attacker([0, 0], scales=scales))


@pytest.mark.parametrize(
    ("learned", "explored", "named"), [(2, 3.5, True), (2, 3, False), (2, 2.5, False), (4, 3.5, False)]
)
def test_an_episode_is_named_only_if_it_beat_the_attacker_and_the_search(learned, explored, named):
    words = how_learning_did(learned, 3, attacker([0, 0], scales=[1, learned]), explored)
    assert words.endswith(f"beat both, with scale {explored}.") is named


def test_an_episode_as_a_plan():
    plan, words = episode_as_plan(np.array([[0, 1], [0, 1], [-1, -1], [1, -1]]), 5, "AB")
    assert words.endswith("A (weight 0.2); from round 11 on all parties alike; from round 16 on A alone.")
    assert [t for t, _ in plan.changes] == [11, 16]


def test_a_plan_breaks_ties_as_its_episode_did():
    """No reply harms the first party, so only the second's least weight says which to give."""
    game = Game(Simplex(1), Simplex(2), np.array([[[0, 0]], [[0, 1]]]), Box([1, 1]))
    env, actions = AdversaryEnv(game, "constant", 5, actions="directions", hold=5), np.array([[1, -1]])
    env.reset(seed=0)
    name = episode_as_plan(actions, 5, game.parties)[0].name(5)
    assert Match(game, "constant", name, 5).run().scales[-1] == env.step(actions[0])[-1]["scale"] == 1


@pytest.mark.parametrize(
    ("actions", "learned", "advised"), [("scores", 2, True), ("scores", 3, False), ("directions", 2, False)]
)
def test_an_attacker_that_lost_with_scores_is_pointed_to_directions(actions, learned, advised):
    policy = replace(attacker([0, 0], scales=[1, learned]), actions=actions)
    assert ("--actions directions" in how_learning_did(learned, 3, policy)) is advised
