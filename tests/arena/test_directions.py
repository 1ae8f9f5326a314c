"""Training with directions and mixtures, in both seats."""

import shutil

import numpy as np
import pytest

from arena.cast import DATA, duel
from blackwell_env import BlackwellError, Match, make_game
from blackwell_env.arena import Policy, search_plans, train
from small_games import multipartite

pytest.importorskip("stable_baselines3")


def final_scale(game, agent, adversary, rounds=200):
    return Match(game, agent, adversary, rounds).run().scales[-1]


def test_the_attacker_finds_a_narrow_band_of_directions():
    """Against `leader` on tour, equal weights give 2.1 and each party alone 0.9 at most. The best plan gives 3.4."""
    attacker = train("tour", "leader", actions="directions", steps=9000, rounds=50)
    assert final_scale("tour", "leader", attacker) > 3.1


def test_the_attacker_is_not_misled_by_the_first_rounds():
    """Several directions tie for 200 rounds, and only some of them reach 1.93 in 1000."""
    agent = "paper(norm='printed')"
    attacker = train("vertex-cover", agent, actions="directions", steps=10_000)
    assert final_scale("vertex-cover", agent, attacker, 1000) > 1.9


@pytest.mark.parametrize("algo", ["ppo", "sac"])
def test_more_training_resumes_and_never_gives_a_weaker_attacker(algo):
    settings = {"actions": "directions", "algo": algo, "rounds": 20, "checkpoint": "a.policy"}
    first = train(duel(), "leader", steps=1000, **settings)
    later = train(duel(), "leader", steps=3000, **settings)
    assert (first.steps, later.steps) == (1000, 3000)
    assert later._learner["scout"]["trials"] > first._learner["scout"]["trials"]
    harms = [sum(final_scale(duel(), "leader", each, rounds) for rounds in (20, 100)) for each in (first, later)]
    assert harms[1] >= harms[0] > 2 * final_scale(duel(), "leader", "random")
    with pytest.raises(BlackwellError, match="actions was directions, not scores"):
        train(duel(), "leader", **settings | {"actions": "scores"})


def test_a_policy_plays_any_game_with_as_many_parties():
    attacker = train(multipartite(2, [0.25] * 2), "leader", actions="directions", steps=1000, rounds=20)
    large = multipartite(2, [0.25] * 2, size=60)
    assert (
        final_scale(large, "leader", attacker) >= 0.9 * search_plans(large, "leader", rounds=200, effort=0).best.scale
    )
    assert final_scale("tour", "leader", attacker, 5) > 0
    with pytest.raises(BlackwellError, match="Give it a game with 2 parties"):
        Match("set-cover", "leader", attacker)


def test_a_player_needs_the_population():
    """It learns to lead a single adversary by the nose, which another then punishes."""

    def worst_scale(against):
        player = train(duel(), against, seat="player", actions="directions", steps=8000, rounds=50)
        return search_plans(duel(), player, rounds=200, effort=0).best.scale

    assert worst_scale(None) < 1.6 < 2 < worst_scale("focus")


def test_a_player_learns_to_mix():
    """Any pure move that the adversary sees ends at a scale of 2 or more."""
    player = train(duel(), ["greedy", "press"], seat="player", actions="mixtures", steps=3000, rounds=25)
    assert list(player.settings["against"]) == ["greedy", "press"]
    assert final_scale(duel(), player, "press") < 1.5


def test_version_2_plays_and_resumes():
    shutil.copy(DATA / "version-2.policy", "a.policy")
    assert final_scale(duel(), "leader", "a.policy") == pytest.approx(2, abs=0.05)
    assert train(duel(), "leader", actions="directions", steps=2000, rounds=25, checkpoint="a.policy").steps == 2000


def test_the_command_trains_and_tests_either_seat(blackwell):
    quick = "--steps", 1000, "--rounds", 30, "--effort", 0
    attacker = blackwell("train", *quick, "--against", "leader", "--against", "constant", "--plot", "a.png", "--json")
    assert [test["against"] for test in attacker["tests"]] == ["leader", "constant"]
    assert attacker["tests"][0]["scale"] == final_scale(make_game(), "leader", "attacker.policy", 30) > 3
    assert "other settings" in blackwell("train", *quick, status=2)

    (worst,) = blackwell("train", "matrix", *quick, "--seat", "player", "--json")["tests"]
    assert worst["scale"] == final_scale("matrix", "player.policy", worst["against"], 30)
    assert "worst plan found" in blackwell("train", "matrix", *quick, "--seat", "player")
    assert np.isfinite(Policy.load("player.policy").curve["scale"]).all()
