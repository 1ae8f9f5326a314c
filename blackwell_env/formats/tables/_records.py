"""Tables with a row for each thing, and a column for each fact about it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from blackwell_env._base.arrays import first
from blackwell_env._base.text import counted
from blackwell_env.formats.problems import Attributes
from blackwell_env.formats.tables._dates import is_date
from blackwell_env.formats.tables._header import Knows, find_header, has_quoted_names, is_new, lacks_a_corner
from blackwell_env.formats.tables._summaries import without_summaries
from blackwell_env.formats.text._numbers import MARKS, all_numbers, is_generic, is_number, is_running, is_word, numbered
from blackwell_env.formats.text._source import Source, listed, quoted
from blackwell_env.formats.text._table import SAMPLE_ROWS, Table, column_name, find_column, named_column, words_in

_INDEXES = ("Unnamed: 0", "index", "X", "...1")
_BRACKETED = re.compile(r"\(.*\)|\[.*\]")
_MOST_JUDGED = 200


@dataclass(frozen=True)
class Column:
    """A column's title, which may be empty, and enough of its cells to judge what it holds."""

    at: int
    title: str
    cells: list[str]
    is_index: bool = False
    """Whether it is the row numbers or names that a data frame is saved with."""

    @cached_property
    def name(self) -> str:
        return column_name(self.title)

    @cached_property
    def words(self) -> list[str]:
        return words_in(self.title)

    @property
    def setting(self) -> str:
        """What the user would call it in a setting."""
        return self.title if self.title.isidentifier() else str(self.at + 1)

    @cached_property
    def values(self) -> set[str]:
        return set(filter(None, self.cells))

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells are numbers. The others are then reported as mistakes."""
        return 2 * sum(map(is_number, self.cells)) > len(self.cells)

    @property
    def is_measured(self) -> bool:
        """Whether it holds fractions, which name nothing."""
        return self.is_numeric and any(is_number(cell) and re.search(r"[.,]0*[1-9]", cell) for cell in self.values)

    @cached_property
    def is_dated(self) -> bool:
        filled = list(filter(None, self.cells[:20]))
        return 2 * sum(map(is_date, filled)) > len(filled)

    @property
    def is_unique(self) -> bool:
        return len(self.values) == len(self.cells)

    @property
    def makes_groups(self) -> bool:
        """Whether it could be the parties: it is full, its values recur, and they are no measurements."""
        return all(self.cells) and 1 < len(self.values) < len(self.cells) and not self.is_measured

    def overlap(self, other: Column) -> float:
        """Which share of the fewer values is in both columns. A copy of the column counts for nothing."""
        fewer = min(len(self.values), len(other.values))
        return len(self.values & other.values) / fewer if fewer and self.cells != other.cells else 0.0


@dataclass(frozen=True)
class Records:
    """The names of the columns, which may be none, and the rows below them."""

    source: Source
    header: list[str]
    body: Table

    def __post_init__(self) -> None:
        self.source.report.header, self.source.report.rows = self.header, self.body.first_rows()

    @property
    def width(self) -> int:
        return len(self.header) or self.body.usual_width()

    @property
    def line(self) -> int:
        """Where to point at the columns: their names, or else the first row."""
        return self.body.lines[0] - bool(self.header)

    @property
    def is_named(self) -> bool:
        """Whether a person, and no program, named the columns."""
        return bool(self.header) and not is_generic(list(filter(None, self.header)))

    @cached_property
    def columns(self) -> list[Column]:
        """The columns among which roles are sought."""
        return list(map(self.column, range(min(self.width, _MOST_JUDGED))))

    def column(self, at: int) -> Column:
        cells = self.body[:SAMPLE_ROWS].column(at)
        if self.header:
            title = self.header[at]
            return Column(at, title, cells, not title or (title in _INDEXES and self.width > 2 and is_running(cells)))
        numbered_by_r = self.width > 2 and has_quoted_names(self.source, self.body) and len(set(cells)) == len(cells)
        told = self.source.switch("rownames")
        return Column(at, "", cells, at == 0 and (numbered_by_r if told is None else told))

    def find(self, setting: str, names: Sequence[str] = ()) -> int | None:
        """The column that the user has set, or else the one with the earliest of ``names``."""
        if setting in self.source.settings:
            return named_column(self.source, self.source.settings[setting], self.header, self.width)
        return find_column(self.header, names)

    def use(self, roles: Mapping[str, int | None]) -> list[Column]:
        """Report each role's column, and give the columns that are left."""
        used = self.source.report.roles = {at: role for role, at in roles.items() if at is not None}
        return [column for column in self.columns if column.at not in used and not column.is_index]

    def note_ignored(self, columns: Sequence[Column], remedy: str = "") -> None:
        if columns:
            names = listed(column.title for column in columns) or ", ".join(column.setting for column in columns[:10])
            self.source.notes.append(f"Ignored these columns: {names}.{remedy}")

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

    def label_column(self, names: Sequence[str], used: Collection[int | None]) -> int | None:
        """The column that names the things: by a setting, by one of ``names``, or as the first that holds words."""
        named = self.find("label", names)
        if "label" in self.source.settings or (named not in (None, *used) and not self.column(named or 0).is_numeric):
            return named
        free = [column for column in self.columns if column.at not in used and all(column.cells)]
        ranked = [
            *(column for column in free if column.is_unique and not column.is_numeric),
            *(column for column in free if column.at == named),
            *(column for column in free if column.is_index),
        ]
        return ranked[0].at if ranked else None

    def labels(self, column: int | None) -> tuple[str, ...]:
        return numbered(len(self.body)) if column is None else told_apart(self.source, self.body.column(column))

    def attributes(self, columns: Sequence[Column]) -> Attributes:
        """The columns that are left, for use as parties. They stay text, since "1" and "2021" name groups."""
        if not self.header:
            self.note_ignored(columns)
            return {}
        left = {column.title: tuple(cell or None for cell in self.body.column(column.at)) for column in columns}
        if left:
            self.source.notes.append(f"Kept these columns only as attributes, for --parties: {listed(left)}.")
        return left


