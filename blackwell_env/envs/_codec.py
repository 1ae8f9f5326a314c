"""A seat's moves and observations, as the vectors that RL libraries want."""

from __future__ import annotations

import math

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from blackwell_env._base.arrays import Array
from blackwell_env._base.closure import units_of
from blackwell_env.envs._encoding import SeatEncoding
from blackwell_env.envs._moves import moves_for
from blackwell_env.game import Game
from blackwell_env.mixture import Mixture
from blackwell_env.strategy import Position, Seat

Observation = NDArray[np.float32]

# The average loss is shown in units of the scaled target's ceilings, up to this many. With other bounds than those of
# scores, a model whose spaces have lost their mark cannot be taken for one that chooses scores.
_HIGHEST_SHOWN = {"scores": 10.0, "points": 10.0, "directions": 20.0, "mixtures": 20.0}
# What an observation shows for a party that can lose exactly its scaled ceiling.
EXPOSED_TO_CEILING = 0.5


def observation_bounds(layout: SeatEncoding) -> Observation:
    """The most that each entry of an observation can be."""
    highest = np.ones(layout.observed, np.float32)
    time = layout._replace(exposure=False).observed - 1
    highest[time - layout.shape[0] : time] = _HIGHEST_SHOWN[layout.actions]
    return highest


class Codec:
    """The spaces of one seat at ``game``. Saved policies depend on the order and the units of an observation."""

    def __init__(self, game: Game | Seat, layout: SeatEncoding) -> None:
        self._game, self.layout = game, layout
        self._scaled_target = game.guaranteed_scale * units_of(game.target.ceilings)
        self._other_ceilings = units_of((game.adversary if layout.seat == "player" else game.player).ceilings)
        self._high = observation_bounds(layout)
        self.restart()
        self.observation_space = spaces.Box(0, self._high)
        self.action_space = self._moves.space
        layout.mark(self.observation_space, self.action_space)  # both, since a wrapper may replace either

    def restart(self) -> None:
        """Forget what the last match has solved, so that the next one depends on its own actions alone."""
        self._moves = moves_for(self._game, self.layout.seat, self.layout.actions)

    def observe(self, other_move: Array | None, position: Position, rounds: int | None) -> Observation:
        """The other seat's latest move or the parties' standing, the average loss, the time, and any exposures."""
        played = (position.t - 1) / rounds if rounds else 0.0
        average = position.average / self._scaled_target
        if self.layout.actions == "directions":
            # Gaps between averages shrink as 1/√t. In those units they look the same in a match of any length.
            first = np.exp(math.sqrt(position.t) * (average - average[average.argmax()]))
        else:
            first = 0 * self._other_ceilings if other_move is None else other_move / self._other_ceilings
        exposures = self._exposures(other_move) if self.layout.exposure else ()
        values = np.concatenate((first, average, (played,), exposures))
        return np.minimum(np.maximum(values, 0), self._high).astype(np.float32)

    def move(self, action: Mixture | ArrayLike, answered: Array | None = None) -> Mixture | ArrayLike:
        """The move that an element of the action space stands for. The adversary's answers the player's action."""
        return self._moves.move(action, answered)

    def _exposures(self, action: Array | None) -> Array:
        """The most that each party can lose by the player's action, as ``e/(1 + e)``, which is ½ at its ceiling."""
        if action is None:
            return np.zeros(self._scaled_target.size)
        outcomes = np.maximum(self._game.loss.given_action(action), 0)
        most = np.array([gains.dot(self._game.adversary.maximize(gains)) for gains in outcomes])
        return most / (most + self._scaled_target)
