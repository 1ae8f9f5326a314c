"""What can be known about an optimum beyond an oracle's ratio."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_array
from blackwell_env._base.functions import UserFunction
from blackwell_env.errors import BlackwellError

if TYPE_CHECKING:
    from scipy.sparse import sparray


class Answer(NamedTuple):
    """A solution with a proven bound on the optimum. An oracle may return one in place of a bare solution."""

    solution: Array
    bound: float
    """No solution costs less than this (``sense="min"``), or gains more (``sense="max"``)."""


class Inequalities:
    """``lower ≤ matrix @ x ≤ upper``, which every solution ``x`` meets: a linear relaxation of a set.

    Args:
        matrix: dense or sparse, with a row for each inequality. None if all of them come from ``separate``.
        lower, upper: a number for each row, or one for all.
        separate: for rows that are too many to list. It takes a point, and returns some ``Inequalities`` that the
            point breaks, or None.
    """

    def __init__(
        self,
        matrix: ArrayLike | sparray | None = None,
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
        *,
        separate: Callable[[Array], Inequalities | None] | None = None,
    ) -> None:
        from scipy.sparse import csr_array, issparse

        if matrix is None:
            matrix = np.zeros((0, 0))
        table = matrix if issparse(matrix) else as_array(matrix, "The inequalities' matrix")
        if np.ndim(table) != 2:
            raise BlackwellError(f"The inequalities' matrix has shape {np.shape(table)}. Give one row for each.")
        self.matrix = csr_array(table, dtype=np.float64, copy=True)
        self.matrix.sum_duplicates()
        as_array(self.matrix.data, "The inequalities' matrix")
        self.lower, self.upper = (_limits(side, len(self)) for side in (lower, upper))
        self.separate = None if separate is None else UserFunction(separate, "The separation function")

    def __len__(self) -> int:
        return self.matrix.shape[0]

    def _require_dim(self, dim: int) -> None:
        if len(self) and self.matrix.shape[1] != dim:
            raise BlackwellError(
                f"The inequalities have {self.matrix.shape[1]} columns and the set has dimension {dim}. "
                "Give one column for each coordinate."
            )

    def _broken_by(self, point: Array) -> Inequalities | None:
        """Further rows, from ``separate``."""
        rows = self.separate and self.separate(point.copy())
        if rows is not None and not isinstance(rows, Inequalities):
            raise BlackwellError(f"The separation function gave {rows!r:.60}. Return Inequalities(...) or None.")
        if rows:
            rows._require_dim(point.size)
        return rows or None

    def __repr__(self) -> str:
        return f"<{len(self)} inequalities{', and more on demand' if self.separate else ''}>"


class WholePoints(Inequalities):
    """A relaxation that also describes the solutions: they are its points that are whole where ``whole`` is true.

    ``even`` makes a matrix whose products with a solution are even, as are the legs that meet at a city.
    """

    def __init__(self, *rows: Any, whole: ArrayLike = True, even: Callable[[], sparray] | None = None, **more: Any):
        super().__init__(*rows, **more)
        self.whole, self.even = whole, even


def _limits(side: ArrayLike, rows: int) -> Array:
    try:
        limits = np.broadcast_to(np.asarray(side, np.float64), rows).copy()
        if not np.isnan(limits).any():
            return limits
    except (TypeError, ValueError):
        pass
    raise BlackwellError(f"The inequalities' limits are {side!r:.60}. Give one number, or one for each of {rows} rows.")