def split_records(
    source: Source, table: Table, knows: Knows, labels: Container[str] | None = None, guess: Knows | None = None
) -> Records:
    """A table's header and body, without its margin, titles, units and totals.

    Where the things' ``labels`` are known, an empty column may be one of them, and there need be no rows yet.
    """
    table = table.without_margin() if labels is None else table
    at, headed = find_header(source, table, knows, guess)
    if headed and labels is not None and at + 1 == len(table):
        return Records(source, table.row(at), table[:0])
    if headed:
        return below_header(source, table, at, labels)
    source.note_skipped(table.lines[:at], "a title")
    # Some programs put the names of the columns in a comment.
    captioned = Table.of([table.caption, *table[at : at + 1]], [0, 1], table.separator)
    named = len(table.caption) == table.usual_width() and knows(captioned, 0)
    return Records(source, table.caption if named else [], without_summaries(source, table[at:], labels))


def below_header(source: Source, table: Table, at: int, labels: Container[str] | None = None) -> Records:
    """The records of a table whose header is known to be that row. The things' ``labels`` may be known too."""
    source.note_skipped(table.lines[:at], "a title")
    header, body = table.row(at), table[at + 1 :]
    alike = body[body.block([0])[:, 0] == header[0]]
    repeats = [line for line, row in zip(alike.lines, alike, strict=True) if row == header and not all_numbers(row)]
    source.note_skipped(repeats, "the header again")
    body = body.without(repeats) if repeats else body
    if not body:
        raise source.error(table.lines[at], "there are no rows below the header. Add some.")
    if _holds_units(body):
        source.note_skipped(body.lines[:1], "units")
        body = body[1:]
    body = without_summaries(source, body, labels)
    return Records(source, ["", *header] if lacks_a_corner(source, header, body) else header, body)


def _holds_units(body: Table) -> bool:
    """Whether the first row has nothing but words above numbers, and text in brackets."""
    row, below = body.row(0), body[1:6]
    units = [
        _BRACKETED.fullmatch(cell) or (len(cell) < 12 and is_word(cell) and all_numbers(below.column(at)))
        for at, cell in enumerate(row)
        if cell.lower() not in MARKS
    ]
    recurs = bool(units) and not is_new(row, body[1:SAMPLE_ROWS])
    return bool(below and units) and all(units) and not any(map(_BRACKETED.fullmatch, below.row(0))) and not recurs


def allow_short_rows(source: Source, body: Table, width: int) -> None:
    """Let rows stop before their last empty cells, with a note. If only one does, it has more likely lost a cell."""
    ending_early = body.lines[body.widths < width].tolist()
    short = [line for line in ending_early if not source.line(line).rstrip(' "').endswith(body.separator or "\n")]
    is_alone = len(ending_early) == 1 and body.widths[:-1].min(initial=2) > 1  # a date may stand by itself
    if short and (is_alone or not body.separator):
        row = quoted(source.line(short[0]).strip())
        raise source.error(short[0], f"the row {row} is short of the table's columns. Complete it.")
    if short:
        rows = counted(len(short), "short row")
        source.notes.append(f"Filled up {rows} with empty cells, the first at line {short[0]}.")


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
