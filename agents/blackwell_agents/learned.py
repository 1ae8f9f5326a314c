"""A trained policy in the player's seat."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env import Agent, Game, Mixture, Position
from blackwell_env.arena.learning import Pilot, PolicyLike
from blackwell_env.toolkit import Array

__all__ = ["LearnedAgent"]


class LearnedAgent(Agent):
    """Acts as a policy that was trained in ``blackwell_env/Player-v0`` does. It proves no bound.

    Args:
        policy: a policy file, what :func:`blackwell_env.arena.train` returned, or a stable-baselines3 model.
        noise: the standard deviation of a seeded jitter on the policy's answers.
        actions: the kind of action of a model that has no action space to tell it; by default "scores".
    """

    def __init__(self, policy: PolicyLike, *, noise: float = 0.0, actions: str | None = None) -> None:
        self._pilot = Pilot(policy, "player", noise, actions)

    def reset(self, game: Game, rounds: int | None = None, seed: int | None = 0) -> None:
        super().reset(game, rounds, seed)
        self._move = self._pilot.start(game, rounds, self.seat.rng, self.seat)
        self._position = Position(1, np.zeros(len(game.parties)))
        self._reply: Array | None = None

    def act(self) -> Mixture | ArrayLike:
        self._action = self._move(self._reply, self._position)
        return self._action

    def observe(self, reply: Array) -> None:
        t, total = self._position
        played = np.asarray(self._action) if self.drawn is None else self.drawn
        self._position = Position(t + 1, total + self.seat.loss(played, reply))
        self._reply = reply
