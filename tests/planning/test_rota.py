"""`blackwell rota`: what was issued never changes, whatever happens to the days or to the program."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from blackwell_env import BlackwellError, Game, History, Match, make_agent, make_game
from blackwell_env.games.model._oracles import Listed
from blackwell_env.planning import Rota, _rota
from blackwell_env.sets import Simplex
from blackwell_env.storage._rotas import Ledger
from blackwell_env.view import Dashboard
from small_models import days, one_of_three

DATA = Path(__file__).parent / "data"
DATES = [str(np.datetime64("2025-03-01") + day) for day in range(90)]
STREETS = {"a": "ash", "b": "birch", "c": "cedar"}


@pytest.fixture
def rota(monkeypatch):
    """A rota with a known seed, so that the tests repeat. Its later days are in later.csv."""
    with monkeypatch.context() as patch:
        patch.setattr(_rota.secrets, "randbits", lambda bits: 2**100 + 7)
        return Rota.start("a.rota", make_game("model", **one_of_three(90)[0]))


def later():
    return pd.read_csv("later.csv")


def test_the_commands(blackwell):
    options, table = one_of_three()
    started = blackwell("rota", "start", "a.rota", "model", **options)
    assert (started["parties"], started["target"], started["scale"]) == (["Ash", "Birch", "Cedar"], [45] * 3, None)
    for name in ("plan.lp", "burdens.csv", "past.csv"):
        Path(name).unlink()
    plans = [blackwell("rota", "next", "a.rota", date=date)["solution"] for date in DATES[:3]]
    assert all(list(plan.values()) == [1] for plan in plans)
    pd.read_csv(table)[:2].to_csv("two.csv", index=False)
    assert "2 new days" in blackwell("rota", "record", "a.rota", "two.csv")["outcome"]
    report = blackwell("rota", "report", "a.rota", csv="days.csv")
    borne = [sum(plans[t].get(name, 0) * later()[street][t] for t in (0, 1)) / 2 for name, street in STREETS.items()]
    assert (report["average_loss"], report["pending"]) == (borne, [DATES[2]])
    assert report["scale"] == pytest.approx(max(borne) / 45)
    assert pd.read_csv("days.csv")["date"].tolist() == DATES[:2]
    assert "exists" in blackwell("rota", "start", "a.rota", "model", status=2)
    assert "YYYY-MM-DD" in blackwell("rota", "next", "a.rota", date="03/04/2025", status=2)


def test_late_shuffled_and_corrected_days_change_nothing_that_was_issued(rota):
    table, rng, issued = later(), np.random.default_rng(0), {}
    for t, date in enumerate(DATES[:30]):
        issued[date] = rota.next(date)
        if t % 4 == 3:
            wrong = table[: t + 1].sample(3, random_state=t)
            rota.record(wrong.assign(ash=rng.integers(0, 9000, 3)))
    assert "Left out 60 days" in " ".join(rota.record(table))
    assert {date: Rota("a.rota").next(date) for date in issued} == issued
    report = rota.report()
    assert report.pending == () and report.history.replies.tolist() == table[:30].iloc[:, 1:].to_numpy().tolist()
    assert "0 new days and corrected 1;" in rota.record(table[:5].assign(ash=[1, *table.ash[1:5]]))[-1]


@pytest.mark.parametrize("every", [2, 30])
def test_turns_are_fair_however_late_the_days_come(rota, every):
    table = later()
    for t, date in enumerate(DATES, 1):
        rota.next(date)
        if t % every == 0:
            rota.record(table[t - every : t])
    means = table.iloc[:, 1:].mean()
    fairest = 1 / (1 / means).sum()
    assert rota.report().history.averages[-1].max() < 1.08 * fairest < means.min() / 2


def test_the_promise_holds_against_days_that_are_hard_on_one_party(monkeypatch):
    def scale(path):
        rota = Rota.start(path, make_game("model"))
        for date in DATES[:40]:
            rota.next(date)
            rota.record([{"date": date, "hill_quarry": 1, "hill_farms": 1}])
        return rota.report().history.scales[-1]

    monkeypatch.setattr(_rota.secrets, "randbits", lambda bits: 3)
    assert scale("a.rota") < 1.1
    monkeypatch.setattr(type(make_agent("tight")), "recall", lambda *_: None)
    assert scale("forgetful.rota") > 1.2


def test_recalling_rounds_leads_to_the_same_weights_as_playing_them():
    game = make_game("vertex-cover")
    match = Match(game, "tight", "press", 41, draw=True)
    history, agent = match.run(), make_agent("tight")
    agent.reset(game)
    agent.recall(history.actions[:40], history.replies[:40])
    assert agent.seat.player.calls == 0
    agent.act()
    assert agent.reasoning.w == pytest.approx(history.directions[40])


def test_no_solve_is_repeated(rota, monkeypatch):
    calls, solve = [], Listed.__call__
    monkeypatch.setattr(Listed, "__call__", lambda self, costs: calls.append(1) or solve(self, costs))
    counts = []
    for date in DATES:
        calls.clear()
        Rota("a.rota").next(date)
        counts.append(len(calls))
    assert max(counts[60:]) <= max(counts[:10]) < 10
    calls.clear()
    rota.record(later())
    assert rota.next(DATES[0]) and rota.report().history.scales.size and not calls


def test_the_seed_is_random_and_stays_in_the_file():
    rotas = [Rota.start(name, "vertex-cover") for name in ("a.rota", "b.rota")]
    first, second = (Ledger.load(rota.path).seed for rota in rotas)
    assert first != second and first > 2**64 and rotas[0].path.stat().st_mode & 0o077 == 0
    rotas[0].next(DATES[0])
    rotas[0].record(days("one.csv", {"E1": [1]}))
    report = rotas[0].report()
    report.history.save("a.run")
    with zipfile.ZipFile("a.run") as run:
        assert str(first) not in f"{report} {report.summary()} {run.read('header.json')}"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ash,birch,cedar\n1,2,3", "no dates"),
        ("date,ash,birch,cedar\n2025-03-01,1,2,3\n2025-03-01,4,5,6", "Two rows"),
        ("date,ash,birch,cedar\n2025-03-01,1,2,3\n2025-03-02,4,-5,6", "line 3"),
        ("date,ash,birch\n2025-03-01,1,2", "cedar"),
        ("date,ash,birch,cedar\n2031-03-01,1,2,3", "No solution was issued"),
        ("date,ash,birch,cedar\n02/03/2025,1,2,3", "day or the month"),
    ],
)
def test_faulty_days_change_nothing(rota, text, words):
    for date in (*DATES[:2], "2025-02-03"):
        rota.next(date)
    before = rota.path.read_bytes()
    Path("days.csv").write_text(text)
    with pytest.raises(BlackwellError, match=words):
        rota.record("days.csv")
    assert rota.path.read_bytes() == before


def test_the_issued_dates_tell_the_day_from_the_month(rota):
    rota.next("2025-03-02")
    rota.record([{"date": "02/03/2025", "ash": 1, "birch": 2, "cedar": 3}])
    assert rota.report().history.dates == ("2025-03-02",)


def program(code, *arguments):
    start = "import os, sys\nfrom blackwell_env.planning import Rota\nrota = Rota('a.rota')\n"
    return subprocess.Popen([sys.executable, "-c", start + code, *arguments], stdout=-1, stderr=-1, text=True)


def test_commands_at_once_lose_nothing_and_agree(rota):
    code = "for day in range(10, 22):\n  print(rota.next(f'2025-03-{day}'))\n  rota.next(f'{sys.argv[1]}-03-{day}')"
    children = [program(code, year) for year in ("2026", "2027", "2028")]
    printed = {child.communicate()[0] for child in children}
    assert len(printed) == 1 and len(rota.report().pending) == 4 * 12


@pytest.mark.parametrize("moment", ["fsync", "replace"])
def test_a_kill_leaves_a_whole_file_and_no_lock(rota, moment):
    first = rota.next(DATES[0])
    child = program(f"os.{moment} = lambda *_: os.kill(os.getpid(), 9)\nprint(rota.next('{DATES[1]}'))")
    assert child.communicate()[0] == "" and child.returncode == -9 and rota.report().pending == (DATES[0],)
    assert rota.next(DATES[1]) and rota.next(DATES[0]) == first
    assert not [name for name in os.listdir() if name.endswith(".part")]


def test_on_a_full_disk_nothing_is_issued(rota):
    before = rota.path.read_bytes()
    limit = "import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, (999, 999))\n"
    printed, said = program(f"{limit}print(rota.next('{DATES[0]}'))").communicate()
    assert printed == "" and "Nothing was changed" in said and rota.path.read_bytes() == before


def test_a_game_with_code_of_its_own_is_refused():
    with pytest.raises(BlackwellError, match="holds no code"):
        Rota.start("a.rota", Game(Simplex(2), Simplex(2), np.ones((1, 2, 2)), [1]))
    assert os.listdir() == []


def test_a_damaged_file_or_another_kind_is_named(rota):
    Match(rounds=1).run().save("a.run")
    with pytest.raises(BlackwellError, match="saved run, not a saved rota"):
        Rota("a.run")
    rota.path.write_bytes(rota.path.read_bytes()[:-40])
    with pytest.raises(BlackwellError, match="damaged"):
        rota.next()


def test_it_opens_on_the_board(rota):
    assert len(Dashboard("a.rota").history) == 0
    for date in DATES[:5]:
        rota.next(date)
    rota.record(later())
    board = Dashboard("a.rota")
    assert board.widget and board.history.dates == History.load("a.rota").dates == tuple(DATES[:5])
    board.close()


def test_version_1_still_opens_and_goes_on():
    rota = Rota(shutil.copy(DATA / "version-1.rota", "a.rota"))
    report = rota.report()
    assert report.pending == ("2025-03-05",) and report.history.dates == tuple(DATES[:4])
    assert [rota.next(date) for date in DATES[:2]] == [{"b": 1, "tilt": -1}, {"c": 1}]
    assert report.history.averages[-1].tolist() == [26.875, 47.25, 28.75]
    assert rota.next(DATES[5])


def test_a_run_of_version_4_still_opens():
    history = History.load(DATA / "version-4.run")
    assert history.dates == tuple(DATES[:6]) and history.scales[-1] == pytest.approx(0.9)
    np.testing.assert_allclose(history.severities, [1, *[np.nan] * 5])
    assert history.game.about.objective.costs[:3].tolist() == [4, 5, 6] and len(history.game.adversary.dates) == 40
    assert history.game.player(np.eye(6)[0])[0] == 0
