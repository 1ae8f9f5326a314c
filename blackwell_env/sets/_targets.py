"""Whatever a user gives as a target, as a set."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._arrays import Array, as_vector
from blackwell_env._functions import UserFunction
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import BlackwellError
from blackwell_env.sets._boxes import Box
from blackwell_env.sets._oracle_set import OracleSet


class OracleTarget(ConvexSet):
    """A target known by a function that maximises exactly. It is only asked about directions that are not negative."""

    def __init__(self, maximize: Callable[[Array], ArrayLike], dim: int) -> None:
        self._maximize, self.dim = UserFunction(maximize, "The target's oracle"), dim

    def maximize(self, gains: ArrayLike) -> Array:
        direction = np.array(gains, np.float64)
        # Every point maximises the zero direction, and a function that normalises it would divide by zero.
        answer = self._maximize(direction if direction.any() else np.ones(self.dim))
        return as_vector(answer, "A point of the target", self.dim, signed=False)

    def __repr__(self) -> str:
        return f"a target with a linear oracle in {self.dim} dimensions"


def as_target(target: Any, dim: int) -> ConvexSet:
    """A set from a set, an object with ``maximize``, such a function, or the upper corner of a box."""
    if isinstance(target, OracleSet):
        if (target.sense, target.ratio) != ("max", 1):
            raise BlackwellError('A target needs an exact linear oracle: OracleSet(..., ratio=1, sense="max").')
        return OracleTarget(target, target.dim)
    if isinstance(target, ConvexSet):
        return target
    oracle = getattr(target, "maximize", target)
    return OracleTarget(oracle, dim) if callable(oracle) else Box(as_vector(target, "The target", signed=False))
