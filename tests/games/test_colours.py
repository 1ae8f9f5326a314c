"""The classes of a proper colouring as parties."""

import networkx as nx
import numpy as np
import pytest

from blackwell_env import BlackwellError, make_game
from blackwell_env.formats import as_graph
from blackwell_env.games._parties import graph_parties


@pytest.mark.parametrize(
    ("network", "count"),
    [
        (nx.karate_club_graph(), 5),
        (nx.petersen_graph(), 3),
        (nx.complete_graph(30), 30),
        (nx.empty_graph(3), 1),
        (nx.bipartite.random_graph(40, 60, 0.03, seed=1), 2),
        # Greedy colouring in the vertices' order needs six colours on this crown.
        (nx.Graph((2 * u, 2 * v + 1) for u in range(6) for v in range(6) if u != v), 2),
    ],
)
def test_no_edge_lies_within_a_party(network, count):
    graph = as_graph(network)
    owners, names, _ = graph_parties("colours", graph)
    assert len(set(names)) == len(set(owners)) == count
    assert (owners[graph.edges[:, 0]] != owners[graph.edges[:, 1]]).all()
    assert (np.diff(np.bincount(owners)) <= 0).all()


@pytest.mark.parametrize("spelling", ["colours", "colors"])
def test_a_game_takes_either_spelling(spelling):
    game = make_game("vertex-cover", data=nx.cycle_graph(6), parties=spelling, target=[1, 1])
    assert tuple(game.parties) == ("colour A", "colour B")


def test_an_attribute_or_a_file_of_that_name_keeps_its_meaning(tmp_path, monkeypatch):
    network = nx.path_graph(3)
    nx.set_node_attributes(network, {0: "red", 1: "red", 2: "blue"}, "colours")
    assert graph_parties("colours", as_graph(network)).names == ("blue", "red")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "colors").write_text("x\nx\ny\n")
    assert graph_parties("colors", as_graph(network)).names == ("x", "y")


def test_only_a_graph_has_colours():
    with pytest.raises(BlackwellError, match="colours a graph"):
        make_game("knapsack", parties="colours")
    with pytest.raises(BlackwellError, match="201 colours"):
        graph_parties("colours", as_graph(nx.complete_graph(201)))
