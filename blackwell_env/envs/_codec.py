"""A seat's moves and observations, as the vectors that RL libraries want."""

from __future__ import annotations

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from blackwell_env._arrays import Array, as_vector
from blackwell_env._closure import units_of
from blackwell_env.errors import unknown_name
from blackwell_env.game import Game
from blackwell_env.mixture import Mixture
from blackwell_env.strategy import Position, Seat

Observation = NDArray[np.float32]

# The average loss is shown in units of the scaled target's ceilings, up to this many.
HIGHEST_SHOWN = 10.0


class Codec:
    """The spaces of ``seat``, which is "player" or "adversary". Saved policies depend on this layout."""

    def __init__(self, game: Game | Seat, seat: str, actions: str = "scores") -> None:
        if actions not in ("scores", "points"):
            raise unknown_name("kind of action", actions, ("scores", "points"))
        self._scores = actions == "scores"
        self._own, other = (game.player, game.adversary) if seat == "player" else (game.adversary, game.player)
        scaled_target = game.guaranteed_scale * units_of(game.target.ceilings)
        self._units = np.concatenate((units_of(other.ceilings), scaled_target, [1.0]))
        self._high = np.concatenate((np.ones(other.dim), np.full(game.target.dim, HIGHEST_SHOWN), [1.0]))
        self._no_move = np.zeros(other.dim)
        self.observation_space = spaces.Box(0, self._high.astype(np.float32))
        self.action_space = (
            spaces.Box(-1, 1, (self._own.dim,), np.float32)
            if self._scores
            else spaces.Box(0, np.array(self._own.ceilings), dtype=np.float64)
        )

    def observe(self, other_move: Array | None, position: Position, rounds: int | None) -> Observation:
        """The other seat's latest move, the average loss, and the share of the match that is played."""
        played = (position.t - 1) / rounds if rounds else 0.0
        move = self._no_move if other_move is None else other_move
        values = np.concatenate((move, position.average, (played,))) / self._units
        return np.minimum(np.maximum(values, 0), self._high).astype(np.float32)

    def move(self, action: Mixture | ArrayLike) -> Mixture | ArrayLike:
        """The move that an element of the action space stands for."""
        if not self._scores:
            return action if isinstance(action, Mixture) else as_vector(action, "The move", self._own.dim)
        return Mixture.pure(self._own.from_scores(as_vector(action, "The vector of scores", self._own.dim)))
