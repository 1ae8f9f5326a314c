"""A run as it stood after one round, and the kind of thing that draws it."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from blackwell_env._arrays import Array, Indices, as_count
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.view.figures._style import PLAYER, RIVAL

LANE_COLORS = (PLAYER, RIVAL)
# A trail keeps rounds that are this factor apart, so that drawing it costs about the same however long it is.
FINE, COARSE = 1.0005, 1.015


@dataclass(frozen=True, eq=False)
class Scene:
    """All that the pictures show of round ``t``. The arrays have a row for each of ``rounds``, the last being ``t``."""

    t: int
    rounds: Indices
    averages: Array
    distances: Array
    scales: Array
    bounds: Array
    proved_scales: Array
    action: Array | None = None
    reply: Array | None = None
    w: Array | None = None
    level: float | None = None
    """With ``w``, the half-space ``⟨w, loss⟩ ≤ level`` in the game's own units, which have the shift in them."""
    infeasible_average: Array | None = None
    choosing: bool = False
    """Whether the moves are those being chosen for the next round."""

    @classmethod
    def of(cls, history: History, t: int | None = None, spacing: float = FINE) -> Scene:
        """The scene after round ``t``, or after the last."""
        require_history(history)
        t = len(history) if t is None else as_count(t, "The round")
        if t > len(history):
            raise BlackwellError(f"There is no round {t}; this history has {len(history)}.")
        rounds = thinned(t, spacing)
        columns = history.averages, history.distances, history.scales, history.bounds, history.proved_scales
        averages, distances, scales, bounds, proved = (column[rounds - 1] for column in columns)
        action, reply = history.moves(t) if history._has_moves(t) else (None, None)
        return cls(t, rounds, averages, distances, scales, bounds, proved, action, reply)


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


def thinned(t: int, spacing: float) -> Indices:
    """Rounds from 1 to ``t``, ever further apart. A later ``t`` keeps the same ones, so that no trail flickers."""
    if not t:
        return np.zeros(0, np.int64)
    return np.unique(np.append(spacing ** np.arange(math.log(t, spacing)), t).astype(np.int64).clip(1, t))


def largest(*arrays: Array) -> float:
    """The greatest finite entry, or 0."""
    return max((float(array[np.isfinite(array)].max(initial=0)) for array in arrays), default=0.0)


def require_history(history: object) -> None:
    """Raise unless a picture was given what it draws."""
    if not isinstance(history, History):
        raise BlackwellError(f"A picture takes a History; got {history!r:.60}. Give it match.run() or match.history.")
