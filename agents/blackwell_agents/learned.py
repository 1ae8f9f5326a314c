"""A trained policy in the player's seat."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env import Agent, Game, Mixture, Position
from blackwell_env._arrays import Array
from blackwell_env.arena.learning._pilot import Pilot

__all__ = ["LearnedAgent"]


class LearnedAgent(Agent):
    """Acts as a policy that was trained in ``blackwell_env/Player-v0`` does. It proves no bound.

    Args:
        policy: a policy file, what :func:`blackwell_env.arena.train` returned, or a stable-baselines3 model.
        noise: the standard deviation of a seeded jitter on the policy's scores.
    """

    def __init__(self, policy: Any, *, noise: float = 0.0) -> None:
        self._pilot = Pilot(policy, "player", noise)

    def reset(self, game: Game, rounds: int | None = None, seed: int | None = 0) -> None:
        self._pilot.require_fit(game)
        super().reset(game, rounds, seed)

    def start(self) -> None:
        self._codec = self._pilot.codec(self.seat)
        self._position = Position(1, np.zeros(len(self.seat.parties)))
        self._reply: Array | None = None

    def act(self) -> Mixture | ArrayLike:
        self._action = self._pilot.move(self._codec, self._reply, self._position, self.seat.rounds, self.seat.rng)
        return self._action

    def observe(self, reply: Array) -> None:
        t, total = self._position
        self._position, self._reply = Position(t + 1, total + self.seat.loss(np.asarray(self._action), reply)), reply
