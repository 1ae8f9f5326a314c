"""Matrices of numbers, with or without names above and beside them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.formats.tables._margins import header_lead, row_names_lead
from blackwell_env.formats.tables._records import allow_short_rows
from blackwell_env.formats.tables._roles import MISFIT
from blackwell_env.formats.tables._summaries import names_a_summary, summing_up
from blackwell_env.formats.text._numbers import FILLERS, is_generic, is_number, is_running, is_word, localized, reals
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._split import MOST_CELLS
from blackwell_env.formats.text._table import MOST_TITLE_ROWS, Table, column_name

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
        texts = (FILLERS.get(cell, cell).replace(",", ".") for cell in cells.ravel())
        return np.nan_to_num([localized(text, ".") for text in texts]).reshape(cells.shape)

    @cached_property
    def values(self) -> Array:
        """The numbers, with nan where there is none. A square's columns come in the order of its rows."""
        self.source.require_room(len(self.body) * self.width, MOST_CELLS, "cells")
        cells = self.body.block(range(self.width))
        if self.body.widths.min() < self.width:
            if self._is_triangle(-1):
                cells = np.array([np.roll(row, self.width - n) for row, n in zip(cells, self.body.widths, strict=True)])
            elif not self._is_triangle(1):
                allow_short_rows(self.source, self.body, self.width)
        texts = np.array([FILLERS.get(cell, cell) for cell in cells.ravel()], object)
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

    def report(self) -> None:
        """Tell what was left out as totals, and which column holds what."""
        if self.totals:
            self.source.notes.append(f"Skipped the totals: {self.totals}.")
        findings, named = self.source.report, bool(self.rows)
        findings.header = [self.corner] * named + self.columns if self.columns else []
        findings.rows = self.table[bool(self.columns) :].first_rows()
        findings.roles = dict(enumerate(["names"] * named + ["numbers"] * self.width))

    def note_names(self, whole: Table) -> None:
        """Say what was skipped of the ``whole`` table, and which numbers were read as names."""
        self.source.note_skipped(whole.lines[whole.lines < self.table.lines[0]], "a title, or the size")
        self.report()
        if self.columns and not self.rows and all(map(is_number, self.columns)):
            self.source.notes.append(f"Line {self.table.lines[0]} was read as the names of the columns.")
        if self.rows and not self.columns and all(map(is_number, self.rows)):
            self.source.notes.append("The first column was read as the names of the rows.")

    def _is_triangle(self, step: int) -> bool:
        """Whether each row has one cell more than the last, or for a ``step`` of -1 one fewer."""
        return self.is_square and bool((np.diff(self.body.widths) == step).all())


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
    if len(above) == width and any(map(names_a_summary, above)):
        plain = body[np.array([not names_a_summary(name) for name in rows])] if rows else body
        width = _before(summing_up(above, plain.block(range(width)).T), width)
        totals += [f"the column {quoted(name)}" for name in above[width:]]
        above, body = above[:width], body.cut(width)
    if any(map(names_a_summary, rows[-1:])):
        height = _before(summing_up(rows, body.block(range(width))), len(rows))
        totals += [f"line {line}" for line in body.lines[height:]]
        rows, body = rows[:height], body[:height]
    return Grid(source, table, corner, above, rows, body, width, " and ".join(totals))


def _before(summaries: list[int], count: int) -> int:
    """How many of ``count`` rows stand before the summaries at their end. One among the others is a move."""
    return max(set(range(count)).difference(summaries)) + 1


def find_grid(source: Source, table: Table, *, square: bool = True) -> Grid | None:
    """The table as a ``square`` matrix, or else as any matrix that has names on both sides; None if it is neither."""
    if square and len(table) > table.width + MOST_TITLE_ROWS:
        return None
    table = _with_one_name(_without_titles(table.without_margin()))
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


def _with_one_name(table: Table) -> Table:
    """Where several columns say what a row is, such as its code and its name, keep the one that the header repeats."""
    top, body = table.row(0), table[1:]
    start = len(top) - len(body)
    if not 1 < start < _LOOKED_AT or len(body) < 2 or len(set(top)) < len(top) or any(map(is_number, top[:start])):
        return table
    kept = [at for at in range(start) if set(body.column(at)) == set(top[start:])][:1]
    return table.picked([*kept, *range(start, table.width)]) if kept else table


def _is_plausible(grid: Grid) -> bool:
    """Whether the matrix holds numbers, and what was taken for names can be names."""
    cells = grid.body[:_LOOKED_AT].cut(_LOOKED_AT).cells()[0]
    words = sum(map(is_word, cells))
    # A rare word among names that match is a mistake, which is reported with its line.
    if words and not (grid.names_match and 4 * words < len(cells)):
        return False
    if grid.columns and len(grid.columns) != grid.width:
        return False
    source, table = grid.source, grid.table
    # A first row that is one cell short is R's header, which has no corner.
    if not grid.columns and len(table) > 2 and (table.widths[1:] == table.widths[0] + 1).all():
        return False
    if grid.names_match:
        return True
    is_settled = not grid.columns or source.switch("header") or any(map(is_word, grid.columns))
    if not is_settled and header_lead(table) < MISFIT:
        return False
    header, body = (table.row(0), table[1:]) if grid.columns else ([], table)
    return not grid.rows or bool(source.switch("rownames")) or row_names_lead(source, header, body) > MISFIT
