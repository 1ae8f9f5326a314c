"""Ordinary files that are easy to misread, through the commands."""

import json
from pathlib import Path

import pytest

from blackwell_env import make_game
from blackwell_env.cli import main
from blackwell_env.formats import read

CASES = Path(__file__).parent / "cases"


@pytest.fixture
def inspect(capsys):
    def inspect(name, *options):
        with pytest.raises(SystemExit) as stop:
            main(["inspect", str(CASES / name), "--json", *options])
        out, err = capsys.readouterr()
        assert stop.value.code == 0, err
        return json.loads(out)

    return inspect


@pytest.mark.parametrize("options", [(), ("--game", "vertex-cover")])
@pytest.mark.parametrize(
    ("name", "vertices", "edges"),
    [
        ("pandas-edges.csv", 4, 4),
        ("adjacency4.txt", 4, 4),
        ("adjacency-named.csv", 3, 3),
        ("adjlist.csv", 5, 6),
        ("id-first.csv", 3, 3),
        ("r-table.txt", 3, 3),
        ("net.sif", 4, 4),
        ("net.gdf", 3, 2),
        ("bipartite.konect", 5, 4),
        ("commented-size.mtx", 3, 2),
        ("nodelink.json", 5, 4),
        ("petersen.g6", 10, 15),
    ],
)
def test_graphs(inspect, name, vertices, edges, options):
    found = inspect(name, *options)
    assert (found["vertices"], found["edges"]) == (vertices, edges)


@pytest.mark.parametrize(
    ("name", "tensor", "note"),
    [
        ("pandas-matrix.csv", [[0, 1, -1], [-1, 0, 1], [1, -1, 0]], "header=no"),
        ("numbered-rows.csv", [[0, 1], [1, 0]], "first column"),
        ("bimatrix.csv", [[[3, 0], [5, 1]], [[3, 5], [0, 1]]], "--format payoffs"),
        ("two-matrices.csv", [[[3, 0], [5, 1]], [[3, 5], [0, 1]]], "stacked=no"),
        ("fractions.csv", [[0.5, 0.25], [0, 1], [2, 3]], ""),
        ("rps.csv", [[0, 1, -1], [-1, 0, 1], [1, -1, 0]], "names"),
        ("game.nfg", [[[-3, 0], [-5, -1]], [[-3, -5], [0, -1]]], "negated"),
    ],
)
def test_finite_games(inspect, name, tensor, note):
    game = make_game("matrix", data=CASES / name)
    assert game.about.problem.tensor.tolist() == tensor
    assert note in " ".join(game.about.notes)
    found = inspect(name, "--game", "matrix")
    assert (found["actions"], found["replies"]) == game.about.problem.tensor.shape[-2:]


@pytest.mark.parametrize("name", ["rps.csv", "bimatrix.csv", "numbered-rows.csv", "fractions.csv", "game.nfg"])
def test_a_plain_finite_game_needs_no_hint(inspect, name):
    assert inspect(name)["kind"] == "payoffs"


def test_the_value_of_numbered_rows():
    assert make_game("matrix", data=CASES / "numbered-rows.csv").ceilings() == pytest.approx([0.5], abs=0.01)


@pytest.mark.parametrize(
    ("name", "options", "value"),
    [
        ("distances.csv", (), 14),
        ("unit.tsp", (), 0),
        ("unit.tsp", ("--format", "rounding=no"), 1.2),
        ("cover.orlib", (), 9),
        ("cover.orlib", ("--game", "set-cover"), 9),
        ("weight-benefit.csv", (), 200),
        ("knapsack.json", (), 2),
        ("cost.graphml", ("--game", "max-cut"), 7.5),
    ],
)
def test_optima(inspect, name, options, value):
    assert inspect(name, "--solve", "--oracle", "exact", *options)["value"] == pytest.approx(value)


def test_rounding_that_spoils_the_distances_is_warned_of(inspect):
    assert "--format rounding=no" in inspect("unit.tsp")["notes"][0]


def test_real_places():
    cities = read(CASES / "cities.csv").problem
    assert (cities.labels, cities.geographic) == (("Oslo", "Rome", "Bern", "Riga"), True)
    assert cities.coordinates[0].tolist() == [10.75, 59.91]
    assert cities.distances[0, 1] == pytest.approx(2006, abs=1)


@pytest.mark.parametrize(
    ("data", "parties", "owners", "note"),
    [
        ("yed.graphml", "yed-parties.csv", [0, 1, 1], ""),
        ("square.csv", "gephi-nodes.csv", [0, 0, 1, 1], "'modularity_class'"),
        ("square.csv", "party-case.csv", [0, 2, 1, 1], "'North' and 'north'"),
    ],
)
def test_parties(data, parties, owners, note):
    about = make_game("vertex-cover", data=CASES / data, parties=CASES / parties).about
    assert list(about.owners) == owners
    assert note in " ".join(about.notes)
