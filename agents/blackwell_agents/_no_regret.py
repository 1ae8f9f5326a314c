"""The learner with α-regret of Kakade, Kalai and Ligett and of Garber, from which the paper starts."""

from __future__ import annotations

import numpy as np

from blackwell_agents._infeasible import OGDWOF
from blackwell_agents._learners import GradientDescent
from blackwell_env import Agent, Mixture
from blackwell_env.sets import ExactSet
from blackwell_env.toolkit import Array


class NoRegretAgent(Agent):
    """Loses in all no more than α times the best fixed solution, in the long run. It promises no party anything.

    It is :class:`OGDWOF` on the sum of the parties' losses, or plain gradient descent where its set is exact.
    """

    def start(self) -> None:
        self._learner: GradientDescent | None = None

    @property
    def regret_bound(self) -> float:
        """The most by which its total loss so far exceeds α times that of the best fixed solution."""
        return 0.0 if self._learner is None else self._learner.regret_bound

    def act(self) -> Mixture | Array:
        moves = self.seat.player
        if self._learner is None and isinstance(moves, ExactSet):
            self._learner = GradientDescent(moves, moves.project(np.zeros(moves.dim)))
        self._learner = self._learner or OGDWOF.over(moves)
        return self._learner.feasible if isinstance(self._learner, OGDWOF) else self._learner.point

    def observe(self, reply: Array) -> None:
        assert self._learner is not None
        self._learner.update(self.seat.loss.given_reply(reply.clip(0)).sum(axis=0))
