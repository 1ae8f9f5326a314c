"""Exact solvers, as integer programs for HiGHS."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._arrays import Array
from blackwell_env.errors import BlackwellError
from blackwell_env.solver._effort import Found

# HiGHS's tolerances are absolute, so the largest cost is brought to this size, far above them.
_COST_SIZE = 1e6
PATIENCE = 60.0
"""Seconds after which a solver that was asked for the optimum gives up."""


def out_of_patience() -> BlackwellError:
    """The error of a solver that gave up."""
    return BlackwellError(
        f"The exact solver did not finish in {PATIENCE:g} s. Use `--oracle approx`, or a smaller instance."
    )


class IntegerProgram:
    """Optimises ``⟨costs, x⟩`` over whole ``0 ≤ x ≤ most`` with ``lower ≤ matrix @ x ≤ upper``.

    The matrix may have more columns than there are costs. The extra ones cost nothing and are not returned.
    """

    def __init__(self, matrix: Any, lower: ArrayLike, upper: ArrayLike, sense: str, most: ArrayLike = 1) -> None:
        self._matrix, self._lower, self._upper, self._most = matrix, lower, upper, most
        self._sign = 1 if sense == "min" else -1

    def __call__(self, costs: Array) -> Array:
        """An optimal solution."""
        (solution, _, _), optimal = self.run(costs, PATIENCE, None)
        if solution is None or not optimal:
            raise out_of_patience()
        return solution

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        """The best solution found within the limits, if any, and a proven bound on the optimum."""
        return self.run(costs, seconds, nodes)[0]

    def run(self, costs: Array, seconds: float, nodes: int | None) -> tuple[Found, bool]:
        """What :meth:`search` finds, and whether that is optimal."""
        import highspy

        matrix, unit = self._matrix.tocsc(), (costs.max() or 1.0) / _COST_SIZE
        height, width = matrix.shape
        highs = highspy.Highs()
        options = {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": float(seconds)}
        options |= {"mip_heuristic_run_feasibility_jump": False}  # it costs milliseconds even on the smallest model
        for option, value in (options | ({} if nodes is None else {"mip_max_nodes": nodes})).items():
            highs.setOptionValue(option, value)
        highs.passModel(
            width, height, matrix.nnz, 1, 1, 0.0,
            np.pad(self._sign * costs / unit, (0, width - costs.size)),
            np.zeros(width), np.full(width, self._most, float),
            np.full(height, self._lower, float), np.full(height, self._upper, float),
            matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32), matrix.data.astype(float),
            np.ones(width, np.int32),
        )  # fmt: skip
        highs.run()
        info, status, statuses = highs.getInfo(), highs.getModelStatus(), highspy.HighsModelStatus
        solution, work = None, 3000 + matrix.nnz * (20 + 0.1 * max(info.simplex_iteration_count, 0))
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            solution = np.round(highs.getSolution().col_value[: costs.size]) + 0.0
            if status == statuses.kOptimal:
                return Found(solution, float(costs @ solution), work), True
        # A node limit is reported as a solution limit. After any other status the dual bound means nothing.
        bound = info.mip_dual_bound if status in (statuses.kTimeLimit, statuses.kSolutionLimit) else -math.inf
        return Found(solution, max(0.0, self._sign * bound * unit), work), False
