import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import psutil
import pytest
from matplotlib.figure import Figure

from arena.cast import DATA, Chatty, Dies, Raises, duel, held_at, rewrite, wait_until
from blackwell_adversaries import FocusAdversary
from blackwell_env import BlackwellError, Match
from blackwell_env.arena import Standings, tournament

DUEL = "arena.cast:duel"
SMALL = {"games": duel(), "agents": "paper,random", "adversaries": "random", "seeds": 2, "rounds": 20, "workers": 1}


def played(**changes):
    """The standings, and how many matches had to be played for them."""
    calls = []
    return tournament(**SMALL | changes, progress=lambda *call: calls.append(call)), len(calls)


def test_each_row_is_the_match_that_its_identity_gives_whatever_the_workers():
    sides = {"games": [duel(), "counterexample"], "adversaries": ["random", lambda action: np.full(3, 1 / 3)]}
    rows = played(**sides)[0].matches
    assert played(**sides, workers=2)[0].matches == rows
    assert len({tuple(row.values())[:4] for row in rows}) == 16
    for row in rows:
        if (row["game"], row["adversary"]) == ("duel", "random"):
            assert row["scale"] == Match(duel(), row["agent"], "random", 20, row["seed"]).run().scales[-1]
    assert rows[0]["scale"] != rows[1]["scale"]


def test_a_failed_match_is_a_row_and_is_tried_again():
    standings, _ = played(agents=[Raises, "paper"], out="out")
    assert ["a planted fault" in (row["error"] or "") for row in standings.matches] == [True, True, False, False]
    assert "2 of 4 matches failed" in str(standings)
    assert [text.get_text() for text in standings.plot_heat_map().texts].count("failed") == 1
    assert Standings.load("out").matches == standings.matches
    Path("mended").touch()
    standings, count = played(agents=[Raises, "paper"], out="out")
    assert (count, standings.summary()["failed"]) == (2, 0)


def test_a_process_that_dies_costs_only_its_own_match(capfd):
    rows = played(agents=[Dies, Chatty, "paper"], seeds=1, workers=2)[0].matches
    assert [row["error"] for row in rows] == ["Its process died twice, with status 9.", None, None]
    assert capfd.readouterr() == ("", "not JSON\n")


def test_only_missing_and_damaged_matches_are_played_again():
    first, _ = played(out="out")
    assert played(out="out")[1] == 0
    lost, damaged, *_ = Path("out/matches").iterdir()
    lost.unlink()
    damaged.write_bytes(damaged.read_bytes()[:100])
    assert len(Standings.load("out").matches) == 2
    again, count = played(out="out")
    assert (again.matches, count) == (first.matches, 2)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"rounds": 21}, "rounds was 20, not 21"),
        ({"seeds": 3}, "seeds was 2, not 3"),
        ({"agents": "paper"}, "agents was paper, random, not paper"),
        ({"games": duel(2.0)}, "duel have changed"),
        ({"adversaries": FocusAdversary(1)}, "focus have changed"),
    ],
)
def test_a_folder_made_with_other_settings_is_refused(change, words):
    first, _ = played(adversaries=FocusAdversary(0), out="out")
    with pytest.raises(BlackwellError, match=words):
        played(**{"adversaries": FocusAdversary(0)} | change, out="out")
    assert Standings.load("out").matches == first.matches


def test_a_changed_data_file_or_policy_is_noticed(blackwell):
    Path("graph.txt").write_text("a b\nb c\nc d\n")
    command = "tournament --agents leader --adversaries random --rounds 5 --workers 1 --out out --data graph.txt"
    options = "--parties", "0,1,0,1", "--target", "1,1"
    blackwell(*command.split(), *options)
    Path("graph.txt").write_text("a b\nb c\nb d\n")
    assert "vertex-cover have changed" in blackwell(*command.split(), *options, status=2)

    played(adversaries=shutil.copy(DATA / "version-1.policy", "a.policy"), out="other")
    rewrite("a.policy", lambda header: header["layers"][0].update(activation="relu"))
    with pytest.raises(BlackwellError, match=r"a\.policy have changed"):
        played(adversaries="a.policy", out="other")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"agents": "papr"}, "Did you mean 'paper'"),
        ({"agents": "paper,paper"}, "twice"),
        ({"adversaries": " , "}, "no adversary"),
        ({"adversaries": "focus(party=1"}, "Cannot read the options"),
        ({"adversaries": lambda action, lock=threading.Lock(): action}, "cannot be pickled"),  # noqa: B008
        ({"seeds": 0}, "number of seeds"),
        ({"seeds": 10**9}, "limit"),
        ({"workers": 0}, "number of workers"),
        ({"scheduler": "anything"}, "not both"),
        ({"out": "results.csv"}, "Cannot make the folder"),
        ({"out": "."}, "has its own results.csv"),
    ],
)
def test_mistakes_are_refused_before_anything_is_written(change, words):
    Path("results.csv").write_text("mine")
    with pytest.raises(BlackwellError, match=words):
        played(**{"out": "out"} | change)
    assert (os.listdir(), Path("results.csv").read_text()) == (["results.csv"], "mine")


