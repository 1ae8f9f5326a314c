"""Algorithms 4 and 5: gradient descent over a set that has only an approximation oracle."""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np

from blackwell_agents._learners import MEMORY, GradientDescent
from blackwell_env import Mixture
from blackwell_env.sets import ConvexSet, ExtendedOracle
from blackwell_env.toolkit import Array, norm, note


class Projection(NamedTuple):
    """An infeasible point, the mixture that goes with it, and the Frank-Wolfe gap that was left."""

    point: Array
    feasible: Mixture
    gap: float


def infeasible_projection(y: Array, epsilon: float, oracle: ExtendedOracle, x: Array, s: Mixture) -> Projection:
    """Algorithm 4: project ``y`` on ``αK`` by Frank-Wolfe, starting from the pair ``(x, s)``.

    The answer has ``‖z − x‖² ≤ ‖z − y‖² + 2·gap`` for every ``z`` in ``αK``, with ``gap ≤ epsilon``, and ``s`` and
    ``x`` stand in the order in which the oracle's pairs do (Lemma 5).
    """
    while True:
        gradient = x - y
        note(4, "ask", prices=gradient)
        v, solution = oracle(gradient)
        note(4, "answer", v=v, solution=solution)
        away = x - v
        gap = float(gradient.dot(away))
        note(4, "gap", gap=gap, epsilon=epsilon)
        if gap <= epsilon:
            return Projection(x, s, gap)
        share = min(1.0, gap / float(away.dot(away)))
        x, before = x - share * away, x
        if np.array_equal(x, before):  # epsilon is below what floats can resolve
            return Projection(x, s, gap)
        s = Mixture.blend(((1 - share, s), (share, Mixture.pure(solution))))
        note(4, "move", point=x, feasible=s, share=share)


class OGDWOF(GradientDescent):
    """Algorithm 5: online gradient descent without feasibility.

    Its regret against ``αK`` is that of gradient descent plus ``Σ ξ/μ`` (Lemma 6, corrected), and ``feasible`` is
    the mixture that goes with ``point``. Without a fixed ``step`` μ and ``error`` ξ, it takes AdaGrad's steps, and
    ``ξ = R²/(2i)`` at step ``i``: the printed schedule, with ``i`` for the horizon.

    By itself it is online linear optimisation with α-regret: make it with :meth:`over`, play ``feasible``, and call
    ``update`` with each round's costs, or with the negative of its gains.
    """

    def __init__(
        self, oracle: ExtendedOracle, start: Array, step: float | None = None, error: float | None = None
    ) -> None:
        self._oracle, self._error, self._moves = oracle, error, 0.0
        self._reach = oracle.inner.ratio * oracle.inner.reach
        self._begin(oracle.inner.reach, step)
        self._stand_at(Mixture.pure(start))

    @classmethod
    def over(cls, moves: ConvexSet, sense: str | None = None) -> Self:
        """A learner on any ``OracleSet``. ``sense`` is needed only for a counted oracle that maximises."""
        oracle = ExtendedOracle(moves, sense or getattr(moves, "sense", "min"))
        return cls(oracle, moves.from_scores(np.zeros(moves.dim)))

    def _stand_at(self, feasible: Mixture) -> None:
        self.feasible, self.point = feasible, self._oracle.inner.ratio * feasible.point
        self._farthest = norm(self.point)

    def _move_to(self, point: Array) -> None:
        self._farthest = max(self._farthest, 0.0 if self._fixed else norm(self.point))
        self._moves += 1
        error = self._error or self._diameter**2 / (2 * self._moves)
        note(5, "descend", aim=point, point=self.point, feasible=self.feasible)
        self.point, self.feasible, gap = infeasible_projection(point, error, self._oracle, self.point, self.feasible)
        note(5, "land", point=self.point, feasible=self.feasible)
        self._paid += max(gap, 0.0) / self._step

    @property
    def regret_bound(self) -> float:
        # No point that a step started from is further than this from αK. With a fixed step only the first counts.
        return (self._farthest + self._reach) ** 2 / (2 * self._step) + self._paid

    def resumed(self) -> Self:
        learner = super().resumed()
        learner._farthest, learner._moves = norm(learner.point), MEMORY * self._moves
        return learner
