"""Convex regions of the plane that are open upward and to the right, as corners and as half-planes."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, Indices


def hull(points: Array) -> Array:
    """The corners of all that lies above a mixture of ``points``, from the upper left to the lower right."""
    return points[_hull_rows(points)]


def sides(corners: Array) -> tuple[Array, Array]:
    """The half-planes ``rows @ u ≥ values`` of the region with these corners."""
    steps = np.diff(corners, axis=0)
    rows = np.vstack(([1, 0], np.column_stack((-steps[:, 1], steps[:, 0])), [0, 1]))
    return rows, (rows * np.vstack((corners[0], corners))).sum(axis=1)


def corners_of(rows: Array, values: Array) -> tuple[Array, Indices]:
    """The corners of ``{u ≥ 0: rows @ u ≥ values}``, and the rows that are its sides. No row may be negative or 0.

    The region is ``{u: ⟨p, u⟩ ≥ 1}`` for the points ``p = row / value``, so its corners are the sides of their hull.
    """
    binding = np.flatnonzero(values > 0)
    if not binding.size:
        return np.zeros((1, 2)), binding
    points = rows[binding] / values[binding, None]
    used = _hull_rows(points)
    normals, levels = sides(points[used])
    return (normals[levels > 0] / levels[levels > 0, None])[::-1], binding[used][::-1]


def shortfalls(rows: Array, values: Array, points: Array, steps: Array) -> Array:
    """For each point, the least multiple of its step that takes it into ``{u: rows @ u ≥ values}``."""
    return ((values - points @ rows.T) / (steps @ rows.T)).max(axis=1, initial=0)


def _hull_rows(points: Array) -> Indices:
    order = np.lexsort(points.T[::-1])
    falling = order[np.diff(np.minimum.accumulate(points[order, 1]), prepend=np.inf) < 0]
    return falling[_lower_chain(points[falling])]


def _lower_chain(points: Array) -> list[int]:
    """Of points that are sorted from left to right, those on the lower side of their convex hull."""
    chain: list[int] = []
    listed = points.tolist()
    for index, (x, y) in enumerate(listed):
        while len(chain) > 1:
            (ax, ay), (bx, by) = listed[chain[-2]], listed[chain[-1]]
            if (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 1e-9 * abs((bx - ax) * (y - ay)):
                break
            chain.pop()
        chain.append(index)
    return chain
