"""Distances from coordinates. Published optima depend on the exact rounding of TSPLIB's rules."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.formats.text._source import Source

Measure: TypeAlias = Callable[[Array, Array], Array]
"""The distances from one point to each of several."""

MOST_CITIES = 5_000
_MEAN_EARTH_RADIUS = 6371.0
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
    return _EARTH_RADIUS * np.arccos(np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1))


def straight_line(point: Array, points: Array) -> Array:
    return np.sqrt(_squared(point, points))


def great_circle(point: Array, points: Array) -> Array:
    """Kilometres between places given as degrees of longitude and latitude, by the haversine formula."""
    across, up = np.sin(np.radians(points - point) / 2).T ** 2
    haversine = up + np.cos(np.radians(point[1])) * np.cos(np.radians(points[:, 1])) * across
    return 2 * _MEAN_EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


_ANY_DIMENSION: dict[str, Measure] = {
    "EUC": straight_line,
    "MAN": lambda point, points: np.abs(points - point).sum(axis=1),
    "MAX": lambda point, points: np.abs(points - point).max(axis=1),
}
RULES: dict[str, tuple[Measure, Callable[[Array], Array]]] = {
    **{f"{name}_{dimension}D": (measure, _nearest) for name, measure in _ANY_DIMENSION.items() for dimension in (2, 3)},
    "CEIL_2D": (straight_line, np.ceil),
    "ATT": (lambda point, points: np.sqrt(_squared(point, points) / 10.0), np.ceil),
    "GEO": (_geographic, lambda distances: np.floor(distances + 1.0)),
}
"""Each of TSPLIB's rules, as a measure and a way of rounding it."""


def distance_matrix(source: Source, measure: Measure, points: Array, line: int) -> Array:
    """All distances, one row at a time so that the result is the only large array."""
    distances = np.zeros((len(points), len(points)))
    with np.errstate(all="ignore"):
        for at in range(1, len(points)):
            distances[at, :at] = distances[:at, at] = measure(points[at], points[:at])
    if not np.isfinite(distances).all():
        raise source.error(line, "the coordinates are too large to give finite distances. Rescale them.")
    return distances
