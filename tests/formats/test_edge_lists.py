import io

import networkx as nx
import numpy as np
import pytest


@pytest.mark.parametrize(
    "content",
    [
        "1\t2\t0.5\n2 3   4\n",
        "1;2;0,5\n2;3;4\n",
        "1 2 0,5\n2 3 4\n",
        "1, 2, .5\n2, 3, 4e0\n",
        "1|2|0.5\n2|3|4\n",
        '"1","2","0,5"\n"2" ,"3","4"\n',
        "My graph\n1 2 0.5\n2 3 4\n",
        "Edges of mine\n1 2 0.5\n2 3 4\n",
        "Roads, 2020\nfrom,to,distance\n1,2,0.5\n2,3,4\n",
        "sep=;\nTitle;;\n;;\nSource;Target;Weight\n1;2;0,5\n;;\n2;3;4\n",
        "% one\n// two\n1 2 0.5 # three\nc four\n#5 6 7\n; five\n2 3 4 %six\n",
        "WEIGHT (kg),Target,source\n0.5,2,1\n4,3,2\n",
        "# weight target source\n0.5 2 1\n4 3 2\n",
        ",source,target,type,weight\n0,1,2,road,0.5\n1,2,3,rail,4\n",
        "start,end,source,target,weight\n1990,1991,1,2,0.5\n1990,1992,2,3,4\n",
        "left right size\n1 2 0.5\n2 3 4\n",
        "u v w\n1 2 0.5\nu v w\n2 3 4\n",
        ",1,2,0.5\n,2,3,4\n",
        "1 2 0.5\n2 1 0.5\n2 3 4\n3 2 4\n3 3 9\n",
        "1 2 0.5 1700000000\n2 3 4 1700000001\n",
        "1.0,2.0,0.5\n2,3,4\n",
        "1 2 {'colour': 'red', 'weight': 0.5}\n2 3 {'weight': 4, 'x': 1}\n",
    ],
)
def test_spellings_of_one_path(load, edges_of, content):
    assert edges_of(load(content).problem) == {"1-2": 0.5, "2-3": 4}


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("10 0\n7 -3\n0 7\n", ("-3", "0", "7", "10")),
        ("b 10\n10 a\n", ("b", "10", "a")),
        ("02134,00501\n", ("00501", "02134")),
        ("9007199254740993 9007199254740992\n", ("9007199254740992", "9007199254740993")),
        ("New York\tSt Louis\nSt Louis\tRoom # 5\n", ("New York", "St Louis", "Room # 5")),
        ('"New York" Rome\nRome C#\n', ("New York", "Rome", "C#")),
        ('"Lee, Ann",Bob\nBob,"Al ""Z"""\n', ("Lee, Ann", "Bob", 'Al "Z"')),
        ("Lee, Ann;Roe, Bob\nRoe, Bob;Poe, Al\n", ("Lee, Ann", "Roe, Bob", "Poe, Al")),
        ("# tags\nsource,target\n#go,#c\nrust,#c\n", ("#go", "#c", "rust")),
        ("#go #c\n#c #d\n", ("#go", "#c", "#d")),
        ("u v\nv w\n", ("u", "v", "w")),
        ("node1,node2\nnode3,node4\n", ("node1", "node2", "node3", "node4")),
        ("node1,node2\nAnn,Bob\n", ("Ann", "Bob")),
        ("Source,Target\nShop,Target\n", ("Shop", "Target")),
        ("g h\nh i\ni j\n", ("g", "h", "i", "j")),
        ("x1,x2\ny1,y2\n", ("x1", "x2", "y1", "y2")),
        ("Ann Bob\nstart end\nCy Di\n", ("Ann", "Bob", "start", "end", "Cy", "Di")),
        ("a b\nc d\nb c\n", ("a", "b", "c", "d")),
        ("Friends at school\nAnn Bob\nBob Cy\n", ("Ann", "Bob", "Cy")),
        ('source,target,note\nAnn,Bob,"two\nlines"\nBob,Cy,\n', ("Ann", "Bob", "Cy")),
        ("NA,null\nnull,nan\n", ("NA", "null", "nan")),
    ],
)
def test_labels_and_their_order(load, content, labels):
    assert load(content).problem.labels == labels


