"""The linear program of a matrix game, in one HiGHS model that is warm-started from solve to solve."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.highs import highspy, new_model, run_lp

_INFINITY = highspy.kHighsInf
# HiGHS refuses entries from 1e15 up.
_LARGEST = 1e13
# Payoffs are divided by a unit, so these tolerances are relative.
_OPTIONS: dict[str, bool | float | str] = {
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "simplex_scale_strategy": 0,
    "small_matrix_value": 1e-12,
    "simplex_iteration_limit": 50_000,
}


class Equilibrium(NamedTuple):
    """The value, the player's weights ``(atoms, groups)`` and the adversary's ``(generators, conditions)``."""

    value: float
    weights: Array
    duals: Array


class GameLp:
    """``min_λ max_r max_μ Σ λ[j, g]·payoffs[j, g, k, r]·μ[k]``, with a distribution ``λ[:, g]`` for each group.

    ``μ`` is a distribution too, or with a ``budget`` any point of ``0 ≤ μ ≤ 1, Σμ ≤ budget``. By duality the inner
    maximum is then ``min budget·z + Σs`` over ``z + s[k] ≥`` the payoff of ``k``, so its corners are never listed.
    """

    def __init__(self, budget: float | None) -> None:
        self._budget = budget
        self._highs: Any = None
        self._basis: Any = None
        self._basis_shape: tuple[int, ...] = ()
        self._magnified = False
        self.work = 0.0

    def load(self, payoffs: Array, around: tuple[float, float] | None = None) -> None:
        """Start on new payoffs, from the last basis if the shape is the same.

        ``around`` is a range that holds the value. It is magnified, for payoffs beside which it would be lost.
        """
        if self._highs is None:
            self._highs = new_model(**_OPTIONS)
        self._shape = atoms, groups, generators, conditions = payoffs.shape
        self._offset, self._unit = 0.0, float(payoffs.flat[payoffs.argmax()]) or 1.0
        if around is not None:
            self._offset = around[0] if self._budget is None else 0.0
            self._unit = max(around[1] - self._offset, 1e-7 * around[1]) or self._unit
        if self._magnified or around is not None:
            self._magnified = around is not None
            self._highs.setOptionValue("simplex_scale_strategy", 2 if self._magnified else 0)
            self._basis_shape = ()
        frame = _frame(atoms * groups, groups, generators, conditions, self._budget)
        self._first_weight, self._first_row = frame.starts.size, frame.row_lower.size - generators * conditions
        starts, rows, values = self._columns(payoffs)
        self._highs.passModel(
            frame.costs.size, frame.row_lower.size, frame.rows.size + rows.size, 1, 1, 0.0,
            frame.costs, frame.lower, frame.upper, frame.row_lower, frame.row_upper,
            np.concatenate((frame.starts, starts + frame.rows.size)),
            np.concatenate((frame.rows, rows)),
            np.concatenate((frame.values, values)),
            frame.integrality,
        )  # fmt: skip
        if self._basis_shape == self._shape:
            self._highs.setBasis(self._basis)

    def extend(self, payoffs: Array) -> None:
        """Go on with ``payoffs``, which are the loaded ones with more atoms or generators at the end.

        To load them anew would make column generation take two or three times as long.
        """
        atoms, groups, generators, _ = self._shape
        more_generators = payoffs.shape[2] > generators
        if (more_generators and self._budget is not None) or self._magnified or payoffs.max() > 100 * self._unit:
            self.load(payoffs)
            return
        if more_generators:
            block = payoffs[:atoms, :, generators:].reshape(atoms * groups, -1).T / self._unit
            count, values = len(block), np.hstack([-np.ones((len(block), 1)), block]).ravel()
            starts, columns = _pattern(count, 1, 1, atoms * groups)
            self._highs.addRows(
                count, np.full(count, -_INFINITY), np.zeros(count), values.size, starts, columns, values
            )
        if count := (len(payoffs) - atoms) * groups:
            starts, rows, values = self._columns(payoffs[atoms:])
            zeros = np.zeros(count)
            self._highs.addCols(count, zeros, zeros, np.full(count, _INFINITY), values.size, starts, rows, values)
        self._shape = payoffs.shape

    def solve(self) -> Equilibrium | None:
        """The optimum, or None if HiGHS does not reach it even from a cold start."""
        highs, (atoms, groups, generators, conditions) = self._highs, self._shape
        for _ in range(2):
            optimal, steps = run_lp(highs)
            self.work += 200 + highs.getNumNz() * (0.25 + 0.004 * steps)
            if optimal:
                break
            highs.clearSolver()
        else:
            return None
        self._basis, self._basis_shape = highs.getBasis(), self._shape
        solution = highs.getSolution()
        columns, least = solution.col_value, 0.0 if self._magnified else 1e-12
        weights = np.array([weight if weight > least else 0.0 for weight in columns[self._first_weight :]])
        duals = np.array([-dual if dual < 0 else 0.0 for dual in solution.row_dual[self._first_row :]])
        weights, duals = weights.reshape(atoms, groups), duals.reshape(generators, conditions)
        sums = np.add.reduce(weights)
        if 0 in sums.tolist():
            return None
        return Equilibrium(self._offset + columns[0] * self._unit, weights / sums, duals)

    def _columns(self, payoffs: Array) -> tuple[np.ndarray, np.ndarray, Array]:
        """Starts, rows and values of the weights' columns. HiGHS drops the zeros itself."""
        count, cells = payoffs.shape[0] * payoffs.shape[1], payoffs.shape[2] * payoffs.shape[3]
        values = np.empty((count, 1 + cells))
        values[:, 0] = 1
        np.divide(payoffs.reshape(count, cells), self._unit, out=values[:, 1:])
        if self._magnified:
            shifted = (payoffs.reshape(count, cells) - self._offset / payoffs.shape[1]) / self._unit
            values[:, 1:] = shifted.clip(-_LARGEST, _LARGEST)
        return *_pattern(count, payoffs.shape[1], self._first_row, cells), values.ravel()

    def __getstate__(self) -> dict[str, Any]:
        # Every solve starts with load(), so the basis is all the state that there is.
        basis = self._basis and [list(map(int, part)) for part in (self._basis.col_status, self._basis.row_status)]
        return vars(self) | {"_highs": None, "_basis": basis}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if statuses := self._basis:
            basis = self._basis = highspy.HighsBasis()
            basis.col_status, basis.row_status = ([highspy.HighsBasisStatus(s) for s in part] for part in statuses)
            basis.valid, basis.alien = True, False


