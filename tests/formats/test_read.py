"""Detection, decoding and limits: what holds for every format."""

import gzip
import subprocess
import sys

import numpy as np
import pytest

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import FORMATS, read
from blackwell_env.formats.text import _unpack

FILES = {
    **{f"kite.{name}": name for name in ("csv", "dimacs", "gml", "graphml", "gset", "metis", "mtx", "pace")},
    "kite.edges": "edgelist",
    "box.tsplib": "tsplib",
    "shifts.orlib": "orlib",
    "picnic.knapsack": "knapsack",
    "duel.json": "json",
    **{f"kite.{name}": name for name in ("gdf", "gexf", "konect", "pajek", "tgf")},
    "kite.json": "json",
    **{f"crew.{name}": name for name in ("adjacency", "adjlist", "graph6", "sif")},
    **{f"towns.{name}": name for name in ("coordinates", "distances")},
    "rota.sets": "sets",
    "duel.nfg": "nfg",
    **{f"ferries.{name}": name for name in ("lp", "mps")},
}
# The files that count or close what they hold, and so show when they are cut.
COUNTED = [
    *(f"kite.{name}" for name in ("dimacs", "gexf", "gml", "graphml", "gset", "json", "metis", "mtx", "pace")),
    *("box.tsplib", "shifts.orlib", "picnic.knapsack", "duel.json", "duel.nfg", "ferries.lp", "ferries.mps"),
]
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "decomposed": lambda text: text.replace("ë", "e\u0308").replace("Ann Lee", "Ann\xa0Lee"),
    "no last newline": str.rstrip,
    "padded": lambda text: "\n" + text.replace("\n", " \n  ") + "\n\n",
    "gzip": lambda text: gzip.compress(text.encode()),
}


def same(first, second):
    np.testing.assert_equal(vars(first.problem), vars(second.problem))
    assert (first.kind, first.sizes) == (second.kind, second.sizes)


def test_every_format_has_a_sample():
    assert set(FORMATS) == {*FILES.values(), "matrix", "npy", "npz"}


@pytest.mark.parametrize("name", FILES)
def test_the_content_gives_the_format(samples, load, name):
    reading = load(samples[name])
    assert reading.format == FILES[name]
    same(reading, load(samples[name], FILES[name]))
    same(reading, load(samples[name], kind=reading.kind))


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("how", SAVED)
def test_the_way_of_saving_does_not_matter(samples, load, name, how):
    same(load(SAVED[how](samples[name])), load(samples[name]))


@pytest.mark.parametrize("name", [name for name in FILES if name.startswith("kite")])
def test_every_graph_format_gives_the_same_kite(samples, load, name):
    reading = load(samples[name])
    assert reading.problem.edges.tolist() == [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3], [3, 4]]
    assert reading.problem.weights.tolist() == ([1] * 6 if name == "kite.pace" else [1.5, 2, 4, 0.25, 3, 7])
    assert reading.problem.labels in (tuple("12345"), ("Ann Lee", "Zoë", "C#", "Dev", "Eve"))
    assert (reading.sizes, reading.notes) == ({"vertices": 5, "edges": 6, "self_loops": 0}, ())


@pytest.mark.parametrize("name", COUNTED)
def test_a_truncated_file_is_refused_with_its_line(samples, load, refusal, name):
    kind = load(samples[name]).kind
    lines = samples[name].removesuffix("EOF\n").splitlines(keepends=True)
    for kept in range(3, len(lines)):
        assert refusal("".join(lines[:kept]), kind=kind).startswith("line ")
    assert "truncated" in refusal("".join(lines[:-1]))


@pytest.mark.parametrize(
    ("name", "kind", "game"),
    [
        ("box.tsplib", "graph", "tour"),
        ("shifts.orlib", "graph", "set-cover"),
        ("kite.gset", "items", "max-cut"),
        ("kite.metis", "set-system", "vertex-cover"),
        ("kite.csv", "payoffs", "vertex-cover"),
        ("kite.gset", "payoffs", "vertex-cover"),
        ("kite.edges", "cities", "vertex-cover"),
        ("picnic.knapsack", "set-system", "with knapsack"),
        ("duel.json", "graph", "matrix"),
    ],
)
def test_another_kind_names_its_game(samples, refusal, name, kind, game):
    assert game in refusal(samples[name], kind=kind)


def test_kind_or_format_settles_a_list_of_pairs(load):
    items, edges = "3 50\n60 10\n100 20\n120 30\n", "3 1\n1 2\n2 4\n4 3\n"
    assert load(items).kind == load(edges, kind="items").kind == load(edges, "knapsack").kind == "items"
    assert load(items, kind="graph").sizes["edges"] == load(edges).sizes["edges"] == 4
    assert "knapsack" in load(edges).notes[0]
    assert "edgelist" in load(items).notes[0]
    assert load("2 7\n7 10\n10 2\n").kind == "graph"


@pytest.mark.parametrize(
    "content",
    [
        "p edge 4000000000 1\ne 1 2\n",
        "p td 4000000000 1\n1 2\n",
        "4000000000 1\n1 2 1\n",
        "4000000000 3\n2 3\n1 3\n1 2\n",
        "4000000000 1 0\n2\n1\n",
        "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n1 2\n",
        "DIMENSION: 4000000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n",
    ],
)
def test_a_huge_header_is_refused(refusal, content):
    assert "4,000,000,000" in refusal(content)


def test_gzip_expansion_is_bounded(refusal, monkeypatch):
    monkeypatch.setattr(_unpack, "MAX_BYTES", 2**20)
    assert "limit of 1 MiB" in refusal(gzip.compress(b"1 2\n" * 2**19))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"# nothing\n", "only comments"),
        (gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], "gzip data is truncated"),
        (b"1 2\n\x80\x04\x95", "line 2: found the control character"),
        ("1 2\n".encode("utf-16")[:-1], "marked as utf-16"),
    ],
)
def test_unreadable_content(refusal, content, cause):
    assert cause in refusal(content)


def test_a_stray_byte_spoils_no_other_label(load):
    reading = load("Zoë,Bob\n".encode() + b"Bob,Ren\xe9\n")
    assert reading.problem.labels == ("Zoë", "Bob", "René")
    assert reading.notes[0].startswith("Line 2 is not UTF-8")


def test_bad_arguments(tmp_path):
    for path in (tmp_path, tmp_path / "absent", "a\0b", 3):
        with pytest.raises(BlackwellError, match="path"):
            read(path)
    with pytest.raises(BlackwellError, match="Did you mean 'dimacs'"):
        read(tmp_path, "dimax")
    with pytest.raises(BlackwellError, match="Unknown kind"):
        read(tmp_path, kind="tree")


def test_importing_loads_no_heavy_library():
    code = "import sys, blackwell_env.formats; print(*{'networkx', 'scipy', 'defusedxml'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""
