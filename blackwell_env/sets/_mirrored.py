"""Two-sided targets. An average ``a`` is in T exactly when ``(a, −a)`` is in the downward closure of ``{(s, −s)}``.

The distances are the same too. So a game with the losses ``(ℓ, −ℓ)`` approaches T on the same engine.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, frozen, norm
from blackwell_env._base.closure import scale_by_newton
from blackwell_env.convex import ConvexSet
from blackwell_env.sets._boxes import Simplex


def mirrored(points: Array, axis: int = -1) -> Array:
    """``(s, −s)`` for each point."""
    return np.concatenate((points, 0.0 - points), axis)


class MirroredBall(ConvexSet):
    """``{(s, −s) + shift}`` for ``s`` within ``radius`` of ``center``, in ℓ₂ or, if ``summed``, in ℓ₁."""

    def __init__(self, center: Array, radius: float, shift: Array, *, summed: bool = False) -> None:
        self._radius, self._summed = radius, summed
        self._middle = mirrored(center) + shift
        self.dim, self.ceilings = shift.size, frozen(self._middle + radius)
        self._simplex, self._half = Simplex(center.size), center.size

    def maximize(self, gains: ArrayLike) -> Array:
        way = self._folded(np.asarray(gains))
        if self._summed:
            way = self._simplex.maximize(np.abs(way)) * way
        return self._middle + mirrored(way * (self._radius / (norm(way) or 1.0)))

    def support(self, direction: ArrayLike) -> float:
        way = self._folded(weights := np.asarray(direction))
        longest = self._simplex.support(np.abs(way)) if self._summed else norm(way)
        return float(self._middle.dot(weights)) + self._radius * longest

    def _folded(self, weights: Array) -> Array:
        return weights[: self._half] - weights[self._half :]

    def excess(self, point: ArrayLike, factor: float = 1.0) -> Array:
        up, down = np.subtract(point, factor * self._middle).reshape(2, -1)
        if np.abs(up + down).max() > 1e-12 * factor * self.reach:  # no average of losses, which is the quick case
            return super().excess(point, factor)
        radius, length = factor * self._radius, float(np.abs(up).sum()) if self._summed else norm(up)
        if length <= radius:
            return np.zeros(self.dim)
        nearest = up * (radius / length)
        if self._summed and radius:
            nearest = np.sign(up) * radius * self._simplex.project(np.abs(up) / radius)
        return mirrored(up - nearest).clip(0)

    def _gauge(self, point: Array) -> tuple[float, Array]:
        return scale_by_newton(point, self.ceilings, self._separating, self.support)

    def _separating(self, point: Array, factor: float) -> Array:
        """A direction in which ``point`` lies beyond the scaled set, if there is one. It is quicker than the excess."""
        over = point - factor * self._middle
        squeezed = over[: self._half] + over[self._half :] > 1e-12 * self.reach
        if np.count_nonzero(squeezed):
            return np.concatenate((squeezed, squeezed)).astype(np.float64)
        return (over > 0).astype(np.float64) if self._summed else np.maximum(over, 0)

    def __repr__(self) -> str:
        return f"a two-sided ball of radius {self._radius:g} in {self._half} dimensions"
