from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure

from arena.cast import Flipped, duel
from blackwell_agents import ConstantAgent
from blackwell_env import BlackwellError, Game, History, Match
from blackwell_env.arena import Policy, stress
from blackwell_env.sets import Box, Simplex

pytest.importorskip("stable_baselines3")

DUEL = "arena.cast:duel"


@pytest.mark.slow
def test_the_attacker_has_teeth(blackwell):
    match = "--agent", "leader", "--rounds", 100
    found = blackwell(
        "stress", *match, "--steps", 12_000, "--seeds", 2, "--effort", 0, "--save", "a.run", "--plot", "a.png", "--json"
    )
    assert found["learned"]["scale"] >= 0.9 * found["scripted"]["scale"] > 1.5 * found["random"]["scale"]
    assert (found["bound"], found["verdict"]) == (None, "no bound to check")
    assert found[found["strongest"]]["scale"] == max(found["learned"]["scale"], found["scripted"]["scale"])
    assert "gave way" in found["meaning"]
    assert blackwell("replay", "a.run", "--json") == found["worst"]
    assert found["worst"]["distance"] == max(found[kind]["distance"] for kind in ("learned", "scripted", "random"))
    again = blackwell("play", *match, "--adversary", "a.run", "--json")
    assert again["scale"] == found["learned"]["scales"][0]


@pytest.mark.parametrize("agent", ["paper", "tight"])
def test_training_finds_no_violation_of_a_true_bound(agent):
    report = stress(agent=agent, actions="directions", steps=3000, rounds=200, seeds=2, effort=0)
    assert report.violated is False
    for attack in report.learned, report.scripted, report.random:
        assert (attack.distances <= attack.bounds).all()
    assert report.learned.scale > report.random.scale
    assert "no violation found" in str(report).lower()
    assert "The agent held" in report.meaning and report.meaning in str(report)
    assert "prove" not in str(report).lower()


def test_a_flipped_update_is_caught():
    report = stress(agent=Flipped, steps=1000, seeds=2, effort=0)
    found = report.summary()
    assert (report.violated, found["verdict"]) == (True, "violation found")
    assert max(report.learned.distance, report.scripted.distance) > found["bound"]
    report.save("a.run")
    worst = History.load("a.run")
    assert worst.distances[-1] > worst.bounds[-1]
    assert "Violation found" in str(report) and "did not hold" in report.meaning


class BoastsOnce(ConstantAgent):
    """Its bound is true except in the third round of matches of one length."""

    def __init__(self, length, claim="bound"):
        super().__init__()
        self.length, self.claim = length, claim

    def start(self):
        super().start()
        self._t = 0

    def observe(self, reply):
        self._t += 1
        setattr(self, self.claim, 0.0 if (self._t, self.seat.rounds) == (3, self.length) else 9.0)


@pytest.mark.parametrize(("length", "violated"), [(30, True), (10, True), (11, False)])
def test_every_round_is_checked_in_training_too(length, violated):
    report = stress(duel(), BoastsOnce(length), steps=1000, rounds=30, episode=10, seeds=1)
    assert report.violated is violated
    assert ("In round 3" in str(report)) is violated
    assert ("in training" in report.worst.adversary) is (length == 10)


@pytest.mark.parametrize(("length", "violated"), [(30, True), (11, False)])
def test_a_bound_on_the_scale_alone_is_checked_too(length, violated):
    report = stress(duel(), BoastsOnce(length, "scale_bound"), steps=0, rounds=30, seeds=1, effort=0)
    assert report.violated is violated
    assert ("In round 3" in str(report) and "the scale is" in str(report)) is violated
    assert ("did not hold" in report.meaning) is violated


class Combination(ConstantAgent):
    """It gives way once the reply has changed in each of the rounds 6, 11 and 16."""

    def start(self):
        super().start()
        self._replies = []

    def act(self):
        stretches = self._replies[::5]
        return [0, 1] if len(stretches) >= 4 and np.diff(stretches[:4]).all() else [1, 0]

    def observe(self, reply):
        self._replies.append(reply.argmax())


