"""Which method to use on which game."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.closure import units_of
from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.loss import Loss
from blackwell_env.mixture import Mixture
from blackwell_env.solver._averaging import play_on_average
from blackwell_env.solver._columns import generate_columns
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._lp import GameLp
from blackwell_env.solver._pool import MOST_KEPT, Pool
from blackwell_env.solver._spreading import spread_the_player
from blackwell_env.solver._task import Task

# Up to this dimension column generation alone is quickest.
_SMALL = 64
# Up to this one its questions leave out too little for smooth ones to be any better.
_TINY = 8
# Up to this dimension an LP over all of an exact set, with a row for each reply, is quickest.
_MOST_COMPACT = 160
# With more coordinates than this, an answer to the LP's few is so careless of the rest that it only clogs the pool.
_MOST_COORDINATES = 10_000
_FIRST_LPS, _MOST_POLISHING_LPS, _MOST_SEEDS, _MOST_EXPERIENCE = 5, 40, 32, 100
# A ceiling of 0 cannot be divided by; such a party's loss is weighed this much more than the others' instead.
_STRICT = 1e3


def party_weights(target: ConvexSet) -> Array:
    """For each party, the weight that puts its loss in units of its ceiling."""
    return 1 / units_of(target.ceilings, _STRICT)


class Search:
    """Solves tasks on one game. All share a pool, so each starts from the best mixture of what earlier ones found."""

    def __init__(
        self,
        player: ConvexSet,
        adversary: ConvexSet,
        loss: Loss,
        effort: Effort | None = None,
        most_atoms: int = MOST_KEPT,
    ) -> None:
        self.pool, self._effort = Pool(player, adversary, loss, most_atoms), effort
        self._lp = GameLp(self.pool.budget)
        size = player.dim if self.pool.has_all_replies and isinstance(player, ExactSet) else max(loss.shape[1:])
        self.large = not self.pool.has_all_atoms and size > _SMALL
        self._seeded, self._spread_steps = not self.large, 0
        self._new_atoms = adversary.dim <= _MOST_COORDINATES or not self.pool.by_coordinate

    def first_action(self) -> Mixture:
        """Some action."""
        pool = self.pool
        if not pool.atoms:
            pool.add_atom(pool.player.minimize(np.ones(pool.player.dim)))
        return pool.atoms[0]

    def solve(
        self,
        conditions: Array,
        goal: float,
        most_steps: int,
        refuted_above: float = math.inf,
        start: Array | None = None,
        hints: Iterable[Array] = (),
    ) -> Task:
        """The solved :class:`Task`. Call ``pool.prune()`` between tasks.

        ``start`` has a point of X for each group, and is tried first. ``hints`` are more points of X for the pool.
        """
        pool, task = self.pool, Task(self.pool, conditions, goal, refuted_above, self._effort)
        self.first_action()
        for hint in hints if most_steps and not pool.has_all_atoms else ():
            pool.add_atom(hint)
        if start is not None and not (most_steps and pool.has_all_atoms):
            numbers = [pool.add_atom(point) for point in start]
            task.try_actions(np.eye(len(pool.atoms))[:, numbers], 0.0 if most_steps else math.inf)
        if most_steps and not (task.best.value < math.inf and task.finished):
            if not len(pool.generators):
                task.try_actions(task.best.weights, -math.inf)
            if self.large and conditions.shape[1] == 1:
                self._solve_large(task, most_steps)
            else:
                self._solve_small(task, most_steps)
        task.scrutinise()
        return task

    def _solve_small(self, task: Task, most_steps: int) -> None:
        pool = self.pool
        generate_columns(task, self._lp, most_steps, self._new_atoms)
        # An oracle that fails on the LP's question may do better on smooth ones.
        poor_oracle = pool.player.ratio > 1 and pool.player.dim > _TINY
        left, one_group = most_steps - task.steps, task.conditions.shape[1] == 1
        if one_group and poor_oracle and left > 10 and self._worth_going_on(task):
            play_on_average(task, min(left - 5, 30))
            if not task.finished:
                generate_columns(task, self._lp, most_steps - task.steps)

    def _solve_large(self, task: Task, most_steps: int) -> None:
        pool = self.pool
        self._seed(task)
        by_planes = pool.compact and not pool.by_coordinate and pool.player.dim <= _MOST_COMPACT
        generate_columns(task, self._lp, 1 if by_planes else min(_FIRST_LPS, most_steps), new_atoms=False)
        left = most_steps - task.steps
        if left <= 0 or not self._worth_going_on(task):
            return
        if by_planes:
            from blackwell_env.solver._compact import cut_planes  # loads scipy

            cut_planes(task, left)
            return
        polish = min(left // 4 + 1, _MOST_POLISHING_LPS)
        if self._new_atoms and pool.by_coordinate and pool.player.ratio == 1:
            polish = max(polish, left - 20)
        if left > polish and self._should_spread():
            spread_the_player(task, left - polish, self._spread_steps)
            self._spread_steps = min(self._spread_steps + left - polish, _MOST_EXPERIENCE)
        else:
            play_on_average(task, left - polish)
        if self._worth_going_on(task):
            generate_columns(task, self._lp, polish, self._new_atoms)
        task.stalled = False

    def _should_spread(self) -> bool:
        """Whether the player must leave some total exposed, and every reply so far touches only a few coordinates."""
        pool = self.pool
        limits = pool.player._sum_limits() if isinstance(pool.player, ExactSet) else None
        if pool.by_coordinate or limits is None or not 0 < limits[0] < pool.player.dim:
            return False
        longest = pool.generators[np.count_nonzero(pool.generators, axis=1).argmax()]
        return bool(pool.loss.given_reply(longest).any(axis=0).sum() <= pool.player.dim / 2)

    @staticmethod
    def _worth_going_on(task: Task) -> bool:
        return not task.finished and task.best.value > task.lower * (1 + 1e-6)

    def _seed(self, task: Task) -> None:
        """Start the pool with the answers that spare one party each. If the parties are independent, they are all."""
        pool = self.pool
        if not self._seeded and 1 < pool.loss.shape[0] <= _MOST_SEEDS:
            for costs in pool.loss.given_reply(pool.adversary.ceilings):
                pool.add_atom(task.ask("min", costs)[0])
        self._seeded = True
