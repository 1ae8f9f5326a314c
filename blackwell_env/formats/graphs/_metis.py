"""METIS graphs: a header, then each vertex's neighbours on a line of their own."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env._base.arrays import Indices, first
from blackwell_env.formats.graphs._edges import file_graph
from blackwell_env.formats.problems import Attributes, Graph
from blackwell_env.formats.text._numbers import header_count, integers, numbered, reals
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import Table, numeric_table
from blackwell_env.formats.text._unpack import MAX_BYTES

_MAX_VERTEX_WEIGHTS = 100


def read_metis(source: Source, table: Table) -> Graph:
    table = numeric_table(source, table)
    header, line, body = table.row(0), table.lines[0], table[1:]
    names, weighted = _layout(source, header, line)
    vertices = header_count(source, header[0], line, "vertices")
    edges = header_count(source, header[1], line, "edges", least=0, most=MAX_BYTES)
    owners = _owners(source, body, line, vertices, blanks=not names)
    step = 1 + weighted
    degrees, odd = np.divmod(body.widths - len(names), step)
    if (at := first((degrees < 0) | (odd > 0))) is not None:
        cause = "a weight is missing. Complete the line, or correct the header's format code."
        raise source.error(body.lines[at], cause)
    cells, lines = body.shifted(len(names)).cells()
    lines = lines[::step]
    neighbours = integers(source, cells[::step], lines, "neighbour")
    weights = reals(source, cells[1::2], lines, "edge's weight") if weighted else None
    base = 0 if (neighbours == 0).any() else 1
    if (at := first(neighbours >= vertices + base)) is not None:
        raise source.error(
            lines[at], f"neighbour {neighbours[at]} is beyond the {vertices:,} vertices. Correct it or the header."
        )
    # Isolated vertices at the end are blank lines, which editors trim; but no edge may lead to them.
    listed = int(owners[-1]) + 1 if len(owners) else 0
    if listed < vertices and (names or (neighbours - base >= listed).any() or len(neighbours) < edges):
        raise source.truncated(listed, vertices, "vertices")
    pairs = np.column_stack([np.repeat(owners, degrees), neighbours - base])
    _check_both_ways(source, pairs, lines, vertices, base)
    attributes: Attributes = {
        name: tuple(reals(source, body.column(at), body.lines, f"vertex's {name}").tolist())
        for at, name in enumerate(names)
    }
    graph = file_graph(source, numbered(vertices, base), pairs, weights, lines, attributes, listings=2)
    distinct = len(graph.edges)
    if edges not in (distinct, distinct + source.report.self_loops, len(pairs) // 2, len(pairs)):
        remedy = "It may be truncated; correct it." if distinct < edges else "Correct either."
        raise source.error(line, f"the header announces {edges:,} edges and the file has {distinct:,}. {remedy}")
    return graph


def _layout(source: Source, header: list[str], line: int) -> tuple[list[str], bool]:
    """The names of the numbers that stand before a vertex's neighbours, and whether edges have weights."""
    code = header[2].zfill(3) if len(header) > 2 else "000"
    if not 2 <= len(header) <= 4 or not re.fullmatch("[01]{3}", code):
        raise source.error(line, 'expected the header "VERTICES EDGES [CODE [WEIGHTS]]". Correct it, or the format.')
    names = ["size"] if code[0] == "1" else []
    if code[1] == "1":
        count = header_count(source, (*header, "1")[3], line, "vertex weights", most=_MAX_VERTEX_WEIGHTS)
        names += ["weight", *(f"weight{at}" for at in range(2, count + 1))]
    return names, code[2] == "1"


def _owners(source: Source, body: Table, header: int, vertices: int, *, blanks: bool) -> Indices:
    """The vertex of each row. A blank line is a vertex with no neighbours, unless every vertex has a row."""
    owners = np.arange(len(body))
    if blanks and len(body) < vertices:
        is_blank = np.array([not line.strip(" \t,;") for line in source.lines[header:]], dtype=bool)
        owners += np.cumsum(is_blank)[body.lines - header - 1]
    if (at := first(owners >= vertices)) is not None:
        raise source.error(
            body.lines[at],
            f"there are more lines than the header's {vertices:,} vertices (a blank line is one). Correct either.",
        )
    return owners


def _check_both_ways(source: Source, pairs: Indices, lines: Indices, vertices: int, base: int) -> None:
    forward, backward = pairs @ (vertices, 1), pairs @ (1, vertices)
    if (at := first(~np.isin(backward, forward))) is not None:
        u, v = pairs[at] + base
        raise source.error(
            lines[at],
            f"vertex {u} lists {v}, but {v} does not list {u}. METIS lists each edge at both ends; "
            "look for a truncated, missing or extra line.",
        )
