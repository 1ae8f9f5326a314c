"""Agents without a guarantee, to compare against."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env import Agent, Mixture
from blackwell_env.toolkit import Array, as_vector


class LeaderAgent(Agent):
    """Plays what would have been best against all replies so far. It has no guarantee.

    This is "follow the leader": the oracle's answer to those replies, with all parties' losses added up.
    """

    def start(self) -> None:
        self._costs = np.zeros(self.seat.player.dim)

    def act(self) -> Mixture:
        return Mixture.pure(self.seat.player.minimize(self._costs))

    def observe(self, reply: Array) -> None:
        self._costs = self._costs + self.seat.loss.given_reply(reply.clip(0)).sum(axis=0)


class ConstantAgent(Agent):
    """Plays the same action every round, and never adapts.

    The action is the one given, or the oracle's answer to equal costs.
    """

    def __init__(self, action: Mixture | ArrayLike | None = None) -> None:
        self._given = action if action is None or isinstance(action, Mixture) else as_vector(action, "The action")

    def start(self) -> None:
        self._action = self._given

    def act(self) -> Mixture | Array:
        if self._action is None:
            self._action = Mixture.pure(self.seat.player.minimize(np.ones(self.seat.player.dim)))
        return self._action


class RandomAgent(Agent):
    """Plays a random solution every round: the oracle's answer to random costs."""

    def act(self) -> Mixture:
        moves = self.seat.player
        return Mixture.pure(moves.from_scores(self.seat.rng.uniform(-1, 1, moves.dim)))


class FixedAgent(Agent):
    """The one mixture with the least worst-case scale, every round: the best that can be done without adapting."""

    def start(self) -> None:
        self._action: Mixture | Array | None = None

    def act(self) -> Mixture | Array:
        if self._action is None:
            from blackwell_env.solver import best_fixed_mixture

            self._action = best_fixed_mixture(self.seat)
        return self._action
