"""Linear programs over a set that inequalities describe or relax."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.highs import new_model, run_lp
from blackwell_env.sets import Inequalities
from blackwell_env.solver._effort import Effort

MOST_DIMENSIONS = 200_000
"""Beyond this a relaxation is not used, since each LP would take seconds."""
LARGEST_PAYOFF = 1e7
"""In units of the value. HiGHS refuses rows with huge entries, and this one still rules out what it should."""
MOST_SEPARATIONS = 25
"""Rounds of adding broken inequalities. A separator may find more for ever, and each adds less to the bound."""


class Optimum(NamedTuple):
    """Every column's value, and every row's dual."""

    columns: Array
    duals: Array


class Polyhedron:
    """Minimises over columns that begin with a point from 0 to ``ceilings``. Any further columns are from 0 up."""

    def __init__(self, ceilings: Array, costs: Array) -> None:
        self._ceilings, self._width = ceilings, costs.size
        self._highs = new_model(presolve="off", simplex_iteration_limit=20_000)
        self._highs.addVars(
            costs.size, np.zeros(costs.size), np.append(ceilings, [math.inf] * (costs.size - ceilings.size))
        )
        paid = costs.nonzero()[0]
        self._highs.changeColsCost(paid.size, paid.astype(np.int32), costs[paid])
        self._height = 0
        self._restrictions: list[tuple[Indices, Inequalities]] = []
        self.work = 0.0
        """What the last solve took."""

    def add_rows(self, matrix: Any, lower: ArrayLike, upper: ArrayLike) -> Indices:
        """Add the rows of a CSR matrix, and return their numbers."""
        count, first = matrix.shape[0], self._height
        sides = (np.broadcast_to(side, count).astype(np.float64) for side in (lower, upper))
        self._highs.addRows(
            count, *sides, matrix.nnz, matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32), matrix.data
        )
        self._height += count
        return np.arange(first, self._height)

    def restrict(self, rows: Inequalities) -> None:
        """Add inequalities on the point."""
        if len(rows):
            self._restrictions.append((self.add_rows(rows.matrix, rows.lower, rows.upper), rows))

    def solve(self) -> Optimum | None:
        """The optimum, or None if HiGHS does not reach it."""
        optimal, steps = run_lp(self._highs)
        entries = self._highs.getNumNz()
        self.work = 400 + 0.4 * (self._width + self._height) + entries * 0.15 + steps * (10 + 0.002 * entries)
        solution = self._highs.getSolution()
        if not optimal or len(solution.row_dual) != self._height:  # HiGHS refuses rows with huge entries
            return None
        return Optimum(np.array(solution.col_value), np.array(solution.row_dual))

    def proved_least(self, costs: Array, duals: Array) -> float:
        """A bound on ``min ⟨costs, x⟩`` under the restrictions. By weak duality it is true for any ``duals``."""
        reduced, terms, size = costs.copy(), [], np.abs(costs)
        for numbers, rows in self._restrictions:
            sides = np.where(duals[numbers] > 0, rows.lower, rows.upper)
            used = np.where(np.isfinite(sides), duals[numbers], 0.0)
            terms.append(used[used != 0] * sides[used != 0])
            reduced -= used @ rows.matrix
            size += np.abs(used) @ abs(rows.matrix)
        # Each figure is taken a little lower than rounding can have made it.
        terms.append(np.minimum(reduced - 1e-14 * size, 0) * self._ceilings)
        parts = np.concatenate(terms)
        return float(parts.sum() - 1e-14 * np.abs(parts).sum())


def least_cost(relaxation: Inequalities, ceilings: Array, costs: Array, effort: Effort) -> float:
    """A proven bound on ``min ⟨costs, x⟩`` over the relaxation, for costs of any sign."""
    bound, unit = -math.inf, float(np.abs(costs).max()) or 1.0
    if costs.size > MOST_DIMENSIONS:
        return bound
    program, rows = Polyhedron(ceilings, costs / unit), relaxation
    for _ in range(MOST_SEPARATIONS):
        program.restrict(rows)
        optimum = program.solve()
        effort.spent += program.work
        if optimum is None:
            break
        bound = max(bound, program.proved_least(costs, unit * optimum.duals))
        broken = None if effort.used >= 1 else relaxation._broken_by(optimum.columns.clip(0, ceilings))
        if broken is None:
            break
        rows = broken
    return bound
