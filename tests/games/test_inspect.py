"""``blackwell inspect`` and ``play --data``, on our own small files and on the public ones if they are there."""

import json
from pathlib import Path

import pytest

from blackwell_env.cli import main

OURS = Path(__file__).resolve().parents[1] / "formats" / "data"
PUBLIC = Path(__file__).resolve().parents[3] / "shared" / "data"
MANIFEST = json.loads((PUBLIC / "manifest.json").read_text()) if PUBLIC.is_dir() else []
needs_public = pytest.mark.skipif(not MANIFEST, reason="the public instances are absent")


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return err if status else json.loads(out) if "--json" in arguments else out

    return run


def test_inspect_says_what_was_read_and_dropped(run, tmp_path):
    (path := tmp_path / "roads.csv").write_text("source,target\na,b\nb,c\nc,c\n")
    sizes = {"vertices": 3, "edges": 2, "self_loops": 1}
    notes = {"attributes": [], "notes": ["Dropped 1 self loop."]}
    assert run("inspect", path, "--json") == {"kind": "graph", "format": "csv", **sizes, **notes}
    lines = [" ".join(line.split()) for line in run("inspect", path, "--solve").splitlines()]
    assert {"self loops 1", "value 1", "ratio 2", "Dropped 1 self loop."} <= set(lines)


@pytest.mark.parametrize(
    ("file", "options", "game"),
    [
        ("kite.dimacs", (), "vertex-cover"),
        ("kite.dimacs", ("--game", "max-cut"), "max-cut"),
        ("kite.gset", (), "max-cut"),
        ("box.tsplib", (), "tour"),
        ("shifts.orlib", (), "set-cover"),
        ("picnic.knapsack", (), "knapsack"),
    ],
)
def test_solve_runs_the_oracle_of_the_files_problem(run, file, options, game):
    solved = run("inspect", OURS / file, "--solve", "--json", *options)
    exact = run("inspect", OURS / file, "--solve", "--json", "--oracle", "exact", *options)
    assert (solved["game"], exact["ratio"]) == (game, 1)
    assert_within_ratio(solved, exact["value"])
    assert run("play", game, "--data", OURS / file, "--rounds", 20, "--json")["rounds"] == 20


def assert_within_ratio(solved, optimum):
    low, high = sorted((optimum, optimum * solved["ratio"]))
    assert 0 < low <= solved["value"] <= high


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("duel.json", "--solve"), "Drop --solve"),
        (("box.tsplib", "--solve", "--game", "max-cut"), "Choose tour"),
        (("kite.gset", "--oracle", "gw"), "Add --solve"),
        (("nowhere.txt",), "nowhere.txt"),
    ],
)
def test_a_mistake_exits_2_with_the_remedy(run, arguments, message):
    assert message in run("inspect", OURS / arguments[0], *arguments[1:], status=2)


@needs_public
@pytest.mark.parametrize("entry", [entry for entry in MANIFEST if "G11" not in entry["file"]], ids=lambda e: e["file"])
def test_public_files_are_solved_within_the_ratio(run, entry):
    solved = run("inspect", PUBLIC / entry["file"], "--solve", "--json")
    assert entry["facts"].items() <= solved.items()
    assert_within_ratio(solved, entry["optimum"])


@needs_public
def test_gw_and_the_exact_tour_meet_published_optima(run):
    assert_within_ratio(run("inspect", PUBLIC / "gset/G14.txt", "--solve", "--oracle", "gw", "--json"), 3064)
    assert run("inspect", PUBLIC / "tsplib/berlin52.tsp", "--solve", "--oracle", "exact", "--json")["value"] == 7542


@needs_public
def test_negative_weights_are_read_and_refused_as_a_cut(run):
    path = PUBLIC / "gset/G11.txt"
    assert run("inspect", path, "--json")["edges"] == 1600
    for command in (("inspect", path, "--solve"), ("play", "max-cut", "--data", path)):
        assert "G11.txt, line 3: an edge has a negative weight" in run(*command, status=2)


@needs_public
@pytest.mark.parametrize(
    ("game", "file"),
    [
        ("max-cut", "gset/G14.txt"),
        ("cover-vs-cut", "gset/G14.txt"),
        ("tour", "tsplib/berlin52.tsp"),
        ("set-cover", "orlib_scp/scp41.txt"),
        ("knapsack", "knapsack/knapPI_1_100_1000_1"),
    ],
)
def test_play_needs_no_option_but_the_data(run, game, file):
    result = run("play", game, "--data", PUBLIC / file, "--json")
    assert result["distance"] <= result["bound"]