@pytest.mark.parametrize(
    ("content", "weights"),
    [
        ('1,2,"1,234.5"\n2,3,"2,000"\n', [1234.5, 2000]),
        ("1;2;1.234,5\n2;3;2.000\n", [1234.5, 2000]),
        ("1;2;1\xa0234,5\n2;3;−2\n", [1234.5, -2]),
        ("1;2;1,234\n2;3;5\n", [1.234, 5]),
        ("1 2 3\n2 1 4\n2 3 1\n2 3 1\n", [7, 2]),
    ],
)
def test_weights(load, content, weights):
    assert load(content).problem.weights.tolist() == weights


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("1 2\n2 2\n2 2\n7 7\n", "Dropped 2 self loops."),
        ("1 2\n2 1\n2 3\n", "Merged 1 repeated edge."),
        ("1 2 3\n2 1 4\n", "added up"),
        ("who,whom\nAnn,Bob\nBob,Cy\n", "Line 1 was taken for a header"),
        ("wer,wen\nAnn,Bob\nBob,Cy\n", "Line 1 was read as an edge; if it is a header, give --format header=yes"),
        ("source,target,year\n1,2,1999\n", "Ignored these columns: 'year'."),
        ("Ann,Bob\nBob,ann\n", "'Ann' and 'ann'"),
        ("1 2\n2 3\n3 4\n4 l\n", "'l' was read as a vertex"),
        ("5 4\n1 2\n2 3\n3 4\n", "if it is a header, the file is truncated"),
    ],
)
def test_notes(load, content, note):
    assert note in " ".join(load(content).notes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n2 3\n3", "line 3: the row '3' does not name two vertices"),
        ("1 2 5\n2 3 1\n3 4", "line 3: the edge's weight is missing"),
        ("1,2,\n2,3,1\n3,4,1\n3,5,1\n", "line 1: the edge's weight is missing"),
        ("a,b,1\nb,c,nan\n", "line 2: the edge's weight is 'nan'"),
        ("Rome Oslo\nOslo Bern\nNew York Rome\n", "line 3: the row 'New York Rome' has 3 cells"),
        ("New York Rome\nRome Oslo\nOslo New\n", "line 1: the row 'New York Rome' has 3 cells"),
        ('a,b\n"c,d\ne,f\n', "line 2: cannot split"),
        ("1\t2\t1,234\n2\t3\t5\n", "line 1: the comma in '1,234'"),
        ("1;2;0,5\n2;3;0.5\n", "line 1: the comma in '0,5'"),
        ("source,target\n", "line 1: there are no rows"),
        ("target,weight\nAnn,1\nBob,2\n", "line 1: cannot tell which"),
        ("1,2,3,4,5\n6,7,8,9,0\n", "line 1: rows of 5 cells"),
    ],
)
def test_refusals(refusal, content, message):
    assert refusal(content).startswith(message)


def test_the_first_negative_weight_is_located(load, write):
    assert load("1 1 -9\n1 2 1\n\n2 3 -1\n3 4 -2\n").negative_weight == f"{write('')}, line 4"
    assert load("1 1 -9\n1 2 1\n").negative_weight is None


def test_what_numpy_and_networkx_write(load, edges_of):
    saved = io.BytesIO()
    np.savetxt(saved, [[1, 20, 0.5], [20, 3, 4]])
    assert edges_of(load(saved.getvalue()).problem) == {"1-20": 0.5, "20-3": 4}
    graph = nx.Graph([("a", "b", {"weight": 2, "kind": "x"}), ("b", "c", {})])
    assert edges_of(load("\n".join(nx.generate_edgelist(graph))).problem) == {"a-b": 2, "b-c": 1}
