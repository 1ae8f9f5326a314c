"""An agent that pays only for the part of the ratio that its oracles really lose."""

from __future__ import annotations

import math

import numpy as np

from blackwell_agents._certify import Answer, SaddlePointOracle, step_limit
from blackwell_env import Agent, Mixture, Reasoning, Witness
from blackwell_env.toolkit import Array, as_count, norm


class TightAgent(Agent):
    """Approaches the least scale of the target that it can prove, which is never above α.

    It keeps the summed loss ``Z`` and a summed allowance ``B``. Each round ``w`` points from ``(B·S)↓`` to ``Z``.
    Column generation finds a mixture whose worst case in that direction is ``β·h_S(w)`` with ``β ≤ α``, and ``B``
    grows by β. By Blackwell's argument the average then approaches ``(β̄S)↓`` at rate ``1/√t``, for ``β̄ = B/t``.

    Args:
        most_columns: a round that needs more new solutions than this is finished by the paper's inner loop.
    """

    def __init__(self, *, most_columns: int = 40, play_on: bool = False) -> None:
        self.most_columns = as_count(most_columns, "most_columns", 1)
        self.play_on = play_on

    def start(self) -> None:
        from blackwell_env.solver import Minimax  # loads HiGHS, which the other agents do without

        seat = self.seat
        self._solver = Minimax(seat.player, seat.adversary, seat.loss)
        self._fallback = SaddlePointOracle(seat, play_on=self.play_on)
        self.witness: Witness | None = None
        self._total = np.zeros(len(seat.parties))
        self._t, self._allowance, self._squares, self._lengths = 0, 0.0, 0.0, 0.0
        self._mixture: Mixture | Array | None = None
        self._stalled = self._total, 1.0

    def act(self) -> Mixture | Array:
        seat = self.seat
        excess = seat.target.excess(self._total, self._allowance)
        length = norm(excess)
        outside = length > 1e-9 * self._lengths  # on the boundary, the excess is rounding and points anywhere
        w = excess / length if outside else 0 * excess
        # Inside the target any point of it will do, and a central one keeps the bound small.
        support = np.asarray(seat.target.maximize(w if outside else np.ones(w.size)))
        allowed = float(w.dot(support))
        answer = self._answer(w, allowed) if outside else self._any_answer()
        scale = min(max(1.0, answer.worst / allowed if allowed else 1.0), seat.guaranteed_scale)
        self._mixture, self._excess, self._scale, self._aim = answer.s, excess, scale, scale * support
        self._action = np.asarray(answer.s)
        proved = min((self._allowance + scale) / (self._t + 1), seat.guaranteed_scale)
        self.witness = self._fallback.refuter.witness
        self.reasoning = Reasoning(
            w, scale * allowed, answer.worst - scale * allowed, None, None if self.witness else proved, answer.steps
        )
        return answer.s

    def observe(self, reply: Array) -> None:
        loss = self.seat.loss(self._action, reply)
        # The squared distance from Z to (B·S)↓ grows by at most this. The certificate makes the second term 0.
        miss = loss - self._aim
        self._squares += float(miss.dot(miss) + 2 * max(miss.dot(self._excess), 0.0))
        self._total = self._total + loss
        self._allowance += self._scale
        self._lengths += norm(loss)
        self._t += 1
        self.bound = None if self.witness else math.sqrt(self._squares) / self._t

    def _any_answer(self) -> Answer:
        mixture = self._solver.first_action() if self._mixture is None else self._mixture
        return Answer(np.asarray(mixture), mixture, 0.0)

    def _answer(self, w: Array, allowed: float) -> Answer:
        seat, t = self.seat, self._t
        # Settling for the scale proved so far keeps it from rising, and saves chasing one that is out of reach.
        # So does settling for what the oracles last managed, while the direction is nearly the same.
        direction, managed = self._stalled
        goal = allowed * max(self._allowance / t, managed if w.dot(direction) > 1 - 1e-4 else 1.0)
        solution = self._solver.solve(w, goal, self.most_columns, math.inf if self.play_on else allowed)
        self._fallback.refuter.consider(w, solution.reply, solution.lower, allowed)
        if allowed and solution.upper > goal * (1 + 1e-6):
            self._stalled = w, min(1.001 * solution.upper / allowed, seat.guaranteed_scale)
        answer = Answer(np.asarray(solution.mixture), solution.mixture, solution.upper, solution.steps)
        guarantee = seat.guaranteed_scale * allowed + 0.01 * self._lengths / t**1.5
        if answer.worst <= guarantee or self._fallback.refuter.witness:
            return answer
        # With w ≥ 0, the feasible point does at least as well as the infeasible one that is certified.
        other = self._fallback.solve(w, self._fallback.new_learner(), step_limit(t), goal=guarantee)
        return other._replace(steps=answer.steps + other.steps) if other.worst < answer.worst else answer
