"""`press` and `lure`."""

import numpy as np
import pytest

from blackwell_env import BlackwellError, Match, available, make_game
from blackwell_env.analysis import hardest
from blackwell_env.sets import Ball, Polytope
from small_games import behind_oracles, multipartite, pennies

AGENTS = [name for name in available("agent") if name not in ("paper-theory", "regret-matching")]
EVEN = "constant(action=[0.3, 0.3, 0.4])"


@pytest.mark.parametrize(
    "game",
    [
        make_game("knapsack"),
        make_game("cover-vs-cut"),
        multipartite(3, [0.25] * 3),
        behind_oracles(pennies(), "both"),
        pennies().with_target(Ball([0.2] * 3, 0.2)),
        pennies(2).with_target(Polytope([[0.1, 0.9], [0.6, 0.3]])),
    ],
    ids=repr,
)
def test_press_forces_the_proven_lower_bound_in_every_round(game):
    proof = hardest(game)
    for agent in AGENTS:
        assert Match(game, agent, "press", 25).run().scales.min() >= proof.forced / proof.allowed * (1 - 1e-6) > 0


def test_press_bites_where_greedy_is_led_about():
    greedy, press = (Match("tour", "leader", adversary, 300).run().scales[-1] for adversary in ("greedy", "press"))
    assert greedy < 1.5 < 2 < press


def test_a_wasteful_oracle_does_not_weaken_press():
    exact, wasteful = pennies(), behind_oracles(pennies(), "adversary")
    first, second = (Match(game, EVEN, "press(direction=[1, 2, 1])", 3).run().losses for game in (exact, wasteful))
    np.testing.assert_allclose(first, second)


def harmed(adversary, rounds):
    match = Match(pennies(), EVEN, adversary, rounds)
    return [int(match.step().loss.argmax()) for _ in range(rounds or 16)]


def test_press_changes_direction_in_the_rounds_given():
    assert harmed("press(direction=[0, 1, 0], then={5: [1, 0, 0], 3: [0, 0, 2]})", 6) == [1, 1, 2, 2, 0, 0]


def test_lure_strikes_for_the_last_rounds():
    assert harmed("lure(party='party 2', bait=[1, 0, 0])", 25) == [0] * 20 + [2] * 5
    assert harmed("lure(party=0, strike=2, bait=[0, 1, 0])", 5) == [1, 1, 1, 0, 0]
    assert harmed("lure(party=2, strike=1, bait=[1, 0, 0])", None) == [
        2 * (t in (1, 2, 4, 8, 16)) for t in range(1, 17)
    ]


def test_lure_strikes_the_party_that_it_can_harm_most():
    game = pennies().with_target([1, 1, 0.01])
    assert Match(game, EVEN, "lure(bait=[1, 0, 0])", 9).run().losses.argmax(axis=1).tolist() == [0] * 6 + [2] * 3


@pytest.mark.parametrize(
    ("adversary", "words"),
    [
        ("press(direction=[1, 1])", "a weight for each party"),
        ("press(direction=[1, -1, 0])", "negative"),
        ("press(direction=[0, 0, 0])", "all 0"),
        ("press(then=[1, 0, 0])", "maps rounds"),
        ("press(then={1: [1, 0, 0]})", "round of a change"),
        ("lure(party=3)", "no party 3"),
        ("lure(strike=0)", "strike"),
    ],
)
def test_mistakes(adversary, words):
    with pytest.raises(BlackwellError, match=words):
        Match(pennies(), EVEN, adversary)


def test_lure_leaves_the_paper_at_a_distance_of_the_order_of_its_rate():
    for rounds in (50, 800):
        assert 0.2 < Match(pennies(2), "paper", "lure", rounds).run().distances[-1] * rounds**0.5 < 1
