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

_FORMAT_OF = {"set-system": "orlib", "items": "knapsack"}


def find_counts(source: Source, table: Table) -> Counts | None:
    """The table as counts and what they may count; None if it does not start with a count."""
    if table.title_rows() == len(table):
        return None
    numeric = numeric_table(source.scratch(), table)
    sample = numeric[:1000]
    is_counted = _is_count(numeric.row(0)[0]) and 2 * sum(map(all_numbers, sample)) > len(sample)
    return Counts(source, table, numeric) if is_counted else None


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
        """The likeliest of the formats whose counts come out right. A note names the next."""
        scores = self._scores(kind)
        if not any(scores.values()):
            return None
        if wanted := _FORMAT_OF.get(kind or ""):
            scores[wanted] *= 10
        best, other = sorted(scores, key=scores.__getitem__, reverse=True)[:2]
        # Rows that are all alike are always an edge list too.
        if self.uniform and best not in ("edgelist", "metis", wanted):
            note = f"Line {self.line} was read as a header of counts; if it is an edge, give --format edgelist."
            self.source.notes.append(note)
        elif scores[other] and best != wanted:
            self.source.notes.append(f"The file also fits the format {other}; to read it so, give --format {other}.")
        return best

    def _scores(self, kind: str | None) -> dict[str, float]:
        """For each format 0 if the counts fail, and otherwise the more, the less likely they are to fit by chance."""
        knapsack = self._fits_knapsack()
        bare_pairs = knapsack and self.uniform and len(self.body) == self.n
        may_be_a_cover = kind == "set-system" or not self.uniform or len(self.header) > 4
        return {
            "metis": 6 * (0 < len(self.body) <= self.n and self._parses(read_metis)),
            "mtx": 5 * self._fits_matrix_market(),
            # A graph more likely lists each edge once than twice.
            "gset": (4 if kind == "graph" or len(self.body) == self.m or self.uniform else 0.9) * self._fits_gset(),
            "edgelist": 3 * (bare_pairs and (kind == "graph" or self._numbered_like_a_graph())),
            "knapsack": 2 * knapsack,
            "orlib": may_be_a_cover and self._parses(read_orlib),
        }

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
