"""`blackwell play`, `check` and `list`."""

import json
import signal
import subprocess
import sys
from datetime import datetime

import openpyxl
import pytest

from blackwell_env import BlackwellError, History, Match
from blackwell_env.cli import main
from blackwell_env.storage._spreadsheet import write_csv

PLUG_IN = """
import numpy as np
from blackwell_env import Adversary

class Loud(Adversary):
    def reply(self, action, position):
        print("round", position.t, flush=True)
        return np.eye(len(action))[position.t % 5]

def faulty(action, position):
    return np.zeros(len(action)) + (position.t == 4)
"""


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "my_strategies.py").write_text(PLUG_IN)

    def run(line, *more):
        with pytest.raises(SystemExit) as ended:
            main([*line.split(), *more])
        return ended.value.code, *capsys.readouterr()

    return run


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_play_reports_the_match(run, tmp_path):
    status, out, _ = run("play --agent tight --adversary random --rounds 40 --seed 3 --json --plot run.png")
    result, history = strict(out), Match(agent="tight", adversary="random", rounds=40, seed=3).run()
    assert status == 0 and result | {"seconds": 0} == history.summary() | {"seconds": 0}
    assert result["guaranteed_scale"] == 2 and result["oracle_calls"].keys() == {"player", "adversary"}
    assert (tmp_path / "run.png").read_bytes().startswith(b"\x89PNG")


def test_play_on_a_users_file_keeps_labels_as_text(run, tmp_path):
    (tmp_path / "edges.txt").write_text("a b\nb c\nc d\n")
    (tmp_path / "sides.csv").write_text("a,[red]x[/red]\nb,[/b]\nc,[red]x[/red]\nd,[/b]\n")
    status, out, err = run("play --data edges.txt --parties sides.csv --budget 1 --rounds 20")
    assert status == 0 and "[red]x[/red]" in out and "[/b]" in out and "automatic target is proved" in err


def test_json_stays_strict_with_a_loud_plug_in_and_an_infinite_scale(run):
    status, out, err = run("play --agent random --adversary my_strategies:Loud --target 0,4 --rounds 9 --json")
    assert status == 0 and strict(out)["scale"] is None and "round 9" in err


def test_zero_rounds(run):
    assert strict(run("play --rounds 0 --json")[1])["rounds"] == 0 and "0 rounds" in run("play --rounds 0")[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("play vertexcover", "Did you mean 'vertex-cover'"),
        ("play --agent tigth", "Did you mean 'tight'"),
        ("play --agent paper-theory", "hopeless"),
        ("play --target 1,x", "--target"),
        ("play --target 1,nan", "not finite"),
        ("play --target 1", "2 parties"),
        ("play --target 0.1,0.1", "not approachable"),
        ("play --data nothing.txt", "nothing.txt"),
        ("play --rounds -1", "--rounds"),
        ("play --oracle best", "Unknown oracle"),
        ("play --save nowhere/run.npz", "does not exist"),
        ("play --plot run.doc", "run.doc"),
        ("check counterexample --budget 2", "budget"),
        ("check --seconds 0", "time budget"),
    ],
)
def test_a_mistake_exits_2_with_its_cause(run, line, cause):
    status, out, err = run(line, "--json")
    assert (status, out) == (2, "") and cause in err and "Traceback" not in err


def test_rounds_before_an_error_are_saved(run, tmp_path):
    status, _, err = run("play --adversary my_strategies:faulty --save run.npz")
    assert status == 2 and "The reply is outside" in err and len(History.load(tmp_path / "run.npz")) == 3


def test_ctrl_c_reports_and_saves_the_rounds_so_far(tmp_path):
    (tmp_path / "my_strategies.py").write_text(PLUG_IN)
    line = "-m blackwell_env.cli play --adversary my_strategies:Loud --rounds 100000000 --save run.npz --json"
    with subprocess.Popen(
        [sys.executable, *line.split()],
        cwd=tmp_path,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell leaves it ignored
    ) as process:
        assert "round 50\n" in process.stderr
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=120)
    assert process.returncode == 130 and strict(out)["rounds"] == len(History.load(tmp_path / "run.npz")) >= 49


@pytest.mark.parametrize(("target", "verdict"), [("0.49,1.69", "approachable"), ("0.4,1.5", "not approachable")])
def test_check(run, target, verdict):
    status, out, _ = run(f"check --target {target} --json")
    result = strict(out)
    assert status == 0 and result["verdict"] == verdict and result["trivial"] is False
    assert result["scale_low"] <= result["scale_high"] and (result["witness"] is None) == (verdict == "approachable")
    assert f"{verdict.capitalize()}. The least approachable scale" in run(f"check --target {target}")[1]


def test_list(run):
    names, text = strict(run("list --json")[1]), run("list")[1]
    assert "tour" in names["games"] and "paper-theory" in names["agents"] and "minimax" in names["adversaries"]
    assert "best against all replies so far" in text and "Cannot load" not in text


