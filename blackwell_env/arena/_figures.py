"""The figure of training. Importing this module loads matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter

from blackwell_env.arena._drawing import remark
from blackwell_env.view.figures._style import (
    COLORS,
    axes_or_new,
    dress,
    key,
    label,
)

if TYPE_CHECKING:
    from blackwell_env.arena import Policy


def learning_curve(policy: Policy, ax: Axes | None) -> Axes:
    """Each episode's damage, and the mean over stretches of training."""
    ax, damage = axes_or_new(ax), policy.settings["damage"]
    steps, values = policy.curve["steps"], policy.curve[damage]
    dress(ax, f"Training with {label(policy.settings['algo']).upper()}", "steps", f"{damage} at an episode's end")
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
