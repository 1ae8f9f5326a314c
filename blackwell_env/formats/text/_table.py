"""Rows of cells, kept so that a column of a million rows is quick to get."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from blackwell_env._base.arrays import Indices
from blackwell_env.formats.text._numbers import all_numbers
from blackwell_env.formats.text._source import Lines, Source, listed, quoted

Cells: TypeAlias = NDArray[np.object_]

MARKERS = ("#", "%", "//", "!", "--", "*", ";", "```")
_SHOWN_ROWS = 6
MOST_TITLE_ROWS = 20
SAMPLE_ROWS = 2_000
"""How many rows are looked at to judge what a table holds."""


@dataclass(frozen=True, eq=False)
class Table:
    """The rows that hold data, each with its line number. Empty cells at the end of a row are dropped.

    A slice or a mask gives a table of those rows.
    """

    store: Cells
    starts: Indices
    """Where in ``store`` each row starts."""
    widths: Indices
    lines: Indices
    separator: str | None = None
    """None for blanks."""
    caption: list[str] = field(default_factory=list)
    """The cells of the comment just above the first row, where some programs put the column names."""

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]], lines: Lines, separator: str | None = None) -> Table:
        widths = np.fromiter(map(len, rows), np.int64, len(rows))
        store = np.array([cell for row in rows for cell in row], object)
        return cls(store, widths.cumsum() - widths, widths, np.asarray(lines, np.int64), separator)

    @classmethod
    def of_block(cls, block: Cells, first_line: int) -> Table:
        rows, width = np.arange(len(block)), block.shape[1]
        return cls(block.ravel(), rows * width, np.full(len(block), width), rows + first_line)

    @classmethod
    def joined(cls, parts: Sequence[Table], separator: str | None, caption: list[str]) -> Table:
        """The rows of whole tables, one below the other."""
        store, widths = np.concatenate([part.store for part in parts]), np.concatenate([part.widths for part in parts])
        lines = np.concatenate([part.lines for part in parts])
        return cls(store, widths.cumsum() - widths, widths, lines, separator, caption)

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[list[str]]:
        return map(self.row, range(len(self)))

    def __getitem__(self, rows: slice | np.ndarray) -> Table:
        return replace(self, starts=self.starts[rows], widths=self.widths[rows], lines=self.lines[rows])

    def row(self, at: int) -> list[str]:
        return self.store[self.starts[at] : self.starts[at] + self.widths[at]].tolist()

    def column(self, at: int) -> list[str]:
        return self.block([at]).ravel().tolist()

    def block(self, columns: Iterable[int]) -> Cells:
        """Those columns side by side, with "" where a row is too short."""
        places = np.fromiter(columns, np.int64)
        if len(self) and len(places) and places.max() < self.widths.min():
            return self.store[self.starts[:, None] + places]
        present = places < self.widths[:, None]
        cells = np.full(present.shape, "", object)
        cells[present] = self.store[(self.starts[:, None] + places)[present]]
        return cells

    def cells(self) -> tuple[list[str], Indices]:
        """Every cell in reading order, and the line of each."""
        places = np.repeat(self.starts - self.widths.cumsum() + self.widths, self.widths)
        places += np.arange(len(places))
        return self.store[places].tolist(), np.repeat(self.lines, self.widths)

    def without(self, lines: Iterable[int]) -> Table:
        return self[~np.isin(self.lines, list(lines))]

    def shifted(self, columns: int | np.ndarray) -> Table:
        """Without that many cells at the start of each row."""
        dropped = np.minimum(columns, self.widths)
        return replace(self, starts=self.starts + dropped, widths=self.widths - dropped)

    def cut(self, columns: int | np.ndarray) -> Table:
        """With at most that many cells in each row."""
        return replace(self, widths=np.minimum(columns, self.widths))

    def picked(self, columns: Iterable[int]) -> Table:
        return Table.of(self.block(columns).tolist(), self.lines, self.separator)

    def transposed(self) -> Table:
        """A row for each column. All count as standing on the first line."""
        return Table.of(self.block(range(self.width)).T.tolist(), [self.lines[0]] * self.width, self.separator)

    def without_margin(self) -> Table:
        """Without the empty columns to the left of a table that stands within a sheet."""
        margin = next((at for at in range(self.width) if any(self[:SAMPLE_ROWS].column(at))), 0)
        return self.shifted(margin) if margin and not self.block(range(margin)).any() else self

    @property
    def width(self) -> int:
        return int(self.widths.max(initial=0))

    def usual_width(self) -> int:
        """The commonest number of cells in a row. Ties go to later rows, since titles come first."""
        return Counter(self.widths[::-1][: 10 * SAMPLE_ROWS].tolist()).most_common(1)[0][0]

    def first_rows(self) -> dict[int, list[str]]:
        """The rows that a preview shows, by their lines."""
        return dict(zip(self.lines[:_SHOWN_ROWS].tolist(), self[:_SHOWN_ROWS], strict=True))

    def title_rows(self) -> int:
        """How many rows stand above the first that is all numbers."""
        return next((at for at, row in enumerate(self[:SAMPLE_ROWS]) if all_numbers(row)), len(self))


def numbers_in(row: list[str]) -> list[str]:
    """``row`` without a remark after its values. A cell such as "2x" is a damaged value, and stays."""
    end = next((at for at, cell in enumerate(row) if cell[:1].isalpha() or cell.startswith(("(", *MARKERS))), None)
    return row if end is None or row[end].lower() in ("nan", "inf", "na") or end == 0 else row[:end]


def column_name(cell: str) -> str:
    """A header cell without its case, punctuation or unit."""
    return re.sub(r"[(\[][^(\[]*[)\]]$|[\W_]", "", cell.lower())


def words_in(cell: str) -> list[str]:
    """The words and numbers of a header cell in lower case, as in "stop_lat", "From depot" and "fromNode1"."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).lower())


def find_column(header: Sequence[str], names: Iterable[str]) -> int | None:
    """The column with the earliest of ``names``."""
    found = [column_name(cell) for cell in header]
    return next((found.index(name) for name in names if name in found), None)


def named_column(source: Source, name: str, header: Sequence[str], width: int) -> int:
    """The column of a name that the user gave. A number is a place from 1, also where columns are named by numbers."""
    if name.isdecimal() and len(name) < 10 and 1 <= int(name) <= width:
        return int(name) - 1
    found = header.index(name) if name in header else find_column(header, [column_name(name)])
    if found is None or not name:
        names = f"one of {listed(header)}, or " if any(header) else ""
        raise source.error(None, f"there is no column {quoted(name)}. Give {names}a column's place from 1 to {width}.")
    return found


def numeric_table(source: Source, table: Table) -> Table:
    """``table`` without the title above its numbers, and without a word after the counts that head them."""
    titles = table.title_rows()
    if titles == len(table):
        raise source.error(table.lines[0], "expected a line of numbers, and the file has none. Check the format.")
    above = table.row(titles - 1) if titles else []
    counts = numbers_in(above)
    if 2 <= len(counts) < len(above) and all(map(str.isdecimal, counts)):
        titles -= 1
        remark = quoted(" ".join(above[len(counts) :]))
        source.notes.append(f"Ignored {remark} after the counts on line {table.lines[titles]}.")
        table = table.cut(np.where(np.arange(len(table)) == titles, len(counts), table.widths))
    source.note_skipped(table.lines[:titles], "a title")
    return table[titles:]