@lru_cache(maxsize=8)
def _pattern(count: int, groups: int, first: int, cells: int) -> tuple[np.ndarray, np.ndarray]:
    """Starts and indices of ``count`` lines, each with an entry at its group and ``cells`` more from ``first`` on."""
    indices = np.empty((count, 1 + cells), np.int32)
    indices[:, 0], indices[:, 1:] = np.arange(count) % groups, first + np.arange(cells)
    return np.arange(0, indices.size, 1 + cells, dtype=np.int32), indices.ravel()


class _Frame(NamedTuple):
    """All of the model but the payoffs. The matrix part holds the columns that come before the weights."""

    costs: Array
    lower: Array
    upper: Array
    row_lower: Array
    row_upper: Array
    integrality: np.ndarray
    starts: np.ndarray
    rows: np.ndarray
    values: Array


@lru_cache(maxsize=16)
def _frame(weights: int, groups: int, generators: int, conditions: int, budget: float | None) -> _Frame:
    """Columns: the value, z and s if there is a budget, the weights. Rows: the sums, the budgets, the payoffs."""
    from scipy import sparse

    cells = generators * conditions
    blocks: list[list[Any]]
    if budget is None:
        blocks = [[-np.ones((cells, 1))]]
    else:
        spread = sparse.kron(np.ones((generators, 1)), sparse.eye_array(conditions))
        blocks = [
            [-np.ones((conditions, 1)), budget * sparse.eye_array(conditions), spread.T],
            [None, -spread, -sparse.eye_array(cells)],
        ]
    head = sparse.block_array([[b if b is None else sparse.coo_array(b) for b in row] for row in blocks], format="csc")
    head.eliminate_zeros()
    size, height = head.shape[1] + weights, head.shape[0]
    first = np.arange(size) == 0
    return _Frame(
        1.0 * first,
        np.where(first, -_INFINITY, 0),
        np.full(size, _INFINITY),
        np.append(np.ones(groups), np.full(height, -_INFINITY)),
        np.append(np.ones(groups), np.zeros(height)),
        np.zeros(size, np.int32),
        head.indptr[:-1].astype(np.int32),
        (head.indices + groups).astype(np.int32),
        head.data,
    )
