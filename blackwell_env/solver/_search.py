"""Which method to use on which game. ``benchmarks/solver_parts.py`` shows what goes wrong without each."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env._base.arrays import Array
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

# Up to this dimension column generation alone is quickest. Beyond it an LP's questions leave out most coordinates.
_SMALL = 64
# Up to this dimension an LP can hold all of a compact set. At 400 `tight` took twenty times as long with it.
_MOST_COMPACT = 160
# Each party's seed is an oracle call and an atom, and more of them would fill the pool.
_MOST_SEEDS = 32
# Smooth steps get near the value, and a few LPs then find the last percent or two. More cost much and add little.
_POLISHING_LPS = 20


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
        self._seeded = not self.large
        listed = self.pool.has_all_atoms or self.pool.has_all_replies or self.pool.by_coordinate
        self._by_planes = self.pool.compact and not listed and player.dim <= _MOST_COMPACT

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
    ) -> Task:
        """The solved :class:`Task`. Call ``pool.prune()`` between tasks.

        ``start`` has a point of X for each group, and is tried first.
        """
        pool, task = self.pool, Task(self.pool, conditions, goal, refuted_above, self._effort)
        self.first_action()
        if start is not None and not (most_steps and pool.has_all_atoms):
            numbers = [pool.add_atom(point) for point in start]
            task.try_actions(np.eye(len(pool.atoms))[:, numbers], 0.0 if most_steps else math.inf)
        if most_steps and not (task.best.value < math.inf and task.finished):
            if not len(pool.generators):
                task.try_actions(task.best.weights, -math.inf)
            if (self.large or self._by_planes) and conditions.shape[1] == 1:
                self._solve_large(task, most_steps)
            else:
                generate_columns(task, self._lp, most_steps)
        if task.scrutinise():
            task.stalled = False
        return task

    def _solve_large(self, task: Task, most_steps: int) -> None:
        self._seed(task)
        generate_columns(task, self._lp, 1)  # the best mixture of what is known is often enough
        left = most_steps - task.steps
        if left <= 0 or not self._worth_going_on(task):
            return
        if self._by_planes:
            from blackwell_env.solver._compact import cut_planes  # loads scipy

            cut_planes(task, left)
            return
        # With an exact oracle against coordinates, enough LPs reach the value itself, and smooth steps never do.
        exact = self.pool.by_coordinate and self.pool.player.ratio == 1
        polish = left // 2 if exact else min(left // 2, _POLISHING_LPS)
        if self._should_spread():
            spread_the_player(task, left - polish)
        else:
            play_on_average(task, left - polish)
        if polish and self._worth_going_on(task):
            generate_columns(task, self._lp, polish)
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
