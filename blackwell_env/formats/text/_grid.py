"""Matrices of numbers, with or without names above and beside them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.formats.text._numbers import is_number, is_running, localized, reals
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._split import MOST_CELLS
from blackwell_env.formats.text._table import MOST_TITLE_ROWS, TOTALS, Table, column_name

# What people and programs put in a matrix in place of a number. "nan" stands for no entry.
_FILLERS = {
    **dict.fromkeys(("", "-", "–", "—", ".", "NA", "N/A", "NaN", "nan", "Inf", "inf", "∞"), "nan"),
    **dict.fromkeys(("TRUE", "True", "true", "x", "X"), "1"),
    **dict.fromkeys(("FALSE", "False", "false"), "0"),
}
_MARGINS = (*TOTALS, "all")
_LOOKED_AT = 30
_GLANCED_AT = 200


@dataclass(frozen=True)
class Grid:
    """A matrix as it was written. Its names are empty where it has none."""

    source: Source
    table: Table
    """The rows of the matrix and its header."""
    corner: str
    columns: list[str]
    rows: list[str]
    body: Table
    width: int
    totals: str = ""
    """The row and the column of totals that were left out, in words."""

    @property
    def is_square(self) -> bool:
        return len(self.body) == self.width

    @property
    def names_match(self) -> bool:
        """Whether rows and columns have the same names, also after R has made identifiers of the latter."""
        spelled = [sorted(column_name(name).removeprefix("x") for name in names) for names in (self.rows, self.columns)]
        return bool(self.rows) and spelled[0] == spelled[1]

    @cached_property
    def glance(self) -> Array:
        """Enough of the numbers to judge what the matrix is, with 0 for whatever is amiss."""
        cells = self.body[:_GLANCED_AT].block(range(min(self.width, _GLANCED_AT)))
        texts = (_FILLERS.get(cell, cell).replace(",", ".") for cell in cells.ravel())
        return np.nan_to_num([localized(text, ".") for text in texts]).reshape(cells.shape)

    @cached_property
    def values(self) -> Array:
        """The numbers, with nan where there is none. A square's columns come in the order of its rows."""
        self.source.require_room(len(self.body) * self.width, MOST_CELLS, "cells")
        cells = self.body.block(range(self.width))
        if self.body.widths.min() < self.width:
            self._require_whole_rows()
            if self._is_triangle(-1):
                cells = np.array([np.roll(row, self.width - n) for row, n in zip(cells, self.body.widths, strict=True)])
        texts = np.array([_FILLERS.get(cell, cell) for cell in cells.ravel()], object)
        given, values = texts != "nan", np.full(texts.size, np.nan)
        values[given] = reals(self.source, texts[given].tolist(), self.body.lines.repeat(self.width)[given], "entry")
        matrix = values.reshape(cells.shape)
        if self.rows != self.columns and len(set(self.rows)) == self.width and set(self.rows) == set(self.columns):
            places = {name: at for at, name in enumerate(self.columns)}
            return matrix[:, [places[name] for name in self.rows]]
        return matrix

    @property
    def names(self) -> list[str]:
        """The names of a square's things: words, if either side has them."""
        numbered_rows = is_running(self.rows) and not is_generic(self.columns)
        return self.columns if not self.rows or (numbered_rows and self.columns) else self.rows

    def note_names(self, whole: Table) -> None:
        """Say what was skipped of the ``whole`` table, and which numbers were read as names."""
        self.source.note_skipped(whole.lines[whole.lines < self.table.lines[0]], "a title, or the size")
        if self.totals:
            self.source.notes.append(f"Skipped the totals: {self.totals}.")
        if self.columns and not self.rows and all(map(is_number, self.columns)):
            self.source.notes.append(f"Line {self.table.lines[0]} was read as the names of the columns.")
        if self.rows and not self.columns and all(map(is_number, self.rows)):
            self.source.notes.append("The first column was read as the names of the rows.")

    def _is_triangle(self, step: int) -> bool:
        """Whether each row has one cell more than the last, or for a ``step`` of -1 one fewer."""
        return self.is_square and bool((np.diff(self.body.widths) == step).all())

    def _require_whole_rows(self) -> None:
        if self._is_triangle(1) or self._is_triangle(-1):
            return
        for line in self.body.lines[self.body.widths < self.width]:
            text = self.source.line(line).rstrip(' "')
            if not self.body.separator or not text.endswith(self.body.separator):
                cause = f"the row {quoted(text)} is short of the matrix's {self.width} columns. Complete it."
                raise self.source.error(line, cause)


