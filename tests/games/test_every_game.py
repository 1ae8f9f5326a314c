"""What holds of all the built-in games."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

from blackwell_env import BlackwellError, Game, Match, analysis, games, make_game
from blackwell_env.sets import OracleSet

WITH_DATA = ["vertex-cover", "set-cover", "tour", "max-cut", "knapsack", "cover-vs-cut", "matrix", "regret", "model"]
GAMES = [*WITH_DATA, "counterexample"]
ADVERSARIES = ["greedy", "minimax", "focus", "switching", "constant", "random"]


def losses(game):
    return Match(game, "paper", "random", rounds=10, seed=0).run().losses


def assert_same(game, other):
    assert (game.parties, game.guaranteed_scale) == (other.parties, other.guaranteed_scale)
    assert game.about.options == other.about.options
    assert np.array_equal(game.ceilings(), other.ceilings())
    assert np.array_equal(losses(game), losses(other))


@pytest.mark.parametrize("name", GAMES)
def test_the_default_target_is_proved_and_not_trivial(name):
    report = analysis.check(name, precision=0.1)
    assert report.verdict == "approachable"
    assert report.scale_low > 0.8
    assert report.trivial == (name == "counterexample")


@pytest.mark.parametrize("name", WITH_DATA)
@pytest.mark.parametrize("agent", ["paper", "tight"])
def test_the_agents_stay_under_their_bounds(name, agent):
    game = make_game(name)
    for adversary in ADVERSARIES:
        history = Match(game, agent, adversary, rounds=1000, seed=0).run()
        assert (history.distances <= history.bounds + 1e-9).all()
        assert history.scales[-1] <= 1.06 * game.guaranteed_scale


@pytest.mark.parametrize("name", WITH_DATA)
def test_the_constant_agent_ends_beyond_those_bounds(name):
    game = make_game(name)
    naive = Match(game, "constant", "greedy", rounds=1000).run()
    assert naive.scales[-1] >= 1.15 * game.guaranteed_scale
    assert naive.distances[-1] > Match(game, "tight", "greedy", rounds=1000).run().bounds[-1]


@pytest.mark.parametrize("name", GAMES)
@pytest.mark.parametrize("oracle", ["approx", "exact", "worst"])
def test_the_options_and_a_pickle_rebuild_the_game_without_calibrating(name, oracle, monkeypatch):
    monkeypatch.delattr(analysis, "calibrate")
    game = make_game(name, oracle=oracle)
    assert_same(game, make_game(game.name, data=game.about.problem, **json.loads(json.dumps(game.about.options))))
    assert_same(game, pickle.loads(pickle.dumps(game)))


@pytest.mark.parametrize("name", WITH_DATA)
def test_an_automatic_target_follows_the_priorities_and_is_rebuilt(name, monkeypatch):
    priorities = np.arange(len(make_game(name).parties)) + 2.0
    game = make_game(name, priorities=priorities)
    assert game.target.ceilings / game.target.ceilings[0] == pytest.approx(priorities / 2)
    assert "proved approachable" in game.about.notes[-1]
    monkeypatch.delattr(analysis, "calibrate")
    assert_same(game, make_game(name, data=game.about.problem, **game.about.options))


@pytest.mark.parametrize("name", WITH_DATA)
def test_every_coordinate_has_a_name(name):
    game = make_game(name)
    about = game.about
    assert about.story.count(".") == 1
    assert len(set(about.action_labels)) == game.player.dim
    assert len(set(about.reply_labels)) == game.adversary.dim
    if name not in ("matrix", "regret"):
        assert len(about.owners) == len(about.problem.labels)
        assert set(about.owners) == set(range(len(game.parties)))


@pytest.mark.parametrize("name", GAMES)
def test_the_ratio_sets_the_guaranteed_scale_of_the_worst_oracle(name):
    game = make_game(name, oracle="worst", ratio=0.8 if name in ("max-cut", "knapsack") else 1.25)
    assert game.guaranteed_scale == pytest.approx(1.25)
    assert make_game(name, oracle="exact").guaranteed_scale == 1
    assert all(analysis.audit(s, trials=10).passed for s in (game.player, game.adversary) if isinstance(s, OracleSet))
    history = Match(game, "paper", "greedy", rounds=20).run()
    assert (history.distances <= history.bounds + 1e-9).all()


@pytest.mark.parametrize("name", WITH_DATA)
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"oracle": "best"}, "Unknown oracle"),
        ({"ratio": 7}, "ratio"),
        ({"target": [1] * 7}, "target"),
        ({"target": "low"}, "auto"),
        ({"target": [1, 1], "priorities": [1, 2]}, "Priorities"),
        ({"format": "csv"}, "data=FILE"),
        ({"budget": -1}, "budget"),
        ({"parties": [0]}, "parties"),
        ({"data": 7}, r"got 7|shape \(\)"),
    ],
)
def test_a_bad_option_is_refused_by_name(name, options, message):
    with pytest.raises(BlackwellError, match=message) as caught:
        make_game(name, **options)
    assert " raised " not in str(caught.value)


def test_the_counterexample_stays_at_alpha_and_one():
    history = Match(make_game("counterexample", alpha=3), "paper", "greedy", rounds=20).run()
    assert history.averages[-1] == pytest.approx([3, 1])
    assert history.distances[-1] == 0


def test_a_tour_plays_against_a_knapsack():
    player = games.tours([(0, 0), (0, 3), (4, 0), (4, 3)])
    adversary = games.packings((np.ones(6), [3, 4, 5, 5, 4, 3], 8))
    game = Game(player, adversary, [np.diag([1, 1, 1, 0, 0, 0]), np.diag([0, 0, 0, 1, 1, 1])], [1, 1])
    game = game.with_target(analysis.calibrate(game, effort=0.1).upper)
    history = Match(game, "paper", "greedy", rounds=100).run()
    assert (game.scenario, game.guaranteed_scale) == ("both", 1.5 / 0.9)
    assert (history.distances <= history.bounds + 1e-9).all()


def test_the_package_exports_the_five_builders_and_loads_no_numba():
    assert set(games.__all__) >= {"covers", "cuts", "packings", "set_covers", "tours"}
    code = "import sys; from blackwell_env.games import *; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
