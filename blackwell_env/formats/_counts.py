"""Which format a file of bare numbers is in, by whether its first numbers count what follows."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from blackwell_env.errors import BlackwellError
from blackwell_env.formats.graphs._metis import read_metis
from blackwell_env.formats.knapsacks._columns import is_solution
from blackwell_env.formats.knapsacks._lists import read_knapsack
from blackwell_env.formats.sets._orlib import read_orlib
from blackwell_env.formats.text._numbers import all_numbers
from blackwell_env.formats.text._source import MAX_COUNT, Source
from blackwell_env.formats.text._table import Table, numeric_table


def find_counts(source: Source, table: Table) -> Counts | None:
    """The table as counts and what they may count; None if it does not start with a count."""
    if table.title_rows() == len(table):
        return None
    numeric = numeric_table(source.scratch(), table)
    return Counts(source, table, numeric) if _starts_with_counts(numeric) else None


def _starts_with_counts(numeric: Table) -> bool:
    if not _is_count(numeric.row(0)[0]):
        return False
    sample = numeric[:1000]
    return 2 * sum(map(all_numbers, sample)) > len(sample)


def _is_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 20


def _distinct(table: Table) -> set[float]:
    """A table's distinct numbers. Anything but a count stands as infinity."""
    return {int(cell) if _is_count(cell) else math.inf for cell in set(table.cells()[0])}


class Counts:
    """A table of numbers, seen as a header "N M ..." and a body."""

    def __init__(self, source: Source, table: Table, numeric: Table) -> None:
        self.source, self.table = source, table
        self.header, self.body = numeric.row(0), numeric[1:]
        self.line = numeric.lines[0]
        self.n = int(self.header[0])
        self.m = int(self.header[1]) if len(self.header) > 1 and _is_count(self.header[1]) else None
        # The last row is left out because a truncation may have cut it short.
        self.widths = set(np.flatnonzero(np.bincount((self.body[:-1] or self.body).widths)).tolist())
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
        if self._fits_gset() and not self.uniform and self._parses(read_orlib):
            return self._graph_or_cover(kind)
        if self._fits_gset():
            return self._noted("gset")
        if self._fits_knapsack():
            if not (self.uniform and len(self.body) == self.n):
                return "knapsack"
            if kind != "graph" and not self._numbered_like_a_graph():
                return self._noted("knapsack")
            if self.n > 2:
                self.source.notes.append("The file also fits a knapsack list; to read it so, give --format knapsack.")
            return "edgelist"
        return "orlib" if (not self.uniform or len(self.header) > 4) and self._parses(read_orlib) else None

    def nearest_format(self, kind: str | None) -> str | None:
        """The format of which this is most likely a damaged file; None for an edge list."""
        if kind == "set-system" and not self.uniform:
            return "orlib"
        if len(self.header) == 2 and self.widths == {3}:
            return "gset" if self.m == len(self.body) or self._largest <= self.n else None
        if kind == "items" and self.widths <= {1, 2, 3} and len(self.header) <= 2:
            return "knapsack"
        if self.uniform:
            return self._damaged_pairs(kind)
        if len(self.header) == 3 and self.n == self.m and self.widths == {2}:
            return "mtx"
        if len(self.header) == 1:
            return None if kind == "graph" or len(self.widths) > 2 else "knapsack"
        if self.widths <= {2, 3} and len(self.body) > self.n:
            return None
        if (
            len(self.header) > 2
            or kind == "graph"
            or (len(self.body) <= self.n and max(_distinct(self.body), default=0) <= self.n)
        ):
            return "metis"
        return "orlib" if max(self.widths) > 4 else None

    def _graph_or_cover(self, kind: str | None) -> str:
        """Settle a file that fits both. As a graph, it more likely lists each edge once than twice."""
        taken, other = ("gset", "orlib") if kind == "graph" or len(self.body) == self.m else ("orlib", "gset")
        self.source.notes.append(f"The file also fits the format {other}; to read it so, give --format {other}.")
        return taken

    def _noted(self, name: str) -> str:
        if self.uniform:
            self.source.notes.append(
                f"Line {self.line} was read as a header of counts; if it is an edge, give --format edgelist."
            )
        return name

    def _parses(self, reader: Callable[[Source, Table], object]) -> bool:
        try:
            reader(self.source.scratch(), self.table)
        except BlackwellError:
            return False
        return True

    @cached_property
    def _numbers(self) -> set[float]:
        """What may be vertices: the distinct numbers in the body's first two columns."""
        return _distinct(self.body.cut(2))

    @property
    def _largest(self) -> float:
        return max(self._numbers, default=0)

    def _counts_edges(self, count: int | None) -> bool:
        """Whether the body lists ``count`` edges, once or twice each, between vertices up to N."""
        if count is None or not self.body or len(self.body) not in (count, 2 * count) or self.widths not in ({2}, {3}):
            return False
        once = len(self.body) == count or len(set(map(frozenset, self.body.block((0, 1)).tolist()))) == count
        return once and self._largest <= self.n

    def _fits_gset(self) -> bool:
        edgeless = self.m == 0 and self.n > 1 and not self.body
        return len(self.header) == 2 and (edgeless or self._counts_edges(self.m))

    def _fits_matrix_market(self) -> bool:
        """Matrix Market that has lost its banner."""
        square = len(self.header) == 3 and self.n == self.m and _is_count(self.header[2])
        return square and self._counts_edges(int(self.header[2]))

    def _fits_knapsack(self) -> bool:
        if len(self.header) == 1:
            return len(self.body) > self.n > 0 and self._parses(read_knapsack)
        items, rest = self.body[: self.n], self.body[self.n :]
        if len(self.header) != 2 or not 0 < len(items) == self.n or (items.widths != 2).any():
            return False
        if len(rest) == 1 and rest.widths[0] == 1:
            return not self._numbered_like_a_graph()
        return all(is_solution(row, self.n) for row in rest) and not (rest and self.n == 2)

    def _numbered_like_a_graph(self) -> bool:
        """Whether the numbers run from 0 or 1 without a gap, or recur as the vertices of a connected graph do."""
        if self.m is None:
            return False
        numbers = self._numbers
        every = numbers | {self.n, self.m}
        gapless = min(every) <= 1 and max(every) - min(every) + 1 == len(every)
        return gapless or (self.m in numbers and len(every) <= len(self.body) + 2)

    def _damaged_pairs(self, kind: str | None) -> str | None:
        """Tell an edge list from a cut-off list of pairs under a header, by how unlike an edge the first row is."""
        n, m, rows = self.n, self.m, len(self.body)
        if len(self.header) != 2 or m is None or rows < 2 or max(n, m) <= rows:
            return None
        numbers = self._numbers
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
