"""A model's own optimum, and the cap that the premium makes of it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.errors import BlackwellError
from blackwell_env.games.model._program import Attempt, Constraints, Status, unfinished

# A model that is solved within this work is given so many nodes more to prove its optimum, which the cap is about.
_EASY, _NODES = 2_000_000, 200
_COST_SIZE = 1e3


class Cheapest(NamedTuple):
    """The best plan that was found. A gain counts as a negative cost, in ``value`` and ``bound``."""

    plan: Array
    value: float
    bound: float
    work: float

    def cap(self, premium: float) -> float:
        """The most that a plan may cost. Of a gain, it must keep the same share."""
        least = self.bound if self.bound * self.value > 0 else self.value
        return max(self.value, least * (1 + premium) if least > 0 else least / (1 + premium))


def own_costs(program: Constraints) -> tuple[Array, float]:
    """The model's objective as one to minimise, and its constant."""
    sign = -1 if program.model.maximise else 1
    return sign * program.model.costs, sign * program.model.constant


def cheapest(program: Constraints, gap: float, *, prove: bool = True) -> Cheapest:
    """A plan within ``gap`` of the best. With ``prove``, an easy model is solved further."""
    costs, constant = own_costs(program)
    unit = float(np.abs(costs).max()) / _COST_SIZE or 1.0
    if 1e-3 < unit < 1e3:  # HiGHS gains from whole costs, so they are scaled only if its tolerances need it
        unit = 1.0
    best = program.run(costs / unit, gap, constant=constant / unit)
    _refuse_the_unsolvable(program, best)
    if best.status != Status.kOptimal or best.plan is None:
        raise unfinished(best, math.nan if best.plan is None else float(costs @ best.plan + constant) / unit)
    plan, bound = best.plan, best.bound
    if prove and best.work < _EASY and bound < (costs @ plan + constant) / unit:
        further = program.run(costs / unit, 0.0, start=plan, constant=constant / unit, nodes=_NODES)
        plan, bound = plan if further.plan is None else further.plan, max(bound, further.bound)
    value = float(costs @ plan + constant)
    return Cheapest(plan, value, min(bound * unit, value), best.work)


def _refuse_the_unsolvable(program: Constraints, attempt: Attempt) -> None:
    status = attempt.status
    if status == Status.kUnboundedOrInfeasible:  # without costs, only one of them is possible
        feasible = program.run(np.zeros(len(program.model.labels)), 0.0).plan is not None
        status = Status.kUnbounded if feasible else Status.kInfeasible
    if status == Status.kInfeasible:
        raise BlackwellError("The model is infeasible: no plan meets all its constraints. Loosen or correct one.")
    if status == Status.kUnbounded:
        raise BlackwellError(
            "The model is unbounded: its objective can be improved without end. Add the bound or the constraint "
            "that is missing, and check whether it should minimise or maximise."
        )
