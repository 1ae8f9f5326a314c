"""Graph formats whose header counts the vertices and edges: DIMACS, PACE, Gset and Matrix Market."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env._base.arrays import Indices, first
from blackwell_env.formats.graphs._edges import file_graph
from blackwell_env.formats.problems import Attributes, Graph, Value
from blackwell_env.formats.text._numbers import header_count, integers, is_number, numbered, reals
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._split import read_table
from blackwell_env.formats.text._table import MARKERS, Table, numbers_in, numeric_table
from blackwell_env.formats.text._unpack import MAX_BYTES

PROBLEM_LINE = re.compile(r"^[^\S\n]*p[^\S\n]+([a-z][\w-]*)[^\S\n]+\d+[^\S\n]+\d+(?!\S)", re.MULTILINE | re.IGNORECASE)
EDGE_LINE = re.compile(r"^[^\S\n]*[ea][^\S\n]+\d", re.MULTILINE | re.IGNORECASE)
BANNER = re.compile(r"^[^\S\n]*[%#]{0,2}[^\S\n]?MatrixMarket[^\S\n]+(matrix\b.*)", re.MULTILINE | re.IGNORECASE)
_SIZES_COMMENT = re.compile(r"^ *%+ *((\d+)[ \t]+\2[ \t]+\d+) *$", re.MULTILINE)
_NOT_GRAPHS = ("cnf", "wcnf", "hs", "htd", "min", "ocr")
_EDGE, _VERTEX, _PROBLEM, _COMMENT = 1, 2, 3, 4
_LETTERS = {"e": _EDGE, "a": _EDGE, "n": _VERTEX, "p": _PROBLEM, "c": _COMMENT}
_ROLES = _LETTERS | {letter.upper(): role for letter, role in _LETTERS.items()}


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
    if len(table.row(0)) != 2:
        raise source.error(table.lines[0], 'expected the header "VERTICES EDGES". Correct it, or check the format.')
    return _listed_graph(source, table[1:], *_sizes(source, table.row(0), table.lines[0]))


def read_matrix_market(source: Source, table: Table) -> Graph:
    """A square matrix, as the graph that has it for its adjacency matrix."""
    banner = BANNER.search(source.text)
    words = banner[1].lower().split() if banner else []
    line = source.line_at(banner.start()) if banner else 0
    if unfit := {"complex", "skew-symmetric", "hermitian"}.intersection(words):
        raise source.error(line, f"a {min(unfit)} matrix is not an undirected graph. Give a real or pattern matrix.")
    table = numeric_table(source, table[1:] if table.lines[0] == line and len(table) > 1 else table)
    header, line, body = table.row(0), table.lines[0], table[1:]
    if "array" not in words and (sizes := _commented_sizes(source, table)):
        header, body = sizes, table
        source.notes.append("The sizes were read from the comment above the entries.")
    if len(header) != (2 if "array" in words else 3):
        raise source.error(line, 'expected the sizes "ROWS COLUMNS ENTRIES" (no ENTRIES for an array). Correct them.')
    vertices = header_count(source, header[0], line, "vertices")
    if header_count(source, header[1], line, "columns") != vertices:
        raise source.error(line, f"the matrix is {header[0]} by {header[1]}. A graph needs a square one.")
    if "array" in words:
        return _dense_graph(source, body, vertices, "symmetric" in words)
    return _listed_graph(source, body, *_sizes(source, header[1:], line))


def _commented_sizes(source: Source, table: Table) -> list[str] | None:
    """The sizes, where they stand in a comment, as in some of the Network Repository's files."""
    comment = _SIZES_COMMENT.search(source.text, 0, 100_000)
    sizes = comment[1].split() if comment else None
    if sizes is None or table.row(0) == sizes:
        return None
    return None if table.widths[0] == 3 and sizes[2] != str(len(table)) else sizes


def _sizes(source: Source, cells: list[str], line: int) -> tuple[int, int]:
    return (
        header_count(source, cells[0], line, "vertices"),
        header_count(source, cells[1], line, "edges", least=0, most=MAX_BYTES),
    )


def _dimacs_rows(source: Source, header: int) -> tuple[Table, Table]:
    """The rows of edges and the rows of vertex weights, without their letters."""
    table = read_table(source.scratch(), " ").without([header])
    letters, seconds = table.block((0, 1)).T
    bare = np.fromiter(map(str.isdigit, letters), bool, len(table))
    numeric = np.fromiter(map(str.isdigit, seconds), bool, len(table))
    numeric[~numeric] = list(map(is_number, seconds[~numeric]))
    roles = np.fromiter((_ROLES.get(letter, 0) for letter in letters), np.int8, len(table))
    edges, vertices = bare | ((roles == _EDGE) & numeric), (roles == _VERTEX) & numeric
    if (at := first((roles == _PROBLEM) & (table.lines > header))) is not None:
        raise source.error(table.lines[at], "a second problem line. Keep one graph in each file.")
    # Safe, because a damaged edge that is skipped here fails the count.
    others = table[~edges & ~vertices & (roles != _COMMENT)]
    skipped = [line for line, row in zip(others.lines, others, strict=True) if not row[0].startswith(MARKERS)]
    source.note_skipped(skipped, "neither an edge nor a comment")
    table = table.shifted(np.where(bare, 0, 1))
    return table[edges], table[vertices]


def _listed_graph(source: Source, body: Table, vertices: int, edges: int, vertex_rows: Table | None = None) -> Graph:
    if len(body) < edges:
        raise source.truncated(len(body), edges, "edges")
    weighted = any(map(is_number, body[body.widths > 2].column(2)))
    _require_width(source, body, 2 + weighted, "two vertices and a weight" if weighted else "two vertices")
    ids = np.column_stack([integers(source, body.column(at), body.lines, "vertex") for at in (0, 1)])
    weights = reals(source, body.column(2), body.lines, "edge's weight") if weighted else None
    labels, pairs = _positions(source, ids, body.lines, vertices)
    attributes = _vertex_weights(source, vertex_rows, labels) if vertex_rows else None
    graph = file_graph(source, labels, pairs, weights, body.lines, attributes)
    # A header may count the lines, or the distinct edges of a file that lists them twice.
    if edges not in (len(body), len(graph.edges), len(graph.edges) + source.report.self_loops):
        raise source.error(
            body.lines[edges], f"the header announces {edges:,} edges and the file has {len(body):,}. Correct either."
        )
    return graph


def _require_width(source: Source, table: Table, width: int, content: str) -> None:
    odd = table[table.widths != width]
    for line, row in zip(odd.lines, odd, strict=True):
        if len(numbers_in(row)) != width:
            text = quoted(source.line(line).strip())
            raise source.error(line, f"expected {content}, and found {text}. Correct it{source.if_cut(line)}.")


def _positions(source: Source, ids: Indices, lines: Indices, vertices: int) -> tuple[tuple[str, ...], Indices]:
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
    _require_width(source, table, 2, "a vertex and its weight")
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
    return file_graph(source, numbered(vertices), np.column_stack(ends)[kept], values[kept], lines[kept])
