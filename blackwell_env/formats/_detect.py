"""Which format a file is in, judged by its content alone."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import _counted, _gml, _graphml, _knapsack, _payoffs, _tsplib
from blackwell_env.formats._edgelist import edge_columns
from blackwell_env.formats._metis import read_metis
from blackwell_env.formats._numbers import all_numbers
from blackwell_env.formats._orlib import read_orlib
from blackwell_env.formats._source import MAX_COUNT, Source
from blackwell_env.formats._table import Table

# Long enough for any block of comments, and short enough to keep detection quick.
_HEAD = 200_000
_SAMPLE = 1_000
_PAJEK = re.compile(r"^\*vertices +\d", re.MULTILINE | re.IGNORECASE)


def marked_format(source: Source) -> str | None:
    """The format of a file that carries a signature."""
    if source.data.startswith(b"\x93NUMPY"):
        return "npy"
    if source.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "npz"
    head = source.text[:_HEAD]
    if _graphml.START.match(head):
        return "graphml"
    if _payoffs.JSON_START.match(head):
        return "json"
    if _counted.BANNER.search(head):
        return "mtx"
    if _gml.START.search(head):
        return "gml"
    if _tsplib.START.search(head):
        return "tsplib"
    if pajek := _PAJEK.search(head):
        raise source.error(source.line_at(pajek.start()), "Pajek files are not read. Export the graph as GraphML.")
    if problem := _counted.PROBLEM_LINE.search(head):
        lettered = _counted.EDGE_LINE.search(head) or problem[1].lower() in ("edge", "edges", "col", "clq", "sp")
        return "dimacs" if lettered else "pace"
    return None


def table_format(source: Source, table: Table, kind: str | None) -> str:
    """The format of a table with no signature, from whether its first numbers count what follows.

    A file that nearly fits a format is given to that reader, whose error says what is wrong. To read it as an
    edge list instead would hide a truncation.
    """
    numeric = table.after(table.title_rows())
    shape = _Shape(source, table, numeric) if _starts_with_counts(numeric) else None
    if _knapsack.has_keys(source, table):
        return "knapsack"
    if _names_an_edge(table):
        return "edgelist" if kind == "payoffs" else _plain_format(table)
    if kind == "payoffs":
        return (shape.exact_format(kind) if shape and not shape.uniform else None) or "csv"
    if shape is None:
        return "knapsack" if kind == "items" and numeric.rows else _plain_format(table)
    return shape.exact_format(kind) or shape.nearest_format(kind) or _plain_format(table)


def _plain_format(table: Table) -> str:
    return "csv" if table.separator in (",", ";") else "edgelist"


def _names_an_edge(table: Table) -> bool:
    return any(map(edge_columns, table.rows[: min(table.title_rows(), 20)]))


def _starts_with_counts(numeric: Table) -> bool:
    if not numeric.rows or not _is_count(numeric.rows[0][0]):
        return False
    sample = numeric.rows[:_SAMPLE]
    return 2 * sum(map(all_numbers, sample)) > len(sample)


def _is_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 20


class _Shape:
    """A table of numbers, seen as a header "N M ..." and a body."""

    def __init__(self, source: Source, table: Table, numeric: Table) -> None:
        self.source, self.table = source, table
        self.header, self.body = numeric.rows[0], numeric.rows[1:]
        self.line = numeric.lines[0]
        self.n = int(self.header[0])
        self.m = int(self.header[1]) if len(self.header) > 1 and _is_count(self.header[1]) else None
        # The last row is left out because a truncation may have cut it short.
        self.widths = set(map(len, self.body[:-1] or self.body))
        self.uniform = self.widths <= {len(self.header)} and len(self.header) > 1

    def exact_format(self, kind: str | None) -> str | None:
        """The format whose counts come out right, if there is one."""
        if kind == "set-system" and self._parses(read_orlib):
            return "orlib"
        if kind == "items" and self._fits_knapsack():
            return "knapsack"
        if len(self.body) <= self.n and self.body and self._parses(read_metis):
            return "metis"
        if self._fits_matrix_market():
            return self._noted("mtx")
        if self._fits_gset():
            return self._noted("gset")
        if self._fits_knapsack():
            if not (self.uniform and len(self.body) == self.n):
                return "knapsack"
            if kind != "graph" and not self._numbered_like_a_graph():
                return self._noted("knapsack")
            if self.n > 2:
                self.source.notes.append("The file also fits a knapsack list; to read it so, give the format knapsack.")
            return _plain_format(self.table)
        return "orlib" if (not self.uniform or len(self.header) > 4) and self._parses(read_orlib) else None

    def nearest_format(self, kind: str | None) -> str | None:
        """The format of which this is most likely a damaged file; None for an edge list."""
        if kind == "set-system" and not self.uniform:
            return "orlib"
        if len(self.header) == 2 and self.widths == {3}:
            return "gset" if self.m == len(self.body) or self._largest() <= self.n else None
        if kind == "items" and self.widths <= {1, 2, 3} and len(self.header) <= 2:
            return "knapsack"
        if self.uniform:
            return self._damaged_pairs(kind)
        if len(self.header) == 3 and self.n == self.m and self.widths == {2}:
            return "mtx"
        if len(self.header) == 1:
            return None if kind == "graph" else "knapsack"
        if self.widths <= {2, 3} and len(self.body) > self.n:
            return None
        if len(self.header) > 2 or kind == "graph" or (len(self.body) <= self.n and self._largest(None) <= self.n):
            return "metis"
        return "orlib" if max(self.widths) > 4 else None

    def _noted(self, name: str) -> str:
        if self.uniform:
            self.source.notes.append(
                f"Line {self.line} was read as a header of counts; if it is an edge, give the format edgelist."
            )
        return name

    def _parses(self, reader: Callable[[Source, Table], object]) -> bool:
        try:
            reader(self.source.scratch(), self.table)
        except BlackwellError:
            return False
        return True

    def _numbers(self, columns: int | None = 2) -> set[float]:
        """The body's distinct numbers in the first ``columns``; anything but a count stands as infinity."""
        cells = {cell for row in self.body for cell in row[:columns]}
        return {int(cell) if _is_count(cell) else math.inf for cell in cells}

    def _largest(self, columns: int | None = 2) -> float:
        return max(self._numbers(columns), default=0)

    def _counts_edges(self, count: int | None) -> bool:
        """Whether the body lists ``count`` edges, once or twice each, between vertices up to N."""
        if count is None or not self.body or len(self.body) not in (count, 2 * count) or self.widths not in ({2}, {3}):
            return False
        once = len(self.body) == count or len({frozenset(row[:2]) for row in self.body}) == count
        return once and self._largest() <= self.n

    def _fits_gset(self) -> bool:
        edgeless = self.m == 0 and self.n > 1 and not self.body
        return len(self.header) == 2 and (edgeless or self._counts_edges(self.m))

    def _fits_matrix_market(self) -> bool:
        """Matrix Market that has lost its banner."""
        square = len(self.header) == 3 and self.n == self.m and _is_count(self.header[2])
        return square and self._counts_edges(int(self.header[2]))

    def _fits_knapsack(self) -> bool:
        if len(self.header) == 1:
            return len(self.body) > self.n > 0 and self._parses(_knapsack.read_knapsack)
        items, rest = self.body[: self.n], self.body[self.n :]
        if len(self.header) != 2 or not 0 < len(items) == self.n or any(len(row) != 2 for row in items):
            return False
        if len(rest) == 1 and len(rest[0]) == 1:
            return not self._numbered_like_a_graph()
        return all(_knapsack.is_solution(row, self.n) for row in rest) and not (rest and self.n == 2)

    def _numbered_like_a_graph(self) -> bool:
        """Whether the numbers run from 0 or 1 without a gap, or recur as the vertices of a connected graph do."""
        if self.m is None:
            return False
        numbers = self._numbers()
        every = numbers | {self.n, self.m}
        gapless = min(every) <= 1 and max(every) - min(every) + 1 == len(every)
        return gapless or (self.m in numbers and len(every) <= len(self.body) + 2)

    def _damaged_pairs(self, kind: str | None) -> str | None:
        """Tell an edge list from a cut-off list of pairs under a header, by how unlike an edge the first row is."""
        n, m, rows = self.n, self.m, len(self.body)
        if len(self.header) != 2 or m is None or rows < 2 or max(n, m) <= rows:
            return None
        numbers = self._numbers()
        largest = max(numbers)
        if n > max(MAX_COUNT, 1000 * largest):
            return "gset"
        as_graph = largest <= n and rows < m <= n * (n - 1)
        if as_graph and m > n + 1 and 2 * len(numbers) > largest:
            return "gset"
        # A connected graph has at most one vertex more than it has edges.
        disjoint = len(numbers) > (1.5 * rows + 5 if m in numbers else rows + 2)
        as_items = rows < n <= 20 * rows and disjoint and 2 * m > max(numbers - {math.inf}, default=0)
        if as_items and kind is None:
            return "knapsack"
        if as_graph or as_items:
            self.source.notes.append(f"Line {self.line} was read as an edge; if it is a header, the file is truncated.")
        return None
