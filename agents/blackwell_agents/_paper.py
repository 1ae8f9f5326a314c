"""Algorithm 1, and the agent that runs it with certified early stopping."""

from __future__ import annotations

from abc import abstractmethod
from collections import deque

import numpy as np

from blackwell_agents._certify import Certified, SaddlePointOracle, step_limit
from blackwell_agents._learners import GradientDescent, Learner, LearnerFactory
from blackwell_agents._yardstick import ROUNDING, Yardstick, beats
from blackwell_env import Agent, Mixture
from blackwell_env.sets import Ball
from blackwell_env.toolkit import Array, as_number, norm, note, tracing, unknown_name

# Answers that took many inner steps are kept, and those of the nearest directions are tried before a new search.
# Without that, a target with no room to spare takes four times the steps.
_DEAR_STEPS, _MOST_KEPT, _MOST_TRIED = 24, 48, 3
_NORMS = ("ceilings", "printed")


class OuterLoop(Agent):
    """Algorithm 1: a learner on the unit ball picks ``w``, and the saddle-point oracle answers with ``(x, s)``.

    The agent plays ``s``, and the learner is told ``f(w) = h_S̃(w) − ⟨w, ℓ(x, y)⟩``. Then the distance is at most
    ``(regret + Σ slack)/t`` (Theorem 4).
    """

    swapped: bool
    play_on: bool = False
    _by_ceilings = False

    def start(self) -> None:
        self._yardstick = Yardstick(self.seat, self._by_ceilings)
        self._loss, units = self._yardstick.seat.loss, self._yardstick.units
        self._oracle = SaddlePointOracle(self._yardstick.seat, self.swapped, self.play_on, units)
        origin = np.zeros(len(self.seat.parties))
        self._learner = self._outer_learner(Ball(origin, 1), origin)
        self._t, self._slack, self._lengths, self._largest_unit = 0, 0.0, 0.0, float(units.max())
        self._answer: Certified | None = None
        self._afresh = False

    def solve_afresh(self) -> None:
        """Have the next action come from a new search, and not from earlier rounds' work. The bound still holds."""
        self._afresh = True

    def act(self) -> Mixture | Array:
        w = self._learner.point
        self._support = self._oracle.support_point(w)
        self._level = float(w.dot(self._support))
        if traced := tracing():
            units = self._yardstick.units
            note(1, "direction", w=w / units, level=self._level, factor=float(units.min()))
        answer = self._saddle_point(w, self._level)
        if traced:
            note(1, "play", x=answer.x, s=answer.s, upper=answer.worst, steps=answer.steps)
        self._afresh = False
        if self._answer is None or answer.x is not self._answer.x:
            self._losses = self._loss.given_action(answer.x)
        self._answer, self.witness = answer, self._oracle.refuter.witness
        self.reasoning = self._yardstick.reasoning(w, self._level, answer.worst, answer.steps, answer.x)
        return answer.s

    def observe(self, reply: Array) -> None:
        assert self._answer is not None
        loss = self._losses.dot(reply)
        weighed, length = float(self._learner.point.dot(loss)), norm(loss)
        self._learner.update(self._support - loss)
        if tracing():
            note(1, "reply", reply=reply, weighed=weighed)
            note(1, "learn", w=self._learner.point / self._yardstick.units)
        self._t += 1
        self._lengths += length
        # The proof needs only what this reply got, so a reply that beats the certificate is counted as it is.
        self._slack += max(self._answer.worst, weighed) - self._level
        self.certificate_beaten = beats(weighed, self._answer.worst, length)
        self._yardstick.watch(self._answer.s, reply)
        self.bound = self.scale_bound = None
        if not self.witness:
            bound = self._bound()
            self.bound = bound * self._largest_unit
            self.scale_bound = self._yardstick.scale_bound(self.seat.guaranteed_scale, bound)

    def _bound(self) -> float:
        return max(0.0, self._learner.regret_bound + self._slack + ROUNDING * self._lengths) / self._t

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
        norm: "ceilings" measures each party's loss in units of its ceiling, which is an equivalent instance in which no
            party is too small to matter. "printed" measures in the losses' own units, as the paper does. The default
            is "ceilings", but "printed" with a learner of your own, whose steps may be tuned to those units.
    """

    revision = 2

    def __init__(
        self,
        *,
        learner: LearnerFactory = GradientDescent,
        inner_learner: LearnerFactory = GradientDescent,
        swapped: bool = False,
        tolerance: float = 0.1,
        play_on: bool = False,
        norm: str | None = None,
    ) -> None:
        if norm is None:
            norm = "ceilings" if learner is inner_learner is GradientDescent else "printed"
        if norm not in _NORMS:
            raise unknown_name("norm", norm, _NORMS)
        self._by_ceilings = norm == "ceilings"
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
        if self._afresh:
            self._inner = None
        elif self._answer is not None:
            if answer := self._recertified(self._answer, w.dot(self._losses), goal):
                return answer
            for _, kept in sorted(self._dear, key=lambda pair: -w.dot(pair[0]))[:_MOST_TRIED]:
                if answer := self._recertified(kept, w.dot(self._loss.given_action(kept.x)), goal):
                    return answer
        note(1, "search", goal=goal, most_steps=step_limit(t))
        inner = oracle.new_learner(self._make_inner) if self._inner is None else self._inner.resumed()
        answer = oracle.solve(w, inner, step_limit(t), goal=goal)
        self._inner = inner
        if answer.steps > _DEAR_STEPS and w.any():
            self._dear.append((w / norm(w), answer))
        return answer

    def _recertified(self, earlier: Certified, gains: Array, goal: float) -> Certified | None:
        """An earlier round's pair, if it meets this round's goal."""
        if traced := tracing():
            note(1, "recall", x=earlier.x, s=earlier.s, gains=gains)
        worst = self._oracle.worst_case(gains)
        if traced:
            note(1, "test", upper=worst, goal=goal)
        return Certified(earlier.x, earlier.s, worst) if worst <= goal else None
