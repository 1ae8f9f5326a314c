"""Training with directions and mixtures, in both seats."""

import shutil

import numpy as np
import pytest

from arena.cast import DATA, duel
from blackwell_env import Agent, BlackwellError, Game, Match, make_game
from blackwell_env.arena import Policy, search_plans, train
from blackwell_env.envs import AdversaryEnv
from blackwell_env.sets import Box, Simplex
from small_games import multipartite

pytest.importorskip("stable_baselines3")

from blackwell_env.arena.learning import _trainer, _training


def final_scale(game, agent, adversary, rounds=200):
    return Match(game, agent, adversary, rounds).run().scales[-1]


class Dozer(Agent):
    """It keeps watch, and dozes off for as long as the last 20 replies have all been the second."""

    def start(self):
        self._streak = 0

    def act(self):
        return [0, 1] if self._streak >= 20 else [1, 0]

    def observe(self, reply):
        self._streak = self._streak + 1 if reply[1] else 0


@pytest.mark.parametrize("seed", [0, 1])
def test_the_attacker_leaves_a_plateau_that_noise_in_each_round_does_not(monkeypatch, seed):
    """Equal weights choose the first reply, which pays a little more than the second until the agent dozes."""
    loss = np.array([[[1.01, 1], [1.01, 1]], [[0, 0.004], [4, 4.004]]])
    game = Game(Simplex(2), Simplex(2), loss, Box([1, 1]))

    def untrained_and_trained():
        policy = train(game, Dozer, actions="directions", steps=3000, rounds=100, eval_rounds=100, seed=seed)
        return policy.evaluations["scale"][0], final_scale(game, Dozer, policy, 100)

    assert untrained_and_trained() == pytest.approx([1.01, 3.204])
    monkeypatch.setattr(_training, "_HOLDS", ())
    monkeypatch.setattr(_trainer, "_episodic", lambda algo, layout, rounds: _trainer._stepwise(algo, layout))
    assert untrained_and_trained() == pytest.approx([1.01, 1.01])


def test_the_manuals_lines_of_stable_baselines3_are_the_same_training():
    manual = (DATA.parents[2] / "docs/learning.md").read_text(encoding="utf-8")
    lines = manual.partition("### The same in plain stable-baselines3")[2].split("```")[1].removeprefix("python")
    seed = np.random.default_rng([0, 0]).integers(2**20, 2**31)  # the one that train derives from 0
    theirs = {}
    with _trainer.isolated():
        exec(lines.replace("seed=0", f"seed={seed}").replace('"tour"', '"matrix"'), theirs)
    steps = theirs["model"].num_timesteps * 25
    ours = train("matrix", "leader", actions="directions", steps=steps, eval_rounds=1)
    for name, weights in theirs["model"].policy.state_dict().items():
        np.testing.assert_array_equal(ours._learner["networks"][name], weights)


@pytest.mark.parametrize("algo", ["ppo", "sac"])
def test_the_curve_starts_untrained_and_its_best_network_is_kept_also_after_resuming(algo):
    settings = {"actions": "directions", "algo": algo, "rounds": 20, "checkpoint": "a.policy"}
    first = train("matrix", "tight", steps=1000, **settings)
    later = train("matrix", "tight", steps=2000, **settings)
    assert (first.steps, later.steps, later.hold, later.exposure) == (1000, 2000, 5, True)
    steps, scales, bounds = (later.evaluations[name] for name in ("steps", "scale", "scale_bound"))
    assert (steps[0], steps[-1]) == (0, 2000) and (np.diff(steps) > 0).all() and (scales < bounds).all()
    assert scales[: first.evaluations["scale"].size].tolist() == first.evaluations["scale"].tolist()
    assert final_scale("matrix", "tight", "a.policy", 100) == scales.max() > scales[-1]
    with pytest.raises(BlackwellError, match="actions was directions, not scores"):
        train("matrix", "tight", **settings | {"actions": "scores"})


def test_matches_of_another_length_start_a_new_curve_from_the_kept_network():
    shutil.copy(DATA / "version-3.policy", "a.policy")
    policy = train(duel(), "leader", actions="directions", steps=2000, rounds=20, eval_rounds=7, checkpoint="a.policy")
    assert policy.evaluations["steps"].tolist() == [1000, 2000]
    assert policy.evaluations["scale"][0] == final_scale(duel(), "leader", DATA / "version-3.policy", 7)


@pytest.mark.parametrize(("rounds", "hold"), [(3, 1), (64, 8), (1500, 25)])
def test_an_episode_of_any_length_is_held_in_whole_steps(rounds, hold):
    policy = train(duel(), "constant", actions="directions", steps=1, rounds=rounds, eval_rounds=1)
    assert (policy.hold, policy.steps) == (hold, 1000)


def test_a_policy_plays_any_game_with_as_many_parties():
    attacker = train(multipartite(2, [0.25] * 2), "leader", actions="directions", steps=1000, rounds=20)
    large = multipartite(2, [0.25] * 2, size=60)
    assert (
        final_scale(large, "leader", attacker) >= 0.9 * search_plans(large, "leader", rounds=200, effort=0).best.scale
    )
    assert final_scale("tour", "leader", attacker, 5) > 0
    with pytest.raises(BlackwellError, match="Give it a game with 2 parties"):
        Match("set-cover", "leader", attacker)


def test_an_attacker_also_plays_in_an_environment_without_exposures():
    """Release 0.2.0 had no such option, and its programs hand that environment's observations to ``predict``."""
    policy = train(duel(), "leader", actions="directions", steps=1000, rounds=20)
    env, seen = AdversaryEnv(duel(), "leader", 100, actions="directions"), []
    observation = env.reset(seed=0)[0]
    while not env.match.done:
        seen.append(observation)
        observation, *_, info = env.step(policy.predict(observation)[0])
    assert policy.exposure and info["scale"] > 0.95 * final_scale(duel(), "leader", policy, 100)
    np.testing.assert_allclose(policy.predict(seen)[0], [policy.predict(each)[0] for each in seen], atol=1e-6)
    with pytest.raises(BlackwellError, match=r"of 7 numbers.*shape \(4,\).*hold=5, exposure=True"):
        policy.predict(observation[1:])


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


@pytest.mark.parametrize(("version", "rounds", "hold"), [(2, 25, 1), (3, 20, 5)])
def test_a_stored_attacker_plays_and_resumes_and_is_no_weaker_for_it(version, rounds, hold):
    shutil.copy(DATA / f"version-{version}.policy", "a.policy")
    assert final_scale(duel(), "leader", "a.policy") == pytest.approx(2, abs=0.05)
    before = final_scale(duel(), "leader", "a.policy", 5 * rounds)
    policy = train(duel(), "leader", actions="directions", steps=2000, rounds=rounds, checkpoint="a.policy")
    assert (policy.steps, policy.hold) == (2000, hold)
    assert final_scale(duel(), "leader", "a.policy", 5 * rounds) >= before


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
