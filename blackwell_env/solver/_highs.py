"""The one place that loads HiGHS."""

from __future__ import annotations

from typing import Any

import highspy

from blackwell_env._base import forks  # noqa: F401

__all__ = ["highspy", "new_model", "run_lp"]


def new_model(**options: bool | float | str) -> Any:
    """A silent model.

    Never set "threads": the first model that a thread runs, which may be the user's, fixes the size of that thread's
    pool, and HiGHS refuses a later one that asks for another size.
    """
    highs = highspy.Highs()
    for option, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(option, value)
    return highs


def run_lp(highs: Any) -> tuple[bool, int]:
    """Solve, and say whether the optimum was reached and in how many iterations."""
    highs.run()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    # After a failed run the count is not set, and holds whatever was in memory.
    return optimal, highs.getInfoValue("simplex_iteration_count")[1] if optimal else 100
