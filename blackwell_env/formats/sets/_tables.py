"""Set systems as tables: a row for each set or each of its members, or a matrix of 0s and 1s."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from blackwell_env._base.arrays import first
from blackwell_env.formats.graphs._neighbours import has_arrows, split_at_arrows, split_list
from blackwell_env.formats.problems import SetSystem
from blackwell_env.formats.tables._grid import Grid, find_grid, split_names
from blackwell_env.formats.tables._header import is_coded
from blackwell_env.formats.tables._records import Column, Records, split_records, told_apart
from blackwell_env.formats.tables._roles import (
    HINTED,
    LIKELY,
    MISFIT,
    NAMED,
    Role,
    cast,
    castings,
    named_by,
    of_numbers,
)
from blackwell_env.formats.text._numbers import is_word, numbered, reals
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table, column_name, find_column

_SETS, _KEYS = ("set", "sets", "subset", "setid", "setname"), ("name", "id")
_ELEMENT, _ELEMENTS = ("element", "elementid", "member"), ("elements", "members", "covers", "covered")
_COSTS = ("cost", "costs", "weight", "price")
_COST = Role("cost", _COSTS, of_numbers)


def _as_names(column: Column) -> float:
    if _COST.naming(column.title) or not column.values:
        return MISFIT
    # A data frame's index may be the names of the sets.
    return -LIKELY * (column.is_measured or not all(column.cells) or (column.is_index and column.is_numeric))


def _holds_lists(column: Column) -> bool:
    lists = sum(re.search("[,;|]", cell) is not None for cell in column.cells)
    return not column.is_numeric and 4 * lists > len(column.cells)


_ROLES = (
    Role("set", _SETS, _as_names),
    Role("element", _ELEMENTS + _ELEMENT, lambda column: _as_names(column) + HINTED * _holds_lists(column)),
)


def names_sets(row: Sequence[str]) -> bool:
    """Whether a header names a column of sets and one of their elements, so that the table can be nothing else."""
    listed = find_column(row, _KEYS) is not None and find_column(row, _ELEMENTS) is not None
    return listed or bool(named_by(row, _ROLES, NAMED - 1))


def _heads_sets(table: Table, at: int) -> bool:
    """Whether a row has a word for the sets, the elements or the costs. "Set 1" and "set A" are labels, though."""
    titles = [title for title in table.row(at) if not is_coded(title)]
    is_whole = len(table.row(at)) >= max(table.usual_width(), 2) or names_sets(titles)
    return is_whole and any(role.naming(title) for role in (*_ROLES, _COST) for title in titles)


def read_sets(source: Source, table: Table) -> SetSystem:
    # A matrix may have "elements" in its corner.
    is_headed = any(names_sets(row) or find_column(row[1:], _ELEMENTS) is not None for row in table[:5])
    if is_headed or "set" in source.settings:
        return _from_records(split_records(source, table, _heads_sets))
    if has_arrows(source, table):
        lists = split_at_arrows(source, table)
        return set_system(source, dict(zip(told_apart(source, lists.column(0)), lists.shifted(1), strict=True)))
    grid = find_grid(source, table, square=False) or split_names(source, table, header=False, rownames=False)
    if grid.body and not any(map(is_word, grid.body[:30].cells()[0])) and (system := _from_matrix(source, table, grid)):
        return system
    records = split_records(source, table, _heads_sets)
    if not records.is_named:
        raise source.error(
            table.lines[0],
            "cannot tell the sets from their elements. Add the header set,element or set,elements, or name the columns "
            "with --format set=COLUMN,element=COLUMN. A graph is for vertex-cover, max-cut or cover-vs-cut.",
        )
    return _from_records(records)


def set_system(source: Source, sets: Mapping[str, Iterable[str]], costs: Sequence[float] | None = None) -> SetSystem:
    """The system of named sets. Its elements are all that are in one."""
    rows: dict[str, int] = {}
    members = {(rows.setdefault(name, len(rows)), at) for at, names in enumerate(sets.values()) for name in names}
    if not members:
        raise source.error(None, "all the sets are empty. Add their elements.")
    return SetSystem(
        tuple(sets), np.ones(len(sets)) if costs is None else np.array(costs), len(rows), np.array(sorted(members))
    )


def _from_records(records: Records) -> SetSystem:
    source, body = records.source, records.body

    def names_the_rows(name: Column, element: Column) -> float:
        return LIKELY * (name.at == records.label_column(_KEYS, [element.at]))

    what = "the sets and their elements (a graph is for vertex-cover)"
    name, element = (column.at for column in cast(records, _ROLES, what, names_the_rows, enough=LIKELY))
    priced = [casting.columns[0] for casting in castings(records, [_COST]) if casting.score > 0]
    cost = next((column.at for column in priced if column.at not in (name, element)), None)
    # A set that has one row lists its elements there, in one cell or in all the last ones.
    lists = len(set(body.column(name))) == len(body) and find_column(records.header, _ELEMENT) != element
    if not lists or element < records.width - 1:
        records.require_width("set")
    prices = np.ones(len(body)) if cost is None else reals(source, body.column(cost), body.lines, "cost", signed=False)
    sets: dict[str, list[str]] = {}
    costs: dict[str, float] = {}
    for line, row, label, price in zip(body.lines, body, body.column(name), prices, strict=True):
        if not label or costs.setdefault(label, price) != price:
            cause = f"the set {quoted(label)} has two costs. Keep one." if label else "the set has no name. Add it."
            raise source.error(line, cause)
        cells = row[element:] if element == records.width - 1 else row[element : element + 1]
        names = split_list(cells[0], set()) if lists and len(cells) == 1 else cells
        sets.setdefault(label, []).extend(filter(None, names))
    records.note_ignored(records.use({"set": name, "element": element, "cost": cost}))
    return set_system(source, sets, list(costs.values()))


def _from_matrix(source: Source, table: Table, grid: Grid) -> SetSystem | None:
    """The system of a matrix that marks each set's elements, and may have a row or column of costs."""
    values = np.nan_to_num(grid.values)
    cost_row, cost_column = find_column(grid.rows, _COSTS), find_column(grid.columns, _COSTS)
    marks = values[np.arange(len(values)) != cost_row][:, np.arange(grid.width) != cost_column]
    if not np.isin(marks, (0, 1)).all():
        return None
    corner = column_name(grid.corner)
    by_rows = cost_column is not None or (cost_row is None and corner in _SETS)
    if "sets" in source.settings:
        by_rows = source.settings["sets"] == "rows"
    elif not by_rows and cost_row is None and corner not in _ELEMENT + _ELEMENTS:
        raise source.doubt(table.lines[0], "the sets", {"the rows": "sets=rows", "the columns": "sets=columns"})
    grid.note_names(table)
    names, elements = (grid.rows, grid.columns) if by_rows else (grid.columns, grid.rows)
    values, cost = (values, cost_column) if by_rows else (values.T, cost_row)
    labels, elements = told_apart(source, names or numbered(len(values))), elements or list(numbered(values.shape[1]))
    costs = np.ones(len(labels)) if cost is None else values[:, cost]
    kept = [at for at in range(len(elements)) if at != cost]
    if not kept:
        raise source.error(None, "the sets have costs but no elements. Add a column 'elements' that lists them.")
    if (at := first(values[:, kept].sum(axis=0) == 0)) is not None:
        raise source.error(None, f"no set holds the element {quoted(elements[kept[at]])}. Add it to one, or remove it.")
    return SetSystem(labels, costs, len(kept), np.argwhere(values[:, kept].T))
