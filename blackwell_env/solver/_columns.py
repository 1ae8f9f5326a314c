"""Column generation on both sides (double oracle): an LP over the pool, extended by each oracle's answer."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env.solver._lp import Equilibrium, GameLp
from blackwell_env.solver._task import ROUNDING, Task

# Each gains seven digits. With none, one huge entry, such as a forbidden move's, leaves a game undecided.
_MOST_MAGNIFICATIONS = 3


def generate_columns(task: Task, lp: GameLp, most_steps: int) -> None:
    """Improve ``task`` by up to ``most_steps`` LPs. Once it stalls, the bounds are within the factor α."""
    pool, conditions, last = task.pool, task.conditions, task.steps + most_steps
    lp.load(pool.payoffs(conditions))
    task.stalled, exactly, magnified, least = False, False, 0, 0.0
    balance = _solve(task, lp)
    while True:
        task.steps += 1
        if balance is not None:
            new = task.try_actions(balance.weights, balance.value)
            if task.finished:
                return
            least, new_atom = _ask_player(task, balance, exactly and not new)
            if task.finished or task.steps >= last:
                return
            if new or new_atom or task.scrutinise():
                lp.extend(pool.payoffs(conditions))
                exactly, balance = False, _solve(task, lp)
                continue
        elif task.best.value == math.inf:
            task.try_actions(task.best.weights)
        gap = task.best.value - least
        if gap > (1e-13 if task.effort else 1e-6) * least and magnified < _MOST_MAGNIFICATIONS:
            # Nothing is new, and yet the LP's two sides differ: its payoffs range too widely for its tolerances.
            magnified += 1
            lp.load(pool.payoffs(conditions), around=(least, task.best.value))
            balance = _solve(task, lp)
        elif balance is not None and not exactly and task.effort and task.effort.can_improve(pool.player):
            exactly = True
        else:
            task.stalled = True
            return


def _solve(task: Task, lp: GameLp) -> Equilibrium | None:
    before = lp.work
    balance = lp.solve()
    task.spend(lp.work - before)
    if balance is not None:
        task.pool.touch(balance.weights, balance.duals)
    return balance


def _ask_player(task: Task, balance: Equilibrium, exactly: bool) -> tuple[float, bool]:
    """The least that a known action loses against the LP's replies, and whether a better answer joined the pool."""
    pool, conditions = task.pool, task.conditions
    replies, shares = pool.replies(balance.duals)
    questions = np.zeros((conditions.shape[1], pool.player.dim))
    for r in shares.nonzero()[0]:
        questions += shares[r] * conditions[r].dot(pool.loss.given_reply(replies[r]))
        task.spend(pool.loss._work)
    forced = least = 0.0
    count = len(pool.atoms)
    for costs, action in zip(questions, pool.actions(balance.weights), strict=True):
        atom, bound = task.ask("min", costs, exactly)
        cost, present = float(costs.dot(atom)), float(costs.dot(action))
        forced, least = forced + bound, least + min(cost, present)
        if cost < present * (1 - ROUNDING):
            pool.add_atom(atom)
    if shares.any():
        task.forced(forced, replies[0] if len(conditions) == 1 else None)
    return least, len(pool.atoms) > count
