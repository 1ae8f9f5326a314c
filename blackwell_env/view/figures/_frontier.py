"""The frontier of two parties."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from blackwell_env._base.arrays import Array
from blackwell_env.view.figures._style import (
    ADVERSARY,
    INK,
    PLAYER,
    SCALED_FILL,
    TARGET,
    axes_or_new,
    dress,
    key_below,
    label,
)

if TYPE_CHECKING:
    from blackwell_env.analysis import Frontier


def plot_frontier(frontier: Frontier, ax: Axes | None = None) -> Axes:
    """The ceilings that are approachable, those that are impossible, those that one mixture meets, and the target."""
    ax, pair = axes_or_new(ax), list(frontier.parties)
    inner, outer, fixed = (boxes[:, pair] for boxes in (frontier.approachable, frontier.outer, frontier.fixed))
    target = frontier.game.ceilings()[pair]
    everything, needed = np.vstack((inner, outer, fixed, target)), np.vstack((_knee(inner), target))
    low, high = _view(everything, needed, -frontier.game.shift[pair])

    entries: dict[str, Any] = {}
    if len(inner):
        border = _border(inner, high)
        (entries["approachable"],) = ax.fill(
            *np.vstack((border, border.max(axis=0))).T, fc=SCALED_FILL, ec=TARGET, lw=1.8
        )
    border = _border(outer, high) if len(outer) else np.array([[low[0], high[1]], high, [high[0], low[1]]])
    below = np.vstack((border, [border[-1, 0], low[1]], low, [low[0], border[0, 1]]))
    (entries["impossible"],) = ax.fill(*below.T, fc=(ADVERSARY, 0.08), ec=(ADVERSARY, 0.5), hatch="///", lw=0.8)
    if len(fixed):
        (entries["met by one fixed mixture"],) = ax.plot(*_border(fixed, high).T, color=PLAYER, ls="--", lw=1.5)
    (entries["the target"],) = ax.plot(*target, "*", color=INK, ms=11, mec="white", mew=0.6, clip_on=False, zorder=5)

    first, second = (label(frontier.game.parties[party], 40) for party in pair)
    dress(ax, "What one party's ceiling costs another", f"ceiling of {first}", f"ceiling of {second}")
    # The regions reach a little past the view, which hides their outlines there.
    ax.set(xlim=(low[0], high[0] - (high[0] - low[0]) / 50), ylim=(low[1], high[1] - (high[1] - low[1]) / 50))
    key_below(ax, entries, 2, 32)
    return ax


def _view(points: Array, needed: Array, floor: Array) -> tuple[Array, Array]:
    """The lower left and the upper right corner of the picture. No ceiling is below ``floor``.

    Long tails are cut off, so that the ``needed`` points are not pressed into a corner.
    """
    least, most, far = points.min(axis=0), points.max(axis=0), needed.max(axis=0)
    most = np.where(far > least, np.minimum(most, least + 5 * (far - least)), most)
    span = np.maximum(most - least, 0.25 * np.abs(most))
    span = np.where(span > 1e-9 * np.abs(floor), span, np.where(floor, np.abs(floor), 1))
    return np.maximum(least - 0.3 * span, floor), most + 0.2 * span


def _knee(corners: Array) -> Array:
    """The corner at which both parties have given up about as much, as a row; or no row."""
    if not len(corners):
        return corners
    shares = (corners - corners.min(axis=0)) / np.maximum(np.ptp(corners, axis=0), 1e-300)
    return corners[[shares.max(axis=1).argmin()]]


def _border(corners: Array, high: Array) -> Array:
    """The line through ``corners``, continued up from the first and to the right from the last."""
    far = np.maximum(high, corners.max(axis=0))
    return np.vstack(([corners[0, 0], far[1]], corners, [far[0], corners[-1, 1]]))
