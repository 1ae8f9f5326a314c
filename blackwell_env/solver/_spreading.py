"""Multiplicative weights on the player's side, for a player who must spread a total over many coordinates.

Where each reply touches only a few of them, as a packing does, the best action gives most a small share. A best
response gives each all or nothing, and an LP needs a row for each.
"""

from __future__ import annotations

import math

import numpy as np

from blackwell_env.convex import ExactSet
from blackwell_env.sets import Budget
from blackwell_env.solver._softmax import capped_softmax
from blackwell_env.solver._task import Task

# The temperature, in standard deviations of what the coordinates have paid. At 0 each would get all or nothing.
_WARMTH = 2.0
# Multiplying never revives a coordinate that starts at 0.
_LEAST_SHARE = 1e-3


def spread_the_player(task: Task, most_steps: int) -> None:
    """Improve the best action of ``task``, which has one group."""
    pool, moves = task.pool, task.pool.player
    assert isinstance(moves, ExactSet)
    total = (moves._sum_limits() or (0.0,))[0]
    matrices, chooser = [pool.loss.weighted(w) for w in task.conditions[:, 0]], Budget(moves.dim, total)
    prior = np.log(pool.actions(task.best.weights)[0] + _LEAST_SHARE)
    paid, squares, heat = np.zeros(moves.dim), 0.0, 1.0
    mean_action, mean_reply = np.zeros(moves.dim), np.zeros(pool.adversary.dim)
    for step in range(1, most_steps + 1):
        scores = prior - paid / heat
        action = capped_softmax(scores, chooser._best(scores), total)
        answers = [(task.ask("max", action @ matrix)[0], matrix) for matrix in matrices]
        reply, costs = max(((reply, matrix @ reply) for reply, matrix in answers), key=lambda pair: action @ pair[1])
        paid += costs
        squares += float(action @ (costs - action @ costs / total) ** 2) / total
        heat = _WARMTH * math.sqrt(squares) or 1.0
        # Later steps count for more.
        mean_action += 2 / (step + 1) * (action - mean_action)
        mean_reply += 2 / (step + 1) * (reply - mean_reply)
        task.steps += 1
        task.spend(100 + moves.dim / 8 + 2 * len(matrices) * pool.loss._work)
        if task.finished:
            break
    if len(matrices) == 1:
        task.forced(task.ask("min", matrices[0] @ mean_reply)[1], mean_reply.copy())
    pool.add_reply(mean_reply)
    number = pool.add_atom(moves.project(mean_action))
    task.try_actions(np.eye(len(pool.atoms))[:, [number]], 0.0)