def test_the_most_harmful_episode_is_kept_as_a_plan_that_plays_again():
    """Exploration opens a lock that the search's first plans do not, and a test that resumes remembers it."""
    game = Game(Simplex(2), Simplex(2), np.array([[[1, 0], [9, 9]], [[0, 1], [9, 9]]]), Box([1, 1]))
    settings = {"actions": "directions", "steps": 5000, "rounds": 30, "seeds": 1, "effort": 0, "checkpoint": "a.run"}
    report = stress(game, Combination, **settings)
    assert report.explored.scale == pytest.approx(report.policy.curve["scale"].max())
    assert report.explored.scale == Match(game, Combination, report.explored.name, 30).run().scales[-1]
    assert report.explored.scale == report.worst.scales[-1] > 3 * report.scripted.scale
    assert report.summary()["strongest"] == "explored"
    assert report.explored.words in str(report) and len(report.plot().axes[1].lines) == 5
    assert str(stress(game, Combination, **settings)) == str(report)


@pytest.mark.parametrize("settings", [{"actions": "scores"}, {"actions": "directions", "episode": 10}])
def test_an_episode_is_no_plan_unless_it_is_a_whole_match_of_directions(settings):
    report = stress(duel(), "leader", steps=1000, rounds=20, seeds=1, effort=0, **settings)
    assert report.explored is report.summary()["explored"] is None


def test_a_name_that_would_fill_many_screens_is_left_to_the_json():
    report = stress(duel(), "leader", steps=0, rounds=5, seeds=1, effort=0)
    long = replace(report, scripted=replace(report.scripted, name=f"press(direction={[0.123456] * 1000})"))
    assert report.scripted.name in str(report) and len(str(long)) < 2000
    assert long.summary()["scripted"]["name"] == long.scripted.name


def test_ctrl_c_in_the_episodes_matches_keeps_the_attacker(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("blackwell_env.arena.attacks._stress.episode_as_plan", interrupt)
    with pytest.raises(KeyboardInterrupt):
        stress(duel(), "leader", actions="directions", steps=1000, rounds=20, seeds=1, effort=0)
    assert Policy.load("interrupted-1.policy").steps == 1000


def test_seeds_are_fresh_and_give_a_spread():
    report = stress(duel(), "random", steps=1000, rounds=40, seeds=3, seed=5)
    expected = [Match(duel(), "random", "random", 40, seed).run().scales for seed in (5, 6, 7)]
    np.testing.assert_array_equal(report.random.scales, expected)
    assert len({tuple(row) for row in report.learned.scales}) == len(report.scripted.scales) == 3
    figure = Figure()
    assert report.plot(ax=figure.subplots(3)) is figure
    curve, _, plan = figure.axes[0].lines
    np.testing.assert_array_equal(curve.get_ydata(), report.policy.evaluations["scale"])
    assert plan.get_ydata()[0] == report.scripted.scale
    assert report.learned.matches == report.random.matches == 3
    with pytest.raises(BlackwellError, match="three axes"):
        report.plot(ax=figure.axes[0])


def test_one_match_is_not_shown_as_a_spread():
    report = stress(duel(), "leader", steps=0, rounds=20, seeds=3, effort=0)
    assert [report.summary()[kind]["matches"] for kind in ("scripted", "random")] == [1, 3]
    (row,) = (line.split() for line in str(report).splitlines() if line.startswith("scripted"))
    assert (row[2], row[4], row[6]) == ("1", "-", "-")


def test_ctrl_c_keeps_the_attacker_and_the_same_command_resumes(blackwell, monkeypatch):
    from blackwell_env.arena.learning._trainer import Trainer

    advance, starts = Trainer.advance, []

    def interrupted_once(learner):
        starts.append(learner.steps)
        advance(learner)
        if len(starts) == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(Trainer, "advance", interrupted_once)
    command = "stress", DUEL, "--steps", 2000, "--rounds", 20, "--effort", 0, "--save", "a.run"
    assert "1,000 steps of training are kept in a.run" in blackwell(*command, status=130)
    assert Policy.load("a.run").steps == 1000
    assert blackwell(*command) == blackwell(*command)
    assert starts == [0, 1000, 1000]
    assert "other settings" in blackwell(*command, "--agent", "tight", status=2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--algo", "dqn"], "Unknown algorithm"),
        (["--rounds", 0], "number of rounds"),
        (["--plot", "a.txt"], "format"),
        (["--save", "nowhere/a.run"], "does not exist"),
        (["--target", "0.01,0.01"], "not approachable"),
    ],
)
def test_mistakes_are_refused_before_training(blackwell, monkeypatch, arguments, words):
    monkeypatch.setattr("blackwell_env.arena.learning._training.Training.run", None)
    assert words in blackwell("stress", *arguments, status=2)
