"""Where the days start in a table, which way it lies, and which column says when."""

from __future__ import annotations

import csv
import re
from functools import partial

import numpy as np

from blackwell_env.formats.days._wanted import Wanted, is_amount
from blackwell_env.formats.tables._dates import are_weekdays, is_date
from blackwell_env.formats.tables._records import Column, Records, split_records
from blackwell_env.formats.tables._roles import HINTED, MISFIT, Role, castings
from blackwell_env.formats.tables._summaries import names_a_summary
from blackwell_env.formats.text._numbers import is_running
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._split import read_table
from blackwell_env.formats.text._table import MOST_TITLE_ROWS, SAMPLE_ROWS, Table, column_name, find_column

LISTS = ("reply", "replies")
DATES = ("date", "datum", "day")
TIMES = (*DATES, "round", "t", "step", "week", "month", "year", "time", "timestamp", "when")
ASIDE = re.compile(rf"{'|'.join(TIMES)}|n|no|id|row|index|unnamed\d*|notes?|comments?")


def _as_a_time(column: Column) -> float:
    if column.is_dated:
        return 3 * HINTED
    return 0 if column.name in TIMES or are_weekdays(column.cells) else 2 * MISFIT


def day_records(source: Source, wanted: Wanted) -> tuple[Records, Column | None]:
    """The table with its days from top to bottom, and the column that says when."""
    table = _upright(source, _table(source, wanted), wanted)
    knows, guess = partial(_names_a_column, wanted), partial(_is_no_day, source, wanted)
    records = split_records(source, table, knows, wanted, guess)
    ranked = [casting.columns[0] for casting in castings(records, [Role("time", TIMES, _as_a_time)])]
    time = next((column for column in ranked if column.title not in wanted), None)
    if time and time.is_dated:
        body = records.body
        cells = zip(body.column(time.at), body.widths, strict=True)
        remarks = np.array([(width == 1 and not is_date(cell)) or names_a_summary(cell) for cell, width in cells])
        remarks &= body.block([time.at])[:, 0].astype(bool)
        source.note_skipped(body.lines[remarks], "a remark or a total")
        records = Records(source, records.header, body[~remarks])
    return records, time


def _table(source: Source, wanted: Wanted) -> Table:
    lines = [(number, line.strip()) for number, line in enumerate(source.lines, 1) if line.strip()]
    if not _heads_a_column(lines[0][1].strip('"'), wanted):
        return read_table(source)
    # In a file of one column, blanks and semicolons belong to the cells.
    cells = [next(csv.reader([line])) for _, line in lines]
    rows = [row if len(row) == 1 else [line] for row, (_, line) in zip(cells, lines, strict=True)]
    return Table.of(rows, [number for number, _ in lines])


def _upright(source: Source, table: Table, wanted: Wanted) -> Table:
    """The table turned, if it has a row for each thing and a column for each day."""
    for at, top in enumerate(table[: min(MOST_TITLE_ROWS, len(table) - 1)]):
        body = table[at + 1 : SAMPLE_ROWS]
        start = next((column for column, cell in enumerate(top) if is_date(cell)), 1)
        shares = [wanted.share(body.column(column)) for column in range(start)]
        if not any(shares) or any(cell in wanted for cell in top[:start]):
            continue
        if any(map(is_date, top)):
            turned = len(top) >= body.usual_width() and not any(map(is_date, body.column(start)))
        else:  # Only the names tell, and numbers would not.
            named = wanted.labels and shares[0] > 1 / 2 and not any(map(is_amount, body.column(0)))
            is_headed = any(_heads_a_column(cell, wanted) for cell in top) or find_column(top[1:], TIMES) is not None
            turned = bool(named) and len(top) > 2 and not is_headed and all(map(is_amount, body.shifted(1).cells()[0]))
        if turned:
            source.note_skipped(table.lines[:at], "a title")
            source.notes.append("Each column was read as a round.")
            upright = table[at:].picked([shares.index(max(shares)), *range(start, table.width)]).transposed()
            upright.store[0] = ""  # The title of the things now stands above the days.
            return upright
    return table


def _names_a_column(wanted: Wanted, table: Table, at: int) -> bool:
    """Whether a row names the things or the time. In a column of things, each row would seem to."""
    row, below = table.row(at), table[at + 1 : at + 2].cells()[0]
    if any(map(is_date, row)):
        return False
    if len(row) >= table.usual_width() and column_name(row[0]) in TIMES and not any(map(is_amount, row)):
        return True
    if table.width == 1 and not wanted.labels:  # with labels, a word could be a thing that is misspelt
        return not (at or is_amount(row[0]) or row[0] in wanted.missing)
    named = [cell for cell in row if _heads_a_column(cell, wanted)]
    if not named or not below:
        return False
    return named[0].lower() in LISTS or not any(_heads_a_column(cell, wanted) for cell in below)


def _heads_a_column(cell: str, wanted: Wanted) -> bool:
    """Whether a cell can be nothing but the name of a column of amounts."""
    return cell.lower() in LISTS or (not is_amount(cell) and cell in wanted)


def _is_no_day(source: Source, wanted: Wanted, table: Table, at: int) -> bool:
    """Whether the first row is a header, although it names nothing that is wanted in words."""
    row, line = table.row(at), table.lines[at]
    words = [cell for cell in row if not is_amount(cell)]
    pairs = zip(row, table[at + 1 : at + 2].cells()[0], strict=False)
    names_things = any(_heads_a_column(cell, wanted) and _heads_a_column(below, wanted) for cell, below in pairs)
    if names_things or any(map(is_date, row[:2])):
        return False
    if any(_heads_a_column(word, wanted) or ASIDE.fullmatch(column_name(word)) for word in words):
        return True
    if len(words) > max(len(row) / 2, 1):
        return True
    # What is left is a row of numbers, which are labels too in most files of graphs.
    numbers = [cell for cell in row if cell and cell not in words]
    if len(set(numbers)) == len(numbers) > 0 and all(cell in wanted for cell in numbers):
        if wanted.allows(row):
            raise source.error(
                line, 'this row could be a reply, or name the columns. Add a first column called "round".'
            )
        return True
    counting = is_running(numbers) and len(numbers) == (len(wanted.in_order) or max(len(numbers), 3))
    return counting and not (row[0] and wanted.allows(numbers))
