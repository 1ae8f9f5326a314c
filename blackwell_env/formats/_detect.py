"""Which format a file is in, judged by its content alone."""

from __future__ import annotations

from collections.abc import Callable

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import _counted, _gml, _graphml, _knapsack, _payoffs, _tsplib
from blackwell_env.formats._edgelist import edge_columns
from blackwell_env.formats._metis import read_metis
from blackwell_env.formats._numbers import all_numbers
from blackwell_env.formats._orlib import read_orlib
from blackwell_env.formats._source import Source
from blackwell_env.formats._table import Table

# Long enough for any block of comments, and short enough to keep detection quick.
_HEAD = 200_000
_SAMPLE = 1_000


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
    if problem := _counted.PROBLEM_LINE.search(head):
        lettered = _counted.EDGE_LINE.search(head) or problem[1].lower() in ("edge", "edges", "col", "clq", "sp")
        return "dimacs" if lettered else "pace"
    return None


def table_format(source: Source, table: Table, kind: str | None) -> str:
    """The format of a table with no signature, from whether its first numbers count what follows.

    A file that nearly fits a format is given to that reader, whose error says what is wrong. To read it as an
    edge list instead would hide a truncation.
    """
    plain = "csv" if table.separator in (",", ";") else "edgelist"
    if kind == "payoffs":
        return "csv"
    if _knapsack.has_keys(source, table):
        return "knapsack"
    numeric = table.after(table.title_rows())
    if not _starts_with_counts(table, numeric):
        return "knapsack" if kind == "items" and not _names_an_edge(table) and numeric.rows else plain
    shape = _Shape(source, table, numeric)
    return shape.exact_format(kind) or shape.nearest_format(kind) or plain


def _names_an_edge(table: Table) -> bool:
    return any(map(edge_columns, table.rows[: min(table.title_rows(), 20)]))


def _starts_with_counts(table: Table, numeric: Table) -> bool:
    if not numeric.rows or _names_an_edge(table) or not _is_count(numeric.rows[0][0]):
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
            self.source.notes.append("The file also fits a knapsack list; to read it so, give the format knapsack.")
            return "csv" if self.table.separator in (",", ";") else "edgelist"
        return "orlib" if not self.uniform and self._parses(read_orlib) else None

    def nearest_format(self, kind: str | None) -> str | None:
        """The format of which this is most likely a damaged file; None for an edge list."""
        if len(self.header) == 2 and self.widths == {3}:
            return "gset"
        if kind == "items" and self.widths <= {1, 2, 3} and len(self.header) <= 2:
            return "knapsack"
        if self.uniform:
            if len(self.header) == 2 and self._header_stands_out():
                return "gset"
            return "knapsack" if kind is None and self._like_part_of_a_knapsack() else None
        if kind == "set-system":
            return "orlib"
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
        if self.uniform and self.body:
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
        return {int(cell) if _is_count(cell) else float("inf") for cell in cells}

    def _largest(self, columns: int | None = 2) -> float:
        return max(self._numbers(columns), default=0)

    def _counts_edges(self, count: int | None) -> bool:
        """Whether the body lists ``count`` edges, once or twice each, between vertices up to N."""
        if count is None or not self.body or len(self.body) not in (count, 2 * count) or not self.widths <= {2, 3}:
            return False
        once = len(self.body) == count or len({frozenset(row[:2]) for row in self.body}) == count
        return once and self._largest() <= self.n

    def _fits_gset(self) -> bool:
        return len(self.header) == 2 and self._counts_edges(self.m)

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
        return all(_knapsack.is_solution(row, self.n) for row in rest) and not (rest and self.n == 2)

    def _numbered_like_a_graph(self) -> bool:
        """Whether the numbers, the header's included, run from 0 or 1 without a gap."""
        numbers = self._numbers() | {self.n, float("inf") if self.m is None else self.m}
        return min(numbers) <= 1 and max(numbers) - min(numbers) + 1 == len(numbers)

    def _header_stands_out(self) -> bool:
        """Whether N bounds every id, and M exceeds both it and the rows: no edge list is likely to start so."""
        if self.m is None or not 3 <= len(self.body) < self.m or not self.n < self.m <= self.n * (self.n - 1):
            return False
        return self._largest() <= self.n and self.m > self.n + 1 and 2 * len(self._numbers()) > self._largest()

    def _like_part_of_a_knapsack(self) -> bool:
        """Whether N is a fair count, M a fair capacity, and the rows are too disjoint for a connected graph."""
        if len(self.header) != 2 or self.m is None or not 3 <= len(self.body) < self.n <= 20 * len(self.body):
            return False
        numbers = self._numbers()
        return len(numbers) > len(self.body) + 2 and self.m not in numbers and 2 * self.m > max(numbers)
