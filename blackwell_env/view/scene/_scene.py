"""A run as it stood after one round."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from blackwell_env._base.arrays import Array, Indices, as_count
from blackwell_env.display._scale import shift_range
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.view.scene._geometry import HalfSpace, Reach, blackwells_half_space

# A trail keeps rounds that are this factor apart, so that drawing it costs about the same however long it is.
FINE, COARSE = 1.0005, 1.015
NO_TRAIL = math.inf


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
    before: Array | None = None
    """The average that the round began with."""
    half_space: HalfSpace | None = None
    """The agent's own, or else the one that Blackwell's rule would have asked it to keep."""
    action: Array | None = None
    reach: Array | None = None
    """Corners of the region of losses that the adversary could have caused."""
    reply: Array | None = None
    loss: Array | None = None
    nearest: Array | None = None
    """The point of ``(αS)↓`` nearest to an average that is outside it."""
    infeasible_average: Array | None = None
    scale_bounds: Array = field(default_factory=lambda: np.zeros(0))
    unforeseen: bool = False
    """Whether the reply lay outside the adversary's set."""

    def __post_init__(self) -> None:
        if len(self.scale_bounds) != len(self.rounds):  # the scene was made without them
            vars(self).update(scale_bounds=np.full(len(self.rounds), np.nan))

    @classmethod
    def of(
        cls,
        history: History,
        t: int | None = None,
        spacing: float = FINE,
        reach: Reach | None = None,
        seconds: float = 0.5,
    ) -> Scene:
        """The scene after round ``t``, or after the last. ``reach`` has ``seconds`` to trace the possible losses."""
        require_history(history)
        t = len(history) if t is None else as_count(t, "The round")
        if t > len(history):
            raise BlackwellError(f"There is no round {t}; this history has {len(history)}.")
        game, rounds = history.game, thinned(t, spacing)
        averages = history.averages_at(rounds)
        distances, scales, bounds = history.figures_at(rounds).T
        trail = rounds, averages, distances, scales, bounds, history.proved_scales[rounds - 1]
        scale_bounds = history.scale_bounds[rounds - 1]
        if not t:
            return cls(t, *trail)
        before = history.averages_at(np.array([t - 1]))[0] if t > 1 else None
        half_space = _half_space(history, t, before)
        action, reply = history.moves(t) if history._has_moves(t) else (None, None)
        corners = None
        if reach is not None and action is not None:
            corners = reach(history.committed(t), half_space, seconds)
        loss = history.losses[t - 1] if action is None or reply is None else game.loss(action, reply) - game.shift
        nearest = game.nearest(averages[-1]) if distances[-1] > 0 else None
        unforeseen = history._row(t)["unforeseen"] == 1
        return cls(t, *trail, before, half_space, action, corners, reply, loss, nearest, None, scale_bounds, unforeseen)


def _half_space(history: History, t: int, before: Array | None) -> HalfSpace | None:
    reasoning = history.reasoning(t)
    if reasoning is not None and reasoning.w is not None:
        return HalfSpace.of_agent(history.game, reasoning)
    return None if before is None else blackwells_half_space(history.game, before)


def shift_in_words(game: Game) -> str:
    """What the scale of a game with signed losses is taken of, short enough to stand on its curve; else nothing."""
    return f"with {shift_range(game)} added to losses and ceilings" if game.shift.any() else ""


def thinned(t: int, spacing: float) -> Indices:
    """Rounds from 1 to ``t``, ever further apart. A later ``t`` keeps the same ones, so that no trail flickers."""
    if not t:
        return np.zeros(0, np.int64)
    return np.unique(np.append(spacing ** np.arange(math.log(t, spacing)), t).astype(np.int64).clip(1, t))


def require_history(history: object) -> None:
    """Raise unless a picture was given what it draws."""
    if not isinstance(history, History):
        raise BlackwellError(f"A picture takes a History; got {history!r:.60}. Give it match.run() or match.history.")
