"""What the board, the arena's page and the figures say of the scale, its bound, and premises that failed."""

import math
import re

import numpy as np
import pytest

from blackwell_env import Agent, Match, make_game
from blackwell_env.view import plot_distance, plot_scale
from blackwell_env.view.dashboard.arena._tournament import TournamentRun
from blackwell_env.view.dashboard.frames._outcome import place
from blackwell_env.view.dashboard.play._setup import Setup
from view.scenery import ODD_GAMES, Player, spared


class Boaster(Agent):
    """Claims bounds that it does not keep."""

    def act(self):
        self.bound, self.scale_bound = 0.0, 1.0
        return np.array([1.0, 0.0])

    def observe(self, reply):
        pass


def words_in(ax):
    return " ".join(" ".join(one.get_text() for one in ax.texts).split())


@pytest.mark.parametrize("agent", ["paper", "tight", "blackwell"])
def test_what_is_said_to_be_proved_is_never_below_the_scale(agent):
    user = Player(agent=agent, adversary="press", target=[0.01, 1000])
    for _ in range(10):
        outcome = user("step", by=3).scene["outcome"]
        said = re.fullmatch(r"The agent has proved that no party is above (.+) times its ceiling\.", outcome["proof"])
        assert float(said[1].replace(",", "")) >= user.history.scales[-1]
        assert user.scene["standings"][0]["scaleBound"] == pytest.approx(user.history.scale_bounds[-1])


@pytest.mark.parametrize(
    ("game", "average", "words"),
    [
        (spared(2, [0.25, 0.5]), [0.25, 0.1], "every party is within its ceiling"),
        (spared(2, [0.25, 0.5]), [0.5, 0.8], "“party 0” is 2 times its ceiling"),
        (spared(2, [0.25, 0.5]), [0.25001, 0], "“party 0” is 1.001 times its ceiling"),
        (spared(2, [0, 0.1]), [0.01, 0.9], "“party 0” is 0.01 above its ceiling of 0"),
        (make_game("regret"), [0.1, 0.3, -1], "“paper” is 0.3 above its ceiling of 0"),
        (ODD_GAMES["polytope"](), [0.5, 0.5], "the average loss is 2 times the target"),
    ],
)
def test_an_average_is_put_in_plain_words(game, average, words):
    assert place(game, np.array(average), game.scale(average)).endswith(words)


def test_a_failure_inside_the_scaled_target_has_a_distance_and_is_called_one():
    user = Player(target=[0.49, 1.3], rounds=30).with_insights("frontier")("play_failure")
    history, (standing,) = user.history, user.scene["standings"]
    assert history.distances[-1] == 0
    assert standing["distance"] == pytest.approx(math.hypot(*(history.averages[-1] - [0.49, 1.3]).clip(0)))
    assert user.scene["outcome"]["failing"]
    assert "outside the target" in user.scene["captions"][3]


def test_a_shifted_scale_is_explained_wherever_it_is_shown():
    user = Player("regret")("step", by=5)
    assert user.board.stage["shift"] == "with 2 added to losses and ceilings"
    assert "at shifted scale" in user.scene["captions"][3]
    assert "times" not in str(user.scene["outcome"])
    assert user.board.stage["shift"] in words_in(plot_scale(user.history))
    user.dashboard.widget.show("Arena")
    assert "after adding 2" in user.dashboard.widget.children[-1].offer["scaleNote"]


def test_a_free_round_of_tight_has_no_half_space_to_stick_out_of():
    user = Player("set-cover", "tight", "random")("step", by=40)
    free = [t for t in range(1, 41) if user.history.reasoning(t).free]
    scene = user("look", t=free[0]).scene
    assert scene["halfSpace"] is None
    assert "needs no half-space" in scene["captions"][0] and "ordinary day" in scene["captions"][1]


def test_an_unforeseen_reply_is_said_so_in_its_round(tmp_path):
    match = Match(agent="tight", adversary=None, rounds=2, strict=False)
    for reply in (np.zeros(32), np.ones(32)):
        match.step(reply)
    match.history.save(tmp_path / "run.npz")
    user = Player()("upload", (tmp_path / "run.npz").read_bytes(), what="run", name="run.npz")
    assert "unforeseen" in user.scene["captions"][2]
    assert "unforeseen" not in user("look", t=1).scene["captions"][2]
    assert "1 reply was unforeseen" in user.board.trails[0]["warnings"][0]
    assert "1 reply was unforeseen" in words_in(plot_distance(match.history))


def test_a_bound_that_was_passed_is_reported_and_not_repeated():
    game = spared(2, [0.25, 0.25])
    user = Player(game, Boaster())("step", by=3)
    assert user.scene["outcome"]["proof"] == ""
    assert "no party" not in words_in(plot_scale(user.history))
    run = TournamentRun(Setup(game, rounds=20), game, {"boaster": Boaster(), "tight": "tight"}, {"greedy": "greedy"})
    run.run()
    boast, proof = run.data()["notes"]
    for said in (user.board.trails[0]["warnings"][0], words_in(plot_distance(user.history)), boast):
        assert "The distance passed its bound" in said and "likely cause" in said
    assert proof.startswith("tight: The agent has proved that no party is above 1.")


def test_the_figure_of_the_scale_has_its_bound():
    history = Match(agent="tight", adversary="press", rounds=20).run()
    ax = plot_scale(history)
    assert any(np.array_equal(line.get_ydata(), history.scale_bounds) for line in ax.lines)
    assert words_in(ax).startswith("no party is above 1.")
