"""Exact solvers, as integer programs for HiGHS."""

from __future__ import annotations

import math
import time
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array
from blackwell_env.errors import BlackwellError
from blackwell_env.solver._effort import Found

# HiGHS's tolerances are absolute, so the largest cost is brought to this size, far above them.
_COST_SIZE = 1e6
# In those units, what its bounds may be off by.
_TOLERANCE = 1e-6
# An optimum that is this many times smaller than the largest cost is found again in units of its own.
_WIDEST_RANGE = 100
PATIENCE = 60.0
"""Seconds after which a solver that was asked for the optimum gives up."""


class MilpResult(NamedTuple):
    """What a search found, and why it stopped short of the optimum, if it did."""

    found: Found
    failure: str | None

    def optimum(self) -> Array:
        """The optimal solution, or the error that says why there is none."""
        if self.failure or self.found.solution is None:
            raise BlackwellError(f"The exact solver {self.failure}. Use `--oracle approx`, or a smaller instance.")
        return self.found.solution


def out_of_time() -> str:
    """The failure of a solver that was asked for the optimum and gave up."""
    return f"did not finish in {PATIENCE:g} s"


class IntegerProgram:
    """Optimises ``⟨costs, x⟩`` over whole ``0 ≤ x ≤ most`` with ``lower ≤ matrix @ x ≤ upper``.

    The matrix may have more columns than there are costs. The extra ones cost nothing and are not returned.
    """

    def __init__(self, matrix: Any, lower: ArrayLike, upper: ArrayLike, sense: str, most: ArrayLike = 1) -> None:
        self._matrix, self._lower, self._upper, self._most = matrix, lower, upper, most
        self._sign = 1 if sense == "min" else -1
        self._work = 3000 + 20 * matrix.nnz

    def __call__(self, costs: Array) -> Array:
        """An optimal solution."""
        return self.run(costs, PATIENCE, None).optimum()

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        """The best solution found within the limits, if any, and a proven bound on the optimum."""
        return self.run(costs, seconds, nodes).found

    def run(self, costs: Array, seconds: float, nodes: int | None) -> MilpResult:
        """What :meth:`search` finds, and whether that is optimal.

        Beside a cost that says "forbidden", the others vanish in HiGHS's tolerances. Any cost above that of a whole
        solution forbids as well, so such costs are lowered, which raises no bound and changes no optimum.
        """
        deadline = time.monotonic() + seconds
        best, failure = self._run_once(costs, seconds, nodes)
        largest = float(costs.max())
        while self._sign > 0 and best.solution is not None:
            value = float(costs @ best.solution)
            if not value:
                return MilpResult(best._replace(bound=0.0), None)
            if largest <= _WIDEST_RANGE * value:
                break
            largest = 2 * value
            again, failure = self._run_once(np.minimum(costs, largest), max(deadline - time.monotonic(), 0.01), nodes)
            better = again.solution is not None and costs @ again.solution < value
            best = Found(again.solution if better else best.solution, again.bound, best.work + again.work)
        return MilpResult(best, failure)

    def _run_once(self, costs: Array, seconds: float, nodes: int | None) -> MilpResult:
        from blackwell_env._base.highs import highspy, load, new_model, run_mip

        matrix, largest = self._matrix, float(costs.max()) or 1.0
        highs = new_model(
            mip_rel_gap=0.0,
            mip_feasibility_tolerance=1e-9,
            mip_heuristic_run_feasibility_jump=False,  # it costs milliseconds even on the smallest model
            time_limit=float(seconds),
            **({} if nodes is None else {"mip_max_nodes": nodes}),
        )
        scaled = np.pad(costs / largest * (self._sign * _COST_SIZE), (0, matrix.shape[1] - costs.size))
        load(highs, scaled, (0, self._most), matrix, (self._lower, self._upper), kinds=1)
        found = run_mip(highs)
        info, status, statuses = highs.getInfo(), highs.getModelStatus(), highspy.HighsModelStatus
        solution, work = None, 3000 + matrix.nnz * (20 + 0.1 * max(info.simplex_iteration_count, 0))
        if found is not None:
            solution = np.round(found[: costs.size]) + 0.0
            if status == statuses.kOptimal:
                return MilpResult(Found(solution, float(costs @ solution), work), None)
        # A node limit is reported as a solution limit. After any other status the dual bound means nothing.
        stopped = status in (statuses.kTimeLimit, statuses.kSolutionLimit)
        bound = info.mip_dual_bound - _TOLERANCE if stopped else -math.inf
        failure = out_of_time() if stopped else f'failed: HiGHS reports "{highs.modelStatusToString(status)}"'
        return MilpResult(Found(solution, max(0.0, self._sign * bound / _COST_SIZE * largest), work), failure)