def test_the_command_writes_its_folder(blackwell):
    names = ["switching(first=2, growth=3)", "focus(party=1)"]
    sides = "--games", DUEL, "--agents", "arena.cast:Chatty", "--adversaries", ",".join(names)
    rows = blackwell("tournament", *sides, "--seeds", 1, "--rounds", 9, "--workers", 1, "--out", "a/b", "--json")
    assert [row["adversary"] for row in rows["matches"]] == names
    assert set(os.listdir("a/b")) == {"tournament.json", "matches", "results.csv", "heat-map.png", "curves.png"}


def test_tables_and_figures_show_the_matches_and_keep_text_as_text():
    hostile = "=SUM($A$1) $\\nope{"
    standings, _ = played(agents={hostile: "random", "_b": "leader"}, seeds=3, out="out")
    scales = standings.to_frame().groupby("agent", sort=False)["scale"].mean().to_numpy()
    rows = list(csv.DictReader(Path("out/results.csv").read_text().splitlines()))
    assert (rows[0]["agent"], float(rows[0]["scale"])) == ("'" + hostile, standings.matches[0]["scale"])

    figure = Figure()
    heat, curves = figure.subplots(2)
    assert standings.plot_heat_map(ax=heat).figure is standings.plot_curves(ax=curves) is figure
    figure.savefig("a.png")
    np.testing.assert_allclose(heat.images[0].get_array().ravel(), scales)
    distances = [row["distance"] for row in standings.matches[:3]]
    assert curves.lines[0].get_ydata()[-1] == pytest.approx(np.mean(distances))
    assert len(curves.collections) == len(curves.get_legend().texts) == 2


def test_an_infinite_scale_is_shown_and_stays_out_of_json():
    standings, _ = played(games=duel().with_target([0, 1]), agents="constant")
    assert standings.matches[0]["scale"] == np.inf
    assert json.loads(json.dumps(standings.summary(), allow_nan=False))["matches"][0]["scale"] is None
    assert standings.plot_heat_map().texts[0].get_text() == "∞"


def test_version_1_still_opens_and_resumes():
    shutil.copytree(DATA / "version-1-tournament", "out")
    stored = Standings.load("out").matches
    standings, count = played(agents="constant", adversaries="constant", out="out")
    assert [(row["seed"], row["scale"], row["distance"]) for row in stored] == [(0, 4, 0.75)]
    assert (standings.matches[0], count) == (stored[0], 1)
    Path("out/tournament.json").write_text('{"format": "blackwell-env tournament", "version": 2}')
    with pytest.raises(BlackwellError, match="Upgrade"):
        Standings.load("out")


@pytest.mark.slow
@pytest.mark.parametrize(("stop", "status"), [(signal.SIGKILL, -signal.SIGKILL), (signal.SIGINT, 130)])
def test_a_tournament_stopped_half_way_resumes_to_the_same_results(stop, status, folder):
    sides = {"games": DUEL, "agents": "paper", "adversaries": "random,arena.cast:Gated", "seeds": 4, "rounds": 50}
    undisturbed = tournament(**sides, workers=1, out="undisturbed")
    (gate := folder / "gate").touch()
    flags = [f"--{name}={value}" for name, value in (sides | {"workers": 2, "out": "out"}).items()]
    with subprocess.Popen(
        [sys.executable, "-m", "blackwell_env.cli", "tournament", *flags],
        env=os.environ | {"GATE": str(gate), "PYTHONPATH": str(DATA.parents[1])},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        try:
            wait_until(lambda: len(held_at(gate)) == 2 or command.poll() is not None)
            workers = [psutil.Process(pid) for pid in held_at(gate)]
        finally:
            command.send_signal(stop)
    assert command.returncode == status
    wait_until(lambda: all(map(has_ended, workers)))

    resumed, count = played(**sides, out="out")
    assert (resumed.matches, count) == (undisturbed.matches, 4)
    assert Path("out/results.csv").read_bytes() == Path("undisturbed/results.csv").read_bytes()


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_script_needs_no_main_guard():
    Path("script.py").write_text(
        "from blackwell_agents import LeaderAgent\nfrom blackwell_env.arena import tournament\n"
        "class Mine(LeaderAgent): pass\n"
        "print(tournament('matrix', Mine, 'random', seeds=1, rounds=3, workers=2).summary()['failed'])"
    )
    assert subprocess.check_output([sys.executable, "script.py"], text=True) == "0\n"


def test_agents_are_ranked_by_their_worst_adversary():
    sides = {"games": "tour", "agents": [Raises, "leader", "fixed"], "seeds": 1, "rounds": 200}
    flattered = played(**sides, adversaries="greedy")[0].ranking
    assert [row["agent"] for row in flattered] == ["leader", "fixed", "Raises"]
    standings, _ = played(**sides, adversaries="greedy,press")
    ranking = standings.summary()["ranking"]
    assert [(row["rank"], row["agent"], row["failed"]) for row in ranking] == [
        (1, "fixed", 0),
        (2, "leader", 0),
        (3, "Raises", 2),
    ]
    assert ranking[1]["adversary"] == "press"
    assert ranking[1]["scale"] == Match("tour", "leader", "press", 200).run().scales[-1]
    assert "worst adversary" in str(standings)
