"""Graph formats whose header counts the vertices and edges: DIMACS, PACE, Gset and Matrix Market."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env._arrays import Indices
from blackwell_env.formats._edges import Attributes, Value, file_graph
from blackwell_env.formats._numbers import all_numbers, first, header_count, integers, is_number, reals
from blackwell_env.formats._source import MAX_BYTES, Source, quoted
from blackwell_env.formats._table import MARKERS, Table, numbers_in, numeric_table
from blackwell_env.formats.problems import Graph

PROBLEM_LINE = re.compile(r"^[^\S\n]*p[^\S\n]+([a-z][\w-]*)[^\S\n]+\d+[^\S\n]+\d+(?!\S)", re.MULTILINE | re.IGNORECASE)
EDGE_LINE = re.compile(r"^[^\S\n]*[ea][^\S\n]+\d", re.MULTILINE | re.IGNORECASE)
BANNER = re.compile(r"^[^\S\n]*[%#]{0,2}[^\S\n]?MatrixMarket[^\S\n]+(matrix\b.*)", re.MULTILINE | re.IGNORECASE)
_NOT_GRAPHS = ("cnf", "wcnf", "hs", "htd", "min", "ocr")


def read_dimacs(source: Source) -> Graph:
    """DIMACS ("p edge N M", then "e U V") and PACE, which leaves out the "e"."""
    start = PROBLEM_LINE.search(source.text)
    if start is None:
        raise source.error(1, 'found no line "p edge VERTICES EDGES". Add it, or check the format.')
    line = source.line_at(start.start())
    if start[1].lower() in _NOT_GRAPHS:
        raise source.error(line, f'"p {start[1]}" is not a plain graph. Give a file that starts with "p edge".')
    vertices, edges = _sizes(source, start[0].split()[2:], line)
    edge_rows, vertex_rows = _dimacs_rows(source, line)
    return _listed_graph(source, edge_rows, vertices, edges, vertex_rows)


def read_gset(source: Source, table: Table) -> Graph:
    """The header "N M", then M rows "U V WEIGHT" or "U V"."""
    table = numeric_table(source, table)
    if len(table.rows[0]) != 2:
        raise source.error(table.lines[0], 'expected the header "VERTICES EDGES". Correct it, or check the format.')
    return _listed_graph(source, table.after(1), *_sizes(source, table.rows[0], table.lines[0]))


def read_matrix_market(source: Source, table: Table) -> Graph:
    """A square matrix, as the graph that has it for its adjacency matrix."""
    banner = BANNER.search(source.text)
    words = banner[1].lower().split() if banner else []
    line = source.line_at(banner.start()) if banner else 0
    if unfit := {"complex", "skew-symmetric", "hermitian"}.intersection(words):
        raise source.error(line, f"a {min(unfit)} matrix is not an undirected graph. Give a real or pattern matrix.")
    table = numeric_table(source, table.after(1) if table.lines[0] == line and len(table.rows) > 1 else table)
    header, line, body = table.rows[0], table.lines[0], table.after(1)
    if len(header) != (2 if "array" in words else 3):
        raise source.error(line, 'expected the sizes "ROWS COLUMNS ENTRIES" (no ENTRIES for an array). Correct them.')
    vertices = header_count(source, header[0], line, "vertices")
    if header_count(source, header[1], line, "columns") != vertices:
        raise source.error(line, f"the matrix is {header[0]} by {header[1]}. A graph needs a square one.")
    if "array" in words:
        return _dense_graph(source, body, vertices, "symmetric" in words)
    return _listed_graph(source, body, *_sizes(source, header[1:], line))


def numbered(count: int, base: int = 1) -> tuple[str, ...]:
    return tuple(map(str, range(base, base + count)))


def _sizes(source: Source, cells: list[str], line: int) -> tuple[int, int]:
    return (
        header_count(source, cells[0], line, "vertices"),
        header_count(source, cells[1], line, "edges", least=0, most=MAX_BYTES),
    )


def _dimacs_rows(source: Source, header: int) -> tuple[Table, Table]:
    """The rows of edges and the rows of vertex weights, without their letters."""
    edges, vertices = Table([], [], None, []), Table([], [], None, [])
    skipped = []
    for number, line in enumerate(source.lines, 1):
        row = line.split()
        if not row or number == header or row[0] in ("c", "C") or row[0].startswith(MARKERS):
            continue
        letter = row[0].lower()
        if letter.isdigit() or (letter in ("e", "a", "n") and all_numbers(row[1:2])):
            table = vertices if letter == "n" else edges
            table.lines.append(number)
            table.rows.append(row if letter.isdigit() else row[1:])
        elif letter == "p" and number > header:
            raise source.error(number, "a second problem line. Keep one graph in each file.")
        else:
            # Safe, because a damaged edge that is skipped here fails the count.
            skipped.append(number)
    source.note_skipped(skipped, "neither an edge nor a comment")
    return edges, vertices


def _listed_graph(source: Source, body: Table, vertices: int, edges: int, vertex_rows: Table | None = None) -> Graph:
    if len(body.rows) < edges:
        raise source.truncated(len(body.rows), edges, "edges")
    width = 3 if any(len(row) > 2 and is_number(row[2]) for row in body.rows) else 2
    rows = _rows_of_width(source, body, width, "two vertices and a weight" if width == 3 else "two vertices")
    ids = np.column_stack([integers(source, [row[at] for row in rows], body.lines, "vertex") for at in (0, 1)])
    weights = reals(source, [row[2] for row in rows], body.lines, "edge's weight") if width == 3 else None
    labels, pairs = _positions(source, ids, body.lines, vertices)
    attributes = _vertex_weights(source, vertex_rows, labels) if vertex_rows and vertex_rows.rows else None
    graph = file_graph(source, labels, pairs, weights, body.lines, attributes)
    # A header may count the lines, or the distinct edges of a file that lists them twice.
    if edges not in (len(rows), len(graph.edges), len(graph.edges) + source.self_loops):
        raise source.error(
            body.lines[edges], f"the header announces {edges:,} edges and the file has {len(rows):,}. Correct either."
        )
    return graph


def _rows_of_width(source: Source, table: Table, width: int, content: str) -> list[list[str]]:
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) != width and len(numbers_in(row)) != width:
            text = quoted(source.lines[line - 1].strip())
            raise source.error(line, f"expected {content}, and found {text}. Correct it; the file may be truncated.")
    return table.rows


def _positions(source: Source, ids: Indices, lines: list[int], vertices: int) -> tuple[tuple[str, ...], Indices]:
    """Labels, and ids as positions, whether the ids start at 0, start at 1 or have gaps."""
    base = 0 if (ids == 0).any() else 1
    beyond = ids >= vertices + base
    if (at := first(beyond[:, 0] | beyond[:, 1])) is None:
        if base == 0:
            source.notes.append("The vertices are numbered from 0.")
        return numbered(vertices, base), ids - base
    distinct, pairs = np.unique(ids, return_inverse=True)
    # One stray id is more likely a slip than a way of numbering.
    if len(distinct) == vertices and len(np.unique(ids[beyond])) > 1:
        source.notes.append("The vertex numbers have gaps; they were kept as labels.")
        return tuple(map(str, distinct.tolist())), pairs.reshape(-1, 2)
    raise source.error(
        lines[at],
        f"vertex {ids[at].max()} is outside the header's range, {base} to {vertices + base - 1}. "
        "Correct the edge or the header.",
    )


def _vertex_weights(source: Source, table: Table, labels: tuple[str, ...]) -> Attributes:
    _rows_of_width(source, table, 2, "a vertex and its weight")
    weights: dict[str, Value] = dict.fromkeys(labels)
    values = reals(source, table.column(1), table.lines, "vertex's weight").tolist()
    for line, label, value in zip(table.lines, table.column(0), values, strict=True):
        if label not in weights:
            raise source.error(line, f"there is no vertex {quoted(label)}. Correct the line or the header.")
        weights[label] = value
    return {"weight": tuple(weights.values())}


def _dense_graph(source: Source, body: Table, vertices: int, symmetric: bool) -> Graph:
    cells, lines = body.cells()
    source.expect(lines, vertices * (vertices + 1) // 2 if symmetric else vertices**2, "entries")
    values = reals(source, cells, lines, "entry")
    # Entries come column by column; transposing changes nothing in an undirected graph.
    ends = np.triu_indices(vertices) if symmetric else np.divmod(np.arange(len(cells)), vertices)
    kept = np.flatnonzero(values)
    return file_graph(source, numbered(vertices), np.column_stack(ends)[kept], values[kept], [lines[at] for at in kept])
