"""The one place that loads HiGHS."""

from __future__ import annotations

from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base import forks  # noqa: F401
from blackwell_env._base.arrays import Array

__all__ = ["highspy", "load", "new_model", "run_lp", "run_mip"]

Limits = tuple[ArrayLike, ArrayLike]
"""The lower and the upper ones, each a number for all or a vector."""


def new_model(**options: bool | float | str) -> Any:
    """A silent model.

    Never set "threads": the first model that a thread runs, which may be the user's, fixes the size of that thread's
    pool, and HiGHS refuses a later one that asks for another size.
    """
    highs = highspy.Highs()
    for option, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(option, value)
    return highs


def load(highs: Any, costs: Array, columns: Limits, matrix: Any, rows: Limits, kinds: ArrayLike = 0) -> None:
    """Have the model minimise ``⟨costs, x⟩``, with limits on ``x`` and on ``matrix @ x``. Kind 1 is a whole number."""
    matrix = matrix.tocsc()
    height, width = matrix.shape
    highs.passModel(
        width, height, matrix.nnz, 1, 1, 0.0, costs,
        *(np.full(width, side, float) for side in columns),
        *(np.full(height, side, float) for side in rows),
        matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32), matrix.data.astype(float),
        np.full(width, kinds, np.int32),
    )  # fmt: skip


def run_mip(highs: Any) -> Array | None:
    """Solve, and give the best solution that was found, if any."""
    highs.run()
    found = highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return np.array(highs.getSolution().col_value) if found else None


def run_lp(highs: Any) -> tuple[bool, int]:
    """Solve, and say whether the optimum was reached and in how many iterations."""
    highs.run()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    # After a failed run the count is not set, and holds whatever was in memory.
    return optimal, highs.getInfoValue("simplex_iteration_count")[1] if optimal else 100
