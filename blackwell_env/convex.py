"""What the engine asks of a set. The sets themselves are in :mod:`blackwell_env.sets`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_vector, frozen, norm
from blackwell_env._base.closure import excess_by_oracle, scale_by_newton
from blackwell_env.errors import BlackwellError
from blackwell_env.mixture import Mixture

__all__ = ["ConvexSet", "ExactSet"]

TIE = 1 - 1e-9


class ConvexSet(ABC):
    """A compact convex set with a linear oracle. To be a target, a subclass needs only ``dim`` and ``maximize``."""

    dim: int
    ratio: float = 1.0
    """The oracle's approximation ratio."""
    calls: int = 0
    """Oracle calls so far, where they are counted."""

    @abstractmethod
    def maximize(self, gains: ArrayLike) -> Array:
        """A point of the set that maximises ``⟨gains, ·⟩``, up to the ratio."""

    def minimize(self, costs: ArrayLike) -> Array:
        """A point of the set that minimises ``⟨costs, ·⟩``, up to the ratio."""
        return self.maximize(np.negative(costs))

    def support(self, direction: ArrayLike) -> float:
        """The support function ``h(direction)``, up to the ratio."""
        return float(np.asarray(self.maximize(direction)).dot(direction))

    def _answer(self, question: ArrayLike, sense: str) -> tuple[Array, float]:
        """The oracle's solution for ``sense`` "min" or "max", and a proven bound on the optimum."""
        solution = np.asarray(self.minimize(question) if sense == "min" else self.maximize(question))
        return solution, float(solution.dot(question)) / self.ratio

    @property
    def _work(self) -> float:
        """About the time of a call to the oracle, in microseconds. Budgets of work count this, and not the clock."""
        return 25 + self.dim / 50

    @cached_property
    def ceilings(self) -> Array:
        """For each coordinate, a value that no point of the set exceeds."""
        return frozen(np.array([self.support(axis) for axis in np.eye(self.dim)]))

    @cached_property
    def reach(self) -> float:
        """The paper's R: a length that no point of the set exceeds."""
        return norm(self.ceilings)

    # As a target

    def excess(self, point: ArrayLike, factor: float = 1.0) -> Array:
        """``point`` less its nearest point in ``(factor·S)↓``. It is never negative."""
        return excess_by_oracle(np.asarray(point, np.float64), lambda w: factor * np.asarray(self.maximize(w)))

    def distance(self, point: ArrayLike, factor: float = 1.0) -> float:
        """The Euclidean distance from ``point`` to ``(factor·S)↓``."""
        return norm(self.excess(point, factor))

    def scale(self, point: ArrayLike) -> float:
        """The least β with ``point`` in ``(βS)↓``; infinite if there is none."""
        return self._gauge(np.asarray(point, np.float64))[0]

    def _gauge(self, point: Array) -> tuple[float, Array]:
        """The scale, and a direction in which ``point`` attains it."""
        return scale_by_newton(point, self.ceilings, self.excess, self.support)

    def _measure(self, point: Array, factor: float) -> tuple[float, float]:
        """Distance and scale together, as the engine wants them every round."""
        scale = self.scale(point)
        return (0.0 if scale <= factor else self.distance(point, factor)), scale

    def _farthest(self, points: Array, factor: float) -> tuple[int, bool]:
        """The row with the greatest distance or, if none is outside ``(factor·S)↓``, scale; and whether one is."""
        harms = [self._measure(point, factor) for point in points]
        worst = max(harms)
        which = 0 if worst[0] else 1
        # The first of those that tie, so that rounding does not decide.
        best = next(row for row, harm in enumerate(harms) if harm[which] >= worst[which] * TIE)
        return best, worst[0] > 0

    # As a seat's set of moves

    def from_scores(self, scores: ArrayLike) -> Array:
        """The move that the oracle makes of a score in [-1, 1] for each coordinate; a high score asks for more."""
        return self.maximize(scores)

    def validate(self, point: ArrayLike, what: str = "The point") -> Array:
        """A read-only copy of ``point``, or a :class:`BlackwellError` that says why it is outside the set."""
        move = as_vector(point, what, self.dim)
        if reason := self._violation(move):
            raise BlackwellError(f"{what} is outside {self!r}: {reason}.")
        return frozen(move)

    def decompose(self, point: ArrayLike) -> Mixture:
        """``point`` as a mixture of the set's corners, or as one atom where the set does not know them."""
        return Mixture.pure(point)

    def _violation(self, point: Array) -> str | None:
        """Why ``point`` is outside the set, as far as that can be told."""
        return None

    def _check_mixture(self, mixture: Mixture, what: str) -> None:
        self.validate(mixture.point, what)

    def _corners(self) -> Array | None:
        """Every corner, one a row, if there are few."""
        return None

    def _check_seat(self, seat: str) -> None:
        """Raise unless the set can hold the moves of ``seat``, which is "player" or "adversary"."""
        raise BlackwellError(
            f"The {seat}'s set must be an ExactSet or an OracleSet; wrap its oracle in OracleSet(...)."
        )

    def _check_target(self) -> None:
        """Raise unless the set can be a target."""
        for axis in np.eye(self.dim):
            as_vector(self.maximize(axis), "A point of the target", self.dim, signed=False)

    def _for_agent(self) -> ConvexSet:
        """The set as an agent may see it."""
        return self


class ExactSet(ConvexSet):
    """A set with an exact linear oracle for every direction, and a Euclidean projection."""

    @abstractmethod
    def project(self, point: ArrayLike) -> Array:
        """The point of the set nearest to ``point``."""

    @property
    def diameter(self) -> float:
        """The paper's D: a distance that no two points of the set exceed."""
        return 2 * self.reach

    def contains(self, point: ArrayLike) -> bool:
        """Whether ``point`` is in the set, up to rounding."""
        return self._violation(as_vector(point, "The point", self.dim)) is None

    def _violation(self, point: Array) -> str | None:
        gap = norm(point - self.project(point))
        return f"it lies {gap:.3g} away; project() gives the nearest legal point" if gap > 1e-6 * self.reach else None

    def _sum_limits(self) -> tuple[float, float] | None:
        """If the set is all from 0 to the ceilings with a sum between two limits, those limits."""
        return None

    def _floor(self) -> float:
        """The least entry of any point."""
        return min(-self.support(-axis) for axis in np.eye(self.dim))

    def _check_seat(self, seat: str) -> None:
        if self._floor() < 0:
            raise BlackwellError(
                f"The {seat}'s set {self!r} has points with negative entries. Move it to where all are ≥ 0."
            )
