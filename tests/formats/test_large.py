"""Large tables, which are split piece by piece."""

import random

import numpy as np
import pytest

from blackwell_env._base.progress import watching
from blackwell_env.formats import _readers
from blackwell_env.formats.text import _split
from blackwell_env.formats.text._source import Source

ROWS = [
    "{0} {1}",
    "{0}\t{1}\t{2}",
    "v{0},v{1},{2}",
    '"v {0}";"v;{1}"',
    "{0} {1} {{'weight': {2}}}",
    "a {0}, b {1} ,{2}",
]
ODD = [
    "",
    " ",
    "# remark",
    "  % 1 2",
    "c remark",
    "7",
    "1 2 # why",
    '"two\nlines",b',
    "1,2,",
    ",,",
    "é\u2003x y",
]


@pytest.mark.parametrize("row", ROWS)
def test_pieces_give_the_rows_of_the_whole(write, monkeypatch, row):
    rng = random.Random(0)
    lines = [row.format(rng.randrange(99), rng.randrange(99), rng.random()) for _ in range(1500)]
    for odd in ODD:
        if "\n" not in odd or "," in row:
            lines.insert(rng.randrange(100, 1400), odd)
    path = write("\n".join(lines) + "\n")
    whole = _split.read_table(Source(path))
    monkeypatch.setattr(_split, "_PIECE", 200)
    parsed, loadtxt = [], np.loadtxt
    monkeypatch.setattr(np, "loadtxt", lambda lines, *a, **k: parsed.extend(lines) or loadtxt(lines, *a, **k))
    pieces = _split.read_table(Source(path))
    assert (list(pieces), pieces.lines.tolist()) == (list(whole), whole.lines.tolist())
    assert len(parsed) > 1000


def test_a_mistake_far_down_keeps_its_line(refusal):
    reports = []
    with watching(reports.append):
        assert refusal("10 20 1\n" * 50_000 + "1 2 x\n" + "20 30 1\n" * 9).startswith("line 50001: the edge's weight")
    assert reports[0].startswith("reading")


def test_what_would_not_fit_in_memory_is_refused_before_it_is_split(refusal, monkeypatch):
    monkeypatch.setattr(_split, "MOST_CELLS", 100)
    monkeypatch.setitem(_readers.READERS, "gml", _readers.READERS["gml"]._replace(most_words=100))
    monkeypatch.setattr(_split, "_split_any", None)
    assert "limit for its format is 100" in refusal("1,2\n" * 60)
    assert "limit for its format is 100" in refusal("graph [" + "node [ id 1 ]" * 60 + "]")
