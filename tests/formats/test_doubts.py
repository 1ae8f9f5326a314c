"""Where a file has two readings, the message names the options, and each option gives its reading."""

import re

import pytest

from blackwell_env.errors import BlackwellError


def summary(reading):
    problem = reading.problem
    if reading.kind == "cities":
        return len(problem.labels), problem.geographic
    return problem.values.tolist() if reading.kind == "items" else tuple(reading.sizes.values())


@pytest.mark.parametrize(
    ("content", "kind", "readings"),
    [
        ("id,boss,years\n1,7,8\n2,8,9\n3,9,7\n", "graph", [(3, 3, 0), (6, 3, 0)]),
        ("0,0,1\n1,0,2\n2,1,2\n3,2,4\n", "graph", [(4, 4, 0), (4, 3, 1)]),
        ("user,film\n1,1\n1,2\n2,1\n", "graph", [(4, 3, 0), (2, 1, 1)]),
        ("0 2 3\n1 0 0\n0 5 0\n", "graph", [(3, 3, 0), (4, 3, 0)]),
        ("1 1 0\n0 1 1\n1 0 1\n1 1 0\n", "graph", [(7, 8, 0), (2, 1, 1)]),
        ("Ann,likes,tea\nBob,likes,jam\n", "graph", [(4, 2, 0), (3, 2, 0)]),
        ("Oslo,59.9,10.7\nRome,41.9,12.5\nBern,46.9,7.4\n", "cities", [(3, True), (3, False)]),
        ("0,1\n5,7\n8,9\n4,4\n", "cities", [(3, False), (4, False)]),
        ("0,1\n3,0\n5,1\n", "payoffs", [(1, 2, 2), (1, 3, 2)]),
        ("day,rain,sun\n1,0,1\n2,1,0\n", "payoffs", [(1, 2, 2), (1, 2, 3)]),
        ('"2,1","0,0"\n"0,0","1,2"\n', "payoffs", [(2, 2, 2), (1, 2, 2)]),
        ("2/1,1/3\n3/2,1/2\n", "payoffs", [(2, 2, 2), (1, 2, 2)]),
        ("crew,plan,p,q\nA,x,1,2\nA,y,3,4\nB,x,5,6\nB,y,7,8\nC,x,1,1\nC,y,0,0\n", "payoffs", [(3, 2, 2), (2, 3, 2)]),
        ("capacity: 9\nfoo,bar\n1,2\n3,4\n", "items", [[1, 3], [2, 4]]),
        (",a,b,c\nx,1,0,1\ny,0,1,1\n", "set-system", [(3, 2), (2, 3)]),
    ],
)
def test_a_stop_names_both_readings(load, refusal, content, kind, readings):
    formats = re.findall(r"\(--format (.*?)\)", refusal(content, kind=kind))
    assert [summary(load(content, format, kind)) for format in formats] == readings


@pytest.mark.parametrize(
    ("content", "kind", "taken", "other"),
    [
        ("0,1\n1,2\n2,3\n", "graph", (4, 3, 0), (3, 2, 0)),
        ("0,1\n101,205\n205,333\n333,101\n", "graph", (3, 3, 0), (5, 4, 0)),
        ('{"capacity": 5, "items": [[1, 3], [2, 4]]}', "items", [1, 2], [3, 4]),
        ("person,friend\nAnn,Bob\n", "graph", (2, 1, 0), (4, 2, 0)),
        ("a;b;c\nb;c;d\nd;e;a\n", "graph", (5, 6, 0), (5, 3, 0)),
        ("0,1,2\n1,0,1\n2,1,0\n", "payoffs", (1, 3, 3), (1, 2, 3)),
        ("1,2\n3,4\n\n5,6\n7,8\n", "payoffs", (2, 2, 2), (1, 4, 2)),
        ("2,1;0,5\n0,5;1,2\n", "payoffs", (1, 2, 2), (2, 2, 2)),
        ("59.9 10.7\n41.9 12.5\n46.9 7.4\n", "cities", (3, False), (3, True)),
        ("capacity 9\ntent,1,2\nboat,3,4\n", "items", [1, 3], [2, 4]),
    ],
)
def test_a_note_names_the_less_likely_reading(load, content, kind, taken, other):
    reading = load(content, kind=kind)
    format = re.search(r"--format (\S+)\.", " ".join(reading.notes))[1]
    assert (summary(reading), summary(load(content, format, kind))) == (taken, other)


@pytest.mark.parametrize(
    ("format", "message"),
    [
        ("heder=no", "Did you mean 'header'"),
        ("header=maybe", "Unknown value of header"),
        ("csv,gml", "both csv and gml"),
        ("rounding=no", "rounding means nothing in the format edgelist"),
        ("source=who,target=b", "no column 'who'. Give one of 'source', 'b', 'target'"),
        ("source=b", "two ends"),
    ],
)
def test_mistaken_settings(load, format, message):
    with pytest.raises(BlackwellError, match=message):
        load("source,b,target\n1,2,3\n", format)


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n3\n3 4\n4 5\n",
        "a,b\nc\nd,e\nd,a\n",
        '{"loss": [[1, 2], [3 4]]}',
        "<graphml>\n<graph></node>\n</graph></graphml>",
        "p edge 3 2\ne 1\ne 2 3 4\ne 1 2\n",
        "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 1 1\nEOF\n",
    ],
)
def test_a_mistake_within_a_whole_file_is_not_called_truncation(refusal, content):
    assert "truncated" not in refusal(content)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Excel"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"\x80\x04\x95", "pickle"),
        (b"X\n\x00\x00\x00\x03", "R data"),
        ('EFG 2 R "Nim" { "a" "b" }\n', "extensive form"),
        ("// roads\ndigraph G {\n a -> b;\n}\n", "DOT"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("# a\nb 1.5\nc 2\n# b\nc 4\n", "LGL"),
        ("<!DOCTYPE html>\n<html><body>", "HTML"),
        ('<?xml version="1.0"?>\n<kml/>', "KML"),
        ("version https://git-lfs.github.com/spec/v1\nsize 12\n", "LFS"),
    ],
)
def test_a_format_that_is_not_read_is_named(refusal, content, name):
    assert name in refusal(content)