def test_play_on_reports_the_witness_and_no_bound(run):
    status, out, _ = run("play --target 0.1,0.1 --play-on --rounds 30")
    assert status == 0 and "30 rounds" in out and "not approachable" in out and "none is claimed" in out
    result = strict(run("play --agent tight --target 0.1,0.1 --play-on --rounds 30 --json")[1])
    assert result["bound"] is None and result["witness"]["forced"] > result["witness"]["allowed"]


def test_drawn_play_exports_its_solutions_and_its_replies_play_again(run, tmp_path):
    out = run("play --draw --confidence 0.9 --adversary random --rounds 12 --save a.run")[1]
    assert "12 drawn rounds" in out and "with probability 90%" in out
    assert run("replay a.run --csv a.csv")[0] == 0 and "Evelyn Jefferson" in (tmp_path / "a.csv").read_text()
    assert run("play --adversary a.csv --save b.run")[0] == 0
    assert (History.load("b.run").replies == History.load("a.run").replies).all()
    assert run("replay b.run --csv b.csv --solutions")[0] == 0 and "solution" in (tmp_path / "b.csv").read_text()


def test_automatic_parties_are_described_and_a_trivial_game_points_to_suggest(run, tmp_path):
    (tmp_path / "edges.txt").write_text("a b\nb c\nc a\nc d\nd e\ne f\nf d\n")
    _, out, err = run("play --data edges.txt --budget 2 --rounds 9")
    assert "party 0 (3 vertices, with " in out and "blackwell suggest" in err
    assert "suggest" not in run("play --agent fixed --adversary constant --rounds 9")[2]


def test_play_and_replay_write_a_page(run, tmp_path):
    assert run("play --rounds 5 --save a.run --html a.html")[0] == run("replay a.run --html b.html")[0] == 0
    assert all("blackwell-board" in (tmp_path / name).read_text("utf-8") for name in ("a.html", "b.html"))


def play_on_days(run, folder, *options):
    (folder / "roads.csv").write_text("from,to\n=Ash,東京\n東京,Oak\n", "utf-8")
    (folder / "sides.csv").write_text("Zoë\n東\n東\n", "utf-8")
    (folder / "days.csv").write_text("date,Oak,東京\n2025-05-03,0,1\n2025-05-02,7,0\n2025-05-01,1,0\n", "utf-8")
    return run("play --data roads.csv --parties sides.csv --target 9,9 --adversary days.csv", *options)


def test_days_outside_the_set_are_played_on_request(run, tmp_path):
    status, _, err = play_on_days(run, tmp_path)
    assert status == 2 and "line 3" in err and "--no-strict" in err
    status, _, err = play_on_days(run, tmp_path, "--no-strict", "--rounds", "2", "--save", "a.run")
    history = History.load("a.run")
    assert (history.replies[:, 2].tolist(), history.unforeseen.tolist()) == ([1, 7], [False, True])
    assert status == 0 and "1 row of the replies went unused" in err


def test_results_go_back_to_the_spreadsheet_with_their_dates(run, tmp_path):
    play_on_days(run, tmp_path, "--no-strict", "--draw", "--csv", "out.xlsx", "--save", "a.run")
    header, *rows = openpyxl.load_workbook("out.xlsx", data_only=True).active.values
    assert [row[-1] for row in rows] == [datetime(2025, 5, day) for day in (1, 2, 3)]
    assert [row[header.index("reply")] for row in rows] == ["Oak", "Oak (7)", "東京"]
    again = Match(History.load("a.run").game, "constant", "out.xlsx", strict=False).run()
    assert again.dates == ("2025-05-01", "2025-05-02", "2025-05-03")
    run("replay a.run --csv out.csv")
    text = (tmp_path / "out.csv").read_text("utf-8")
    assert text.startswith("\ufefft,") and "loss Zoë" in text and text.endswith(",2025-05-03\n")


def test_a_workbook_keeps_text_as_text_and_refuses_what_it_cannot_hold(tmp_path):
    write_csv(path := tmp_path / "a.xlsx", ["=1+1", "a\0b"], [[float("nan"), float("inf")]])
    with pytest.raises(BlackwellError, match=r"row 2 .* End the name in \.csv"):
        write_csv(path, ["long"], [["x" * 40_000]])
    assert list(openpyxl.load_workbook(path, data_only=True).active.values) == [("=1+1", "a b"), (None, "inf")]


def test_characters_that_the_font_lacks_give_one_note(run, tmp_path, recwarn):
    play_on_days(run, tmp_path, "--no-strict", "--save", "a.run")
    status, _, err = run("replay a.run --plot a.png --gif a.gif")
    assert (status, err.count("font lacks"), "Glyph" in err, len(recwarn)) == (0, 1, False, 0)
