"""Finite games speak in the user's units."""

import json

import numpy as np
import pytest

from blackwell_env import BlackwellError, Match, make_game
from blackwell_env.analysis import check
from blackwell_env.sets import Ball, Box, Polytope

TENSOR = np.random.default_rng(0).normal(size=(2, 3, 4)) - 5
PENNIES = np.array([[1, -1], [-1, 1]])


def test_losses_target_and_distance_are_in_the_users_units():
    game = make_game("matrix", data=TENSOR, target=[-5, -4.5])
    history = Match(game, "random", "random", rounds=20).run()
    losses = np.einsum("dnm,tn,tm->td", TENSOR, history.actions, history.replies)
    assert history.losses == pytest.approx(losses)
    assert game.ceilings() == pytest.approx([-5, -4.5])
    assert history.distances[-1] == pytest.approx(np.linalg.norm((losses.mean(axis=0) - [-5, -4.5]).clip(0)))


def test_a_matrix_is_one_party_and_its_automatic_target_is_the_value():
    assert make_game("matrix", data=PENNIES - 3).ceilings() == pytest.approx([-3], abs=0.02)


@pytest.mark.parametrize(
    ("target", "verdict"), [(0, "approachable"), (-0.1, "not approachable"), (-9, "not approachable")]
)
def test_the_verdict_turns_at_the_value(target, verdict):
    game = make_game("matrix", data=PENNIES, target=target)
    assert game.ceilings() == pytest.approx([target])
    assert check(game).verdict == verdict


@pytest.mark.parametrize(
    ("target", "distance"),
    [
        (Box([1, 1]), np.hypot(2, 2)),
        (Polytope([[-20, 20], [20, -20]]), np.hypot(3, 3)),
        (Ball([-1, 0], 2), 3),
        (lambda w: np.array([0.0, -1.0]), 5),
    ],
)
def test_a_set_as_target_is_shifted_too(target, distance):
    assert make_game("matrix", data=TENSOR, target=target).distance([3, 3]) == pytest.approx(distance)


def test_a_files_target_and_names_are_used_unless_others_are_given(tmp_path):
    path = tmp_path / "game.json"
    path.write_text(json.dumps({"loss": TENSOR.tolist(), "target": [-4, -3], "parties": ["cost", "risk"]}))
    game = make_game("matrix", data=path)
    assert (game.parties, game.about.options["target"]) == (("cost", "risk"), [-4, -3])
    game = make_game("matrix", data=path, target=[0, -1], names=["a", "b"])
    assert (game.parties, game.about.options["target"]) == (("a", "b"), [0, -1])


def test_regret_is_measured_against_each_fixed_row():
    table = np.array([[0, 2, -1, 0], [-1, 0, 3, 1], [2, -2, 0, 1]])
    game = make_game("regret", data=table)
    history = Match(game, "tight", "greedy", rounds=500).run()
    own = np.einsum("nm,tn,tm->", table, history.actions, history.replies) / 500
    regrets = own - table @ history.replies.mean(axis=0)
    assert game.ceilings().tolist() == [0, 0, 0]
    assert history.averages[-1] == pytest.approx(regrets)
    assert regrets.max() <= history.bounds[-1] < Match(game, "leader", "greedy", rounds=500).run().distances[-1]


def test_regret_names_its_rows_from_the_file(tmp_path):
    path = tmp_path / "game.json"
    path.write_text(json.dumps({"loss": PENNIES.tolist(), "parties": ["heads", "tails"]}))
    game = make_game("regret", data=path)
    assert game.parties == game.about.action_labels == ("heads", "tails")


@pytest.mark.parametrize(("name", "option"), [("matrix", "parties"), ("regret", "budget"), ("cover-vs-cut", "budget")])
def test_an_option_without_meaning_is_refused_with_the_reason(name, option):
    with pytest.raises(BlackwellError, match=f"{name} takes no {option}: .*Drop it"):
        make_game(name, **{option: 2})
