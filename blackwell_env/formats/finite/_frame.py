"""What surrounds the tables of a finite game: rules, a line of sizes, a header in a comment, a data frame's index."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env.formats.finite._cells import is_entry
from blackwell_env.formats.tables._margins import is_corner
from blackwell_env.formats.tables._roles import LIKELY, NAMED, settle
from blackwell_env.formats.text._numbers import is_running
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import Table

_RULE = re.compile(r":?[-=]{2,}:?")


def without_frame(source: Source, table: Table) -> Table:
    """The rows that hold titles, names and numbers."""
    rules = [line for line, row in zip(table.lines[1:3], table[1:3], strict=True) if _RULE.fullmatch(row[-1])]
    table = _with_commented_header(table.without(rules).without_margin())
    return _without_index(source, _without_sizes(source, table))


def _with_commented_header(table: Table) -> Table:
    """A header such as "#,rain,sun" looks like a comment."""
    caption = table.caption
    is_header = len(caption) == table.widths[0] > 2 and (not caption[0] or is_corner(caption[0]))
    if not is_header or not all(map(is_entry, table.row(0)[1:])):
        return table
    return Table.of([caption, *table], [table.lines[0] - 1, *table.lines], table.separator)


def _without_sizes(source: Source, table: Table) -> Table:
    """Without a line "ROWS COLUMNS" above the numbers, as solvers of bimatrix games take it."""
    top, body = table.row(0), table[1:]
    fits = body and len(top) == 2 and top[1] == str(body.width) and top[0] in (str(len(body)), f"{len(body) / 2:g}")
    if not fits or "header" in source.settings:
        return table
    lead = -LIKELY if body.width == 2 and body.lines[0] == table.lines[0] + 1 else NAMED
    if not settle(source, "header", lead, f"line {table.lines[0]}", "the sizes", "an action"):
        return table
    source.note_skipped(table.lines[:1], "the sizes")
    return body


def _without_index(source: Source, table: Table) -> Table:
    """Without the numbers that a data frame puts before rows that have names of their own."""
    top, body = table.row(0), table[1:]
    names = body.column(1)
    if len(body) < 2 or not is_running(body.column(0)) or not all(names) or any(map(is_entry, names)):
        return table
    source.notes.append("Ignored the first column, which numbers the rows.")
    shifted = table.shifted(np.where(np.arange(len(table)) == 0, len(top) == body.width, 1))
    return shifted[shifted.widths > 0]
