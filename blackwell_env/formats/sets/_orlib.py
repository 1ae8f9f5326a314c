"""OR-Library set cover: "ROWS COLUMNS", each column's cost, then each row's count and list of covering columns."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import first
from blackwell_env._base.text import counted
from blackwell_env.formats.problems import SetSystem
from blackwell_env.formats.text._numbers import header_count, integers, numbered, reals
from blackwell_env.formats.text._source import Lines, Source
from blackwell_env.formats.text._table import Table, numeric_table


def read_orlib(source: Source, table: Table) -> SetSystem:
    # Line breaks mean nothing in this format.
    cells, lines = numeric_table(source, table).cells()
    if len(cells) < 2:
        raise source.error(lines[0], 'expected the header "ROWS COLUMNS". Correct it, or check the format.')
    rows = header_count(source, cells[0], lines[0], "rows")
    columns = header_count(source, cells[1], lines[1], "columns")
    if len(cells) - 2 < columns:
        raise source.truncated(len(cells) - 2, columns, "costs")
    costs = reals(source, cells[2 : 2 + columns], lines[2:], "cost", signed=False)
    cells, lines = cells[2 + columns :], lines[2 + columns :]
    numbers = integers(source, cells, lines, "count or column")
    starts = _row_starts(source, numbers.tolist(), lines, rows)
    places = np.delete(np.arange(len(numbers)), starts)
    base = 0 if (numbers[places] == 0).any() else 1
    covering = numbers[places] - base
    if (at := first(covering >= columns)) is not None:
        raise source.error(
            lines[places[at]],
            f"column {cells[places[at]]} is outside the header's range, {base} to {columns + base - 1}. Correct it.",
        )
    if base == 0:
        source.notes.append("The columns are numbered from 0.")
    keys = np.unique(np.repeat(np.arange(rows), numbers[starts]) * columns + covering)
    if len(keys) < len(covering):
        source.notes.append(f"Merged {counted(len(covering) - len(keys), 'repeat')} of a column within a row.")
    return SetSystem(numbered(columns, base), costs, rows, np.column_stack(np.divmod(keys, columns)))


def _row_starts(source: Source, numbers: list[int], lines: Lines, rows: int) -> list[int]:
    """Where each row's count stands among ``numbers``."""
    starts, at = [], 0
    for row in range(rows):
        if at >= len(numbers) or at + numbers[at] >= len(numbers):
            raise source.truncated(row, rows, "rows")
        if numbers[at] == 0:
            raise source.error(lines[at], f"no column covers row {row + 1}, so there is no cover. Add a column to it.")
        starts.append(at)
        at += 1 + numbers[at]
    if at < len(numbers):
        raise source.error(lines[at], f"the data goes on after the header's {rows:,} rows. Correct either.")
    return starts
