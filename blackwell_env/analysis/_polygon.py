"""Convex regions of the plane that are open upward and to the right, as corners and as half-planes."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, Indices


def hull(points: Array) -> Array:
    """The corners of all that lies above a mixture of ``points``, from the upper left to the lower right."""
    ordered = points[np.lexsort(points.T[::-1])]
    lowest = np.minimum.accumulate(ordered[:, 1])
    falling = ordered[np.diff(lowest, prepend=np.inf) < 0]
    return falling[_lower_chain(falling)]


def sides(corners: Array) -> tuple[Array, Array]:
    """The half-planes ``rows @ u ≥ values`` of the region with these corners."""
    steps = np.diff(corners, axis=0)
    rows = np.vstack(([1, 0], np.column_stack((-steps[:, 1], steps[:, 0])), [0, 1]))
    return rows, (rows * np.vstack((corners[0], corners))).sum(axis=1)


def corners_of(rows: Array, values: Array, units: Array) -> tuple[Array, Indices]:
    """The corners of ``{u ≥ 0: rows @ u ≥ values}``, and the rows that are its sides. No row may be negative or 0.

    ``units`` are typical sizes of the two coordinates.
    """
    count = len(rows)
    rows, values = np.vstack((rows * units, np.eye(2))), np.append(values, (0, 0))
    lengths = rows.sum(axis=1)
    # As a function of the second weight, the values have a concave envelope, whose pieces are the corners.
    graph = np.column_stack((np.round(rows[:, 1] / lengths, 11), -values / lengths))
    order = np.lexsort(graph.T[::-1])
    order = order[np.diff(graph[order, 0], prepend=-1) > 0]
    used = order[_lower_chain(graph[order])]
    weights, levels = graph[used, 0], -graph[used, 1]
    slopes = np.diff(levels) / np.diff(weights)
    first = levels[:-1] - weights[:-1] * slopes
    return np.maximum(np.column_stack((first, first + slopes)), 0) * units, used[used < count]


def shortfalls(rows: Array, values: Array, points: Array, steps: Array) -> Array:
    """For each point, the least multiple of its step that takes it into ``{u: rows @ u ≥ values}``."""
    return ((values - points @ rows.T) / (steps @ rows.T)).max(axis=1, initial=0)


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
