"""One problem for the solver, and the bounds that have been proved on it so far.

The methods only suggest actions and replies. Every bound is worked out here, from the other side's oracle or its whole
list of corners, so none rests on an LP's tolerances.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.errors import WITNESS_MARGIN
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._pool import Pool
from blackwell_env.solver._rigour import closer_answer

ROUNDING = 1e-9
"""Relative. An answer that improves on an LP by less than this is the LP's rounding."""


class Candidate(NamedTuple):
    """An action for each group, as weights over the pool's atoms, and what replies get against them."""

    weights: Array
    value: float
    """The most that a known reply gets."""
    worst: list[float]
    """For each condition, a bound on what any reply gets."""

    @property
    def upper(self) -> float:
        return max(self.worst)


class Task:
    """Choose an action ``x_g`` for each group to minimise ``max_r max_y Σ_g ⟨conditions[r, g], ℓ(x_g, y)⟩``.

    One direction is ``w[None, None]``. With an ``effort`` the task is a proof, and ``goal`` is for the proven bound.
    Without one it is an agent's move, and ``goal`` is for the best reply that is known.
    """

    def __init__(self, pool: Pool, conditions: Array, goal: float, refuted_above: float, effort: Effort | None) -> None:
        self.pool, self.conditions, self.effort = pool, conditions, effort
        self.goal, self._refuted_above = goal * (1 + ROUNDING), refuted_above
        self.best = self.proved = Candidate(np.ones((1, conditions.shape[1])), math.inf, [math.inf] * len(conditions))
        """The candidates with the least value, and with the least proven bound."""
        self.lower = 0.0
        self.reply: Array | None = None
        """For one direction, the reply that forces ``lower``."""
        self.steps = 0
        self.stalled = False
        """Whether neither oracle could improve on the last LP."""
        self._scrutinised: Array | None = None

    @property
    def finished(self) -> bool:
        """Whether there is a reason to stop other than the number of steps."""
        if self.lower > self._refuted_above * WITNESS_MARGIN:
            return True
        if self.effort is None:
            return self.best.value <= self.goal
        return self.proved.upper <= self.goal or self.effort.used >= 1

    def spend(self, work: float) -> None:
        if self.effort is not None:
            self.effort.spent += work

    def try_actions(self, weights: Array, enough: float = math.inf, rigorous: bool = False) -> bool:
        """Ask the adversary about ``weights``, and say whether a reply that gets over ``enough`` joined the pool."""
        if self.pool.has_all_replies:
            worst = self._against_the_pool(weights)
            candidate, new = Candidate(weights, max(worst), worst), False
            self.spend(30 + self.pool.losses.size / 1000)
        else:
            candidate, new = self._against_the_oracle(weights, enough, rigorous)
        if candidate.value < self.best.value:
            self.best = candidate
        if max(candidate.worst) < max(self.proved.worst):
            self.proved = candidate
        return new

    def _against_the_oracle(self, weights: Array, enough: float, rigorous: bool) -> tuple[Candidate, bool]:
        pool, conditions = self.pool, self.conditions
        outcomes = np.concatenate(list(map(pool.loss.given_action, pool.actions(weights))))
        self.spend(conditions.shape[1] * (pool.loss._work + np.count_nonzero(weights) * pool.player.dim / 1000))
        value, worst, new = 0.0, [], False
        for gains in conditions.reshape(len(conditions), -1).dot(outcomes):
            reply, bound = self.ask("max", gains, rigorous, self.goal)
            gain = float(gains.dot(reply))
            value = max(value, gain)
            worst.append(bound)
            if gain > enough + ROUNDING * gain:
                new |= pool.add_reply(reply)
        # A reply that an approximate oracle gave elsewhere may be the better one here.
        if pool.adversary.ratio < 1 and len(pool.generators):
            value = max(value, *self._against_the_pool(weights))
            if self.best.value < math.inf:
                self.best = self.best._replace(value=max(self.best.value, *self._against_the_pool(self.best.weights)))
        return Candidate(weights, value, worst), new

    def _against_the_pool(self, weights: Array) -> list[float]:
        """For each condition, the most that the pool's replies get."""
        (count, groups, parties), losses = self.conditions.shape, self.pool.losses[: len(weights)]
        mixed = weights.T.dot(losses.reshape(len(weights), -1)).reshape(groups, -1, parties)
        by_party = mixed.transpose(0, 2, 1).reshape(groups * parties, -1)
        return self.pool.worst_cases(self.conditions.reshape(count, -1).dot(by_party)).tolist()

    def scrutinise(self) -> bool:
        """Bring relaxations and exact solvers to bear on the best actions, and say whether a better reply was found."""
        best = self.best
        if self.effort is None or best.weights is self._scrutinised or self.proved.upper <= max(self.goal, best.value):
            return False
        self._scrutinised = best.weights
        return self.try_actions(best.weights, best.value, rigorous=True)

    def ask(self, sense: str, question: Array, rigorous: bool = False, goal: float = 0.0) -> tuple[Array, float]:
        """The answer of the player ("min") or the adversary ("max"), and a proven bound on the optimum."""
        moves = self.pool.player if sense == "min" else self.pool.adversary
        solution, bound = moves._answer(question, sense)
        self.spend(moves._work)
        if self.effort is not None and rigorous and (sense == "min" or bound > goal):
            return closer_answer(moves, question, solution, bound, self.effort)
        return solution, bound

    def forced(self, lower: float, reply: Array | None) -> None:
        """Take note that no actions do better than ``lower``; for one direction, against ``reply``."""
        if lower >= self.lower:
            self.lower, self.reply = lower, reply
