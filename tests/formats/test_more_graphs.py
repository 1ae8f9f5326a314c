"""Adjacency matrices and lists, SIF, KONECT, Pajek, yEd's files, and columns by name."""

import networkx as nx
import pytest

PATH = {"a-b": 1, "b-c": 1}


@pytest.mark.parametrize(
    "content",
    [
        ";a;b;c\na;;1;\nb;1;;1\nc;;1;\n",
        "Who knows whom\nname,c,b,a\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        ",a,b,c\na\nb,1\nc,0,1\n",
        ",a,b,c\na,-,x,\nb,,-,x\nc,,,-\n",
        "a b c\na FALSE TRUE FALSE\nb TRUE FALSE TRUE\nc FALSE TRUE FALSE\n",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
        "a,0,1,0\nb,1,0,1\nc,0,1,0\n",
        ",a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nTotal,1,2,1,4\n",
        "a: b\nb: a, c\nc:\n",
        "a -> b\nb -> c\n",
        "# Nodes: 3\n# Edges: 2\na b\nb c\n",
        "person,friend,id\na,b,1\nb,c,2\n",
        'node,neighbours\na,b\nb,"a, c"\n',
        "b pp a c\n",
        "a\tlikes a lot\tb\nb\tfears\tc\n",
        "subject,predicate,object\na,likes,b\nb,fears,c\n",
        "year,caller,called\n1999,a,b\n2001,b,c\n",
        '"","V1","V2"\n"1","a","b"\n"2","b","c"\n',
        "0,a,b\n1,b,c\n",
        "2020-01-01,a,b\n2020-01-02,b,c\n",
        "id,person,friend,since\n17,a,b,2001\n29,b,c,2002\n",
        '{"names": ["a", "b", "c"], "matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]}',
        '{"elements": [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "c"}},'
        '{"data": {"source": "a", "target": "b"}}, {"data": {"source": "b", "target": "c"}}]}',
        "('a', 'b')\n('b', 'c')\n",
        "[('a', 'b'), ('b', 'c')]",
        "{'a': {'b'}, 'b': {'a', 'c'}}",
        "3\na 0 1 0\nb 1 0 1\nc 0 1 0\n",
        "*Vertices 3\n1 a\n2 b\n3 c\n*Edgeslist\n2 1 3\n",
        "*vertices 3\n1 a\n2 b\n3 c\n*matrix\n0 1 0\n0 0 1\n0 0 0\n",
        '{"nodes": ["a", "b", "c"], "edges": [["a", "b"], ["b", "c"]]}',
        '{"nodes": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}, {"id": 3, "label": "c"}],'
        '"edges": [{"from": 1, "to": 2}, {"from": 2, "to": 3}]}',
        '{"edges": [["a", "b"], ["b", "c"]]}',
        '{"source": ["a", "b"], "target": ["b", "c"]}',
    ],
)
@pytest.mark.parametrize("kind", [None, "graph"])
def test_spellings_of_one_path(load, edges_of, content, kind):
    graph = load(content, kind=kind).problem
    assert (sorted(graph.labels), edges_of(graph)) == (["a", "b", "c"], PATH)


@pytest.mark.parametrize(
    ("content", "format", "labels"),
    [
        ("% bip unweighted\n1 1\n1 2\n2 2\n2 3\n", None, "L1 L2 R1 R2 R3"),
        ("user,film\n1,1\n1,2\n2,2\n2,3\n", "bipartite", "L1 L2 R1 R2 R3"),
        ("1 1 0\n0 1 1\n", "adjacency,bipartite", "L1 L2 R1 R2 R3"),
        (",x1,x2,x3\nAnn,1,1,0\nBob,0,1,1\n", None, "Ann Bob x1 x2 x3"),
        ("*Vertices 5 2\n*Matrix\n1 1 0\n0 1 1\n", None, "1 2 3 4 5"),
    ],
)
def test_two_sides(load, content, format, labels):
    graph = load(content, format, "graph").problem
    assert (graph.labels, graph.edges.tolist()) == (tuple(labels.split()), [[0, 2], [0, 3], [1, 3], [1, 4]])
    assert graph.attributes == {"side": ("left",) * 2 + ("right",) * 3}


def test_columns_by_name_or_place(load, edges_of):
    content = "When,Paid by,Sum,Paid to\n2020,a,5,b\n2021,b,7,c\n"
    for format in ("source=paid by,target=Paid to,weight=sum", "source=2,target=4,weight=3"):
        assert edges_of(load(content, format).problem) == {"a-b": 5, "b-c": 7}
    assert edges_of(load("a b 5\nb c 7\n", "weight=none").problem) == PATH


def test_an_attribute_as_the_weight_or_the_label(load, edges_of):
    content = 'graph [ node [ id 1 town "a" ] node [ id 2 town "b" ] edge [ source 1 target 2 toll 4 ] ]'
    assert "'toll'" in load(content).notes[0]
    assert edges_of(load(content, "weight=toll,label=town").problem) == {"a-b": 4}


def test_a_word_after_gsets_counts(load):
    reading = load("4 2 edges\n1 2 1\n2 4 1\n")
    assert (reading.format, reading.sizes["vertices"]) == ("gset", 4)
    assert reading.notes == ("Ignored 'edges' after the counts on line 1.",)


def test_yeds_frames_are_no_vertices(load):
    label = '<data key="d6"><y:ShapeNode><y:NodeLabel>{}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>'
    nodes = "".join(
        f'<node id="n0::n{at}">{label.format(name)}</node>' for at, name in enumerate(("Old\nMill", "Port"))
    )
    frame = f'<node id="n0" yfiles.foldertype="group">{label.format("Group 1")}<graph>{nodes}</graph></node>'
    reading = load(f'<graphml><graph>{frame}<edge source="n0::n0" target="n0::n1"/></graph></graphml>')
    assert (reading.problem.labels, len(reading.notes)) == (("Old Mill", "Port"), 1)


def test_gexf_and_gdf_keep_attributes(load, samples):
    for name in ("kite.gexf", "kite.gdf"):
        assert load(samples[name]).problem.attributes["team"] == (1, 1, 2, 2, 2)


def test_why_pajek_has_a_reader_of_its_own(load):
    content = "*Vertices 3\n1 a\n2 b\n3 c\n*Edgeslist\n2 1 3"
    assert (len(nx.parse_pajek(content).edges), load(content).sizes["edges"]) == (1, 2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1", "line 4: the row 'c,0,1' is short"),
        (",a,b,c\na,0,1,0\nb,1,0,l\nc,0,1,0\n", "line 3: the entry is 'l'"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: the edge ends at '3'"),
        ("nodedef>name\na\nedgedef>node1,node2\na\n", "line 4: the line lacks"),
        ("Cx\nCx\n", "this graph6 file holds 2 graphs"),
        (">>graph6<<IheA@G", "line 1: the data ends after 5 of the 8"),
        (":~~~~~~~~\n", "line 1: the header announces"),
        ('{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 2}]}', "an edge ends at '2'"),
        ('<gexf><graph><nodes><node id="1"/><node id="1"/></nodes></graph></gexf>', "two nodes have the same id"),
        ('<!DOCTYPE g [<!ENTITY a "b">]>\n<gexf><graph>&a;</graph></gexf>', "line 1: XML entities"),
        ("city,lat,lon\nOslo,59.9,10.7\nRome,41.9,12.5\n", "the file holds cities"),
    ],
)
def test_refusals(refusal, content, message):
    assert refusal(content, kind="graph").startswith(message)
