"""`blackwell backtest`, against brute force."""

import csv
import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

from blackwell_env import BlackwellError, History, make_game
from blackwell_env.planning import backtest
from small_models import SHARED, covering, days, lp, one_of_three


def in_hindsight(game, solutions, replies):
    """The scales of the fairest single solution and of the fairest mixture."""
    shares = solutions @ game.loss.given_reply(np.mean(replies, axis=0)).T / game.ceilings()
    count, parties = shares.shape
    rows = np.column_stack((shares.T, -np.ones(parties)))
    mixed = linprog([0] * count + [1], rows, np.zeros(parties), [[1] * count + [0]], [1])
    return shares.max(axis=1).min(), mixed.fun


def some_days(game, count=12):
    labels = list(game.about.reply_labels)
    return pd.DataFrame(np.random.default_rng(1).random((count, len(labels))).round(3), columns=labels)


def test_a_models_courses_are_those_of_brute_force():
    plans, costs = covering("plan.lp")
    game = make_game("model", data="plan.lp", parties=3, premium=0.4, gap=0, target=[40, 12, 20])
    result = backtest(game, table := some_days(game))
    cheapest, played = (plans @ costs).min(), result.history.actions
    plans = plans[plans @ costs <= 1.4 * cheapest]
    single, mixture = in_hindsight(game, plans, table)
    assert (result.scales["single"], result.scales["mixture"]) == pytest.approx((single, mixture), rel=2e-3)
    assert result.single_is_proved and result.courses["cheapest"].cost == 12 * cheapest
    assert all((plans == plan).all(axis=1).any() for plan in played)
    rota = result.courses["tight"]
    assert rota.cost == pytest.approx((played @ costs).sum())
    assert rota.changes == np.diff(played, axis=0).any(axis=1).sum() > 0
    assert rota.average_loss == pytest.approx(np.mean(list(map(game.loss, played, table.to_numpy())), axis=0))


@pytest.mark.parametrize(
    ("name", "options", "most"),
    [
        ("vertex-cover", {"data": [(v, (v + step) % 9) for v in range(9) for step in (1, 3)]}, 1),
        ("set-cover", {"data": [{v, (v + 1) % 9, (v + 4) % 9} for v in range(9)]}, 1),
        ("tour", {"data": [[0, 0], [5, 1], [2, 6], [7, 7]]}, 2),
        ("knapsack", {"data": ([5, 3, 8, 2, 7, 4, 6], [1] * 7, 3)}, 1),
    ],
)
def test_so_are_those_of_the_other_games(name, options, most):
    game = make_game(name, **options, parties=3, target=[3, 4, 5])
    points = np.array(list(itertools.product(range(most + 1), repeat=game.player.dim)), float)
    solutions = np.array([point for point in points if game.player._violation(point) is None])
    result = backtest(game, table := some_days(game))
    single, mixture = in_hindsight(game, solutions, table)
    assert (result.scales["single"], result.scales["mixture"]) == pytest.approx((single, mixture), rel=2e-3)
    least = (solutions @ game.loss.given_reply(table.to_numpy().sum(axis=0)).sum(axis=0)).min()
    assert result.courses["cheapest"].cost == pytest.approx(least)


def test_where_turns_help_the_rota_is_near_the_fairest_mixture(blackwell):
    options, later = one_of_three(120)
    result = blackwell("backtest", "model", adversary=later, **options)
    scales = result["scales"]
    assert (result["parties"], result["target"]) == (["Ash", "Birch", "Cedar"], [45] * 3)
    assert scales["tight"] < 1.05 * scales["mixture"] < 0.5 * scales["single"] < 0.5 * scales["cheapest"]
    assert result["verdict"].startswith("Rotating would have helped") and result["plans"]["cheapest"] == {"a": 1}
    assert result["unforeseen"] > 0 and "in the long run" in result["promise"]


