"""Exact sets given by their geometry: the hull of some points, and a ball."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_array, as_number, as_vector, frozen, norm
from blackwell_env._base.closure import excess_over_hull, nearest_in_hull
from blackwell_env.convex import ExactSet
from blackwell_env.errors import BlackwellError
from blackwell_env.mixture import Mixture
from blackwell_env.sets._boxes import FEW_CORNERS


class Polytope(ExactSet):
    """The convex hull of ``points``, one a row."""

    def __init__(self, points: ArrayLike) -> None:
        self.points = frozen(as_array(points, "The polytope's points"))
        if self.points.ndim != 2 or self.points.size == 0:
            raise BlackwellError(f"The polytope's points have shape {self.points.shape}; give one point a row.")
        self.dim = self.points.shape[1]
        self.ceilings = frozen(self.points.max(axis=0))
        self.reach = float(np.linalg.norm(self.points, axis=1).max())

    @property
    def diameter(self) -> float:
        return min(norm(np.ptp(self.points, axis=0)), 2 * self.reach)

    def maximize(self, gains: ArrayLike) -> Array:
        return self.points[self.points.dot(gains).argmax()]

    def project(self, point: ArrayLike) -> Array:
        return self._nearest_weights(point) @ self.points

    def decompose(self, point: ArrayLike) -> Mixture:
        return Mixture(self._nearest_weights(point), self.points)

    def excess(self, point: ArrayLike, factor: float = 1.0) -> Array:
        return excess_over_hull(np.asarray(point, np.float64), factor * self.points)[0]

    def _nearest_weights(self, point: ArrayLike) -> Array:
        return nearest_in_hull(np.asarray(point, np.float64) - self.points)

    def _corners(self) -> Array | None:
        return self.points if len(self.points) <= FEW_CORNERS else None

    def _floor(self) -> float:
        return float(self.points.min())

    def _check_target(self) -> None:
        as_array(self.points, "A point of the target", signed=False)

    def __repr__(self) -> str:
        return f"Polytope({len(self.points)} points in {self.dim} dimensions)"


class Ball(ExactSet):
    """The Euclidean ball of ``radius`` around ``center``."""

    def __init__(self, center: ArrayLike, radius: float) -> None:
        self.center = frozen(as_vector(center, "The ball's center"))
        self.radius = as_number(radius, "The ball's radius")
        self.dim = self.center.size
        self.ceilings, self.reach = frozen(self.center + self.radius), norm(self.center) + self.radius

    @property
    def diameter(self) -> float:
        return 2 * self.radius

    def maximize(self, gains: ArrayLike) -> Array:
        direction = np.asarray(gains, np.float64)
        return self.center + direction * (self.radius / (norm(direction) or 1.0))

    def project(self, point: ArrayLike) -> Array:
        values = np.asarray(point, np.float64)
        offset = values - self.center
        length = norm(offset)
        return values if length <= self.radius else self.center + offset * (self.radius / length)

    def excess(self, point: ArrayLike, factor: float = 1.0) -> Array:
        above = np.maximum(point - factor * self.center, 0)
        return above * max(0.0, 1 - factor * self.radius / (norm(above) or 1.0))

    def _floor(self) -> float:
        return float(self.center.min()) - self.radius

    def __repr__(self) -> str:
        return f"Ball(radius {self.radius:g} in {self.dim} dimensions)"
