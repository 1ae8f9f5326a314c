"""Distance to the downward closure of a set that is known only by its linear oracle, and scale."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from blackwell_env._base.arrays import Array, norm

# Relative to the point's length, so that the answers do not depend on the loss's units.
_PRECISION = 1e-11
_MOST_STEPS = 500


def nearest_in_hull(gaps: Array, *, downward: bool = False) -> Array:
    """The weights of the mixture of rows that is shortest, or if ``downward``, whose positive part is.

    The residual of one non-negative least squares problem is a positive multiple of that vector.
    """
    from scipy.optimize import nnls

    count, dim = gaps.shape
    system = np.zeros((dim + 1, count + dim * downward))
    system[:dim, :count] = gaps.T / (np.abs(gaps).max() or 1.0)
    np.fill_diagonal(system[:dim, count:], 1)
    system[dim, :count] = 1
    weights = nnls(system, np.append(np.zeros(dim), 1), maxiter=50 * (count + dim))[0][:count]
    return weights / weights.sum()


def excess_over_hull(point: Array, corners: Array) -> tuple[Array, Array]:
    """``point`` less its projection on the downward closure of the hull of ``corners``, and the corners' weights."""
    gaps = point - corners
    weights = nearest_in_hull(gaps, downward=True)
    excess = np.maximum(weights @ gaps, 0)
    excess[excess <= 1e-13 * np.abs(gaps).max()] = 0
    return excess, weights


def excess_by_oracle(point: Array, maximize: Callable[[Array], Array]) -> Array:
    """The same for the set behind ``maximize``, by fully corrective Frank-Wolfe."""
    if not (point > 0).any():
        return np.zeros_like(point)
    corners = maximize(np.maximum(point, 0))[None]
    enough = _PRECISION * norm(point)
    before = math.inf
    for _ in range(_MOST_STEPS):
        excess, weights = excess_over_hull(point, corners)
        distance = norm(excess)
        if distance <= enough:
            return np.zeros_like(point)
        corner = maximize(excess)
        if distance - excess @ (point - corner) / distance <= enough or distance >= before:
            break
        corners, before = np.vstack([corners[weights > 0], corner]), distance
    return excess


def scale_by_newton(
    point: Array, ceilings: Array, excess: Callable[[Array, float], Array], support: Callable[[Array], float]
) -> tuple[float, Array]:
    """The least β with ``point`` in ``(βS)↓``, and a direction ``w ≥ 0`` with ``⟨w, point⟩ = β·h_S(w)``.

    Every direction bounds β from below, and the excess at that bound is a better direction.
    """
    ratios = ratios_to(point, ceilings)
    scale, direction = float(ratios.max()), np.eye(point.size)[ratios.argmax()]
    for _ in range(_MOST_STEPS if 0 < scale < math.inf else 0):
        w = excess(point, scale)
        allowed = support(w) if w.any() else 0.0
        if allowed <= 0 or w @ point <= scale * allowed * (1 + _PRECISION):
            break
        scale, direction = float(w @ point) / allowed, w
    return scale, direction


def ratios_to(point: Array, ceilings: Array) -> Array:
    """``point / ceilings``, where no loss meets even a ceiling of 0 and any loss breaks it."""
    return np.divide(point, ceilings, out=np.where(point > 0, np.inf, 0.0), where=(ceilings > 0) & (point > 0))


def ratio_to(loss: float, ceiling: float) -> float:
    """:func:`ratios_to` for one figure."""
    if loss <= 0:
        return 0.0
    return float(loss / ceiling) if ceiling > 0 else math.inf


def units_of(ceilings: Array, strictness: float = 1.0) -> Array:
    """``ceilings``, fit to divide by: each 0 becomes the largest ceiling over ``strictness``."""
    return np.where(ceilings > 0, ceilings, (ceilings.max() or 1.0) / strictness)
