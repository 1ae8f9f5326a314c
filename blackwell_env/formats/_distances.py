"""TSPLIB's distance rules. Published optima depend on their exact rounding."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from blackwell_env._arrays import Array

# TSPLIB's own constants; a more exact π moves some distances by 1.
_PI = 3.141592
_EARTH_RADIUS = 6378.388


def degrees(points: Array) -> Array:
    """Degrees from TSPLIB's DDD.MM, in which the decimals are minutes."""
    whole = np.trunc(points)
    return whole + 5.0 * (points - whole) / 3.0


def _nearest(values: Array) -> Array:
    """Halves round up, where ``np.round`` would go to the even number."""
    return np.floor(values + 0.5)


def _squared(point: Array, points: Array) -> Array:
    return ((points - point) ** 2).sum(axis=1)


def _geographic(point: Array, points: Array) -> Array:
    latitude, longitude = _PI * degrees(point) / 180.0
    latitudes, longitudes = (_PI * degrees(points) / 180.0).T
    q1, q2, q3 = np.cos(longitude - longitudes), np.cos(latitude - latitudes), np.cos(latitude + latitudes)
    return np.floor(_EARTH_RADIUS * np.arccos(np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1)) + 1.0)


_ANY_DIMENSION: dict[str, Callable[[Array, Array], Array]] = {
    "EUC": lambda point, points: _nearest(np.sqrt(_squared(point, points))),
    "MAN": lambda point, points: _nearest(np.abs(points - point).sum(axis=1)),
    "MAX": lambda point, points: _nearest(np.abs(points - point).max(axis=1)),
}
RULES: dict[str, Callable[[Array, Array], Array]] = {
    **{f"{name}_{dimension}D": rule for name, rule in _ANY_DIMENSION.items() for dimension in (2, 3)},
    "CEIL_2D": lambda point, points: np.ceil(np.sqrt(_squared(point, points))),
    "ATT": lambda point, points: np.ceil(np.sqrt(_squared(point, points) / 10.0)),
    "GEO": _geographic,
}


def distance_matrix(rule: str, points: Array) -> Array:
    """All distances, one row at a time so that the result is the only large array."""
    distances = np.zeros((len(points), len(points)))
    with np.errstate(all="ignore"):
        for at in range(1, len(points)):
            distances[at, :at] = distances[:at, at] = RULES[rule](points[at], points[:at])
    return distances
