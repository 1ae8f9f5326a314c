import networkx as nx
import numpy as np
import pytest

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Graph, as_graph

ROWS = [(10, 2, 0.5), (2, 10, 0.5), (2, 3, 4), (7, 7, 1)]


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        iter(ROWS),
        np.array(ROWS),
        np.array(ROWS, object),
        np.array(ROWS).astype(str),
        list(np.array(ROWS)),
        [(str(u), np.int32(v), {"weight": weight}) for u, v, weight in ROWS],
        Graph(("2", "3", "7", "10"), np.array([[3, 0], [1, 0], [2, 2]]), np.array([0.5, 4, 1])),
    ],
)
def test_edge_lists(data):
    graph = as_graph(data)
    assert graph.labels == ("2", "3", "7", "10")
    assert (graph.edges.tolist(), graph.weights.tolist()) == ([[0, 1], [0, 3]], [4, 0.5])
    assert (graph.edges.dtype, graph.weights.dtype) == (np.int64, np.float64)


def test_names_are_in_order_of_appearance():
    graph = as_graph([("b", 1), (1, (0, 0))])
    assert (graph.labels, graph.weights.tolist()) == (("b", "1", "(0, 0)"), [1, 1])


def test_networkx():
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([(9, {"club": "red", "pos": (0, 1)}), (1, {"size": np.float32(2)}), "alone"])
    graph.add_edges_from([(1, 9, {"weight": 2}), (9, 1, {"weight": 3}), (9, 1), (1, 1)])
    found = as_graph(graph)
    assert (found.labels, found.edges.tolist(), found.weights.tolist()) == (("9", "1", "alone"), [[0, 1]], [6])
    assert found.attributes == {"club": ("red", None, None), "size": (None, 2, None)}
    assert as_graph(nx.empty_graph(3)).edges.shape == (0, 2)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("graph.txt", "must be a Graph"),
        ({1: [2]}, "must be a Graph"),
        (None, "must be a Graph"),
        ([], "no vertices"),
        (["ab"], "Edge 0 is 'ab'"),
        ([(1, 2), (1, 2, 3, 4)], "Edge 1"),
        ([(1, None)], "missing end"),
        ([(1, 2, "heavy")], "real numbers"),
        ([(1, 2, np.nan)], "not finite"),
        (np.eye(4), "adjacency matrix"),
        (np.ones((3, 3)) - np.eye(3), "adjacency matrix"),
        (np.array([[0.5, 1]]), "whole numbers"),
        (nx.Graph([(1, "1")]), "Two vertices have the label '1'"),
        (Graph(("a", "b"), np.array([[0, 2]]), np.ones(1)), "from 0 to 1"),
        (Graph(("a", "b"), np.array([[0, 1]]), np.ones(2)), "one weight for each edge"),
        (Graph(("a", "b"), np.array([[0, 1]]), np.ones(1), {"club": ("x",)}), "'club' has 1 values"),
    ],
)
def test_refusals(data, cause):
    with pytest.raises(BlackwellError, match=cause):
        as_graph(data)
