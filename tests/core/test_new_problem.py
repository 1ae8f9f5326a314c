"""The manual's problem in one file gets all that a built-in game has."""

import itertools
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from blackwell_env import BlackwellError, History, Match, make_game
from blackwell_env.arena import tournament
from blackwell_env.display import layout_of, terms_of
from blackwell_env.view import plot_problem

NAME = "dominating_set:game"


@pytest.fixture(scope="module")
def game(tmp_path_factory):
    folder = tmp_path_factory.mktemp("user")
    shutil.copy(Path(__file__).parents[2] / "docs/examples/dominating_set.py", folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        yield make_game(NAME)


def test_its_oracle_keeps_its_ratio_and_its_bound(game):
    graph, rng = nx.Graph(game.about.problem.edges.tolist()), np.random.default_rng(0)
    every = np.array(
        [s for s in itertools.product((0, 1), repeat=12) if nx.is_dominating_set(graph, np.flatnonzero(s))]
    )
    for costs in rng.random((30, 12)) * rng.integers(2, size=(30, 12)):
        answer = game.player(costs)
        assert (every == answer).all(axis=1).any() and answer @ costs <= game.player.ratio * (every @ costs).min()
        assert game.player.answer(costs).bound <= (every @ costs).min() + 1e-9


def test_it_is_played_by_hand_in_its_own_words(game):
    player, adversary = terms_of(game, "player"), terms_of(game, "adversary")
    assert adversary.prompt == "Choose up to 2 towns to inspect."
    with pytest.raises(BlackwellError, match="That plan is not allowed: C1 has no station nearby"):
        player.move(player.read("A1, A3, B3, C3"))
    match = Match(game, None, None)
    match.commit(player.move(player.read("A2, B2, C2, D2")))
    assert match.step(adversary.move(adversary.read("B2"))).loss.tolist() == [1, 0]


def test_its_saved_run_opens_with_the_picture(game, tmp_path):
    Match(game, "tight", rounds=5).run().save(tmp_path / "a.run")
    history = History.load(tmp_path / "a.run")
    layout = layout_of(history.game)
    assert len(layout.edges) == 17 and np.array_equal(layout.points, layout_of(game).points)
    assert terms_of(history.game, "player").words.state == "has a station"
    assert set(game.about.problem.labels) <= {text.get_text() for text in plot_problem(history).texts}


def test_it_enters_a_tournament(game):
    rows = tournament(NAME, ["constant", "tight"], ["greedy"], seeds=1, rounds=200, workers=1).matches
    scales = {row["agent"]: row["scale"] for row in rows}
    assert scales["tight"] < game.guaranteed_scale < scales["constant"]