@pytest.mark.parametrize(("cost", "words"), [(1, "and it is the cheapest"), (6, "chosen in hindsight, and costs 50%")])
def test_where_one_plan_does_as_well_that_is_said_first(cost, words):
    options, later = one_of_three()
    lp(f"Minimize; 4 a + 5 b + 6 c + {cost} d; Subject To; a + b + c + d >= 1; Binary; a b c d; End")
    with open("burdens.csv", "a") as table:
        table.write("d,Ash,0.1,ash\nd,Birch,0.1,birch\nd,Cedar,0.1,cedar\n")
    result = backtest(make_game("model", **options), later)
    assert str(result).startswith("One plan does as well as rotating") and words in result.verdict


def test_a_held_solution_stays_for_its_days():
    options, later = one_of_three(52)
    game = make_game("model", **options)
    result = backtest(game, later, hold=7)
    changes = np.flatnonzero(np.diff(result.history.actions, axis=0).any(axis=1)) + 1
    assert len(result.history.dates) == 52 and changes.size == result.courses["tight"].changes
    assert changes.size and not (changes % 7).any() and result.scales["tight"] < 0.6 * result.scales["single"]
    with pytest.raises(BlackwellError, match="hold"):
        backtest(game, later, hold=0)


@pytest.mark.parametrize("hold", [1, 7])
def test_a_solution_does_not_depend_on_its_own_days_or_on_later_ones(hold):
    options, later = one_of_three()
    game, table = make_game("model", **options), pd.read_csv(later)
    before = backtest(game, table, hold=hold).history.actions
    table.loc[14:, ["ash", "cedar"]] *= 50
    after = backtest(game, table, hold=hold).history.actions
    assert (before == after)[: 14 + hold].all() and (before != after).any()


def test_ceilings_that_cannot_be_kept_are_not_promised():
    options, later = one_of_three()
    result = backtest(make_game("model", **options | {"target": [5] * 3}), later)
    assert "cannot be promised" in result.summary()["promise"] and "in the long run" not in str(result)


def test_the_files_keep_names_as_text(blackwell):
    options, later = one_of_three()
    table = Path("burdens.csv")
    table.write_text(table.read_text().replace("Ash", "<script>$x^$").replace("Birch", "=1+1"))
    files = {"html": "a.html", "csv": "a.csv", "plot": "a.svg", "save": "a.run"}
    result = blackwell("backtest", "model", adversary=later, **options, **files)
    page = Path("a.html").read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page and page.index("<h1>Rotating") < page.index("promise")
    rows = list(csv.reader(Path("a.csv").read_text().splitlines()))
    assert rows[2][0] == "'=1+1" and float(rows[4][4]) == result["scales"]["tight"]
    assert History.load("a.run").scales[-1] == pytest.approx(result["scales"]["tight"])
    assert "is an input" in blackwell("backtest", "model", adversary=later, **options, csv="past.csv", status=2)


def test_a_finite_game_with_signed_losses():
    result = backtest("matrix", days("days.csv", {"column 0": [1, 0] * 9, "column 1": [0, 1] * 9}))
    assert result.courses["cheapest"].average_loss.tolist() == [-1, 1] or result.courses["cheapest"].cost == 0
    assert result.scales["mixture"] <= result.scales["single"] and "Losses can be negative" in str(result)


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs the public table of days")
@pytest.mark.parametrize("past", [slice(0, None, 2), slice(130)])
def test_montreals_cycle_paths(past):
    header, *rows = (SHARED / "bikes.csv").read_bytes().splitlines()
    Path("past.csv").write_bytes(b"\n".join([header, *rows[past]]))
    Path("later.csv").write_bytes(b"\n".join([header, *(row for row in rows if row not in rows[past])]))
    game = make_game("model", data=SHARED / "paths.lp", parties=SHARED / "paths.csv", past="past.csv")
    scales = backtest(game, "later.csv").scales
    assert scales["tight"] <= 1.1 * scales["mixture"] < scales["single"] / 1.5
