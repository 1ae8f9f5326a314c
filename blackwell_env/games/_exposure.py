"""The player's moves where the adversary has the hard problem: what to leave unprotected."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, as_number, frozen
from blackwell_env.mixture import Mixture
from blackwell_env.sets import Budget, ExactSet


class Exposure(ExactSet):
    """What is left exposed when up to ``budget`` of ``dim`` things are protected: ``1 − p`` for ``p`` in a Budget.

    Losses may not fall as a coordinate grows, so the action has to be the exposure and not the protection.
    Nobody can protect half a thing, so up to 5.5 means up to 5. Only old work that is resumed is not ``whole``.
    """

    def __init__(self, dim: int, budget: float | None, *, whole: bool = True) -> None:
        self.asked = float(dim // 2) if budget is None else as_number(budget, "The budget")
        self._protection = Budget(dim, math.floor(self.asked) if whole else self.asked)
        self.dim, self.budget = dim, self._protection.budget
        self.ceilings, self.reach = frozen(np.ones(dim)), math.sqrt(dim)

    @property
    def diameter(self) -> float:
        return self._protection.diameter

    def maximize(self, gains: ArrayLike) -> Array:
        return 1 - self._protection.minimize(gains)

    def minimize(self, costs: ArrayLike) -> Array:
        return 1 - self._protection.maximize(costs)

    def project(self, point: ArrayLike) -> Array:
        return 1 - self._protection.project(np.subtract(1, point))

    def decompose(self, point: ArrayLike) -> Mixture:
        protection = self._protection.decompose(np.subtract(1, point))
        return Mixture(protection.weights, 1 - protection.atoms)

    def _sum_limits(self) -> tuple[float, float]:
        return self.dim - self.budget, self.dim

    def _floor(self) -> float:
        return 0.0

    def _violation(self, point: Array) -> str | None:
        for entry in (point.argmin(), point.argmax()):
            if not -MOVE_TOLERANCE <= point[entry] <= 1 + MOVE_TOLERANCE:
                return f"entry {entry} is {point[entry]:g}, and must be from 0 (protected) to 1 (exposed)"
        protected = self.dim - np.add.reduce(point)
        if protected > self.budget + MOVE_TOLERANCE * self.dim:
            return f"it protects {protected:g} things, and may protect at most {self.budget:g}; set more entries to 1"
        return None

    def __repr__(self) -> str:
        return f"Exposure({self.dim}, {self.budget:g})"
