"""Where the rounds start in a table of replies, and which way it lies."""

from __future__ import annotations

import csv
import functools
import re
from collections.abc import Sequence

import numpy as np

from blackwell_env.formats.tables._dates import is_date
from blackwell_env.formats.tables._header import find_header
from blackwell_env.formats.tables._records import Records, below_header
from blackwell_env.formats.tables._summaries import names_a_summary, without_summaries
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._split import read_table
from blackwell_env.formats.text._table import MOST_TITLE_ROWS, Table, column_name
from blackwell_env.recorded._names import Naming, is_amount, plain

LISTS = ("reply", "replies")
TIMES = ("date", "datum", "day", "round", "t", "step", "week", "month", "year", "time", "timestamp")
ASIDE = re.compile(rf"{'|'.join(TIMES)}|n|no|id|row|index|unnamed\d*|notes?|comments?")


def reply_records(source: Source, namings: Sequence[Naming]) -> Records:
    table = _upright(source, _table(source, namings[0]), namings)

    at, _ = find_header(source, table, functools.partial(_names_a_column, namings))
    parts = max(namings, key=lambda parts: sum(cell in parts for cell in table.row(at)))
    if not _is_header(source, table.lines[at], table.row(at), parts):
        source.note_skipped(table.lines[:at], "a title")
        return Records(source, [], without_summaries(source, table[at:], parts))
    if at + 1 == len(table):
        return Records(source, table.row(at), table[:0])
    return below_header(source, table, at, parts)


def _table(source: Source, parts: Naming) -> Table:
    lines = [(number, line.strip()) for number, line in enumerate(source.lines, 1) if line.strip()]
    if not _heads_a_column(lines[0][1].strip('"'), parts):
        return read_table(source)
    # In a file of one column, blanks and semicolons belong to the cells.
    cells = [next(csv.reader([line])) for _, line in lines]
    rows = [row if len(row) == 1 else [line] for row, (_, line) in zip(cells, lines, strict=True)]
    return Table.of(rows, [number for number, _ in lines])


def _upright(source: Source, table: Table, namings: Sequence[Naming]) -> Table:
    """The table turned, if it has a row for each thing and a column for each round."""
    if len(table) > max(len(parts.labels) for parts in namings) + 2 * MOST_TITLE_ROWS:
        return table
    for at, top in enumerate(table[: min(MOST_TITLE_ROWS, len(table) - 1)]):
        body = table[at + 1 :]
        start = next((column for column, cell in enumerate(top) if is_date(cell)), 1)
        column = next((column for column in range(start) if _lists_things(body.column(column), namings)), None)
        if column is None or top[column] in namings[0]:
            continue
        dated = any(map(is_date, top)) and len(top) >= body.usual_width() and not any(map(is_date, body.column(start)))
        # Without dates, only the names tell, and numbers would not.
        named = len(top) > 2 and not any(map(is_amount, body.column(0))) and not any(cell in namings[0] for cell in top)
        if dated or (named and all(map(is_amount, body.shifted(1).cells()[0]))):
            source.note_skipped(table.lines[:at], "a title")
            source.notes.append("Each column was read as a round.")
            return table[at:].picked([column, *range(start, table.width)]).transposed()
    return table


def _lists_things(cells: list[str], namings: Sequence[Naming]) -> bool:
    names = [cell for cell in cells if cell in namings[0] or not names_a_summary(cell)]
    return bool(names) and any(all(name in parts for name in names) for parts in namings)


def _names_a_column(namings: Sequence[Naming], table: Table, at: int) -> bool:
    """Whether a row names the things or the time. In a column of things, each row would seem to."""
    row, below = table.row(at), table[at + 1 : at + 2].cells()[0]
    if any(map(is_date, row)):
        return False
    if len(row) >= table.usual_width() and column_name(row[0]) in TIMES and not any(map(is_amount, row)):
        return True
    named = [cell for cell in row for parts in namings if _heads_a_column(cell, parts)]
    return bool(named) and (named[0].lower() in LISTS or not any(_heads_a_column(cell, namings[0]) for cell in below))


def _heads_a_column(cell: str, parts: Naming) -> bool:
    """Whether a cell can be nothing but the name of a column of replies."""
    return cell.lower() in LISTS or (not is_amount(cell) and cell in parts)


def _is_header(source: Source, line: int, row: list[str], parts: Naming) -> bool:
    words = [cell for cell in row if not is_amount(cell)]
    if any(map(is_date, row[:2])):
        return False
    if any(_heads_a_column(word, parts) or ASIDE.fullmatch(column_name(word)) for word in words):
        return True
    if len(words) > max(len(row) / 2, 1):
        return True
    # What is left is a row of numbers, which are labels too in most files of graphs.
    dim, numbers = parts.terms.moves.dim, [cell for cell in row if cell and cell not in words]
    if len(set(numbers)) == len(numbers) > 0 and all(cell in parts for cell in numbers):
        if len(row) == dim and _is_legal(row, parts):
            cause = 'this row could be a reply, or name the columns. Add a first column called "round".'
            raise source.error(line, cause)
        return True
    counting = numbers in ([str(first + i) for i in range(dim)] for first in (0, 1))
    return counting and not (row[0] and _is_legal(numbers, parts))


def _is_legal(row: list[str], parts: Naming) -> bool:
    try:
        return parts.terms.moves._violation(np.array([float(plain(cell)) for cell in row])) is None
    except ValueError:
        return False
