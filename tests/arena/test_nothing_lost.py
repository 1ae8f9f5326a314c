"""No command replaces what it reads, and none loses its results to a file that cannot be written."""

import errno
import io
import json
import os
import re
import shutil
import stat
import tempfile
from pathlib import Path

import pytest

from arena.cast import DATA, duel
from blackwell_env import BlackwellError, History, Match
from blackwell_env.arena import Standings, tournament
from blackwell_env.cli import main

QUICK_STRESS = "stress --steps 0 --effort 0 --rounds 5"
QUICK_TOURNAMENT = "tournament --agents leader --adversaries random --seeds 2 --rounds 5 --workers 1"


def files():
    return {file: file.read_bytes() for file in Path().rglob("*") if file.is_file()}


@pytest.mark.parametrize(
    "line",
    [
        "play --data g.png --save g.png",
        "play --data g.png --plot ./out/../g.png",
        "play --data soft.png --save g.png",
        "play --data g.png --save soft.png",
        "play --data g.png --save hard.png",
        "play --parties g.png:side --save g.png",
        "play vertex-cover(data='g.png') --save g.png",
        "play --adversary a.run --save a.run",
        "play --agent a.run --save a.run",
        "play --agent mine:Agent --save mine.py",
        "play --save x.png --plot x.png",
        "play --save x.png --plot dangling.png",
        "stress --data g.png --plot g.png",
        "stress --agent a.run --save a.run",
        "stress --save x.png --plot x.png",
        "train --against a.run --save a.run",
        "frontier --data g.png --plot g.png",
        "sweep --data g.png --plot g.png",
        "sweep --adversaries press,g.png --plot g.png",
        "tournament --data out/results.csv --out out",
        "replay g.png --plot hard.png",
        "replay a.run --csv a.run",
        "replay a.run --html a.run",
        "play --save x.html --html x.html",
        "replay a.run --csv x.gif --gif x.gif",
    ],
)
def test_an_output_that_is_an_input_or_another_output_is_refused_before_any_work(blackwell, monkeypatch, line):
    Path("out").mkdir()
    for name in ("g.png", "mine.py", "out/results.csv"):
        Path(name).write_text("a b\nb c\n")
    shutil.copy(DATA / "version-1.policy", "a.run")
    os.symlink("g.png", "soft.png")
    os.symlink("x.png", "dangling.png")
    os.link("g.png", "hard.png")
    before = files()
    monkeypatch.setattr("blackwell_env.cli._options.GameOptions.build", None)
    assert "would replace" in blackwell(*line.split(), status=2)
    assert files() == before


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode_and_its_links(mode):
    Path("a.run").touch()
    Path("a.run").chmod(mode)
    os.symlink("a.run", "link.run")
    Match(duel(), rounds=2).run().save("link.run")
    assert stat.S_IMODE(os.stat("a.run").st_mode) == mode and len(History.load("a.run")) == 2


@pytest.fixture
def disk(folder, monkeypatch, tmp_path_factory):
    """The current folder takes ``disk["room"]`` more files. Other places take any number, unless all are full."""
    state, sync = {"room": 0, "all full": False}, os.fsync
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path_factory.mktemp("elsewhere")))
    monkeypatch.setenv("HOME", str(tmp_path_factory.mktemp("home")))

    def sync_or_fail(descriptor):
        here = any(os.path.samestat(os.fstat(descriptor), file.stat()) for file in folder.rglob(".*.part"))
        state["room"] -= here
        if state["all full"] or (here and state["room"] < 0):
            raise OSError(errno.ENOSPC, "No space left on device")
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", sync_or_fail)
    return state


@pytest.fixture
def failing(capfd):
    """Run a command that cannot write. Returns its JSON, the files that it rescued, and its messages."""

    def run(line):
        with pytest.raises(SystemExit) as ended:
            main([*line.split(), "--json"])
        out, err = capfd.readouterr()
        assert ended.value.code == 2
        return json.loads(out), [Path(path) for path in re.findall(r"rescued as (\S+)\.", err)], err

    return run


@pytest.mark.parametrize("command", ["play --rounds 5", QUICK_STRESS])
def test_on_a_full_disk_the_results_are_printed_and_the_files_rescued(disk, failing, command):
    Path("a.run").write_text("older")
    result, (run, figure), said = failing(f"{command} --save a.run --plot a.png")
    assert result["rounds"] == len(History.load(run)) == 5 and figure.read_bytes().startswith(b"\x89PNG")
    assert "No space left" in said and files() == {Path("a.run"): b"older"}


def test_with_no_room_anywhere_the_results_are_still_printed(disk, failing):
    disk["all full"] = True
    result, rescued, said = failing("play --rounds 5 --save a.run")
    assert (result["rounds"], rescued) == (5, []) and "No space left" in said
    assert os.listdir() == os.listdir(tempfile.gettempdir()) == []


def test_replay_and_sweep_rescue_too(disk, failing):
    disk["room"] = 1
    Match(duel(), rounds=2).run().save("a.run")
    assert [file.name for file in failing("replay a.run --csv a.csv")[1]] == ["a.csv"]
    assert [file.name for file in failing("sweep --rounds 2,4 --workers 1 --plot a.svg")[1]] == ["a.svg"]


@pytest.mark.parametrize("room", [1, 2, 3])
def test_a_tournament_whose_disk_fills_up_goes_on_elsewhere(disk, failing, room):
    disk["room"] = room
    result, (rescued,), _ = failing(f"{QUICK_TOURNAMENT} --out out")
    assert len(result["matches"]) == 2 and Standings.load(rescued).summary() == result
    assert {"results.csv", "heat-map.png", "curves.png"} < set(os.listdir(rescued))


def test_from_python_it_warns_and_returns_the_standings(disk):
    disk["room"] = 2
    with pytest.warns(UserWarning, match="No space left"):
        standings = tournament(
            duel(),
            "leader",
            "random",
            rounds=5,
            workers=1,
            out="out",
            progress=lambda *_: disk.update({"all full": True}),
        )
    assert len(standings.matches) == 3 and standings.folder is None


def test_a_folder_that_is_full_from_the_start_is_refused_before_any_match(disk):
    with pytest.raises(BlackwellError, match="No space left"):
        tournament(duel(), out="out", workers=1, progress=pytest.fail)


def test_a_figure_that_fails_costs_neither_the_table_nor_the_other_figure(failing, monkeypatch):
    monkeypatch.setattr(Standings, "plot_heat_map", lambda standings: 1 / 0)
    result, _, said = failing(f"{QUICK_TOURNAMENT} --out out")
    assert len(result["matches"]) == 2 and "ZeroDivisionError" in said and Path("out/curves.png").exists()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no device that is always full")
def test_results_that_cannot_be_printed_are_still_saved(monkeypatch, capsys):
    with open("/dev/full", "wb", buffering=0) as device, pytest.raises(SystemExit) as ended:
        monkeypatch.setattr("sys.stdout", io.TextIOWrapper(device, write_through=True))
        main(["play", "--rounds", "5", "--save", "a.run"])
    assert ended.value.code == 2 and "No space left" in capsys.readouterr().err and len(History.load("a.run")) == 5
