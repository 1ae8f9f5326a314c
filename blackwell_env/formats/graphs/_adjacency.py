"""Adjacency matrices, with or without names. One whose rows and columns name different things is bipartite."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.formats.graphs._edges import file_graph, two_sides
from blackwell_env.formats.problems import Attributes, Graph
from blackwell_env.formats.tables._grid import Grid, find_grid, split_names
from blackwell_env.formats.tables._records import told_apart
from blackwell_env.formats.text._numbers import is_generic, is_number, is_running, is_word, numbered
from blackwell_env.formats.text._source import Source, listed
from blackwell_env.formats.text._table import Table


def read_adjacency(source: Source, table: Table) -> Graph:
    grid = find_grid(source, table) or find_grid(source, table, square=False)
    if grid is None and source.switch("bipartite"):
        grid = split_names(
            source, table, header=bool(source.switch("header")), rownames=bool(source.switch("rownames"))
        )
    if grid is None or not grid.body:
        raise source.error(
            table.lines[0],
            "expected a square matrix of numbers, or one with names above and beside it. Correct it, or give "
            "--format adjacency,bipartite if its rows and columns are the two sides of a graph.",
        )
    grid.note_names(table)
    values = np.nan_to_num(grid.values)
    rows, columns = np.nonzero(values)
    labels, places, attributes = _vertices(source, grid, values)
    pairs = np.column_stack((places[rows], places[len(values) :][columns]))
    if len(labels) == len(values) and grid.is_square and not _is_symmetric(values) and not _is_triangular(values):
        source.notes.append("The matrix is not symmetric; the directions were dropped.")
    return file_graph(source, labels, pairs, values[rows, columns], grid.body.lines[rows], attributes, listings=2)


def is_adjacency(source: Source, table: Table) -> bool:
    """Whether a table is plainly a graph's matrix, and not a few edges that happen to make a square."""
    grid = find_grid(source, table)
    # pandas numbers the rows and the columns of three weighted edges as it does those of a matrix.
    named = grid and grid.names_match and (grid.width > 3 or not is_running(grid.columns) or grid.columns[0] == "1")
    if grid and (named or _looks_like_a_graph(grid)):
        return True
    if grid and grid.width == 3 and not grid.columns and not grid.glance.diagonal().any():
        raise source.doubt(table.lines[0], "the three rows", {"a matrix": "adjacency", "three edges": "edgelist"})
    if 2 < len(table) < 1000 and table.widths.min() > 2 and not grid and set(table.cells()[0]) == {"0", "1"}:
        readings = {"a matrix between two sides": "adjacency,bipartite", "edges between 0 and 1": "edgelist"}
        raise source.doubt(table.lines[0], "the rows of 0s and 1s", readings)
    grid = find_grid(source, table, square=False) if table.width > 3 else None
    if grid is None or grid.width < 3 or not grid.body.width or len(set(grid.rows)) < len(grid.rows):
        return False
    # Numbered rows are a data frame's index, unless the columns are numbered vertices too.
    numbered_vertices = all(map(is_number, grid.columns)) and (grid.width > 4 or not is_running(grid.columns))
    if not numbered_vertices and not any(map(is_word, grid.rows)):
        return False
    # A cross table of edges names some vertices on both sides.
    return not set(grid.rows).isdisjoint(grid.columns) or _is_binary(grid.glance)


def _looks_like_a_graph(grid: Grid) -> bool:
    if grid.width < 3 or (not grid.columns and grid.body.widths.min() < grid.width):
        return False
    values = grid.glance
    hollow, symmetric = not values.diagonal().any(), _is_symmetric(values)
    if grid.width == 3:
        return _is_binary(values) or (hollow and (symmetric or _is_triangular(values)))
    return _is_binary(values) or hollow or symmetric


def _is_binary(values: Array) -> bool:
    return bool(np.isin(values, (0, 1)).all())


def _is_symmetric(values: Array) -> bool:
    return np.array_equal(values, values.T)


def _is_triangular(values: Array) -> bool:
    return not np.tril(values, -1).any() or not np.triu(values, 1).any()


def _vertices(source: Source, grid: Grid, values: Array) -> tuple[tuple[str, ...], np.ndarray, Attributes]:
    """The labels, the vertex of each row and then of each column, and the vertices' attributes."""
    bipartite = source.switch("bipartite")
    if not bipartite and grid.is_square and _same_things(grid, values, bipartite):
        return told_apart(source, grid.names or numbered(grid.width)), np.tile(np.arange(grid.width), 2), {}
    rows = told_apart(source, grid.rows or numbered(len(values)))
    columns = told_apart(source, grid.columns or numbered(grid.width))
    if bipartite or set(rows).isdisjoint(columns):
        if not bipartite:
            source.notes.append("The rows and the columns have different names, so they are the two sides of a graph.")
        return two_sides(rows, columns)
    if rows == columns[: len(rows)]:
        source.notes.append(f"The matrix has {len(rows):,} rows for {len(columns):,} columns; it may be truncated.")
    elif unpaired := sorted(set(rows) ^ set(columns)):
        source.notes.append(f"These vertices have a row or a column, but not both: {listed(unpaired)}.")
    place = {name: at for at, name in enumerate(dict.fromkeys(rows + columns))}
    return tuple(place), np.array([place[name] for name in rows + columns]), {}


def _same_things(grid: Grid, values: Array, bipartite: bool | None) -> bool:
    """Whether the i-th row and the i-th column of a square are one vertex."""
    if not grid.rows or not grid.columns or grid.names_match:
        return True
    if not set(grid.rows).isdisjoint(grid.columns):
        return False
    made_up = is_generic(grid.rows) or is_generic(grid.columns)
    return bipartite is False or made_up or (_is_symmetric(values) and not values.diagonal().any())
