"""Knapsack lists: the number of items and the capacity, then each item's value and weight."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from blackwell_env._base.arrays import first
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.graphs._edge_columns import edge_columns
from blackwell_env.formats.knapsacks._columns import (
    CAPACITIES,
    is_solution,
    item_columns,
    named_columns,
    names_both,
    names_either,
)
from blackwell_env.formats.problems import Items
from blackwell_env.formats.tables._header import find_header
from blackwell_env.formats.tables._records import Records, below_header
from blackwell_env.formats.tables._summaries import without_summaries
from blackwell_env.formats.text._numbers import all_numbers, header_count, is_number, reals
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import MOST_TITLE_ROWS, Table, find_column

_KEYED = r"^[^\S\n]*(?:[#%][^\S\n]*)?\"?(?:{})\"?[ \t:=,;]+\"?(-?\d[\d.]*(?:,\d+)?)(?: ?(?:kg|lbs?))?[\" \t,;]*$"
_CAPACITY_LINE = re.compile(
    _KEYED.format(
        r"(?:(?:knapsack|max(?:imum)?)[ _]?)?capacity|max(?:imum)?[ _]?weight|weight[ _]?limit|budget|W(?= ?[=:])"
    ),
    re.MULTILINE | re.IGNORECASE,
)
# "Van capacity (kg)". It is too loose to tell a knapsack from a graph, or to be believed in a comment.
_WORDY_CAPACITY_LINE = re.compile(
    r"^(?![^\S\n]*[#%])"
    + _KEYED.format(
        r'(?:[",;][",;\t]*)?'  # a margin of empty cells
        r"(?:[^\W\d]{1,20} ){0,3}(?:capacity|limit|budget|max(?:imum)?\.? \w{1,10})(?: ?\(.{1,12}\))?"
    ),
    re.MULTILINE | re.IGNORECASE,
)
_COUNT_LINE = re.compile(_KEYED.format("n|items"), re.MULTILINE | re.IGNORECASE)
# Pisinger's generator writes "n 50" and "c 995".
_SHORT_KEYS = re.compile(r"^n \d+ *\nc (\d+) *$", re.MULTILINE)

Cell = tuple[int, str]
"""A line's number, and a number on that line as it is written."""


@dataclass(frozen=True)
class _ItemList:
    count: Cell | None
    capacity: Cell | None
    body: Table
    header: list[str]


def read_knapsack(source: Source, table: Table) -> Items:
    table = table.without_margin()
    layout = _keyed_layout(source, table) or _counted_layout(source, table)
    records = Records(source, layout.header, _item_rows(source, layout))
    label, value, weight = item_columns(records)
    if not layout.header and layout.count is None and "value" not in source.settings:
        source.notes.append(
            f"Each value was read before its weight; if not, give --format value={weight + 1},weight={value + 1}."
        )
    body, limit = records.body, find_column(layout.header, CAPACITIES)
    values = reals(source, body.column(value), body.lines, "item's value", signed=False)
    weights = reals(source, body.column(weight), body.lines, "item's weight", signed=False)
    capacity = _capacity(records, layout.capacity, limit)
    left = records.use({"label": label, "value": value, "weight": weight, "capacity": limit})
    return Items(_labels(records, label), values, weights, capacity, records.attributes(left if layout.header else []))


def has_keys(source: Source, table: Table) -> bool:
    """Whether words mark the file as a knapsack list: a capacity, or columns of values and weights."""
    top = table[:MOST_TITLE_ROWS]
    if any(map(edge_columns, [table.caption, *top])):
        return False
    ends = source.text[:5000], source.text[-200:]
    named = any(named_columns(row) and len(row[0]) != 1 and not all_numbers(row[-1:]) for row in top)
    lines = (found[0].lower() for text in ends if (found := _CAPACITY_LINE.search(text)))
    return named or any("capacity" in line for line in lines) or bool(_SHORT_KEYS.search(ends[0]))


def _search(source: Source, *patterns: re.Pattern[str]) -> Cell | None:
    """The line and the number that the earliest of ``patterns`` finds."""
    found = next(filter(None, (pattern.search(source.text) for pattern in patterns)), None)
    return (source.line_at(found.start(1)), found[1]) if found else None


