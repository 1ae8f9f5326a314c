"""The kind of thing that draws a scene."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from blackwell_env._base.arrays import Array
from blackwell_env.game import Game
from blackwell_env.view.figures._style import PLAYER, RIVAL
from blackwell_env.view.scene import Scene

LANE_COLORS = (PLAYER, RIVAL)


class Panel(ABC):
    """One picture. The constructor draws what never changes, and ``show`` moves the artists in ``moving``.

    Args:
        agents: a name for each run that is shown; two are compared in the same picture.
    """

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str]) -> None:
        self.ax, self.game, self.agents = ax, game, agents
        self.moving: list[Artist] = []

    @abstractmethod
    def show(self, scenes: Sequence[Scene]) -> None:
        """Show a scene for each agent. The axes' limits change seldom, since that costs a full redraw."""

    def _line(self, style: str = "-", **look: Any) -> Line2D:
        (line,) = self.ax.plot([], [], style, **look)
        self.moving.append(line)
        return line


def largest(*arrays: Array) -> float:
    """The greatest finite entry, or 0."""
    return max((float(array[np.isfinite(array)].max(initial=0)) for array in arrays), default=0.0)
