"""A table of replies, as people keep one: a row a round, with columns by label or by position, or a list of names."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.packing import pack
from blackwell_env._base.text import counted
from blackwell_env.display import Terms
from blackwell_env.errors import unknown_name
from blackwell_env.formats.text._numbers import is_number, reals
from blackwell_env.formats.text._source import Source, normalized, quoted
from blackwell_env.formats.text._split import read_table
from blackwell_env.formats.text._table import MOST_TITLE_ROWS, TOTALS, Table, column_name, find_column

_LISTS = ("reply", "replies")
_ASIDE = re.compile(r"t|n|no|id|row|index|unnamed\d*|round|step|day|week|month|year|date|time(stamp)?|notes?|comments?")
_MARKS = dict.fromkeys(("", "-", "no", "n", "false"), "0") | dict.fromkeys(("x", "yes", "y", "true", "✓", "✔"), "1")
_DATE, _AMOUNT = re.compile(r"\d[-\d./: T]*"), re.compile(r"(.+?)\s*\(([^()]+)\)")
_ROUNDING = 0.02


class _Names:
    """The names of a move's parts, found whatever their case, spacing and dashes, where that leaves no doubt."""

    def __init__(self, terms: Terms, of_things: bool) -> None:
        self.terms, self.of_things = terms, of_things
        self.labels = terms.things if of_things else terms.labels

    @cached_property
    def _numbers(self) -> dict[str, int]:
        labels = [normalized(label).strip() for label in self.labels]
        loose = [_loosely(label) for label in labels]
        counts = Counter(loose)
        numbers = {key: number for number, key in enumerate(loose) if counts[key] == 1}
        if not self.of_things and self.terms.links is not None and self.terms.picks == "things":
            ends = self.terms.things
            numbers = {_loosely(f"{ends[v]}-{ends[u]}"): i for i, (u, v) in enumerate(self.terms.links)} | numbers
        return numbers | {label: number for number, label in enumerate(labels)}

    def find(self, name: str) -> int | None:
        return self._numbers.get(name, self._numbers.get(_loosely(name)))

    def move(self, amounts: dict[int, float]) -> Array:
        """The point with these amounts of the named parts."""
        if self.of_things:
            return np.asarray(self.terms.sketch([thing for thing, amount in amounts.items() if amount]))
        point = np.zeros(len(self.labels))
        point[list(amounts)] = list(amounts.values())
        return 1 - point if self.terms.rule == "protection" else point


def read_replies(source: Source, terms: Terms) -> list[bytes]:
    """The legal reply of each row, packed."""
    # A cut or a tour may be given by its things, as it is chosen by hand, or else by its links.
    on_links = terms.links is not None and terms.picks == "things"
    namings = [_Names(terms, of_things) for of_things in ((True, False) if on_links else (False,))]
    replies = []
    legal: dict[bytes, bytes] = {}
    for line, point in _points(source, _table(source, namings[0]), namings):
        if terms.rule == "mix" and 1e-9 < abs(point.sum() - 1) <= _ROUNDING:
            point = point / point.sum()  # probabilities that were rounded, such as three times 0.33
        if (reply := pack(point)) not in legal and (reason := terms.moves._violation(point)):
            raise source.error(line, f"this {_noun(terms)} is not allowed: {reason}. Correct the row.")
        replies.append(legal.setdefault(reply, reply))
    return replies


def _noun(terms: Terms) -> str:
    """What a row stands for. A finite game calls it a column, which would be taken for one of the file's."""
    return "reply" if terms.rule == "mix" else terms.words.noun


def _table(source: Source, names: _Names) -> Table:
    lines = [(number, line.strip()) for number, line in enumerate(source.lines, 1) if line.strip()]
    if _heads_a_column(lines[0][1].strip('"'), names):
        # In a file of one column, blanks and semicolons belong to the cells.
        cells = [next(csv.reader([line])) for _, line in lines]
        rows = [row if len(row) == 1 else [line] for row, (_, line) in zip(cells, lines, strict=True)]
        return Table.of(rows, [number for number, _ in lines])
    table = read_table(source)
    sums = [line for line, row in zip(table.lines[-1:], table[-1:], strict=True) if _is_total(row)]
    source.note_skipped(sums, "a total")
    return table.without(set(sums))


