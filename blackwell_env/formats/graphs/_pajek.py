"""Pajek. networkx's reader takes *Edgeslist for weighted edges, and merges the vertices that share a label."""

from __future__ import annotations

import re

from blackwell_env.formats.graphs._networks import Element, network_graph
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.text._numbers import all_numbers, header_count, is_number, numbered, reals
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._split import split_words
from blackwell_env.formats.text._table import Table

START = re.compile(r"^[^\S\n]*\*vertices[^\S\n]+\d", re.MULTILINE | re.IGNORECASE)
_MOST_VERTICES = 1_500_000

Section = tuple[int, list[str], Table]
"""The line of a heading such as "*Edges", its words, and the rows below it."""


def read_pajek(source: Source) -> Graph:
    nodes: list[Element] = []
    edges: list[Element] = []
    left, directed = 0, False
    for line, heading, rows in _sections(source):
        name = heading[0].lower()
        directed |= name.startswith("*arc") and bool(rows)
        if name == "*vertices" and not nodes:
            nodes, left = _vertices(source, line, heading, rows)
        elif name in ("*edges", "*arcs"):
            edges += [_edge(source, number, row) for number, row in zip(rows.lines, rows, strict=True)]
        elif name in ("*edgeslist", "*arcslist"):
            lists = zip(rows.lines, rows, strict=True)
            edges += [Element(number, (row[0], other.lstrip("-"))) for number, row in lists for other in row[1:]]
        elif name == "*matrix":
            edges += _matrix(source, rows, len(nodes), left)
        elif name == "*network" and nodes:
            raise source.error(line, "a second network starts here. Keep one in each file.")
        elif name not in ("*network", "*vertices"):
            source.notes.append(f"Ignored the section {quoted(' '.join(heading))}.")
    return network_graph(source, nodes, edges, directed)


def _sections(source: Source) -> list[Section]:
    sections: list[tuple[int, list[str], dict[int, list[str]]]] = []
    for number, line in enumerate(source.lines, 1):
        row = split_words(line)
        if row and row[0].startswith("*"):
            sections.append((number, row, {}))
        elif row and sections and not row[0].startswith(("%", "#", "/*")):
            sections[-1][2][number] = row
    return [(line, heading, Table.of(list(rows.values()), list(rows))) for line, heading, rows in sections]


def _vertices(source: Source, line: int, heading: list[str], rows: Table) -> tuple[list[Element], int]:
    """The vertices, which need not be listed, and how many are on the first side of a two-mode network."""
    count = header_count(source, (*heading, "")[1], line, "vertices", most=_MOST_VERTICES)
    left = header_count(source, heading[2], line, "vertices", most=count) if all_numbers(heading[2:3]) else 0
    nodes = [_vertex(number, row) for number, row in zip(rows.lines, rows, strict=True)]
    if len(nodes) > count:
        source.expect(rows.lines, count, "vertices")
    if len(nodes) < count:
        if rows and rows.lines[-1] == source.last_line:
            raise source.truncated(len(nodes), count, "vertices")
        listed = {node.ids[0]: node for node in nodes}
        nodes = [listed.pop(name, Element(line, (name,))) for name in numbered(count)] + list(listed.values())
    for at, node in enumerate(nodes if left else ()):
        node.texts["side"] = "left" if at < left else "right"
    return nodes, left


def _vertex(line: int, row: list[str]) -> Element:
    """From "ID LABEL X Y [Z] [SHAPE] KEY VALUE ..."."""
    node = Element(line, (row[0],), {"label": row[1]} if len(row) > 1 else {})
    rest = row[2:]
    while rest and is_number(rest[0]):
        rest = rest[1:]
    node.texts |= dict(zip(rest[len(rest) % 2 :: 2], rest[len(rest) % 2 + 1 :: 2], strict=True))
    return node


def _edge(source: Source, line: int, row: list[str]) -> Element:
    if len(row) < 2:
        raise source.error(line, f"expected the two ends of an edge. Complete the line{source.if_cut(line)}.")
    return Element(line, (row[0], row[1]), {"weight": row[2]} if all_numbers(row[2:3]) else {})


def _matrix(source: Source, rows: Table, count: int, left: int) -> list[Element]:
    width = count - left
    cells, lines = rows.cells()
    source.expect(lines, (left or count) * width, "entries")
    return [
        Element(lines[at], (str(at // width + 1), str(at % width + left + 1)), {"weight": cells[at]})
        for at in reals(source, cells, lines, "entry").nonzero()[0]
    ]
