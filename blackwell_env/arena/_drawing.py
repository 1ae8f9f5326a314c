"""What the arena's figures share. Importing this module loads matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter

from blackwell_env._base.arrays import Array
from blackwell_env.errors import BlackwellError
from blackwell_env.view.figures._style import COLORS, INK, MUTED, new_figure

_DASHES = ("-", "--", ":", "-.")


def panels(axes: Sequence[Axes] | None, count: int, mistake: str, title: str) -> Sequence[Axes]:
    """``count`` axes: the user's, or those of a new figure with that title."""
    if axes is None:
        figure = new_figure(4 * count + 0.5, 4.5)
        figure.suptitle(title, color=INK)
        return list(figure.subplots(1, count, squeeze=False)[0])
    if np.shape(cast(Any, axes)) != (count,):
        raise BlackwellError(mistake)
    return axes


def band(ax: Axes, rounds: np.ndarray, values: Array, index: int) -> Line2D:
    """The mean over the seeds, and their range. Later lines are thinner, so that none hides an equal one."""
    colour, dashes = COLORS[index % len(COLORS)], _DASHES[index // len(COLORS) % len(_DASHES)]
    ax.fill_between(rounds, values.min(axis=0), values.max(axis=0), color=colour, alpha=0.2, linewidth=0)
    return ax.plot(rounds, values.mean(axis=0), dashes, color=colour, linewidth=max(3.2 * 0.6**index, 1.1))[0]


def over_rounds(ax: Axes) -> None:
    """Put the rounds on a log axis, and start the other axis at 0."""
    top = 1.05 * max(other.dataLim.y1 for other in ax.get_shared_y_axes().get_siblings(ax))
    top = top if top > 0 else 1.0
    ax.set(xscale="log", xlim=(1, max(ax.dataLim.x1, 2)), ylim=(-0.03 * top, top))
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    ax.tick_params(which="minor", labelbottom=False)


def remark(ax: Axes, words: str) -> None:
    """Say in the middle of a panel why it is empty."""
    ax.text(0.5, 0.5, words, transform=ax.transAxes, ha="center", color=MUTED)
