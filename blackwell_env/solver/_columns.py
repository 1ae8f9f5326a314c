"""The scalar minimax solver: column generation on both sides (double oracle)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env._closure import units_of
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import WITNESS_MARGIN
from blackwell_env.loss import Loss
from blackwell_env.mixture import Mixture
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._lp import Equilibrium, GameLp
from blackwell_env.solver._pool import MOST_KEPT, Pool

# Relative. An answer that improves on the LP by less than this is the LP's rounding.
_ROUNDING = 1e-9
# A ceiling of 0 cannot be divided by; such a party's loss is weighed this much more than the others' instead.
_STRICT = 1e3


def party_weights(target: ConvexSet) -> Array:
    """For each party, the weight that puts its loss in units of its ceiling."""
    return 1 / units_of(target.ceilings, _STRICT)


class Solution(NamedTuple):
    """Proven bounds on the value. Neither rests on the LP: each is recomputed with the other side's oracle."""

    mixture: Mixture | Array
    """The player's action, for the first group."""
    worst: Array
    """For each condition, a bound on what any reply gets."""
    lower: float
    replies: Array
    """For each condition, a point of Y. Together they force ``lower``."""
    steps: int
    weights: Array
    """Over the pool's atoms as they now stand, a column for each group."""

    @property
    def upper(self) -> float:
        return float(self.worst[self.worst.argmax()])


