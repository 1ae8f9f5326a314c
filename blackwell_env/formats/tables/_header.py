"""Where a table starts below its titles, and whether its first row names the columns."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeAlias

from blackwell_env.formats.tables._dates import is_date
from blackwell_env.formats.text._numbers import MARKS, all_numbers, is_generic, is_number, is_running, is_word
from blackwell_env.formats.text._settings import COLUMNS
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import MOST_TITLE_ROWS, SAMPLE_ROWS, Table, column_name, words_in

Knows: TypeAlias = Callable[[Table, int], object]
"""Whether a reader knows that row of a table for a header, by its words."""


def find_header(source: Source, table: Table, knows: Knows, guess: Knows | None = None) -> tuple[int, bool]:
    """The first row below any titles, and whether it is a header.

    If the reader ``knows`` no row for one, the cells below that row decide, or else the reader's own ``guess``.
    """
    table, wanted = table[:SAMPLE_ROWS], source.switch("header")
    top, width = list(table[:MOST_TITLE_ROWS]), table.usual_width()
    chosen = {column_name(name) for role, name in source.settings.items() if role in COLUMNS and not name.isdecimal()}
    chosen -= {"none", "no"}
    named = [at for at, row in enumerate(top) if chosen and chosen <= set(map(column_name, row))]
    named = named or [at for at in range(len(top)) if knows(table, at)]
    if named:
        # What stands above a lone cell is part of the title, even if it quotes the header.
        return next((at for at in named if table[at + 1 : at + 2].width > 1), named[0]), wanted is not False
    at = next((at for at in range(len(top)) if not _is_title(source, table[at:], width)), 0)
    return at, bool((guess or _is_header)(table, at)) if wanted is None else wanted


def _is_title(source: Source, table: Table, width: int) -> bool:
    """Whether the first row is neither one of those below it nor their header."""
    row, below = table.row(0), table[1:]
    if not below or _is_made_up(row, below) or all_numbers(row[:2]) or all(map(_is_value, row)):
        return False
    # The last columns may be empty in most rows.
    padded = table.separator and width < len(row) <= source.line(below.lines[0]).count(table.separator) + 1
    if len(row) == width or padded:
        return _heads_values(row, below[1:]) and _heads_values(below.row(0), below[1:])
    # R's header leaves out the column of the rows' numbers.
    if (
        len(row) == width - 1 > 1
        and is_running(below.column(0))
        and (table.separator or has_quoted_names(source, below))
    ):
        return False
    labels = set(below.block((0, 1)).ravel())
    return not any(cell in labels and is_word(cell) for cell in row[:2])


def _is_header(table: Table, at: int) -> bool:
    row, below = table.row(at), table[at + 1 :]
    if not below:
        return False
    # An empty corner stands above a data frame's index.
    indexed = not row[0] and any(below.column(0)) and all(map(is_word, row[1:])) and is_new(row, below)
    return indexed or _heads_values(row, below) or _is_made_up(row, below)


def is_new(row: list[str], below: Table) -> bool:
    """Whether no cell of ``row`` comes again below it, as a label may and a column's name does not."""
    return set(below.cut(10).cells()[0]).isdisjoint(filter(None, row))


def shape(label: str) -> str:
    """What a label has in common with its fellows: being a letter, ending in one or in a number, or nothing."""
    if label[-1:].isdigit():
        return "numbered"
    if len(label) == 1 and label.isalpha():
        return "capital" if label.isupper() else "letter"
    return "lettered" if len("".join(words_in(label)[-1:])) == 1 else f"={label}"


def is_coded(label: str) -> bool:
    return not shape(label).startswith("=")


def _is_value(cell: str) -> bool:
    return not is_word(cell) or is_date(cell) or cell.lower() in MARKS


def _heads_values(row: list[str], below: Table) -> bool:
    """Whether ``row`` has only words, none of them a label, and one of them above numbers, dates or codes."""
    if not below or any(is_number(cell) or is_date(cell) for cell in row):
        return False

    def stands_out(at: int, title: str) -> bool:
        cells = below[:MOST_TITLE_ROWS].column(at)
        alike = len(cells) > 2 and is_coded(cells[0]) and len(set(map(shape, cells))) == 1
        coded = alike and title[-1:].isalpha() and shape(title) != shape(cells[0]) and is_new(row, below)
        return all_numbers(cells) or all(map(is_date, cells)) or coded

    headed = any(stands_out(at, title) for at, title in enumerate(row[:100]))
    return headed and set(below.block((0, 1)).ravel()).isdisjoint(filter(None, row[:2]))


def _is_made_up(row: list[str], below: Table) -> bool:
    """Whether ``row`` is the names that pandas (0, 1) or R (V1, V2) give to columns that have none."""
    names = row if row[0] else row[1:]
    if len(names) < 2 or not is_generic(names) or below.usual_width() not in (len(row), len(names) + 1):
        return False
    if not row[0]:
        return any(below.column(0))
    if not is_number(row[0]):
        stem = row[0].rstrip("01")
        return not any(re.fullmatch(rf"{stem}\d+", cell) for cell in below.cut(3).cells()[0])
    return row[0] == "0" and _is_unlike(row, below)


def _is_unlike(row: list[str], below: Table) -> bool:
    """Whether "0,1" or "0,1,2" is too unlike the rows below it to be one of them."""
    starts = below.block((0, 1) if below.usual_width() == len(row) else (1, 2))
    labels = set(starts.ravel())
    if labels.isdisjoint("01") and 2 * sum(map(is_number, labels)) < len(labels):
        return True
    if not below.separator or below.caption:
        return False
    # Things that are numbered from 0 go on with 2, and a pair of them has one row.
    if (len(below) > 2 and labels.isdisjoint("0123")) or (len(row) > 2 and starts[0].tolist() == ["0", "1"]):
        return True
    columns = [below.column(at) for at in range(min(len(row), 4))]
    return any(all("." in cell for cell in cells) and any(cell.endswith(".0") for cell in cells) for cells in columns)


def has_quoted_names(source: Source, body: Table) -> bool:
    """Whether the first number of a row is in quotes and the last is not. That is how R writes the rows' names."""
    line = source.line(body.lines[0]).strip()
    return line.startswith('"') and line.count('"') == 2 and is_number(body.row(0)[0]) and body.widths[0] > 1


def lacks_a_corner(source: Source, header: list[str], body: Table) -> bool:
    """Whether the header leaves out the column of the rows' names, as R's write.table does, and not the last one."""
    if not body.widths.min() == body.width == len(header) + 1 or source.switch("rownames") is not None:
        return bool(source.switch("rownames")) and body.width > len(header)
    firsts, (one, other) = body[:SAMPLE_ROWS].column(0), body.row(0)[:2]
    if len(set(firsts)) < len(firsts):
        return False
    quotes = all(source.line(line).startswith('"') for line in (body.lines[0] - 1 or 1, body.lines[0]))
    counts_rows = is_running(firsts) and len(firsts) > 4 and firsts[1:] != body[:SAMPLE_ROWS].column(1)[:-1]
    return (quotes and (is_number(one) or is_number(other))) or counts_rows or is_number(one) != is_number(other)
