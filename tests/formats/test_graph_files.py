"""DIMACS, PACE, Gset, METIS, Matrix Market, GML and GraphML."""

import io

import networkx as nx
import pytest
import scipy.io

MTX = "MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n4 2\n"
NODES = "".join(f"node [ id {at} ] " for at in (1, 2, 3, 4))


@pytest.mark.parametrize(
    ("content", "format"),
    [
        ("A title\np edge 4 2\ne 1 2\n% remark\ne 2 4 last one\ns 2\n", "dimacs"),
        ("p col 4 4\ne 1 2\ne 2 1\ne 2 4\ne 4 2\n", "dimacs"),
        ("p col 4 2\ne 1 2\ne 2 1\ne 2 4\ne 4 2\n", "dimacs"),
        ("P EDGE\t4\t3\nE 1 2\nE 2 4\nE 3 3\n", "dimacs"),
        ("p sp 4 2\na 1 2 1\na 2 4 1\n", "dimacs"),
        ("p td 4 2\n1 2\nc remark\n2 4\n", "pace"),
        ("4 2\n1 2\n2 4\n", "gset"),
        ("Title\n4;2\n1;2;1,0\n2;4;1,0\n", "gset"),
        ("4 2\n1 2 1\n2 1 1\n2 4 1\n4 2 1\n", "gset"),
        ("4 2\n2\n1 4\n\n2\n", "metis"),
        ("% remark\n4 4 000\n2\n% remark\n1 4\n\n2\n\n\n", "metis"),
        ("4 2 011\n5 2 1\n6 1 1 4 1\n7\n8 2 1\n", "metis"),
        ("%" + MTX, "mtx"),
        ("  %%" + MTX.upper(), "mtx"),
        (MTX, "mtx"),
        ("4 4 2\n2 1\n4 2\n", "mtx"),
        ("%%MatrixMarket matrix array real symmetric\n4 4\n" + "\n".join("0100001000"), "mtx"),
        (f"graph[{NODES} edge[source 1 target 2] edge[source 2 target 1] edge[source 4 target 2]]", "gml"),
        (f'Creator "me"\ngraph\n[ # remark\nedge [ source 1 target 2 ] edge [ source 4 target 2 ] {NODES}]', "gml"),
    ],
)
def test_a_path_and_an_isolated_vertex(load, edges_of, content, format):
    reading = load(content)
    assert (reading.format, reading.problem.labels) == (format, ("1", "2", "3", "4"))
    assert edges_of(reading.problem) == {"1-2": 1, "2-4": 1}


@pytest.mark.parametrize(
    ("content", "labels", "edges"),
    [
        ("p edge 3 1\ne 0 1\n", "0 1 2", [[0, 1]]),
        ("p edge 3 2\ne 10 30\ne 30 20\n", "10 20 30", [[0, 2], [1, 2]]),
        ("p edge 2 0\n", "1 2", []),
        ("3 0\n\n\n\n", "1 2 3", []),
        ("3 2\n1\n0 2\n1\n", "0 1 2", [[0, 1], [1, 2]]),
        ("4 1\n\n3\n2", "1 2 3 4", [[1, 2]]),
        ("3 3\n2 3\n1 3\n1 2\n", "1 2 3", [[0, 1], [0, 2], [1, 2]]),
        ('graph [ node [ id 5 label "R&amp;D" ] node [ id 2 label "#2" ] ]', "R&D #2", []),
        ('graph [ node [ id 5 label "x" ] node [ id 2 label "x" ] ]', "5 2", []),
    ],
)
def test_numbering(load, content, labels, edges):
    graph = load(content).problem
    assert (graph.labels, graph.edges.tolist()) == (tuple(labels.split()), edges)
    assert graph.edges.shape == (len(edges), 2)


def test_vertex_attributes(load, samples):
    assert load(samples["kite.gml"]).problem.attributes["team"] == (1, 1, 2, 2, 2)
    assert load(samples["kite.graphml"]).problem.attributes == {"team": (1, 1, 2, 2, 2)}
    assert load("p edge 2 1\nn 2 7\ne 1 2\n").problem.attributes == {"weight": (None, 7)}
    assert load("2 1 10 2\n3 4 2\n5 6 1\n").problem.attributes == {"weight": (3, 5), "weight2": (4, 6)}


def test_a_gml_value_is_a_weight(load):
    assert load(f"graph [ {NODES} edge [ source 1 target 2 value 8 ] ]").problem.weights.tolist() == [8]


def test_a_declared_xml_encoding_is_used(load):
    content = '<?xml version="1.0" encoding="koi8-r"?><graphml><graph><node id="Юг"/></graph></graphml>'
    assert load(content.encode("koi8-r")).problem.labels == ("Юг",)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p edge 3 2\ne 1 2\ne 2 9\n", "line 3: vertex 9 is outside"),
        ("p edge 3 3\ne 1 2\ne 1 3\ne 2", "line 4: expected two vertices"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "line 3: the header announces 1 edges"),
        ("p edge 3 1\ne 1 2.5\n", "line 2: the vertex is '2.5'"),
        ("p cnf 3 1\n1 -2 0\n", 'line 1: "p cnf" is not'),
        ("p td 2 1\n1 2\np td 2 1\n", "line 3: a second problem line"),
        ("4 6\n1 2\n1 3\n1 4\n", "line 4: the data ends after 3 of the 6 edges"),
        ("3 2 0\n2\n1 3\n1\n", "line 3: vertex 2 lists 3, but 3 does not list 2"),
        ("3 5 0\n2\n1 3\n2\n", "line 1: the header announces 5 edges"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n", "line 2: the matrix is 2 by 3"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 1 1\n", "line 1: a complex matrix"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3: the edge ends at '2'"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: a second node"),
        ("graph [\nnode [ id 1 ] ]\nnode [ id 2 ] ]", "line 3: the graph is already closed"),
        pytest.param("graph [" + " a [" * 5000, 'line 1: a "[" is never closed', id="deep"),
        ("<?xml version='1.0'?>\n<svg/>", "line 2: this XML is <svg>"),
        ("<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph"),
        ('<!DOCTYPE g [<!ENTITY a "b">]>\n<graphml><graph><node id="&a;"/></graph></graphml>', "line 1: XML entities"),
    ],
)
def test_refusals(refusal, content, message):
    assert refusal(content).startswith(message)


@pytest.mark.parametrize("seed", range(5))
def test_what_networkx_and_scipy_write(load, seed):
    graph = nx.gnm_random_graph(12, 25, seed=seed)
    nx.set_edge_attributes(graph, {edge: at / 4 - 1.1 for at, edge in enumerate(graph.edges)}, "weight")
    matrix = nx.to_scipy_sparse_array(graph)
    writers = [
        lambda file: nx.write_gml(graph, file),
        lambda file: nx.write_graphml(graph, file),
        lambda file: nx.write_graphml(graph.to_directed(), file),
        *(
            lambda file, data=data, symmetry=symmetry: scipy.io.mmwrite(file, data, symmetry=symmetry)
            for data in (matrix, matrix.toarray())
            for symmetry in ("general", "symmetric")
        ),
    ]
    for writer in writers:
        writer(file := io.BytesIO())
        reading = load(file.getvalue())
        found = dict(zip(map(tuple, reading.problem.edges.tolist()), reading.problem.weights, strict=True))
        assert found == pytest.approx(nx.get_edge_attributes(graph, "weight"))
        assert ", line " in reading.negative_weight
