"""Tables of distances: a matrix, half of one, or a row for each pair of cities."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env._base.arrays import Array, Indices, first
from blackwell_env.formats.cities._rules import MOST_CITIES
from blackwell_env.formats.graphs._edge_columns import choose_columns, edge_records
from blackwell_env.formats.graphs._edges import number_labels
from blackwell_env.formats.problems import Cities
from blackwell_env.formats.tables._grid import Grid, find_grid
from blackwell_env.formats.tables._records import told_apart
from blackwell_env.formats.text._numbers import all_numbers, is_running, is_word, numbered, reals
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table


def distance_grid(source: Source, table: Table) -> Grid | None:
    """The table as a matrix of distances. Two or three points in as many dimensions make a square too."""
    grid = find_grid(source, table)
    if grid is None or "source" in source.settings:
        return None
    if grid.names_match or grid.width > 3 or _is_chart(grid):
        return grid
    values = grid.glance
    mirrored = (values == values.T) | (values == 0) | (values.T == 0)
    return grid if not values.diagonal().any() and mirrored.all() else None


def _is_chart(grid: Grid) -> bool:
    """Whether it is a road atlas's triangle, which has no row for its first city and no column for its last."""
    return len(grid.rows) > 1 and (grid.rows[1:] == grid.columns[:-1] or grid.rows[:-1] == grid.columns[1:])


def lists_all_pairs(table: Table) -> bool:
    """Whether the rows are two cities and a number: with words for cities, or with a row for each pair of numbers."""
    last = table.row(-1)
    if list(map(is_word, last[-3:])) == [True, True, False]:
        return True
    pairs = {frozenset(pair) for pair in table[table.widths == 3].block((0, 1)).tolist() if all_numbers(pair)}
    cities = {city for pair in pairs for city in pair}
    complete = sum(len(pair) == 2 for pair in pairs) == math.comb(len(cities), 2) > 1
    return complete and not is_running(table.column(0))


def read_distances(source: Source, table: Table) -> Cities:
    grid = distance_grid(source, table)
    if grid is None:
        return _from_pairs(source, table)
    grid.note_names(table)
    labels, distances = told_apart(source, grid.names or numbered(grid.width)), grid.values.copy()
    lines = grid.body.lines
    if _is_chart(grid) and not grid.names_match:
        upper = grid.rows[1:] == grid.columns[:-1]
        labels = told_apart(source, [grid.rows[0], *grid.columns] if upper else [grid.columns[0], *grid.rows])
        margins = ((0, 1), (1, 0)) if upper else ((1, 0), (0, 1))
        distances, lines = np.pad(distances, margins, constant_values=np.nan), np.pad(lines, margins[0])
    # Half a matrix may be filled up with zeros.
    for half in (np.triu_indices(len(labels), 1), np.tril_indices(len(labels), -1)):
        if not np.nan_to_num(distances[half]).any() and np.nan_to_num(distances.T[half]).any():
            distances[half] = np.nan
    return _cities(source, labels, distances, np.broadcast_to(lines[:, None], distances.shape))


def _from_pairs(source: Source, table: Table) -> Cities:
    records = edge_records(source, table)
    columns, body = choose_columns(records, weighted=True), records.body
    records.require_width("pair of cities")
    if columns.weight is None:
        raise source.error(
            body.lines[0],
            "expected a square matrix of distances, or rows of two cities and their distance. Name its column with "
            "--format weight=COLUMN. A graph without distances is for vertex-cover, max-cut or cover-vs-cut.",
        )
    labels, pairs = number_labels(body.block(columns[:2]).ravel().tolist())
    source.require_room(len(labels), MOST_CITIES, "cities")
    given = reals(source, body.column(columns.weight), body.lines, "distance")
    distances, lines = np.full((len(labels),) * 2, np.nan), np.zeros((len(labels),) * 2, np.int64)
    distances[tuple(pairs.T)], lines[tuple(pairs.T)] = given, body.lines
    if (at := first(distances[tuple(pairs.T)] != given)) is not None:
        raise source.error(body.lines[at], "this pair of cities is listed again with another distance. Keep one.")
    return _cities(source, labels, distances, lines)


def _cities(source: Source, labels: tuple[str, ...], distances: Array, lines: Indices) -> Cities:
    """Cities from distances with nan where none is given. ``lines`` locates each entry."""
    if (np.nan_to_num(distances.diagonal()) != 0).any():
        source.notes.append("Ignored the distance from each city to itself, which is not 0.")
    np.fill_diagonal(distances, 0)
    distances = np.where(np.isnan(distances), distances.T, distances)
    uneven = ~np.isclose(distances, distances.T, rtol=1e-9, atol=0)
    faults = (
        (np.isnan(distances), "is missing. A tour needs every pair; a graph is for vertex-cover or max-cut"),
        (distances < 0, "is negative. It must be 0 or more; a table of losses is for matrix or regret"),
        (
            uneven & (not source.switch("symmetrize")),
            "differs from the way back. Give a symmetric matrix, or --format symmetrize for the mean of the two",
        ),
    )
    for faulty, cause in faults:
        if faulty.any():
            u, v = np.argwhere(faulty)[0]
            raise source.error(lines[u, v], f"the distance from {quoted(labels[u])} to {quoted(labels[v])} {cause}.")
    if (together := np.argwhere(np.triu(distances == 0, 1))).size:
        u, v = together[0]
        source.notes.append(f"Some cities, such as {quoted(labels[u])} and {quoted(labels[v])}, are at distance 0.")
    return Cities(labels, distances / 2 + distances.T / 2)
