"""Exact sets given by bounds on each coordinate and on their sum."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, as_count, as_number, as_vector, frozen, norm
from blackwell_env._base.closure import ratios_to
from blackwell_env.convex import TIE, ExactSet
from blackwell_env.mixture import Mixture

# Up to this many corners, listing them is quicker than searching among them.
FEW_CORNERS = 256


class _Bounded(ExactSet):
    """A set between 0 and its ceilings."""

    def _floor(self) -> float:
        return 0.0

    def _violation(self, point: Array) -> str | None:
        low, high = point.argmin(), (point - self.ceilings * (1 + MOVE_TOLERANCE)).argmax()
        if point[low] < -MOVE_TOLERANCE * self.ceilings[low]:
            return f"entry {low} is {point[low]:g}, and none may be negative"
        if point[high] > self.ceilings[high] * (1 + MOVE_TOLERANCE):
            return f"entry {high} is {point[high]:g}, and may be at most {self.ceilings[high]:g}"
        return None


class Simplex(_Bounded):
    """The probability distributions over ``dim`` pure moves."""

    def __init__(self, dim: int) -> None:
        self.dim = as_count(dim, "A simplex's dimension", 1)
        self.ceilings, self.reach = frozen(np.ones(self.dim)), 1.0

    @property
    def diameter(self) -> float:
        return math.sqrt(2)

    def maximize(self, gains: ArrayLike) -> Array:
        return self._corner(np.asarray(gains).argmax())

    def support(self, direction: ArrayLike) -> float:
        values = np.asarray(direction)
        return float(values[values.argmax()])

    def project(self, point: ArrayLike) -> Array:
        values = np.asarray(point, np.float64)
        level = ((np.sort(values)[::-1].cumsum() - 1) / np.arange(1, self.dim + 1)).max()
        return np.maximum(values - level, 0)

    def decompose(self, point: ArrayLike) -> Mixture:
        shares = np.asarray(point, np.float64)
        return Mixture.blend((shares[i], Mixture.pure(self._corner(i))) for i in np.flatnonzero(shares > 0))

    def _sum_limits(self) -> tuple[float, float]:
        return 1.0, 1.0

    def _corner(self, index: np.integer) -> Array:
        corner = np.zeros(self.dim)
        corner[index] = 1
        return corner

    def _corners(self) -> Array | None:
        return np.eye(self.dim) if self.dim <= FEW_CORNERS else None

    def _violation(self, point: Array) -> str | None:
        total = point.dot(self.ceilings)
        if abs(total - 1) > MOVE_TOLERANCE:
            return f"its entries sum to {total:g}, and must sum to 1"
        return super()._violation(point) if point[point.argmin()] < 0 else None

    def __repr__(self) -> str:
        return f"Simplex({self.dim})"


class Box(_Bounded):
    """The points from 0 to ``upper``. As a target, a ceiling for each party."""

    def __init__(self, upper: ArrayLike) -> None:
        self.upper = self.ceilings = frozen(as_vector(upper, "The box's upper corner", signed=False))
        self.dim = self.upper.size
        self._limits: list[float] = self.upper.tolist()
        self._zeros, self._ones, self._positive = np.zeros(self.dim), np.ones(self.dim), bool(self.upper.all())

    @property
    def diameter(self) -> float:
        return self.reach

    def maximize(self, gains: ArrayLike) -> Array:
        return np.where(np.asarray(gains) > self._zeros, self.upper, self._zeros)

    def project(self, point: ArrayLike) -> Array:
        return np.clip(point, 0, self.upper)

    def decompose(self, point: ArrayLike) -> Mixture:
        fill = np.clip(ratios_to(np.asarray(point, np.float64), self.upper), 0, 1)
        levels = np.unique(np.append(fill, (0, 1)))
        return Mixture.blend(
            (step, Mixture.pure(self.upper * (fill >= level)))
            for step, level in zip(np.diff(levels), levels[1:], strict=True)
        )

    def excess(self, point: ArrayLike, factor: float = 1.0) -> Array:
        return np.maximum(point - factor * self.upper, 0)

    def _gauge(self, point: Array) -> tuple[float, Array]:
        ratios = ratios_to(point, self.upper)
        return float(ratios.max()), np.eye(self.dim)[ratios.argmax()]

    def _measure(self, point: Array, factor: float) -> tuple[float, float]:
        # In plain floats, which beat arrays at the lengths that targets have.
        distance = scale = 0.0
        for value, limit in zip(point.tolist(), self._limits, strict=True):
            if value > factor * limit:
                distance = math.hypot(distance, value - factor * limit)
            if value > scale * limit or (value > 0 and not limit):
                scale = value / limit if limit else math.inf
        return distance, scale

    def _farthest(self, points: Array, factor: float) -> tuple[int, bool]:
        if self._positive:
            ratios = (points / self.upper).ravel()
            if (top := ratios[ratios.argmax()]) <= factor:
                return int((ratios >= top * TIE).argmax()) // self.dim, False
        excess = np.maximum(points - factor * self.upper, 0)
        squares = (excess * excess).dot(self._ones)
        if top := squares[squares.argmax()]:
            return int((squares >= top * TIE).argmax()), True
        return super()._farthest(points, factor)

    def __repr__(self) -> str:
        return f"Box({np.array2string(self.upper, separator=', ', threshold=8, precision=4)})"


class Budget(_Bounded):
    """The points with ``0 ≤ y ≤ 1`` and ``Σy ≤ budget``: a choice of up to ``budget`` of ``dim`` things."""

    def __init__(self, dim: int, budget: float) -> None:
        self.dim = as_count(dim, "A budget set's dimension", 1)
        self.budget = as_number(budget, "The budget")
        whole, part = divmod(min(self.budget, self.dim), 1)
        # What the best coordinates get, the best one first.
        self._shares = np.array([1.0] * int(whole) + [part] * (part > 0))
        self.ceilings, self.reach = frozen(np.full(self.dim, min(self.budget, 1.0))), norm(self._shares)

    @property
    def diameter(self) -> float:
        return min(math.sqrt(2) * self.reach, math.sqrt(self.dim))

    def _best(self, gains: Array) -> np.ndarray:
        """The coordinates that get a share, the best one first; among equals, the earlier one."""
        count = self._shares.size
        if self.dim < 500 or not 0 < count < self.dim // 4:
            return (-gains).argsort(kind="stable")[:count]
        # Sorting a sample bounds the threshold; partitioning is slow on vectors that are full of ties.
        least = np.sort(gains[:: max(1, self.dim // (32 * count))])[-count]
        above = np.flatnonzero(gains > least)
        above = above[(-gains[above]).argsort(kind="stable")[:count]]
        return above if above.size == count else np.append(above, np.flatnonzero(gains == least)[: count - above.size])

    def maximize(self, gains: ArrayLike) -> Array:
        values = np.asarray(gains, np.float64)
        best, point = self._best(values), np.zeros(self.dim)
        point[best] = self._shares if best.size and values[best[-1]] > 0 else self._shares * (values[best] > 0)
        return point

    def support(self, direction: ArrayLike) -> float:
        values = np.asarray(direction, np.float64)
        best = values[self._best(values)]
        return float(self._shares.dot(best if best.size and best[-1] > 0 else np.maximum(best, 0)))

    def project(self, point: ArrayLike) -> Array:
        values = np.asarray(point, np.float64)
        clipped = np.minimum(np.maximum(values, 0), 1)
        if np.add.reduce(clipped) <= self.budget:
            return clipped
        if not self.budget:
            return 0 * clipped
        # The sum after lowering every entry by a level is piecewise linear in the level. Walk its bends from the top.
        positive = values[values > 0]
        bends = np.concatenate((positive, positive - 1))
        order = (-bends).argsort()
        bends = bends[order]
        slopes = np.where(order < positive.size, 1, -1).cumsum()
        sums = (slopes[:-1] * (bends[:-1] - bends[1:])).cumsum()
        piece = min(sums.searchsorted(self.budget), sums.size - 1)
        level = bends[piece + 1] + (sums[piece] - self.budget) / slopes[piece]
        return np.minimum(np.maximum(values - level, 0), 1)

    def decompose(self, point: ArrayLike) -> Mixture:
        if not self.budget.is_integer():
            return Mixture.blend(self._peeled(np.clip(point, 0, 1)))
        # Systematic sampling: lay the entries end to end, and take those under a comb with teeth 1 apart.
        ends = np.minimum(np.append(0, np.clip(point, 0, 1).cumsum()), self.budget)
        offsets = np.unique(np.append(ends % 1, 1))
        return Mixture.blend(
            (width, Mixture.pure(np.diff(np.floor(ends - start - width / 2))))
            for start, width in zip(offsets, np.diff(offsets), strict=False)
            if width > 1e-12
        )

    def _peeled(self, rest: Array) -> Iterator[tuple[float, Mixture]]:
        """Corners with their weights: each time, as much of the nearest as can be taken off ``rest``."""
        left = 1.0
        for _ in range(self.dim + 1):
            corner = self.maximize(rest * (rest > 1e-12))
            # How far each bound of the set is from being broken, and how fast the corner uses that up.
            room = np.concatenate((rest, left - rest, [left * self.budget - rest.sum(), left]))
            use = np.concatenate((corner, 1 - corner, [self.budget - corner.sum(), 1]))
            weight = max(float((room[use > 1e-12] / use[use > 1e-12]).min()), 0.0)
            if left - weight < 1e-12:
                break
            yield weight, Mixture.pure(corner)
            rest, left = rest - weight * corner, left - weight
        yield left, Mixture.pure(corner)

    def _sum_limits(self) -> tuple[float, float]:
        return 0.0, self.budget

    def _violation(self, point: Array) -> str | None:
        total = np.add.reduce(point)
        if total > self.budget * (1 + MOVE_TOLERANCE):
            return f"its entries sum to {total:g}, and may sum to at most {self.budget:g}"
        return super()._violation(point) if point[point.argmin()] < 0 or point[point.argmax()] > 1 else None

    def __repr__(self) -> str:
        return f"Budget({self.dim}, {self.budget:g})"
