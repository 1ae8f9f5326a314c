"""An agent that pays only for the part of the ratio that its oracles really lose."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from blackwell_agents._ambition import Ambition
from blackwell_agents._certify import Certified, SaddlePointOracle, step_limit
from blackwell_env import Agent, Mixture, Reasoning, Seat
from blackwell_env.sets import Box, ExactSet
from blackwell_env.toolkit import Array, as_count, frozen, norm, units_of

if TYPE_CHECKING:
    from blackwell_env.solver import Solution

_LEAST_WEIGHT = 0.05


class TightAgent(Agent):
    """Gets as near the target itself as its oracles allow, and never does worse than α.

    It keeps the summed loss ``Z`` and a summed allowance ``B``. Each round ``w`` points from ``(B·S)↓`` to ``Z``, and
    the solver finds a mixture whose worst case in that direction is at most ``α·h_S(w)``, and usually far less. The
    reply then costs ``β·h_S(w)``, and ``B`` grows by that β, or by 1 if that is more. By Blackwell's argument the
    average approaches ``(β̄S)↓`` at rate ``1/√t``, for ``β̄ = B/t ≤ α``.

    Args:
        most_columns: the most new solutions in one search. If a second search does not prove the guarantee either,
            the paper's inner loop finishes the round.
        play_on: go on after refuting the target, with the proof in ``witness`` and no bound, and do not raise.
    """

    def __init__(self, *, most_columns: int = 40, play_on: bool = False) -> None:
        self.most_columns = as_count(most_columns, "most_columns", 1)
        self.play_on = play_on

    def start(self) -> None:
        from blackwell_env.solver import Minimax  # loads HiGHS, which the other agents do without

        seat = self.seat
        self._solver = Minimax(seat.player, seat.adversary, seat.loss)
        self._fallback = SaddlePointOracle(seat, play_on=self.play_on)
        self._ambition = Ambition(self._solver.large, self.most_columns)
        self._total = np.zeros(len(seat.parties))
        self._t, self._allowance, self._squares, self._lengths = 0, 0.0, 0.0, 0.0
        self._resting: Certified | None = None
        # Inside the target any point of it will do, and a central one keeps the bound small.
        self._no_direction = frozen(np.zeros(len(seat.parties)))
        self._central = np.asarray(seat.target.maximize(np.ones(len(seat.parties))))

    def act(self) -> Mixture | Array:
        target = self.seat.target
        self._excess = target.excess(self._total, self._allowance)
        length = norm(self._excess)
        if length > 1e-9 * self._lengths:  # on the boundary, the excess is rounding and points anywhere
            w = self._excess / length
            self._support = np.asarray(target.maximize(w))
            self._allowed = float(w.dot(self._support))
            answer, self._expected = self._answer(w, self._allowed)
            self.witness = self._fallback.refuter.witness
        else:
            w, self._support, self._allowed = self._no_direction, self._central, 0.0
            answer, self._expected = self._resting or self._any_answer(), 0.0
        self._w, self._latest = w, answer
        scale = self._scale_of(answer.worst)
        level = scale * self._allowed
        self.reasoning = Reasoning(w, level, answer.worst - level, None, self._proved_with(scale), answer.steps)
        return answer.s

    def observe(self, reply: Array) -> None:
        loss = self.seat.loss(self._latest.x, reply)
        weighed = float(self._w.dot(loss))
        if weighed > self._expected * (1 + 1e-6) > 0:
            self._solver.learn(reply)
        scale = self._scale_of(weighed)
        # The squared distance from Z to (B·S)↓ grows by at most this. The certificate makes the second term 0.
        miss = loss - (self._support if scale == 1 else scale * self._support)
        self._squares += float(miss.dot(miss)) + 2 * max(float(miss.dot(self._excess)), 0.0)
        w, level, slack, _, expected_scale, steps = self.reasoning
        if (proved := self._proved_with(scale)) != expected_scale:
            self.reasoning = Reasoning(w, level, slack, None, proved, steps)
        self._total = self._total + loss
        self._allowance += scale
        self._lengths += norm(loss)
        self._t += 1
        self.bound = None if self.witness else math.sqrt(self._squares) / self._t

    def _scale_of(self, weighed: float) -> float:
        return min(weighed / self._allowed, self.seat.guaranteed_scale) if weighed > self._allowed > 0 else 1.0

    def _proved_with(self, scale: float) -> float | None:
        return None if self.witness else min((self._allowance + scale) / (self._t + 1), self.seat.guaranteed_scale)

    def _any_answer(self) -> Certified:
        """Inside the target every action is allowed. The best fixed mixture gives a weak adversary the least."""
        if _fixed_mixture_is_quick(self.seat):
            from blackwell_env.solver import best_fixed_mixture

            self._resting = _plain_answer(best_fixed_mixture(self.seat), 0.0, 0)
            return self._resting
        return _plain_answer(self._latest.s if self._t else self._solver.first_action(), 0.0, 0)

    def _answer(self, w: Array, allowed: float) -> tuple[Certified, float]:
        """A certified action, and the most that a known reply gets against it."""
        seat, t, refuter = self.seat, self._t, self._fallback.refuter
        guarantee = math.inf if refuter.witness else seat.guaranteed_scale * allowed + 0.01 * self._lengths / t**1.5
        if self._solver.large and (tilted := self._tilted(w)) is not None:
            self._search(tilted, seat.target.support(tilted))
        solution = self._search(w, allowed)
        if solution.upper > guarantee and not refuter.witness:
            # The player's oracle can reach this value, and the adversary's then proves the guarantee.
            again = self._solve(w, allowed, seat.player.ratio, self.most_columns * (4 if self._solver.large else 1))
            solution = again._replace(steps=solution.steps + again.steps)
        answer = _plain_answer(solution.mixture, solution.upper, solution.steps)
        if answer.worst <= guarantee or refuter.witness:
            return answer, solution.value
        # With w ≥ 0, the feasible point does at least as well as the infeasible one that is certified.
        other = self._fallback.solve(w, self._fallback.new_learner(), step_limit(t), goal=guarantee)
        if other.worst < answer.worst:
            return _plain_answer(other.s, other.worst, answer.steps + other.steps), other.worst
        return answer, solution.value

    def _tilted(self, w: Array) -> Array | None:
        """``w`` with a little weight on every party, if some have next to none.

        An action for ``w`` alone may cost those parties a hundred times their ceilings. One for the tilted direction is
        found first, and is then used for ``w`` too if it is good enough.
        """
        ceilings = units_of(self.seat.target.ceilings)
        least = _LEAST_WEIGHT * (w * ceilings).max() / ceilings / (w.size - 1 or 1)
        return np.maximum(w, least) / norm(np.maximum(w, least)) if (w < least).any() else None

    def _search(self, w: Array, allowed: float) -> Solution:
        scale, steps = self._ambition.plan(w, self._t, self._allowance / self._t)
        solution = self._solve(w, allowed, scale, steps)
        if allowed and solution.steps:
            self._ambition.searched(w, scale, solution.value / allowed, solution.steps)
        return solution

    def _solve(self, w: Array, allowed: float, scale: float, steps: int) -> Solution:
        refuter = self._fallback.refuter
        solution = self._solver.solve(w, scale * allowed, steps, math.inf if refuter.witness else allowed)
        refuter.consider(w, solution.reply, solution.lower, allowed)
        return solution


def _plain_answer(action: Mixture | Array, worst: float, steps: int) -> Certified:
    """An answer whose certified point is the action itself."""
    return Certified(action.point if isinstance(action, Mixture) else action, action, worst, steps)


def _fixed_mixture_is_quick(seat: Seat) -> bool:
    """Otherwise finding it would hold up the first round."""
    d, n, m = seat.loss.shape
    if not isinstance(seat.target, Box):  # any other target takes many searches
        return False
    if isinstance(seat.player, ExactSet) and isinstance(seat.adversary, ExactSet):  # a dense linear program
        return d * n * m <= 50_000
    return d <= 16 and d * max(n, m) <= 250_000
