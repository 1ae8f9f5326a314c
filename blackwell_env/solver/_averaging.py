"""Smoothed questions, for large sets and poor oracles.

An LP's dual is a corner with few entries. An oracle that is asked about it is told that nearly everything is free, and
answers carelessly. Here it is asked about a smooth reply to the mean of its answers so far. Single answers may be
poor, but their mean is good.
"""

from __future__ import annotations

import math

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.mixture import Mixture
from blackwell_env.sets import Budget
from blackwell_env.solver._softmax import capped_softmax
from blackwell_env.solver._task import Task

# The temperature at the first step, as a share of a typical leading gain. It falls as 1/√t. At 0 the questions would be
# as sparse as an LP's.
_WARMTH = 0.25


def play_on_average(task: Task, most_steps: int) -> None:
    """Improve the best action of ``task``, which has one group, by the mean of up to ``most_steps`` more answers."""
    pool, start = task.pool, task.best.weights
    matrices = [pool.loss.weighted(w) for w in task.conditions[:, 0]]
    opponent = _Softmax(task) if pool.by_coordinate else _MeanReply(task, len(matrices))
    head = _head_start(task, most_steps)
    action = pool.actions(start)[0]
    gains = head * np.array([action @ matrix for matrix in matrices])
    answers: list[Mixture] = []
    while len(answers) < most_steps and not task.finished:
        count = head + len(answers)
        value, replies = opponent.replies(gains / count, count)
        if answers and value <= task.goal:
            break
        costs = sum(matrix @ reply for matrix, reply in zip(matrices, replies, strict=True))
        atom, bound = task.ask("min", np.asarray(costs))
        if len(matrices) == 1:
            task.forced(bound, replies[0])
        gains += [atom @ matrix for matrix in matrices]
        answers.append(Mixture.pure(atom))
        task.steps += 1
        task.spend(len(matrices) * 2 * pool.loss._work + pool.player.dim / 200)
    if answers:
        number = pool.add_atom(Mixture.blend((1 / len(answers), answer) for answer in answers))
        weights = np.zeros((len(pool.atoms), 1))
        weights[: len(start)] = start * head
        weights[number] += len(answers)
        task.try_actions(weights / weights.sum(), 0.0)


def _head_start(task: Task, most_steps: int) -> int:
    """The steps that the action so far counts for: as many as it has solutions, or as are to come.

    Without it each search would start from nothing, and several short ones would not add up.
    """
    return min(sum(len(task.pool.atoms[j]) for j in task.best.weights.nonzero()[0]), most_steps)


class _Softmax:
    """Multiplicative weights, for an adversary who spreads a budget over coordinates."""

    def __init__(self, task: Task) -> None:
        self._task, self._height, self._size = task, task.pool.height, task.pool.adversary.dim
        self._moves = Budget(self._size, min(task.pool.budget or 1.0, self._size))

    def replies(self, gains: Array, count: int) -> tuple[float, Array]:
        """The most that any reply gets, and a smooth reply for each condition, weighed by how near it comes to that."""
        shares, budget = self._moves._shares, self._moves.budget
        leaders = [self._moves._best(row) for row in gains]
        values = np.array([shares.dot(row[best]) for row, best in zip(gains, leaders, strict=True)])
        heat = _WARMTH * (float(values.max()) or 1.0) / math.sqrt(count)
        weights = np.exp((values - values.max()) / heat)
        scores = gains * (budget / heat)
        replies = np.array([capped_softmax(*pair, budget) for pair in zip(scores, leaders, strict=True)])
        self._task.spend(len(gains) * (60 + self._size / 60))
        return self._height * float(values.max()), replies * (self._height * weights / weights.sum())[:, None]


class _MeanReply:
    """Fictitious play, for any other adversary: the mean of its oracle's answers, with more weight on later ones."""

    def __init__(self, task: Task, conditions: int) -> None:
        self._task, self._count = task, 0
        self._mean = np.zeros((conditions, task.pool.adversary.dim))
        if task.reply is not None:
            self._mean[0], self._count = task.reply, 2

    def replies(self, gains: Array, count: int) -> tuple[float, Array]:
        """The most that the oracle's answers get, and the mean so far of the best of them, by its condition."""
        answers = [self._task.ask("max", row)[0] for row in gains]
        values = [float(row.dot(answer)) for row, answer in zip(gains, answers, strict=True)]
        worst = int(np.argmax(values))
        self._count += 1
        share = 2 / (self._count + 1)
        self._mean = self._mean * (1 - share)
        self._mean[worst] += share * answers[worst]
        self._task.spend(30 + gains.size / 200)
        return values[worst], self._mean
