"""The player's set inside the LP, where a few inequalities describe it whole."""

from __future__ import annotations

import math

import numpy as np
from scipy.sparse import csr_array

from blackwell_env._base.arrays import Array
from blackwell_env.convex import ExactSet
from blackwell_env.sets import Inequalities
from blackwell_env.solver._polyhedron import LARGEST_PAYOFF, Polyhedron
from blackwell_env.solver._task import ROUNDING, Task


def cut_planes(task: Task, most_steps: int) -> None:
    """Improve ``task``, which has one group: the LP chooses among all actions, and each reply adds a row."""
    pool, planes = task.pool, _Planes(task)
    best = pool.actions(task.best.weights)[0]
    for _ in range(most_steps):
        task.steps += 1
        if (found := planes.solve()) is None or task.finished:
            break
        corner, floor = found
        new = planes.add_replies_to(corner)
        best = min(best, corner, key=planes.value_at)
        value = planes.value_at(best)
        task.stalled = value <= floor * (1 + 1e-6) or not new
        if value <= task.goal or task.stalled:
            break
    planes.keep_replies()
    number = pool.add_atom(best)
    task.try_actions(np.eye(len(pool.atoms))[:, [number]], 0.0)


class _Planes:
    """``min v`` over the player's set, with ``v`` at least the payoff of each reply so far under each condition."""

    def __init__(self, task: Task) -> None:
        moves = task.pool.player
        assert isinstance(moves, ExactSet)
        self._task, self._moves, self._unit = task, moves, task.best.value or 1.0
        self._matrices = [task.pool.loss.weighted(w) for w in task.conditions[:, 0]]
        self._program = Polyhedron(moves.ceilings, np.append(np.zeros(moves.dim), 1))
        self._program.restrict(Inequalities(np.ones((1, moves.dim)), *moves._sum_limits() or ()))
        self._replies: list[Array] = []
        self._rows, self._duals = np.zeros((0, moves.dim)), np.zeros(0)
        known = task.pool.generators
        for matrix in self._matrices:
            self._add(list(known), np.array([matrix @ reply for reply in known]))

    def _add(self, replies: list[Array], rows: Array) -> None:
        scaled = np.minimum(rows / self._unit, LARGEST_PAYOFF)
        self._program.add_rows(csr_array(np.column_stack((scaled, -np.ones(len(rows))))), -math.inf, 0)
        self._replies += replies
        self._rows = np.concatenate((self._rows, rows))
        self._task.spend(200 + len(rows) * self._task.pool.loss._work)

    def add_replies_to(self, point: Array) -> bool:
        """Ask the adversary about ``point``, and say whether it did better than the replies so far."""
        known = self.value_at(point) * (1 + ROUNDING)
        replies = [self._task.ask("max", point @ matrix)[0] for matrix in self._matrices]
        rows = np.array([matrix @ reply for matrix, reply in zip(self._matrices, replies, strict=True)])
        self._add(replies, rows)
        return bool((rows @ point).max() > known)

    def value_at(self, point: Array) -> float:
        return float((self._rows @ point).max())

    def solve(self) -> tuple[Array, float] | None:
        """The LP's action and value. Its duals mix the replies, which gives a lower bound."""
        optimum = self._program.solve()
        self._task.spend(self._program.work)
        if optimum is None:
            return None
        self._duals = np.maximum(-optimum.duals[1:], 0)
        if len(self._matrices) == 1 and self._duals.any():
            shares = self._duals / self._duals.sum()
            reply = np.sum([shares[k] * self._replies[k] for k in shares.nonzero()[0]], axis=0)
            self._task.forced(self._task.ask("min", shares @ self._rows)[1], reply)
        return self._moves.project(optimum.columns[:-1]), float(optimum.columns[-1]) * self._unit

    def keep_replies(self) -> None:
        """Leave the replies that matter in the pool, for the next direction."""
        pool = self._task.pool
        if self._duals.any():
            pool.add_replies(np.unique([self._replies[k] for k in self._duals.nonzero()[0]], axis=0))
            self._task.spend(np.count_nonzero(self._duals) * (20 + pool.loss._work + pool.points.size / 1000))