def _keyed_layout(source: Source, table: Table) -> _ItemList | None:
    """The layouts without a line "N CAPACITY": the capacity is on a line of its own, in a column or in a setting."""
    capacity = _search(source, _CAPACITY_LINE, _SHORT_KEYS, _WORDY_CAPACITY_LINE)
    count = _search(source, _COUNT_LINE) if capacity else None
    table = table.without(cell[0] for cell in (capacity, count) if cell)
    if 2 <= len(table) <= 3 and table.widths.min() == table.width > 1 and names_both(table.column(0)):
        # Each column is written as a row: "values 1 2 3".
        return _ItemList(count, capacity, table.transposed()[1:], table.column(0))
    if not table:
        raise source.error(source.last_line, "the list has no items. Add a value and a weight for each.")
    at, headed = find_header(source, table, _names_the_columns)
    is_known = capacity is not None or "capacity" in source.settings
    # Between blanks, a title above the numbers has as many cells as a header.
    is_likely = (table.separator and (is_known or table.widths[at] > 2)) or (capacity and capacity[0] < table.lines[at])
    if headed and (is_likely or _names_the_columns(table, at) or source.switch("header")):
        if capacity is None and table.title_rows() < at:
            return None
        records = below_header(source, table, at)
        return _ItemList(count, capacity, records.body, records.header)
    if not is_known or _starts_with_counts(source, table[table.title_rows() :], capacity):
        return None
    source.note_skipped(table.lines[: at + headed], "a title")
    body = without_summaries(source, table[at + headed :])
    return _ItemList(count, capacity, body, table.caption if names_both(table.caption) else [])


def _starts_with_counts(source: Source, numbers: Table, capacity: Cell | None) -> bool:
    """A comment that repeats the capacity, or a setting that replaces it, leaves the line of counts what it is."""
    top = numbers.row(0) if numbers else []
    agrees = len(top) == 2 and top[0] == str(len(numbers) - 1) and (capacity is None or top[1] == capacity[1])
    return len(top) == 1 or (agrees and "header" not in source.settings)


def _names_the_columns(table: Table, at: int) -> bool:
    """Whether a row names a column of the items. Between blanks, a title may have such a word too."""
    row, below = table.row(at), table[at + 1 :]
    fits = names_either(row) and len(row) > 1 and bool(below) and below.width - 1 <= len(row) <= below.width
    return bool(named_columns(row) or fits) and not all_numbers(row[-1:])


def _counted_layout(source: Source, table: Table) -> _ItemList:
    """The layouts with "N CAPACITY" on one line or two, or N first and the capacity last."""
    start = table.title_rows()
    source.note_skipped(table.lines[:start], "a title")
    header, table = table.caption if names_both(table.caption) else [], table[start:]
    if (named := first(np.array([not any(map(is_number, row)) for row in table[:3]]))) and table.widths[named] > 1:
        header, table = table.row(named), table.without([table.lines[named]])
    if table and table.widths[0] == 2:
        count, capacity = table.row(0)
        return _ItemList((table.lines[0], count), (table.lines[0], capacity), table[1:], header)
    if len(table) > 1 and table.widths[0] == 1:
        for at in (1, -1):
            if table.widths[at] == 1:
                count, capacity, line = table.row(0)[0], table.row(at)[0], table.lines[at]
                return _ItemList((table.lines[0], count), (line, capacity), table[1:].without([line]), header)
    raise _no_capacity(source, table.lines[0] if table else source.last_line)


def _no_capacity(source: Source, line: int) -> BlackwellError:
    return source.error(
        line,
        'found no capacity. Give one, as in --format capacity=50, add a line such as "capacity: 50", '
        'or start the list with "ITEMS CAPACITY".',
    )


def _capacity(records: Records, given: Cell | None, column: int | None) -> float:
    source, body = records.source, records.body
    if "capacity" in source.settings:
        given = 0, source.settings["capacity"]
    elif given is None and column is not None:
        stated = {cell: line for cell, line in zip(body.column(column), body.lines, strict=True) if cell}
        if len(stated) == 1:
            given = max(stated.values()), min(stated)
    if given is None:
        raise _no_capacity(source, body.lines[0])
    return float(reals(source, [given[1]], [given[0] or 1], "capacity", signed=False)[0])


def _item_rows(source: Source, layout: _ItemList) -> Table:
    body = layout.body
    if layout.count is None:
        return body
    line, cell = layout.count
    count = header_count(source, cell, line, "items")
    # A solution is a row of zeros and ones, or the optimum alone.
    extra = [
        number
        for number, row in zip(body.lines[count:], body[count:], strict=True)
        if is_solution(row, count) or len(row) == 1 or not all_numbers(row[:1])
    ]
    source.note_skipped(extra, "a solution or a remark after the items")
    body = body.without(extra)
    source.expect(body.lines, count, "items")
    return body


def _labels(records: Records, column: int | None) -> tuple[str, ...]:
    if column is not None and len(set(records.body.column(column))) < len(records.body):
        records.source.notes.append("Some items share a name, so all are numbered instead.")
        column = None
    return records.labels(column)
