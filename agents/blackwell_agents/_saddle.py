"""Algorithms 2, 3 and 6: primal-dual loops for the scalar game ``g(x, y) = xᵀAy``.

Each is an endless generator. The caller averages the steps and decides when to stop.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from blackwell_agents._infeasible import OGDWOF
from blackwell_agents._learners import Learner
from blackwell_env import Mixture
from blackwell_env.sets import ExtendedOracle
from blackwell_env.toolkit import Array, Matrix, note


class InnerStep(NamedTuple):
    """One iteration of an inner loop."""

    x: Array
    """The player's infeasible point."""
    s: Mixture | Array
    """The point of X at or below it."""
    reply: Array
    """The point of Y that goes with the adversary's infeasible one."""
    value: float
    """``g`` at the two infeasible points."""
    worst: float = math.inf
    """A bound on ``max_y g(x, y)``, where the step gives one for free."""


def aispox(matrix: Matrix, oracle_x: ExtendedOracle, learner_y: Learner) -> Iterator[InnerStep]:
    """Algorithm 2: the adversary learns, and the player's oracle answers.

    The mean has ``max_y g(x̄, y) ≤ min_{αX} max_Y g + regret/N`` (Lemma 3).
    """
    while True:
        y, reply = learner_y.point, _feasible(learner_y)
        note(2, "propose", y=y, reply=reply)
        prices = matrix @ y
        note(2, "ask", prices=prices)
        x, s = oracle_x(prices)
        note(2, "answer", x=x, s=s)
        gains = x @ matrix
        note(2, "update", gains=gains)
        learner_y.update(-gains)
        yield InnerStep(x, s, reply.point if isinstance(reply, Mixture) else reply, float(gains.dot(y)))


def aispoy(matrix: Matrix, oracle_y: ExtendedOracle, learner_x: Learner, number: int = 3) -> Iterator[InnerStep]:
    """Algorithm 3: the player learns, and the adversary's oracle answers.

    The mean has ``max_y g(x̄, y) ≤ min_X max_Ỹ g + regret/(α_Y N)``, with ``Ỹ = (Y − B₊(R_Y))/α_Y`` (Lemma 4).
    """
    while True:
        x, s = learner_x.point, _feasible(learner_x)
        note(number, "propose", x=x, s=s)
        gains = x @ matrix
        note(number, "ask", gains=gains)
        y, reply = oracle_y(-gains)
        note(number, "answer", y=y, reply=reply)
        prices = matrix @ y
        note(number, "update", prices=prices)
        learner_x.update(prices)
        yield InnerStep(x, s, reply, float(gains.dot(y)), float(np.maximum(gains, 0).dot(reply)) / oracle_y.inner.ratio)


def aispoyx(matrix: Matrix, oracle_y: ExtendedOracle, learner_x: OGDWOF) -> Iterator[InnerStep]:
    """Algorithm 6: Algorithm 3 with OGDWOF as the player's learner, so that the minimum is over ``αX`` (Lemma 7)."""
    return aispoy(matrix, oracle_y, learner_x, number=6)


def aispoxy(matrix: Matrix, oracle_x: ExtendedOracle, learner_y: OGDWOF) -> Iterator[InnerStep]:
    """The paper's last remark: Algorithm 2 with OGDWOF as the adversary's learner.

    It has Algorithm 6's guarantee, and moves the many oracle calls from X to Y.
    """
    return aispox(matrix, oracle_x, learner_y)


def _feasible(learner: Learner) -> Mixture | Array:
    return learner.feasible if isinstance(learner, OGDWOF) else learner.point
