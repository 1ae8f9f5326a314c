"""The option `past`: an adversary that plays days like those of a table."""

import json

import numpy as np
import pandas as pd
import pytest

from blackwell_env import BlackwellError, History, Match, make_game
from blackwell_env.cli import main
from blackwell_env.display import terms_of
from blackwell_env.sets import Past
from small_models import days

ROAD = {"data": [("a", "b"), ("b", "c")], "parties": [0, 1, 0]}


@pytest.fixture
def past(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return days("past.csv", {"b": [200, 0], "a": [100, 300]})


@pytest.mark.parametrize("name", ["vertex-cover", "set-cover", "tour"])
def test_raw_counts_get_a_target_that_is_kept_against_the_worst_such_days(name):
    labels = make_game(name).about.reply_labels
    table = pd.DataFrame(np.random.default_rng(0).poisson(500, (6, len(labels))), columns=labels)
    game = make_game(name, past=table[table.columns[::-1]])
    assert game.adversary.points.tolist() == table.to_numpy().tolist()
    history = Match(game, "tight", "press", 200).run()
    assert not history.unforeseen.any() and 0.8 < history.scales[-1] < 1.1
    assert Match(game, "constant", "greedy", 200).run().scales[-1] > 1.1


def test_later_days_are_played_as_they_are_and_measured(past):
    game = make_game("vertex-cover", **ROAD, past=past)
    later = days("later.csv", {"a": [200, 100, 300, 0], "b": [100, 50, 150, 0], "c": [0, 0, 0, 1]}, "2026-01-01")
    history = Match(game, "tight", later).run()
    assert history.replies[2].tolist() == [300, 150, 0]
    assert history.unforeseen.tolist() == [False, True, True, True]
    np.testing.assert_allclose(history.severities, [np.nan, 0.5, 1.5, np.inf])
    (warning,) = history.warnings
    assert "3 of 4 days" in warning and "1.5 at most, on 2026-01-03" in warning and "first on 2026-01-04" in warning
    history.save("a.run")
    assert History.load("a.run").warnings == history.warnings
    with pytest.raises(BlackwellError, match="line 3"):
        Match(game, "tight", later, strict=True)


def test_the_command_plays_them_unless_it_is_strict(past, capsys):
    later = days("later.csv", {"E1": [3], "E2": [3]})
    arguments = ["play", "--past", days("e.csv", {"E1": [1, 2], "E2": [2, 1]}), "--adversary", later, "--json"]
    with pytest.raises(SystemExit, match="0"):
        main(arguments)
    result = json.loads(capsys.readouterr().out)
    assert (result["unforeseen"], result["severity"]) == (1, pytest.approx(2))
    with pytest.raises(SystemExit, match="2"):
        main([*arguments, "--strict"])


def test_membership_does_not_depend_on_a_series_unit():
    for unit in (1, 1e-9):
        past = Past([[1e3, 0], [0, unit]])
        assert past.contains([500, unit / 2]) and not past.contains([500, 0.9 * unit])
        assert past.severity([500, 0.9 * unit]) == pytest.approx(1.4)


def test_by_hand_one_plays_the_day_that_was_highest(past):
    terms = terms_of(make_game("vertex-cover", **ROAD, past=past), "adversary")
    assert terms.describe(terms.move(terms.read("a"))) == "as on 2025-03-02: a (300)"
    assert terms.move(terms.read("b")).tolist() == [100, 200, 0]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ([{"a": 1, "d": 2}], "Unknown column 'd'"),
        ([{"a": 1, "b": -2}], "line 2"),
        ([[0, 0, 0]], "Every amount"),
        ([[1, 2]], "3 columns"),
        ("lost.csv", "lost.csv"),
    ],
)
def test_a_faulty_past_is_refused(past, table, words):
    with pytest.raises(BlackwellError, match=words):
        make_game("vertex-cover", **ROAD, past=table)
