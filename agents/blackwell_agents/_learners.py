"""Online learners (Definition 4), for the outer loop's directions and the inner loop's moves."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Self

from blackwell_env.sets import ExactSet
from blackwell_env.toolkit import Array, as_number

# The share of its squared gradients that a learner takes into the next round. With none, its first step would cross
# the whole set and undo the warm start; with all, it would soon be too slow to follow the direction.
MEMORY = 0.9


class Learner(ABC):
    """Online linear optimisation over ``domain``, starting at ``start``."""

    def __init__(self, domain: ExactSet, start: Array) -> None:
        self.domain, self.point = domain, start

    @abstractmethod
    def update(self, gradient: Array) -> None:
        """Take the gradient of the latest loss at ``point``, and set ``point`` to a new array."""

    @property
    @abstractmethod
    def regret_bound(self) -> float:
        """A proven bound on the regret so far. The agent's bound is only as true as this one."""

    def resumed(self) -> Self:
        """A learner with no regret yet that starts where this one stands. This one is left as it is."""
        return type(self)(self.domain, self.point)


LearnerFactory = Callable[[ExactSet, Array], Learner]


class GradientDescent(Learner):
    """Online gradient descent (Definition 5), with a fixed ``step`` or, by default, AdaGrad's ``D/√(2Σ‖g‖²)``.

    For steps that never grow, the regret is at most ``D²/(2η_last) + Σ η‖g‖²/2``. With AdaGrad that is at most
    ``D√(2Σ‖g‖²)``, and no horizon is needed.
    """

    def __init__(self, domain: ExactSet, start: Array, step: float | None = None) -> None:
        super().__init__(domain, start)
        self._begin(domain.diameter, step)

    def _begin(self, diameter: float, step: float | None) -> None:
        self._diameter = diameter
        self._fixed = None if step is None else as_number(step, "The step", positive=True)
        self._step = math.inf
        self._squares = self._paid = 0.0

    def update(self, gradient: Array) -> None:
        square = float(gradient.dot(gradient))
        if square > 0 and self._diameter > 0:
            self._squares += square
            self._step = self._fixed or self._diameter / math.sqrt(2 * self._squares)
            self._paid += self._step * square / 2
            self._move_to(self.point - self._step * gradient)

    def _move_to(self, point: Array) -> None:
        self.point = self.domain.project(point)

    @property
    def regret_bound(self) -> float:
        return self._diameter**2 / (2 * self._step) + self._paid

    def resumed(self) -> Self:
        learner = object.__new__(type(self))
        vars(learner).update(vars(self))
        learner._step, learner._paid, learner._squares = math.inf, 0.0, MEMORY * self._squares
        return learner
