"""A vertex and its neighbours on each line: adjacency lists, and Cytoscape's SIF, which names a relation between."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env._base.arrays import first
from blackwell_env.formats.graphs._edge_columns import names_the_ends
from blackwell_env.formats.graphs._edges import file_graph, number_labels
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.tables._header import find_header
from blackwell_env.formats.tables._records import Column
from blackwell_env.formats.text._numbers import is_number
from blackwell_env.formats.text._source import Source, listed, look_alike, quoted
from blackwell_env.formats.text._split import read_table
from blackwell_env.formats.text._table import SAMPLE_ROWS, Table, column_name

# "a: b, c" and "a -> b c".
_ARROW = re.compile(r":(?=\s|$)|-+>|=>")
_NETWORKX_BANNER = re.compile(r"\A#.*\n# GMT ")
_NEIGHBOURS = ("neighbors", "neighbours", "adjacent", "adjacency", "friends", "connections", "targets")
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interactswith"}


def read_adjacency_list(source: Source, table: Table) -> Graph:
    if has_arrows(source, table):
        table = split_at_arrows(source, table)
    elif source.switch("header") or (source.switch("header") is None and _heads_lists(table.row(0))):
        source.note_skipped(table.lines[:1], "a header")
        table = _unpacked(table[1:])
    if not table:
        raise source.error(source.last_line, "there are no vertices below the header. Add one a line.")
    return _graph(source, table, table.shifted(1))


def read_sif(source: Source, table: Table) -> Graph:
    """Rows "VERTEX RELATION NEIGHBOUR ...", or a vertex alone. Where there is a tab, blanks are part of the names."""
    if "\t" in source.text and table.separator is None:
        table = read_table(source, "\t")
    if source.switch("header"):
        table = table[1:]
    if not table or (table.widths == 2).any():
        line = table.lines[first(table.widths == 2) or 0] if table else source.last_line
        raise source.error(line, f"expected a vertex, a relation and a vertex. Complete it{source.if_cut(line)}.")
    relations = dict.fromkeys(table.column(1))
    source.notes.append(f"Ignored the second column, which names the relation: {listed(relations) or 'none'}.")
    return _graph(source, table, table.shifted(2))


def list_format(source: Source, table: Table) -> str | None:
    """Whether a table is "adjlist" or "sif", where that is plain; None if it is more likely an edge list."""
    sample = table[:SAMPLE_ROWS]
    if has_arrows(source, sample):
        lists = split_at_arrows(source, sample)
        # Between commas, "Star Wars: IV" is more likely a name.
        if not table.separator or not set(lists.column(0)).isdisjoint(lists.shifted(1).cells()[0]):
            return "adjlist"
    if _heads_lists(table.row(0)):
        return "adjlist"
    if source.has_suffix("sif") and (sample.widths != 2).all():
        return "sif"
    if source.has_suffix("adjlist") or (_NETWORKX_BANNER.match(source.text) and "{" not in source.text):
        return "adjlist"
    _, headed = find_header(source, sample, names_the_ends)
    if headed or sample.width < 3:
        return None
    if _is_sif(source, sample[sample.widths > 1]):
        return "sif"
    if _is_adjacency_list(source, table):
        source.notes.append(
            "Each line was read as a vertex and its neighbours; if it is one edge, give --format source=1,target=2."
        )
        return "adjlist"
    return None


def _is_sif(source: Source, table: Table) -> bool:
    """Whether the second column holds a few words that are no vertices, between columns that are."""
    heads, relations, tails = (Column(at, "", table.column(at)) for at in range(3))
    if table.widths.min() < 3 or any(map(is_number, relations.values)) or heads.overlap(relations):
        return False
    if set(map(column_name, relations.values)) <= _RELATIONS:
        return True
    if relations.overlap(tails) or (tails.is_numeric and not heads.is_numeric):
        return False
    if not heads.overlap(tails) and len(relations.values) < len(tails.values) and not tails.is_numeric:
        readings = {"a relation between its neighbours": "sif", "the other end of each edge": "source=1,target=2"}
        raise source.doubt(table.lines[0], "the second column", readings)
    return heads.overlap(tails) > 0


def _is_adjacency_list(source: Source, table: Table) -> bool:
    """Whether each line starts with a vertex of its own, and the cells after the second are vertices too."""
    sample = table[:SAMPLE_ROWS]
    if len(set(sample.column(0))) < len(sample) or len(table) < 2:
        return False
    heads, later = set(table.column(0)), set(sample.shifted(2).cells()[0]) - {""}
    if not any(map(is_number, later)):
        seconds = set(filter(None, sample.column(1)))
        if table.separator and not all(map(is_number, heads)):
            linked = not heads.isdisjoint(seconds | later)
            return linked and (not later.isdisjoint(heads | seconds) or len(set(sample.widths.tolist())) > 2)
        # Between blanks, the words of "New York Rome" recur as well.
        return later | seconds <= heads
    if not later <= heads or not heads.issuperset(filter(None, sample.column(1))):
        return False
    if any(len(set(row)) < len(row) for row in sample[sample.widths > 2]) and len(set(sample.widths.tolist())) < 4:
        return False
    # Weights may pass for vertices, but hardly so that every edge is listed from both its ends.
    arcs = {(row[0], other) for row in table for other in row[1:]}
    mutual = len(table) > 3 and all((v, u) in arcs for u, v in arcs)
    return mutual or (len(set(table.widths.tolist())) > 2 and table.width > 3) or bool((table.widths[:-1] == 1).any())


def _heads_lists(row: list[str]) -> bool:
    return len(row) == 2 and column_name(row[1]) in _NEIGHBOURS


def has_arrows(source: Source, table: Table) -> bool:
    if not any(sign in "".join(table.row(0)) for sign in ":>"):
        return False
    texts = map(source.line, table.lines[:SAMPLE_ROWS])
    return all(len(_ARROW.findall(text)) == 1 and "{" not in _ARROW.split(text)[0] for text in texts)


def split_at_arrows(source: Source, table: Table) -> Table:
    rows = [_ARROW.split(source.line(line), maxsplit=1) for line in table.lines]
    return _unpacked(Table.of([[head.strip(" \t'\""), *rest] for head, *rest in rows], table.lines))


def _unpacked(table: Table) -> Table:
    """Each row with the list in its second cell, such as "b, c" or "['b', 'c']", spread out."""
    heads = set(table.column(0))
    rows = [[row[0], *(name for cell in row[1:] for name in split_list(cell, heads))] for row in table]
    return Table.of(rows, table.lines)


def split_list(cell: str, known: set[str]) -> list[str]:
    """The names in a cell. Blanks part them only where nothing else does, and the whole is not ``known``."""
    cell = cell.strip().rstrip(",;").strip("[]{}() ")
    parts = re.split("[,;|]", cell) if cell in known or re.search("[,;|'\"]", cell) else cell.split()
    return [name for part in parts if (name := part.strip(" \t'\""))]


def _graph(source: Source, table: Table, neighbours: Table) -> Graph:
    heads, (cells, lines) = table.column(0), neighbours.cells()
    if "" in heads:
        raise source.error(table.lines[heads.index("")], "the line does not start with a vertex. Add it.")
    owners = np.repeat(np.array(heads, object), neighbours.widths)
    given = np.array(cells, object).astype(bool)
    edges = np.column_stack((owners, np.array(cells, object)))[given]
    # Each head is listed first as a loop, which numbers it and keeps it even without neighbours.
    labels, pairs = number_labels([*np.repeat(np.array(heads, object), 2), *edges.ravel()])
    if table.widths[0] == 1 and not is_number(heads[0]) and heads[0] not in cells:
        source.notes.append(f"{quoted(heads[0])} was read as a vertex; if it is a title, give --format header=yes.")
    source.notes.extend(look_alike(labels, "Labels"))
    return file_graph(source, labels, pairs[len(heads) :], None, lines[given], listings=2)