def is_word(cell: str) -> bool:
    return cell not in _FILLERS and not is_number(cell.replace(" ", "")) and not is_number(cell.replace(",", "", 1))


def is_generic(names: Sequence[str]) -> bool:
    """Whether a program made these names up: 0, 1, 2 or V1, V2, V3."""
    return is_running([name.removeprefix("V").removeprefix("X").removeprefix("Column") for name in names])


def split_names(source: Source, table: Table, *, header: bool, rownames: bool) -> Grid:
    """The matrix below the first row and beside the first column, where these hold names."""
    above, body = (table.row(0), table[1:]) if header else ([], table)
    corner, rows = "", []
    if rownames:
        rows, body = body.column(0), body.shifted(1)
        # R leaves out the corner, and so does any table with blanks between its cells.
        if above and not (above[0] and len(above) == body.width):
            corner, *above = above
    width = max(body.width, len(above))
    totals = []
    if len(above) == width > 2 and column_name(above[-1]) in _MARGINS and _ends_in_totals(body, axis=1):
        totals.append(f"the column {quoted(above[-1])}")
        above, body, width = above[:-1], body.cut(width - 1), width - 1
    if len(rows) > 2 and column_name(rows[-1]) in _MARGINS and _ends_in_totals(body, axis=0):
        totals.append(f"line {body.lines[-1]}")
        rows, body = rows[:-1], body[:-1]
    return Grid(source, table, corner, above, rows, body, width, " and ".join(totals))


def _ends_in_totals(body: Table, axis: int) -> bool:
    cells = body.block(range(body.width))
    try:
        values = np.where(cells == "", "0", cells).astype(float)
    except ValueError:
        return False
    return bool(values.size) and np.allclose(values.sum(axis), 2 * values.take(-1, axis))


def find_grid(source: Source, table: Table, *, square: bool = True) -> Grid | None:
    """The table as a ``square`` matrix, or else as any matrix that has names on both sides; None if it is neither."""
    if square and len(table) > table.width + MOST_TITLE_ROWS:
        return None
    table = _without_titles(table.without_margin())
    top = table.row(0)
    layouts = [(True, True), (False, False), (True, False), (False, True)] if square else [(True, True)]
    # Numbers in the first row are entries, unless a blank or a word stands before them.
    if square and top[0] and not is_word(top[0]):
        layouts[:2] = layouts[1::-1]
    for header, rownames in layouts:
        if source.switch("header") in (None, header) and source.switch("rownames") in (None, rownames):
            grid = split_names(source, table, header=header, rownames=rownames)
            fits = grid.is_square and grid.width > 1 if square else grid.body and grid.width
            if fits and _is_plausible(grid):
                return grid
    return None


def _without_titles(table: Table) -> Table:
    """Without the short rows of words above the matrix, or a line that counts its rows."""
    if table.row(0) == [str(len(table) - 1)] and len(table) > 2:
        return table[1:]

    def is_remark(at: int) -> bool:
        row = table.row(at)
        return len(row) < table.width - 1 and not any(map(is_number, row[1:])) and is_word(row[0])

    start = next((at for at in range(min(len(table), MOST_TITLE_ROWS)) if not is_remark(at)), 0)
    return table[start:]


def _is_plausible(grid: Grid) -> bool:
    """Whether the matrix holds numbers, and what was taken for names can be names."""
    cells = grid.body[:_LOOKED_AT].cut(_LOOKED_AT).cells()[0]
    words = sum(map(is_word, cells))
    # A rare word among names that match is a mistake, which is reported with its line.
    if words and not (grid.names_match and 4 * words < len(cells)):
        return False
    if grid.columns and len(grid.columns) != grid.width:
        return False
    # A first row that is one cell short is R's header, which has no corner.
    widths = grid.table.widths
    short = len(widths) > 2 and bool((widths[1:] == widths[0] + 1).all())
    # "Oslo,1,2" above "Rome,3,4" is a row like the others.
    if grid.corner and any(map(is_word, grid.rows)) and all(map(is_number, grid.columns)) and grid.columns:
        return is_running(grid.columns) and grid.width > 2
    if grid.rows and grid.columns and (short or not is_number(grid.corner)):
        return all(any(map(is_word, names)) or len(set(names)) == len(names) for names in (grid.rows, grid.columns))
    if short and not grid.columns:
        return False
    return all(
        not names or grid.source.switch(setting) or grid.names_match or is_running(names) or any(map(is_word, names))
        for names, setting in ((grid.columns, "header"), (grid.rows, "rownames"))
    )
