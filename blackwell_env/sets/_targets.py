"""Whatever a user gives as a target, as a set."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_vector
from blackwell_env._base.functions import UserFunction
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import BlackwellError
from blackwell_env.sets._boxes import Box
from blackwell_env.sets._oracle_set import OracleSet


class OracleTarget(ConvexSet):
    """A target known by a function that maximises exactly. It is only asked about directions that are not negative."""

    def __init__(self, maximize: Callable[[Array], ArrayLike], shift: Array) -> None:
        self._maximize, self._shift, self.dim = UserFunction(maximize, "The target's oracle"), shift, shift.size

    def maximize(self, gains: ArrayLike) -> Array:
        direction = np.array(gains, np.float64)
        # Every point maximises the zero direction, and a function that normalises it would divide by zero.
        answer = self._maximize(direction if direction.any() else np.ones(self.dim))
        return _moved(as_vector(answer, "A point of the target", self.dim), self._shift)

    def __repr__(self) -> str:
        return f"a target with a linear oracle in {self.dim} dimensions"


def as_target(target: Any, shift: Array) -> ConvexSet:
    """A set, an object with ``maximize``, such a function, or a box's upper corner, as a set moved by ``shift``."""
    if isinstance(target, OracleSet) and (target.sense, target.ratio) != ("max", 1):
        raise BlackwellError('A target needs an exact linear oracle: OracleSet(..., ratio=1, sense="max").')
    oracle = getattr(target, "maximize", target)
    if isinstance(target, Box) or not callable(oracle):
        upper = as_vector(getattr(target, "upper", target), "The target")
        _require_dim(upper.size, shift.size)
        return Box(_moved(upper, shift))
    if isinstance(target, ConvexSet):
        _require_dim(target.dim, shift.size)
    if not isinstance(target, ConvexSet) or isinstance(target, OracleSet) or shift.any():
        target = OracleTarget(oracle, shift)
    target._check_target()
    return target


def _require_dim(dim: int, parties: int) -> None:
    if dim != parties:
        raise BlackwellError(f"The target has {dim} entries and the game has {parties} parties. Give one for each.")


def _moved(point: Array, shift: Array) -> Array:
    moved = point + shift
    if moved[party := moved.argmin()] < 0:
        raise BlackwellError(
            f"The target has the negative entry {point[party]:g}, and that party's loss is never below "
            f"{0 - shift[party]:g}. Raise it to that or more."
        )
    return moved
