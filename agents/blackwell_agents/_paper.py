"""Algorithm 1, and the agent that runs it with certified early stopping."""

from __future__ import annotations

from abc import abstractmethod
from collections import deque

import numpy as np

from blackwell_agents._certify import Certified, SaddlePointOracle, step_limit
from blackwell_agents._learners import GradientDescent, Learner, LearnerFactory
from blackwell_env import Agent, Mixture, Reasoning
from blackwell_env.sets import Ball
from blackwell_env.toolkit import Array, as_number, norm

# Answers that took many inner steps are kept, and those of the nearest directions are tried before a new search.
_DEAR_STEPS, _MOST_KEPT, _MOST_TRIED = 24, 48, 3


class OuterLoop(Agent):
    """Algorithm 1: a learner on the unit ball picks ``w``, and the saddle-point oracle answers with ``(x, s)``.

    The agent plays ``s``, and the learner is told ``f(w) = h_S̃(w) − ⟨w, ℓ(x, y)⟩``. Then the distance is at most
    ``(regret + Σ slack)/t`` (Theorem 4).
    """

    swapped: bool
    play_on: bool = False

    def start(self) -> None:
        self._oracle = SaddlePointOracle(self.seat, self.swapped, self.play_on)
        origin = np.zeros(len(self.seat.parties))
        self._learner = self._outer_learner(Ball(origin, 1), origin)
        self._t, self._slack, self._lengths = 0, 0.0, 0.0
        self._answer: Certified | None = None

    def act(self) -> Mixture | Array:
        w = self._learner.point
        self._support = self._oracle.support_point(w)
        level = float(w.dot(self._support))
        answer = self._saddle_point(w, level)
        if self._answer is None or answer.x is not self._answer.x:
            self._losses = self.seat.loss.given_action(answer.x)
        self._answer, self.witness = answer, self._oracle.refuter.witness
        self.reasoning = Reasoning(w, level, answer.worst - level, answer.x, None, answer.steps)
        return answer.s

    def observe(self, reply: Array) -> None:
        loss = self._losses.dot(reply)
        self._learner.update(self._support - loss)
        self._t += 1
        self._slack += self.reasoning.slack or 0.0
        self._lengths += norm(loss)
        self.bound = None if self.witness else self._bound()

    def _bound(self) -> float:
        return max(0.0, self._learner.regret_bound + self._slack) / self._t

    @abstractmethod
    def _outer_learner(self, ball: Ball, origin: Array) -> Learner: ...

    @abstractmethod
    def _saddle_point(self, w: Array, level: float) -> Certified: ...


class PaperAgent(OuterLoop):
    """The paper's algorithm: it learns which parties to protect, and is sure to near α × the target.

    This is Garber and Massalha's Algorithm 1, with certified early stopping and adaptive steps. It approaches
    ``(αS)↓`` at rate ``1/√t`` in every scenario, needs no horizon, and computes its bound from the run.

    Args:
        learner: makes the learner of directions, from the unit ball and a starting point.
        inner_learner: the same for the inner loop, where that moves in an exact set.
        swapped: with both sets approximate, use the variant of the paper's last remark.
        tolerance: round ``t`` accepts a slack of ``tolerance/√t`` times the mean length of a loss.
        play_on: go on after refuting the target, with the proof in ``witness`` and no bound, and do not raise.
    """

    def __init__(
        self,
        *,
        learner: LearnerFactory = GradientDescent,
        inner_learner: LearnerFactory = GradientDescent,
        swapped: bool = False,
        tolerance: float = 0.1,
        play_on: bool = False,
    ) -> None:
        self._make_learner, self._make_inner = learner, inner_learner
        self.swapped, self.tolerance = swapped, as_number(tolerance, "The tolerance", positive=True)
        self.play_on = play_on

    def start(self) -> None:
        super().start()
        self._inner: Learner | None = None
        self._dear: deque[tuple[Array, Certified]] = deque(maxlen=_MOST_KEPT)

    def _outer_learner(self, ball: Ball, origin: Array) -> Learner:
        return self._make_learner(ball, origin)

    def _saddle_point(self, w: Array, level: float) -> Certified:
        t, oracle = self._t, self._oracle
        goal = level + self.tolerance * self._lengths / max(t, 1) ** 1.5
        if (last := self._answer) and (worst := oracle.worst_case(w.dot(self._losses))) <= goal:
            return Certified(last.x, last.s, worst)
        for _, kept in sorted(self._dear, key=lambda pair: -w.dot(pair[0]))[:_MOST_TRIED]:
            if (worst := oracle.worst_case(w.dot(self.seat.loss.given_action(kept.x)))) <= goal:
                return Certified(kept.x, kept.s, worst)
        inner = oracle.new_learner(self._make_inner) if self._inner is None else self._inner.resumed()
        answer = oracle.solve(w, inner, step_limit(t), goal=goal)
        self._inner = inner
        if answer.steps > _DEAR_STEPS and w.any():
            self._dear.append((w / norm(w), answer))
        return answer
