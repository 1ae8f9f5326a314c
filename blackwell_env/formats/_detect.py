"""Which format a file is in, judged by its content and by the kind of problem that is wanted."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.formats import _values
from blackwell_env.formats._counts import find_counts
from blackwell_env.formats._models import model_format
from blackwell_env.formats._unread import refuse_binary, refuse_text
from blackwell_env.formats.cities import _tsplib
from blackwell_env.formats.cities._coordinates import coordinate_columns
from blackwell_env.formats.cities._distances import distance_grid, lists_all_pairs
from blackwell_env.formats.finite import _gambit
from blackwell_env.formats.finite._tables import is_finite_game
from blackwell_env.formats.graphs import _counted, _gexf, _gml, _graphml, _pajek, _two_lists
from blackwell_env.formats.graphs._adjacency import is_adjacency
from blackwell_env.formats.graphs._edge_columns import edge_columns
from blackwell_env.formats.graphs._edge_list import KONECT_BANNER
from blackwell_env.formats.graphs._edges import WEIGHTS
from blackwell_env.formats.graphs._graph6 import is_graph6
from blackwell_env.formats.graphs._neighbours import list_format
from blackwell_env.formats.knapsacks._columns import names_both
from blackwell_env.formats.knapsacks._lists import has_keys
from blackwell_env.formats.sets._tables import names_sets
from blackwell_env.formats.tables._grid import find_grid
from blackwell_env.formats.text._numbers import all_numbers, is_word
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import MOST_TITLE_ROWS, Table, column_name, find_column

# Long enough for any block of comments, and short enough to keep detection quick.
_HEAD = 200_000
# The signatures, in the order in which they are tried: those that start a file, and those that may follow a title.
_STARTS = {"gexf": _gexf.START, "graphml": _graphml.START, "json": _values.JSON_START, "konect": KONECT_BANNER}
_MARKS = {
    "mtx": _counted.BANNER,
    "gml": _gml.START,
    "tsplib": _tsplib.START,
    "pajek": _pajek.START,
    "gdf": _two_lists.GDF_START,
    "nfg": _gambit.START,
}
_PLAIN_ENDS = re.compile("source|from|origin|src")


def marked_format(source: Source) -> str | None:
    """The format of a file that carries a signature."""
    if source.data.startswith(b"\x93NUMPY"):
        return "npy"
    if source.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "npz"
    refuse_binary(source)
    head = source.text[:_HEAD]
    refuse_text(source, head)
    if model := model_format(source, head):
        return model
    if is_graph6(source):
        return "graph6"
    for name, signature in (_STARTS | _MARKS).items():
        if signature.match(head) if name in _STARTS else signature.search(head):
            return name
    if problem := _counted.PROBLEM_LINE.search(head):
        lettered = _counted.EDGE_LINE.search(head) or problem[1].lower() in ("edge", "edges", "col", "clq", "sp")
        return "dimacs" if lettered else "pace"
    return "tgf" if _two_lists.is_tgf(source) else None


def table_format(source: Source, table: Table, kind: str | None, *, counted: bool) -> str:
    """The format of a table with no signature. Only if ``counted`` may its first numbers count what follows.

    A file that nearly fits a format with counts is given to that reader, whose error says what is wrong. To read it
    as an edge list instead would hide a truncation.
    """
    if named := _named_format(source, table, kind):
        return named
    counts = find_counts(source, table, kind) if counted and "header" not in source.settings else None
    if kind in ("payoffs", "cities"):
        other = counts.exact_format() if counts and not counts.uniform else None
        return other or ("matrix" if kind == "payoffs" else _cities_format(source, table))
    if kind in (None, "graph") and (square := _matrix_format(source, table, kind)):
        return square
    if counts and (exact := counts.exact_format()):
        return exact
    if kind in (None, "graph") and (lists := list_format(source, table)):
        return lists
    if counts and (nearest := counts.nearest_format()):
        return nearest
    return {"items": "knapsack", "set-system": "sets"}.get(kind or "", "edgelist")


def _named_format(source: Source, table: Table, kind: str | None) -> str | None:
    """The format that the user's settings or the names of the columns point to."""
    settings = source.settings.keys()
    if settings & {"lat", "lon", "x", "y"}:
        return "coordinates"
    if settings & {"source", "target"}:
        return "distances" if kind == "cities" else "edgelist"
    if settings & {"set", "element", "sets"}:
        return "sets"
    if settings & {"value", "capacity"} or has_keys(source, table):
        return "knapsack"
    top = list(table[: min(table.title_rows(), MOST_TITLE_ROWS)])
    plain_edges = any(map(_names_plain_ends, top))
    if not plain_edges and kind != "payoffs" and any(_names_places(source, row, table, kind) for row in top):
        return "coordinates"
    if kind is None and any(names_both(row) and "item" in map(column_name, row) for row in top):
        return "knapsack"
    if kind in (None, "set-system") and any(map(names_sets, top)):
        return "sets"
    # "V1, V2" and "s1, s2" name the ends of an edge only in a graph, and only if they are not a matrix's columns.
    if plain_edges or (kind in (None, "graph") and any(map(edge_columns, top)) and not is_adjacency(source, table)):
        if kind == "cities":
            return "distances"
        return None if kind == "payoffs" and not plain_edges else "edgelist"
    return None


def _names_plain_ends(row: list[str]) -> bool:
    ends = edge_columns(row)
    return ends is not None and _PLAIN_ENDS.match(column_name(row[ends[0]])) is not None


def _names_places(source: Source, row: list[str], table: Table, kind: str | None) -> bool:
    """Whether a header names coordinates. A graph's ends, or a matrix's rows, may be called x and y too."""
    axes = coordinate_columns(row)
    if not axes or ("x" in axes and not any(map(all_numbers, table[-3:].block(axes.values()).tolist()))):
        return False
    grid = find_grid(source, table)
    if (grid and grid.names_match) or (kind == "graph" and edge_columns(row)):
        return False
    if "lat" in axes or kind == "cities":
        return True
    last = table.row(-1)
    decimals = any("." in cell.rstrip("0").rstrip(".") for cell in table[:100].block(axes.values()).ravel())
    return find_column(row, WEIGHTS) is None and (decimals or (is_word(last[0]) and 0 not in axes.values()))


def _cities_format(source: Source, table: Table) -> str:
    return "distances" if distance_grid(source, table) or lists_all_pairs(table) else "coordinates"


def _matrix_format(source: Source, table: Table, kind: str | None) -> str | None:
    """The format of a matrix. Where no game has asked for it, its numbers suggest one, and a note names the others."""
    adjacency = is_adjacency(source, table)
    if kind == "graph":
        return "adjacency" if adjacency else None
    grid = find_grid(source, table) if adjacency else None
    if is_finite_game(source, table) and (grid is not None or not adjacency):
        return "matrix"
    if not adjacency:
        return None
    source.notes.append("A matrix is read for the game that asks for it; in inspect, name one with --game.")
    return "distances" if grid and _are_distances(grid.glance) else "adjacency"


def _are_distances(values: Array) -> bool:
    """Whether a matrix joins all pairs of four things or more, alike in both directions and not all equally."""
    apart = values[np.triu_indices(len(values), 1)]
    symmetric = np.array_equal(values, values.T) and not values.diagonal().any()
    return len(values) > 3 and symmetric and bool(0 < apart.min() < apart.max())