class ColumnGeneration:
    """Solves ``min_x max_y ⟨w, ℓ(x, y)⟩`` for ``w ≥ 0``, and keeps the solutions that it meets for the next ``w``.

    Once neither oracle improves on the LP, the upper bound is at most α times the lower one. With an ``effort`` and
    ``use_exact_solvers``, the solver then turns to those of the sets.
    """

    use_exact_solvers = False

    def __init__(
        self,
        player: ConvexSet,
        adversary: ConvexSet,
        loss: Loss,
        effort: Effort | None = None,
        most_atoms: int = MOST_KEPT,
    ) -> None:
        self._player, self._adversary, self._loss, self._effort = player, adversary, loss, effort
        self.pool = Pool(player, adversary, loss, most_atoms)
        self._lp = GameLp(self.pool.budget)

    def first_action(self) -> Mixture:
        """Some action."""
        if not self.pool.atoms:
            self.pool.add_atom(self._player.minimize(np.ones(self._player.dim)))
        return self.pool.atoms[0]

    def reuse(self, w: Array, goal: float) -> Solution | None:
        """An earlier mixture whose worst case in direction ``w`` is at most ``goal``, if there is one."""
        recent, goal = self.pool.best_recent(w), goal * (1 + _ROUNDING)
        if recent is None or recent[1] > goal:
            return None
        weights, value = recent
        if not self.pool.has_all_replies:
            value = self._ask_adversary(w[None, None], weights[:, None], value, exactly=False)[0][0]
        if value > goal:
            return None
        self.pool.touch(weights)
        return Solution(
            self.pool.mixture(weights), np.array([value]), 0.0, np.zeros((1, self._adversary.dim)), 0, weights[:, None]
        )

    def solve(
        self,
        conditions: Array,
        goal: float,
        most_steps: int,
        refuted_above: float = math.inf,
        hints: Iterable[Array] = (),
    ) -> Solution:
        """Choose an action ``x_g`` for each group to minimise ``max_r max_y Σ_g ⟨conditions[r, g], ℓ(x_g, y)⟩``.

        One direction is ``w[None, None]``. The search ends early at ``upper ≤ goal`` or ``lower > refuted_above``.
        ``hints`` are points of X that join the pool as if they were solutions.
        """
        pool, count, goal = self.pool, len(conditions), goal * (1 + _ROUNDING)
        pool.prune()
        for hint in () if pool.has_all_atoms else hints:
            pool.add_atom(hint)
        self.first_action()
        weights = np.array([[1.0] * conditions.shape[1]])
        worst, lower, replies = [math.inf] * count, 0.0, np.zeros((count, self._adversary.dim))
        if not pool.losses.shape[1]:
            worst = self._ask_adversary(conditions, weights, -math.inf, exactly=False)[0]
        self._lp.load(self._payoffs(conditions))
        steps, exactly, balance = 0, False, self._solve_lp()
        while balance is not None:
            steps += 1
            values, new_reply = self._ask_adversary(conditions, balance.weights, balance.value, exactly, goal)
            if max(values) < max(worst):
                worst, weights = values, balance.weights
            if max(worst) <= goal:
                break
            forced, forcing, new_atom = self._ask_player(conditions, balance, exactly and not new_reply)
            if forced >= lower:
                lower, replies = forced, forcing
            spent = self._effort is not None and self._effort.used >= 1
            if spent or steps >= most_steps or lower > refuted_above * WITNESS_MARGIN:
                break
            if new_reply or new_atom:
                self._lp.extend(self._payoffs(conditions))
                exactly, balance = False, self._solve_lp()
            elif exactly or not self.use_exact_solvers:
                break
            else:
                exactly = True
        if balance is None and max(worst) == math.inf:
            worst = self._ask_adversary(conditions, weights, math.inf, exactly=False)[0]
        pool.remember(weights[:, 0])
        return Solution(pool.mixture(weights[:, 0]), np.array(worst), lower, replies, steps, weights)

    def sparing(self, solution: Solution, conditions: Array, strict: np.ndarray) -> Solution:
        """``solution`` without the atoms that let any loss into the ``strict`` conditions, if others are left."""
        harmless = self._payoffs(conditions[strict]).max(axis=(2, 3)) == 0
        weights = solution.weights * harmless[: len(solution.weights)]
        if not weights.any(axis=0).all():
            return solution
        weights /= weights.sum(axis=0)
        worst = np.array(self._ask_adversary(conditions, weights, math.inf, self.use_exact_solvers)[0])
        return solution._replace(mixture=self.pool.mixture(weights[:, 0]), worst=worst, weights=weights)

    def _payoffs(self, conditions: Array) -> Array:
        losses, (count, groups, parties) = self.pool.losses, conditions.shape
        flat = losses.reshape(-1, parties).dot(conditions.reshape(-1, parties).T)
        return flat.reshape(*losses.shape[:2], count, groups).transpose(0, 3, 1, 2)

    def _solve_lp(self) -> Equilibrium | None:
        before = self._lp.work
        balance = self._lp.solve()
        self._spend(self._lp.work - before)
        if balance is not None:
            self.pool.touch(balance.weights, balance.duals)
        return balance

    def _ask_adversary(
        self, conditions: Array, weights: Array, value: float, exactly: bool, goal: float = 0.0
    ) -> tuple[list[float], bool]:
        """Each condition's worst case against ``weights``, and whether a reply above ``value`` joined the pool."""
        moves, enough = self._adversary, value + _ROUNDING * abs(value) if math.isfinite(value) else value
        outcomes = np.concatenate(list(map(self._loss.given_action, self.pool.actions(weights))))
        worst, new = [], False
        for gains in conditions.reshape(len(conditions), -1).dot(outcomes):
            reply = moves.maximize(gains)
            bound = float(gains.dot(reply))
            if moves.ratio < 1:
                bound = min(bound / moves.ratio, float(gains.dot(moves.ceilings)))
            self._spend(50 + moves.dim * (1 + len(self.pool.atoms) / 20))
            if exactly and bound > goal and self._effort and (found := self._effort.solve_exactly(moves, gains)):
                bound, reply = min(bound, found.bound), reply if found.solution is None else found.solution
            worst.append(bound)
            if not self.pool.has_all_replies and gains.dot(reply) > enough:
                new |= self.pool.add_reply(reply, gains)
        return worst, new

    def _ask_player(self, conditions: Array, balance: Equilibrium, exactly: bool) -> tuple[float, Array, bool]:
        """What the LP's replies force, those replies, and whether a better answer to them joined the pool."""
        moves, (replies, shares) = self._player, self.pool.replies(balance.duals)
        questions = np.zeros((conditions.shape[1], moves.dim))
        for r in shares.nonzero()[0]:
            questions += shares[r] * conditions[r].dot(self._loss.given_reply(replies[r]))
        forced, new = 0.0, False
        for costs, action in zip(questions, self.pool.actions(balance.weights), strict=True):
            atom = moves.minimize(costs)
            bound = float(costs.dot(atom)) / moves.ratio
            self._spend(50 + 2 * moves.dim)
            if exactly and self._effort and (found := self._effort.solve_exactly(moves, costs)):
                bound, atom = max(bound, found.bound), atom if found.solution is None else found.solution
            forced += bound
            if costs.dot(atom) < costs.dot(action) * (1 - _ROUNDING):
                new |= self.pool.add_atom(atom)
        return forced, replies, new

    def _spend(self, work: float) -> None:
        if self._effort is not None:
            self._effort.spent += work
