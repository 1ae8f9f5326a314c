import pytest

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import read_parties
from blackwell_env.games._parties import assign_parties

NAMES = ("Ann Lee", "Zoe\u0308", "#3")


@pytest.mark.parametrize(
    "content",
    [
        "red\nred\nsky blue\n",
        "Party\r\nred\r\n# remark\r\nred\r\nsky blue".encode("utf-16"),
        "#3,sky blue\nZoë,red\nAnn Lee,red\n",
        "who;side\nAnn Lee;red\nZoë;red\n#3;sky blue\nZoë;red\n",
        "Ann Lee\tred\nZoë\tred\n#3\tsky blue\n",
        "Ann Lee red\nZoë red\n#3 sky blue\n",
        "Our teams\nGROUP,age,Name\nred,30,Ann Lee\nred,40,Zoë\nsky blue,50,#3\n",
    ],
)
def test_spellings(write, content):
    assert read_parties(write(content), NAMES) == ["red", "red", "sky blue"]


@pytest.mark.parametrize(
    ("content", "parties"),
    [
        ("2\n1\n1\n", ["2", "1", "1"]),
        ("3 1\n1 2\n2 1\n", ["2", "1", "1"]),
        ("party vertex\n1 3\n2 1\n1 2\n", ["2", "1", "1"]),
        ("team 2\nteam 1\nteam 1\n", ["team 2", "team 1", "team 1"]),
        ("1,team 2\n2,group\n3,group\n", ["team 2", "group", "group"]),
    ],
)
def test_numbered_labels(write, content, parties):
    assert read_parties(write(content), ["1", "2", "3"]) == parties


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x\ny\n", "line 2: the file lists 2 parties for 3 labels"),
        ("x\ny\nx\ny\n", "line 4: the file lists 4 parties for 3 labels"),
        ("a,x\nb,y\n", "line 2: the file ends with no party for 1 label, the first being 'c'"),
        ("A,x\nb,y\nc,y\n", "line 1: unknown label 'A'"),
        ("label,party\nA,x\nb,y\nc,y\n", "line 2: unknown label 'A'"),
        ("a,x\nb,y\nc,y\nd,y\n", "line 4: unknown label 'd'"),
        ("0 x\n1 y\n2 y\n", "line 1: unknown label '0'"),
        ("a,x\nb,\nc,y\n", "line 2: label 'b' has no party"),
        ("a,x\nb,y\nc,y\na,y\n", "line 4: label 'a' is already in party 'x'"),
        ("a,x,1\nb,y,2\nc,y,3\n", "line 1: there are more than two columns"),
    ],
)
def test_refusals(write, content, message):
    with pytest.raises(BlackwellError, match=message):
        read_parties(write(content), ["a", "b", "c"])


NODES = "Id,Label,degree,rank,side,floor\n1,a,1,0.2,x,1\n2,b,2,0.5,x,2\n3,c,3,0.2,y,2\n4,d,0,0.1,y,2\n"


def test_a_column_of_a_node_table(write):
    with pytest.raises(BlackwellError, match=r"could be in 'side', 'floor'\. Name one, as in --parties instance:side"):
        read_parties(write(NODES), "abc")
    assert read_parties(write(NODES), "abc", "floor") == ["1", "2", "2"]
    split = assign_parties(f"{write(NODES)}:Side", "abc")
    assert (split.owners.tolist(), split.names) == ([0, 0, 1], ("x", "y"))
    assert "Skipped line 5" in split.notes[0]


@pytest.mark.parametrize("content", [",0\n0,x\n1,x\n2,y\n", '"id" "club"\n"1" 0 "x"\n"2" 1 "x"\n"3" 2 "y"\n'])
def test_what_pandas_and_r_write(write, content):
    assert read_parties(write(content), "012") == ["x", "x", "y"]


@pytest.mark.parametrize("text", ["a,a,b,b", "a, a, b, b", "a a b b", "['a', 'a', 'b', 'b']"])
def test_a_typed_list(text):
    assert assign_parties(text, "wxyz")[1] == ("a", "b")
    assert assign_parties(text, "wxyz", attributes={text: "pqqq"})[1] == ("p", "q")
