"""Knapsack lists: the number of items and the capacity, then each item's value and weight."""

from __future__ import annotations

import re
from dataclasses import dataclass

from blackwell_env.formats._counted import numbered
from blackwell_env.formats._edgelist import edge_columns
from blackwell_env.formats._numbers import all_numbers, header_count, reals
from blackwell_env.formats._source import Source, quoted
from blackwell_env.formats._table import Table, find_column
from blackwell_env.formats.problems import Items

_KEYED = r"^[^\S\n]*(?:[#%][^\S\n]*)?\"?(?:{})\"?[ \t:=,;]+\"?(-?\d[\d.]*(?:,\d+)?)\"?[ \t,;]*$"
_CAPACITY_LINE = re.compile(_KEYED.format("capacity"), re.MULTILINE | re.IGNORECASE)
_COUNT_LINE = re.compile(_KEYED.format("n|items"), re.MULTILINE | re.IGNORECASE)
# Pisinger's generator writes "n 50" and "c 995".
_SHORT_KEYS = re.compile(r"^n \d+ *\nc (\d+) *$", re.MULTILINE)
_VALUES = ("value", "values", "profit", "profits", "price", "v", "p")
_WEIGHTS = ("weight", "weights", "size", "w")
_LABELS = ("name", "label", "item", "id")
_MAX_TITLE_ROWS = 20

Cell = tuple[int, str]


@dataclass(frozen=True)
class _Layout:
    count: Cell | None
    capacity: Cell
    body: Table


def read_knapsack(source: Source, table: Table) -> Items:
    named = next((at for at, row in enumerate(table.rows[:_MAX_TITLE_ROWS]) if _named_columns(row)), None)
    header = table.caption if named is None else table.rows[named]
    layout = _keyed_layout(source, table, named) or _plain_layout(source, table, named)
    line, cell = layout.capacity
    capacity = float(reals(source, [cell], [line], "capacity", signed=False)[0])
    body = _item_rows(source, layout)
    label, value, weight = _columns(source, header, body)
    values = reals(source, body.column(value), body.lines, "item's value", signed=False)
    weights = reals(source, body.column(weight), body.lines, "item's weight", signed=False)
    return Items(_labels(source, body, label), values, weights, capacity)


def has_keys(source: Source, table: Table) -> bool:
    """Whether words mark the file as a knapsack list: a capacity, or columns of values and weights."""
    top = table.rows[:_MAX_TITLE_ROWS]
    if any(map(edge_columns, [table.caption, *top])):
        return False
    ends = source.text[:5000], source.text[-200:]
    named = any(_named_columns(row) and len(row[0]) > 1 and not all_numbers(row[-1:]) for row in top)
    return named or any(pattern.search(text) for pattern in (_CAPACITY_LINE, _SHORT_KEYS) for text in ends)


def is_solution(row: list[str], items: int) -> bool:
    """Whether ``row`` is a choice of items, which some collections append."""
    return len(row) == items and set(row) <= {"0", "1"}


def _named_columns(row: list[str]) -> tuple[int, int] | None:
    value, weight = find_column(row, _VALUES), find_column(row, _WEIGHTS)
    return None if value is None or weight is None else (value, weight)


def _search(source: Source, pattern: re.Pattern[str]) -> Cell | None:
    found = pattern.search(source.text)
    return (source.line_at(found.start(1)), found[1]) if found else None


def _keyed_layout(source: Source, table: Table, named: int | None) -> _Layout | None:
    """The layout with a line such as "capacity: 50"."""
    capacity = _search(source, _CAPACITY_LINE) or _search(source, _SHORT_KEYS)
    if capacity is None:
        return None
    count = _search(source, _COUNT_LINE)
    table = table.without({capacity[0], count[0] if count else 0})
    if named is None:
        body = table.after(table.title_rows())
        # A comment that repeats the capacity does not replace the header.
        if body.rows[:1] == [[str(len(body.rows) - 1), capacity[1]]]:
            return None
        source.note_skipped(table.lines[: table.title_rows()], "a title")
        return _Layout(count, capacity, body)
    start = next((at + 1 for at, row in enumerate(table.rows) if _named_columns(row)), 0)
    return _Layout(count, capacity, table.after(start))


def _plain_layout(source: Source, table: Table, named: int | None) -> _Layout:
    """The layouts with "N CAPACITY" on one line or two, or N first and the capacity last."""
    # What stands below the names of the columns is an item, not the header.
    headless = named is not None and named < table.title_rows()
    table = table if named is None else table.without({table.lines[named]})
    start = table.title_rows()
    rows, lines = table.rows[start:], table.lines[start:]
    source.note_skipped(table.lines[:start], "a title")
    if rows and len(rows[0]) == 2 and not headless:
        return _Layout((lines[0], rows[0][0]), (lines[0], rows[0][1]), table.after(start + 1))
    if len(rows) > 1 and len(rows[0]) == 1:
        for at in (1, -1):
            if len(rows[at]) == 1:
                body = table.after(start + 1).without({lines[at]})
                return _Layout((lines[0], rows[0][0]), (lines[at], rows[at][0]), body)
    raise source.error(
        lines[0] if lines else source.last_line,
        'found no capacity. Start the list with "ITEMS CAPACITY", or add a line such as "capacity: 50".',
    )


def _item_rows(source: Source, layout: _Layout) -> Table:
    body = layout.body
    if layout.count is None:
        if not body.rows:
            raise source.error(source.last_line, "the list has no items. Add a value and a weight for each.")
        return body
    line, cell = layout.count
    count = header_count(source, cell, line, "items")
    # A solution is a row of zeros and ones, or the optimum alone.
    extra = [
        number
        for number, row in zip(body.lines[count:], body.rows[count:], strict=True)
        if is_solution(row, count) or len(row) == 1 or not all_numbers(row[:1])
    ]
    source.note_skipped(extra, "a solution or a remark after the items")
    body = body.without(set(extra))
    source.expect(body.lines, count, "items")
    return body


def _columns(source: Source, header: list[str], body: Table) -> tuple[int | None, int, int]:
    """The columns of the label, the value and the weight."""
    width = body.usual_width()
    for line, row in zip(body.lines, body.rows, strict=True):
        if len(row) != max(width, 2):
            text = quoted(" ".join(row))
            raise source.error(line, f"expected an item like the others, not {text}. Correct it; it may be truncated.")
    if (named := _named_columns(header)) and len(header) == width:
        return find_column(header, _LABELS), *named
    if width == 2:
        return None, 0, 1
    # Without names, only a first column of words or of row numbers is safely a label.
    firsts = tuple(body.column(0))
    indexed = firsts in (numbered(len(firsts), 0), numbered(len(firsts))) or not all_numbers(firsts[:1])
    if indexed and (width == 3 or (width == 4 and is_solution(body.column(3), len(firsts)))):
        return 0, 1, 2
    raise source.error(body.lines[0], f"an item has {width} cells. Add a header that names the value and the weight.")


def _labels(source: Source, body: Table, column: int | None) -> tuple[str, ...]:
    if column is not None:
        labels = tuple(body.column(column))
        if len(set(labels)) == len(labels):
            return labels
        source.notes.append("Some items share a name, so all are numbered instead.")
    return numbered(len(body.rows))