def _points(source: Source, table: Table, namings: list[_Names]) -> Iterator[tuple[int, Array]]:
    terms = namings[0].terms
    start = _first_row(table, namings)
    source.note_skipped(table.lines[:start], "a title")
    header, body = table.row(start), table[start + 1 :]
    names = max(namings, key=lambda naming: sum(naming.find(cell) is not None for cell in header))
    if (listed := find_column(header, _LISTS)) is not None and names.find(header[listed]) is None:
        cells = zip(body.lines, body, strict=True)
        # Where semicolons part the columns too, a list that is not quoted runs on to the end of its row.
        runs_on = listed == len(header) - 1
        lists = ((line, ";".join(row[listed : None if runs_on else listed + 1])) for line, row in cells)
        return ((line, _listed(source, line, text, namings)) for line, text in lists)
    if not _is_header(source, table.lines[start], header, names):
        header, body = [], table[start:]
    elif body and all(len(row) == len(header) + 1 for row in body):
        header = ["", *header]  # R writes no name above its column of row names
    if body and set(body.row(0)) - {""} == {"-"} and not body.row(0)[0]:
        raise source.error(body.lines[0], "this row could be units, or a round. Remove it, or write 0 for each dash.")
    if header and not header[0]:
        header = ["index", *header[1:]]
    _require_even(source, body, len(header) or max(map(len, body), default=0))
    if columns := _by_label(source, table.lines[start], header, body, names):
        rows = _amounts(source, body, list(columns))
        points = (names.move(dict(zip(columns.values(), row, strict=True))) for row in rows.tolist())
        return zip(body.lines, points, strict=True)
    return zip(body.lines, _amounts(source, body, _by_position(source, header, body, terms)), strict=True)


def _first_row(table: Table, namings: list[_Names]) -> int:
    """Where the table starts, below any titles: at the first row that is full, or has a name, an amount or a date."""
    widest = max(map(len, table))
    for at, row in enumerate(table[:MOST_TITLE_ROWS]):
        named = any(_heads_a_column(cell, names) for cell in row for names in namings)
        if len(row) == widest or named or any(_is_value(cell) or _DATE.fullmatch(cell) for cell in filter(None, row)):
            return at
    return 0


def _heads_a_column(cell: str, names: _Names) -> bool:
    """Whether a cell can be nothing but the name of a column of replies."""
    return cell.lower() in _LISTS or (not _is_value(cell) and names.find(cell) is not None)


def _is_header(source: Source, line: int, row: list[str], names: _Names) -> bool:
    words = [cell for cell in row if not _is_value(cell)]
    if any(_heads_a_column(word, names) or _ASIDE.fullmatch(column_name(word)) for word in words):
        return True
    if len(words) > max(len(row) / 2, 1):
        return True
    # What is left is a row of numbers, which are labels too in most files of graphs.
    dim, numbers = names.terms.moves.dim, [cell for cell in row if cell and cell not in words]
    if len(set(numbers)) == len(numbers) > 0 and all(names.find(cell) is not None for cell in numbers):
        if len(row) == dim and _is_legal(row, names.terms):
            raise source.error(
                line, 'this row could be a reply, or name the columns. Add a first column called "round".'
            )
        return True
    counting = numbers in ([str(first + i) for i in range(dim)] for first in (0, 1))
    return counting and not (row[0] and _is_legal(numbers, names.terms))


def _is_legal(row: list[str], terms: Terms) -> bool:
    try:
        return terms.moves._violation(np.array([float(_plain(cell)) for cell in row])) is None
    except ValueError:
        return False


def _require_even(source: Source, body: Table, width: int) -> None:
    for line, row in zip(body.lines, body, strict=True):
        ends_empty = body.separator is not None and source.line(line).rstrip('" ').endswith(body.separator)
        if len(row) > width or (len(row) < width and not ends_empty):
            raise source.error(
                line, f"the row has {counted(len(row), 'cell')}, where {width} are expected. Correct it."
            )


def _by_label(source: Source, line: int, header: list[str], body: Table, names: _Names) -> dict[int, int]:
    """For each column that names a part of the move, that part. There are none if the columns go by position."""
    found = {column: names.find(cell) for column, cell in enumerate(header)}
    columns = {column: number for column, number in found.items() if number is not None}
    unknown = [
        header[at] for at in found if at not in columns and not _is_aside(header[at], body.column(at), names.terms)
    ]
    counting = [cell for cell in header if cell.isdecimal()] == [str(i) for i in range(names.terms.moves.dim)]
    if not columns or (unknown and counting):
        return {}
    if unknown:
        raise source.error(line, f"{unknown_name('column', unknown[0], names.labels)} Correct its name, or remove it.")
    if twice := [number for number, count in Counter(columns.values()).items() if count > 1]:
        raise source.error(line, f"two columns are called {quoted(names.labels[twice[0]])}. Remove one.")
    if skipped := [quoted(header[at]) for at in found if at not in columns and header[at] not in ("", "index")]:
        source.notes.append(f"Not part of the replies: {', '.join(skipped)}.")
    return columns


