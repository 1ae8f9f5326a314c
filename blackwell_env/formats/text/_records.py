"""Tables with a row for each thing, and a column for each fact about it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from blackwell_env._base.arrays import first
from blackwell_env.formats.problems import Attributes
from blackwell_env.formats.text._numbers import all_numbers, is_number, is_running, numbered
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import (
    MOST_TITLE_ROWS,
    SAMPLE_ROWS,
    TOTALS,
    Table,
    chosen_column,
    column_name,
    find_column,
    listed,
)

_INDEXES = ("Unnamed: 0", "index", "X", "...1")


@dataclass(frozen=True)
class Records:
    """The names of the columns, which may be none, and the rows below them."""

    source: Source
    header: list[str]
    body: Table

    @property
    def width(self) -> int:
        return len(self.header) or self.body.usual_width()

    def find(self, setting: str, names: Sequence[str]) -> int | None:
        """The column that the user has set, or else the one with the earliest of ``names``."""
        chosen = chosen_column(self.source, setting, self.header, self.width)
        return find_column(self.header, names) if chosen is None else chosen

    def name(self, column: int) -> str:
        """What the user would call a column in a setting."""
        name = self.header[column] if self.header else ""
        return name if name.isidentifier() else str(column + 1)

    def sample(self, column: int) -> list[str]:
        return self.body[:SAMPLE_ROWS].column(column)

    def is_numeric(self, column: int) -> bool:
        """Whether most cells are numbers. The others are then reported as mistakes."""
        cells = self.sample(column)
        return 2 * sum(map(is_number, cells)) > len(cells)

    def is_index(self, column: int) -> bool:
        """Whether a column is the row numbers that a data frame is saved with."""
        if not self.header:
            return False
        name = self.header[column]
        return not name or ((name in _INDEXES and self.width > 2) and is_running(self.sample(column)))

    def require_width(self, thing: str, remedy: str = "") -> None:
        """Refuse a row with more cells than there are columns, since its cells may have slipped."""
        if self.header and (self.body.widths == self.width + 1).all():
            remedy = " If each row starts with its own name or number, give --format rownames=yes."
        if (at := first(self.body.widths > self.width)) is not None:
            raise self.source.error(
                self.body.lines[at],
                f"the row {quoted(self.source.line(self.body.lines[at]).strip())} has {self.body.widths[at]} cells "
                f"where {self.width} are expected. Give every {thing} the same columns, "
                f"and put quotation marks round a label that contains the separator.{remedy}",
            )

    def label_column(self, names: Sequence[str], used: Collection[int]) -> int | None:
        """The column that names the things: by a setting, by one of ``names``, or as the first that holds words."""
        named = self.find("label", names)
        if "label" in self.source.settings or (named is not None and named not in used and not self.is_numeric(named)):
            return named
        free = [at for at in range(min(self.width, 100)) if at not in used and all(self.sample(at))]
        words = (at for at in free if not self.is_numeric(at) and len(set(self.sample(at))) == len(self.sample(at)))
        return next(words, named if named in free else next(filter(self.is_index, free), None))

    def labels(self, column: int | None) -> tuple[str, ...]:
        return numbered(len(self.body)) if column is None else told_apart(self.source, self.body.column(column))

    def attributes(self, used: Collection[int | None]) -> Attributes:
        """The named columns that are left, for use as parties. They stay text, since "1" and "2021" name groups."""
        left = {name: at for at, name in enumerate(self.header) if name and at not in used and not self.is_index(at)}
        if left:
            self.source.notes.append(f"Kept these columns only as attributes, for --parties: {listed(left)}.")
        return {name: tuple(cell or None for cell in self.body.column(at)) for name, at in left.items()}


def split_records(source: Source, table: Table, is_header: Callable[[list[str]], object]) -> Records:
    """Find the header: the first row that ``is_header`` knows, or else a row of words above a column of numbers."""
    table = without_totals(source, table.without_margin())
    top, width, wanted = list(table[:MOST_TITLE_ROWS]), table.usual_width(), source.switch("header")
    start = next((at for at, row in enumerate(top) if len(row) >= min(width, max(width - 1, 2))), 0)
    named = next((at for at, row in enumerate(top) if is_header(row)), None)
    if named is None:
        named = start if wanted or _heads_numbers(top[start], table[start + 1 :]) else None
    if named is None or wanted is False:
        source.note_skipped(table.lines[:start], "a title")
        return Records(source, table.caption if is_header(table.caption) else [], table[start:])
    source.note_skipped(table.lines[:named], "a title")
    return below_header(source, table[named:])


def without_totals(source: Source, table: Table) -> Table:
    if len(table) > 2 and column_name(next(filter(None, table.row(-1)), "")) in TOTALS:
        source.note_skipped(table.lines[-1:], "totals")
        return table[:-1]
    return table


def below_header(source: Source, table: Table) -> Records:
    """The records of a table that starts with its header."""
    header, body = table.row(0), table[1:]
    if not body:
        raise source.error(table.lines[0], "there are no rows below the header. Add some.")
    alike = body[body.block([0])[:, 0] == header[0]]
    repeats = [line for line, row in zip(alike.lines, alike, strict=True) if row == header]
    if repeats and not all_numbers(header):
        source.note_skipped(repeats, "the header again")
        return below_header(source, table.without(repeats))
    return Records(source, ["", *header] if _lacks_a_corner(source, header, body) else header, body)


def told_apart(source: Source, names: Sequence[str]) -> tuple[str, ...]:
    """``names``, with a number added to each that is empty or that was there before."""
    taken, labels = set(names), []
    seen: Counter[str] = Counter()
    for at, name in enumerate(names):
        seen[name] += 1
        label = name
        if not name or seen[name] > 1:
            label = f"{name} ({seen[name]})" if name else str(at + 1)
            while label in taken:
                label += "'"
            taken.add(label)
        labels.append(label)
    if changed := [label for label, name in zip(labels, names, strict=True) if label != name]:
        source.notes.append(f"Some names are missing or repeated, and were numbered, as in {quoted(changed[0])}.")
    return tuple(labels)


def has_quoted_names(source: Source, body: Table) -> bool:
    """Whether the first number of a row is in quotes and the last is not. That is how R writes the rows' names."""
    line = source.line(body.lines[0]).strip()
    return line.startswith('"') and line.count('"') == 2 and is_number(body.row(0)[0]) and body.widths[0] > 1


def _lacks_a_corner(source: Source, header: list[str], body: Table) -> bool:
    """Whether the header leaves out the column of the rows' names, as R's write.table does, and not the last one."""
    if not body.widths.min() == body.width == len(header) + 1 or source.switch("rownames") is not None:
        return bool(source.switch("rownames")) and body.width > len(header)
    firsts, (one, other) = body[:SAMPLE_ROWS].column(0), body.row(0)[:2]
    if len(set(firsts)) < len(firsts):
        return False
    quotes = all(source.line(line).startswith('"') for line in (body.lines[0] - 1 or 1, body.lines[0]))
    counts_rows = is_running(firsts) and len(firsts) > 4 and firsts[1:] != body[:SAMPLE_ROWS].column(1)[:-1]
    return (quotes and (is_number(one) or is_number(other))) or counts_rows or is_number(one) != is_number(other)


def _heads_numbers(row: list[str], below: Table) -> bool:
    if not below or any(map(is_number, row)):
        return False
    return any(all_numbers(below[:MOST_TITLE_ROWS].column(at)) for at in range(min(below.width, 100)))
