"""Fitting a graph or a map into its axes, with names that hide neither a thing nor each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from blackwell_env._base.arrays import Array
from blackwell_env.display import Layout, shorten
from blackwell_env.view.figures._style import INK, label

_MOST_NAMES, _LONGEST, _LONGEST_IN_A_COLUMN = 40, 14, 20
# In points: the type, and about the room that one letter takes.
_TYPE, _LETTER = 7.5, np.array([4.3, 8.5])
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_WAYS = _SIDES / np.linalg.norm(_SIDES, axis=1, keepdims=True)


def fit_and_name(ax: Axes, layout: Layout, names: Sequence[str], radius: float) -> None:
    """Set the limits, and write each name that has room beside its thing, whose ``radius`` is in points."""
    if layout.columns:
        _name_columns(ax, layout.points, names, radius)
        return
    shown = names if len(names) <= _MOST_NAMES else ()
    sizes = np.reshape([(len(shorten(name, _LONGEST)), 1) for name in shown], (-1, 2)) * _LETTER
    room = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    margin = np.minimum(radius + 2 + sizes.max(axis=0, initial=0) * (0.6, 1), room / 4)
    spots = _fit(ax, layout, room, margin)
    for thing, offset in _offsets(spots, sizes, radius, room):
        _write(ax, label(names[thing], _LONGEST), layout.points[thing], offset, "center")


def _name_columns(ax: Axes, points: Array, names: Sequence[str], radius: float) -> None:
    """The names stand outside the two columns, and each margin grows with the longest name in it."""
    lengths = np.minimum([len(name) for name in names], _LONGEST_IN_A_COLUMN)
    left, right = (lengths[points[:, 0] == x].max(initial=0) for x in (0, 1))
    ax.set(xlim=(-0.15 - 0.035 * left, 1.15 + 0.035 * right), ylim=(-0.01, 1.01))
    for name, point in zip(names, points, strict=True):
        offset = np.array([(2 * point[0] - 1) * (radius + 4), 0])
        _write(ax, label(name, _LONGEST_IN_A_COLUMN), point, offset, "left" if point[0] else "right")


def _fit(ax: Axes, layout: Layout, room: Array, margin: Array) -> Array:
    """Set limits that leave ``margin`` free, and return each thing's place in points. A map keeps its proportions."""
    low, high = layout.points.min(axis=0), layout.points.max(axis=0)
    units = (room - 2 * margin) / np.maximum(high - low, 0.01)
    if layout.kind == "map":
        units[:] = units.min()
        ax.set_aspect("equal")
    corner = (low + high - room / units) / 2
    ax.set(xlim=(corner[0], corner[0] + room[0] / units[0]), ylim=(corner[1], corner[1] + room[1] / units[1]))
    return (layout.points - corner) * units


def _offsets(spots: Array, sizes: Array, radius: float, room: Array) -> Iterator[tuple[int, Array]]:
    """Each thing whose name has room, and the way to the name's centre. The most crowded things choose first."""
    centres, halves = spots, np.full(spots.shape, 0.7 * radius)
    gaps = spots[: len(sizes), None] - spots
    nearness = 1 / ((gaps**2).sum(axis=2) + 1) ** 2
    for thing in np.argsort(-nearness.sum(axis=1), kind="stable").tolist():
        half, away = sizes[thing] / 2, nearness[thing] @ gaps[thing]
        for offset in (_WAYS * (radius + 2) + _SIDES * half)[np.argsort(-_WAYS @ away, kind="stable")]:
            centre = spots[thing] + offset
            inside = ((centre >= half / 2) & (centre <= room - half / 2)).all()
            if inside and not (np.abs(centres - centre) < halves + half).all(axis=1).any():
                centres, halves = np.vstack((centres, centre)), np.vstack((halves, half))
                yield thing, offset
                break


def _write(ax: Axes, text: str, point: Array, offset: Array, across: str) -> None:
    look: dict[str, Any] = {"ha": across, "va": "center", "fontsize": _TYPE, "color": INK, "clip_on": False}
    ax.annotate(text, tuple(point), tuple(offset), textcoords="offset points", **look)
