"""The least burdensome plan of a model, for any weights: by HiGHS, or from a list if the plans are few."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from blackwell_env._base.arrays import Array, Indices, frozen
from blackwell_env.games.model._cheapest import own_costs
from blackwell_env.games.model._program import NOISE, Constraints, Status, unfinished
from blackwell_env.sets import Answer
from blackwell_env.solver._effort import Found, overran

# HiGHS's tolerances are absolute, so the best known plan is brought to this value, and no cost is above the next.
_VALUE, _LARGEST_COST = 1e4, 1e11
# A plan that is this many times better than the one that set the units is sought again in units of its own.
_WIDEST_RANGE = 1000
# A search that need prove nothing stops after the first node.
_FEW_NODES = 1
# Listing this many plans is quicker than HiGHS's fixed cost of some milliseconds.
_MOST_LISTED, _MOST_CELLS = 2**14, 2**22


@dataclass(frozen=True, eq=False)
class Solver:
    """HiGHS, stopped at ``gap``. Every search starts from the cheapest plan, so answers depend on questions alone.

    ``signed`` are the variables whose negative parts follow the others.
    """

    program: Constraints
    cheapest: Array
    signed: Indices
    gap: float
    _work: float

    def __call__(self, costs: Array) -> Answer:
        found = self.search(costs, None, None)
        assert found.solution is not None
        overran(found.work - self._work)  # one question may take a hundred times as long as another
        return Answer(self._thriftier(found.solution, costs), found.bound)

    def search(self, costs: Array, seconds: float | None, nodes: int | None) -> Found:
        """The best plan within the limits, and a proven bound. With no limit on the time, the gap must be reached."""
        best, work = self.cheapest, 0.0
        while unit := float(costs @ best) / _VALUE:
            scaled = np.minimum(costs, _LARGEST_COST * unit) / unit
            attempt = self.program.run(scaled, self.gap, start=best, seconds=seconds, nodes=nodes)
            work += attempt.work
            if attempt.plan is not None:
                best = min(best, self._netted(attempt.plan), key=costs.dot)
            value = float(costs @ best)
            if attempt.status != Status.kOptimal and seconds is None:
                raise unfinished(attempt._replace(plan=best), value / unit)
            if attempt.status != Status.kOptimal or value * _WIDEST_RANGE >= unit * _VALUE:
                return Found(best, min(max(attempt.bound * unit, 0.0), value), work)
        return Found(best, 0.0, work)

    def _thriftier(self, plan: Array, costs: Array) -> Array:
        """A plan that takes no more of anything that was asked about, and costs less.

        HiGHS leaves the other variables wherever the premium allows, such as a depot that is open and serves nobody.
        """
        own, _ = own_costs(self.program)
        if own @ plan <= own @ self.cheapest or costs[own != 0].all():
            return plan
        upper = np.where(costs > 0, plan, self.program.model.upper)
        found, _, _, work = self.program.run(
            own / np.abs(own).max(), self.gap, start=plan, upper=upper, nodes=_FEW_NODES
        )
        overran(work)
        return plan if found is None else min(plan, self._netted(np.minimum(found, upper)), key=own.dot)

    def spoil(self, best: Array, costs: Array, limit: float) -> Array:
        """A real plan that is nearly as bad as ``limit`` allows."""
        if not limit:
            return best
        within = self.program.with_row("the limit", costs, limit)
        found = within.run(-costs / limit * _VALUE, 0.01, start=best, nodes=_FEW_NODES).plan
        return best if found is None or costs @ found > limit else self._netted(found)

    def _netted(self, plan: Array) -> Array:
        """With at most one of each variable's two parts above 0."""
        twins = plan.size - self.signed.size + np.arange(self.signed.size)
        both = np.minimum(plan[self.signed], plan[twins])
        plan[self.signed] -= both
        plan[twins] -= both
        return plan


class Listed:
    """All plans of a tiny model, the cheapest first, so that a tie goes to the cheaper."""

    def __init__(self, plans: Array) -> None:
        self._plans, self._work = frozen(plans), 10 + plans.size / 2000

    @staticmethod
    def of(program: Constraints, high: Array) -> Listed | None:
        """The list, if every variable is whole and few choices are open."""
        model, choices = program.model, high - program.model.lower + 1
        if (model.kinds > 1).any() or not (program.whole | (choices == 1)).all():
            return None
        count = math.prod(choices.tolist())
        if count > _MOST_LISTED or count * max(program.matrix.shape) > _MOST_CELLS:
            return None
        plans = model.lower + np.arange(count)[:, None] // (choices.cumprod() / choices) % choices
        sums = (program.matrix @ plans.T).T
        plans = plans[((sums >= model.row_lower - NOISE) & (sums <= model.row_upper + NOISE)).all(axis=1)]
        return Listed(plans[np.argsort(plans @ own_costs(program)[0], kind="stable")]) if len(plans) else None

    def __call__(self, costs: Array) -> Answer:
        values = self._plans.dot(costs)
        least = float(values[values.argmin()])
        return Answer(self._plans[(values <= least * (1 + 1e-12)).argmax()], least)

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        """The best plan, which takes no time to speak of."""
        return Found(*self(costs), 50 + self._work)

    def spoil(self, best: Array, costs: Array, limit: float) -> Array:
        """The worst plan that ``limit`` allows."""
        values = self._plans.dot(costs)
        return max(best, self._plans[np.where(values <= limit, values, -1).argmax()], key=costs.dot)
