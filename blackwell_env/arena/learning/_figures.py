"""The figure of training. Importing this module loads matplotlib."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter

from blackwell_env._base.arrays import Array
from blackwell_env.arena._drawing import remark
from blackwell_env.view.figures._style import COLORS, axes_or_new, dress, key, label


def learning_curve(curve: Mapping[str, Array], algo: str, damage: str, ax: Axes | None) -> Axes:
    """Each episode's damage, and the mean over stretches of training."""
    ax, steps, values = axes_or_new(ax), curve["steps"], curve[damage]
    dress(ax, f"Training with {label(algo).upper()}", "steps", f"{damage} at an episode's end")
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    if not steps.size:
        remark(ax, "No episode has ended yet")
        return ax
    stretches = np.array_split(np.arange(steps.size), min(max(steps.size // 8, 1), 60))
    (episodes,) = ax.plot(steps, values, ".", color=COLORS[0], alpha=0.3, markersize=4)
    (mean,) = ax.plot(*([each[rows].mean() for rows in stretches] for each in (steps, values)), color=COLORS[0])
    ax.set(xlim=(0, None), ylim=(0, None))
    key(ax, {"an episode": episodes, "mean": mean}, loc="best")
    return ax
