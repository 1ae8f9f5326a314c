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
# A format whose counts come out right scores 1 or more: the more, the less likely they are to fit by chance.
_DAMAGED = 0.5
"""The score of a format whose layout the file has, although the counts fail."""
_MAYBE_CUT = 0.1
"""The score of a format of which the file could be the start, although it is a likelier edge list."""


def find_counts(source: Source, table: Table, kind: str | None) -> Counts | None:
    """The table as counts and what they may count; None if it does not start with a count."""
    if table.title_rows() == len(table):
        return None
    numeric = numeric_table(source.scratch(), table)
    sample = numeric[:1000]
    is_counted = _is_count(numeric.row(0)[0]) and 2 * sum(map(all_numbers, sample)) > len(sample)
    return Counts(source, table, numeric, kind) if is_counted else None


def _is_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 20


def _distinct(table: Table) -> set[float]:
    """A table's distinct numbers. Anything but a count stands as infinity."""
    return {int(cell) if _is_count(cell) else math.inf for cell in set(table.cells()[0])}


class Counts:
    """A table of numbers, seen as a header "N M ..." and a body. Each format scores how well it explains them."""

    def __init__(self, source: Source, table: Table, numeric: Table, kind: str | None) -> None:
        self.source, self.table, self.kind = source, table, kind
        self.header, self.body = numeric.row(0), numeric[1:]
        self.line = numeric.lines[0]
        self.n = int(self.header[0])
        self.m = int(self.header[1]) if len(self.header) > 1 and _is_count(self.header[1]) else -1
        # The last row is left out because a truncation may have cut it short.
        self.widths = set(np.flatnonzero(np.bincount((self.body[:-1] or self.body).widths)).tolist())
        self.uniform = self.widths <= {len(self.header)} and len(self.header) > 1

    def exact_format(self) -> str | None:
        """The likeliest of the formats whose counts come out right. A note names the next."""
        fitting = [format for format in self._ranked if self._scores[format] >= 1]
        best, other, *_ = *fitting, None, None
        if best in (None, _FORMAT_OF.get(self.kind or "")):
            return best
        # Rows that are all alike are always an edge list too.
        if self.uniform and best not in ("edgelist", "metis"):
            note = f"Line {self.line} was read as a header of counts; if it is an edge, give --format edgelist."
            self.source.notes.append(note)
        elif other:
            self.source.notes.append(f"The file also fits the format {other}; to read it so, give --format {other}.")
        return best

    def nearest_format(self) -> str | None:
        """The format of which this is most likely a damaged file; None for an edge list."""
        best = self._ranked[0]
        if self._scores[best] == _MAYBE_CUT:
            self.source.notes.append(f"Line {self.line} was read as an edge; if it is a header, the file is truncated.")
        return best if self._scores[best] >= _DAMAGED else None

    @cached_property
    def _scores(self) -> dict[str, float]:
        scores = {
            "mtx": self._mtx(),
            "gset": self._gset(),
            "knapsack": self._knapsack(),
            "metis": self._metis(),
            "orlib": self._orlib(),
        }
        bare_pairs = scores["knapsack"] >= 1 and self.uniform and len(self.body) == self.n
        return scores | {"edgelist": 3 * (bare_pairs and (self.kind == "graph" or self._numbered_like_a_graph()))}

    @cached_property
    def _ranked(self) -> list[str]:
        """The formats, the likeliest first. Among those that fit, and among the damaged, the wanted one leads."""
        wanted, scores = _FORMAT_OF.get(self.kind or ""), self._scores
        return sorted(scores, key=lambda name: (scores[name] < 1, name != wanted or not scores[name], -scores[name]))

    def _metis(self) -> float:
        if not 0 < len(self.body) <= self.n or self.m < 0:
            # A first row that is shorter than all others is no edge, whatever else it is.
            return _DAMAGED * (2 < len(self.header) < min(self.widths, default=0))
        if self._parses(read_metis):
            return 6
        is_ragged = not self.uniform and (len(self.header), self.widths) != (2, {3})
        has_a_code = len(self.header) > 2 and (not self.header[2].strip("01") or len(self.header) < min(self.widths))
        return _DAMAGED * (is_ragged and (has_a_code or max(_distinct(self.body)) <= self.n))

    def _orlib(self) -> float:
        wanted = self.kind == "set-system"
        if (wanted or not self.uniform or len(self.header) > 4) and self._parses(read_orlib):
            return 1.1
        return _DAMAGED * (not self.uniform and (wanted or (len(self.header) == 2 and max(self.widths, default=0) > 4)))

    def _mtx(self) -> float:
        """Matrix Market that has lost its banner."""
        if len(self.header) != 3 or self.n != self.m or not _is_count(self.header[2]):
            return 0
        return 5 if self._counts_edges(int(self.header[2])) else _DAMAGED * (self.widths == {2})

    def _gset(self) -> float:
        n, m, rows = self.n, self.m, len(self.body)
        if len(self.header) != 2:
            return 0
        if self._counts_edges(m) or (m == rows == 0 and n > 1):
            # A graph more likely lists each edge once than twice.
            return 4 if self.kind == "graph" or rows == m or self.uniform else 1
        if self.widths == {3}:
            return _DAMAGED * (m == rows or self._largest <= n)
        if not self.uniform or not 1 < rows < max(n, m) or self._largest > n:
            return 0
        # As an edge, the first row would have an end far beyond all the other vertices.
        if n > max(MAX_COUNT, 1000 * self._largest):
            return _DAMAGED
        stands_out = m > n + 1 and 2 * len(self._numbers) > self._largest
        return (_DAMAGED if stands_out else _MAYBE_CUT) * (rows < m <= n * (n - 1))

    def _knapsack(self) -> float:
        n, items, rest = self.n, self.body[: self.n], self.body[self.n :]
        if len(self.header) == 1:
            fits = len(self.body) > n > 0 and self._parses(read_knapsack)
            return 2 if fits else _DAMAGED * (self.kind != "graph" and len(self.widths) < 3)
        if len(self.header) > 2:
            return 0
        if 0 < len(items) == n and (items.widths == 2).all() and self._is_a_solution(rest):
            return 2
        if self.kind == "items" and self.widths <= {1, 2}:
            return _DAMAGED
        if not self.uniform or not 1 < len(items) < n <= 20 * len(items):
            return 0
        # A connected graph has at most one vertex more than it has edges.
        disjoint = len(self._numbers) > (1.5 * len(items) + 5 if self.m in self._numbers else len(items) + 2)
        has_room = 2 * self.m > max(self._numbers - {math.inf}, default=0)
        return (_MAYBE_CUT if self.kind else _DAMAGED) * (disjoint and has_room)

    def _is_a_solution(self, rest: Table) -> bool:
        """Whether the rows after a knapsack's items are none, its optimum, or a choice of items."""
        if len(rest) == 1 and rest.widths[0] == 1:
            return not self._numbered_like_a_graph()
        return all(is_solution(row, self.n) for row in rest) and not (rest and self.n == 2)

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

    def _counts_edges(self, count: int) -> bool:
        """Whether the body lists ``count`` edges, once or twice each, between vertices up to N."""
        if not self.body or len(self.body) not in (count, 2 * count) or self.widths not in ({2}, {3}):
            return False
        once = len(self.body) == count or len(set(map(frozenset, self.body.block((0, 1)).tolist()))) == count
        return once and self._largest <= self.n

    def _numbered_like_a_graph(self) -> bool:
        """Whether the numbers run from 0 or 1 without a gap, or recur as the vertices of a connected graph do."""
        every = self._numbers | {self.n, self.m}
        gapless = 0 <= min(every) <= 1 and max(every) - min(every) + 1 == len(every)
        return gapless or (self.m in self._numbers and len(every) <= len(self.body) + 2)