def _by_position(source: Source, header: list[str], body: Table, terms: Terms) -> list[int]:
    dim, width = terms.moves.dim, len(header) or max(map(len, body))
    columns = list(range(width))
    if width != dim:
        columns = [at for at in columns if not _is_aside(header[at] if header else None, body.column(at), terms)]
    elif header and any(_ASIDE.fullmatch(column_name(cell)) and len(cell) > 1 for cell in header):
        columns = columns[1:]
    if len(columns) != dim:
        examples = ", ".join(map(quoted, terms.labels[:3]))
        raise source.error(
            None,
            f"the table has {counted(len(columns), 'column')} of numbers, and a {_noun(terms)} has {dim:,}. Give "
            f'them all, or name the columns (such as {examples}), or list the names in a column called "reply".',
        )
    if header:
        source.notes.append("The columns' names are not the game's, so the columns were taken in order.")
    return columns


def _is_aside(name: str | None, cells: list[str], terms: Terms) -> bool:
    """Whether a column holds dates, remarks or a count of the rounds."""
    filled = [cell for cell in cells if cell]
    if not (name or filled):
        return name is not None
    if (name and _ASIDE.fullmatch(column_name(name))) or 2 * sum(map(_is_value, filled)) < len(filled):
        return True
    counts = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    rising = len(counts) == len(cells) > 1 and bool((np.diff(counts) > 0).all())
    return rising and counts[-1] > terms.moves.ceilings.max()


def _listed(source: Source, line: int, text: str, namings: list[_Names]) -> Array:
    text = text[1:] if re.match(r"'\s*[-=+@]", text) else text  # as a spreadsheet is told that it is no formula
    parts = [
        part.strip() for part in next(csv.reader([text.replace("\n", ";")], delimiter=";", skipinitialspace=True), [])
    ]
    if len(parts) == 1 and all(_part(parts[0], names) is None for names in namings):
        parts = [] if parts[0].lower() in ("-", "none", "nothing") else [part.strip() for part in text.split(",")]
    for names in namings:
        found = [pair for part in parts if part and (pair := _part(part, names))]
        if len(found) == sum(map(bool, parts)):
            amounts = _numbers(source, [amount for _, amount in found], [line] * len(found))
            return names.move({number: amount for (number, _), amount in zip(found, amounts.tolist(), strict=True)})
    wrong = next(part for part in parts if part and _part(part, namings[0]) is None)
    raise source.error(line, str(unknown_name("name", wrong, namings[0].labels)))


def _part(text: str, names: _Names) -> tuple[int, str] | None:
    """What a name stands for, and the amount in brackets after it."""
    if (number := names.find(text)) is not None:
        return number, "1"
    split = None if names.of_things else _AMOUNT.fullmatch(text)
    return (number, split[2]) if split and (number := names.find(split[1])) is not None else None


def _amounts(source: Source, body: Table, columns: list[int]) -> Array:
    cells = [row[at] if at < len(row) else "" for row in body for at in columns]
    return _numbers(source, cells, [line for line in body.lines for _ in columns]).reshape(-1, len(columns))


def _numbers(source: Source, cells: Sequence[str], lines: Sequence[int]) -> Array:
    percent = np.array([cell.endswith("%") for cell in cells], bool)
    return reals(source, [_plain(cell) for cell in cells], lines, "amount", signed=False) / np.where(percent, 100, 1)


def _plain(cell: str) -> str:
    """A mark as a number, and a percentage without its sign."""
    return _MARKS.get(cell.lower(), cell.removesuffix("%").strip())


def _is_value(cell: str) -> bool:
    return is_number(_plain(cell))


def _is_total(row: list[str]) -> bool:
    return len(row) > 1 and column_name(row[0]) in TOTALS


def _loosely(name: str) -> str:
    return re.sub(r"\s*[-–—]\s*", "-", " ".join(name.replace("_", " ").casefold().split())).lstrip("'")
