"""One run of HiGHS on a model, with the round-off cleaned from its answer."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, first
from blackwell_env._base.highs import highspy, load, new_model, run_mip
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import LinearModel
from blackwell_env.games import _milp

Status = highspy.HighsModelStatus
NOISE = 1e-7
"""HiGHS meets a constraint only to this, so a smaller amount is no amount."""
# Beside a huge coefficient, a whole number that is off by HiGHS's usual tolerance lets much through.
_STRICTER: dict[str, Any] = {"mip_feasibility_tolerance": 1e-9, "primal_feasibility_tolerance": 1e-9, "presolve": "off"}
# The one seeks a first plan, and the other repeats the first node. With a plan in hand, both cost more than they save.
_WITH_A_START = {"mip_heuristic_run_feasibility_jump": False, "mip_allow_restart": False}


class Attempt(NamedTuple):
    """The best plan that a run found, a bound on the optimum, how it ended, and about its microseconds."""

    plan: Array | None
    bound: float
    status: Any
    work: float


class Constraints:
    """A model's constraints, which are solved with any costs. It keeps no solver, so it can be shared and copied."""

    def __init__(self, model: LinearModel) -> None:
        self.model, shape = model, (len(model.constraints), len(model.labels))
        self.matrix = sparse.csc_array((model.coefficients, tuple(model.places.T)), shape=shape)
        self.whole = model.kinds % 2 == 1
        self.least = np.where(model.kinds > 1, np.minimum(model.lower, 0), model.lower)
        """The lower bounds, but for the variables that may also be 0."""
        self._sizes = abs(self.matrix)

    def with_row(self, name: str, coefficients: Array, most: float) -> Constraints:
        """With one more constraint, ``⟨coefficients, x⟩ ≤ most``."""
        model, used = self.model, np.flatnonzero(coefficients)
        unit = math.sqrt(np.abs(coefficients[used]).max() * np.abs(coefficients[used]).min()) if used.size else 1.0
        return Constraints(
            replace(
                model,
                constraints=(*model.constraints, name),
                places=np.vstack((model.places, np.column_stack((np.full(used.size, len(model.constraints)), used)))),
                coefficients=np.append(model.coefficients, coefficients[used] / unit),
                row_lower=np.append(model.row_lower, -math.inf),
                row_upper=np.append(model.row_upper, most / unit),
            )
        )

    def run(
        self,
        costs: Array,
        gap: float,
        *,
        start: Array | None = None,
        upper: Array | None = None,
        constant: float = 0.0,
        seconds: float | None = None,
        nodes: int | None = None,
    ) -> Attempt:
        """Minimise until the relative ``gap`` is proved, or a limit is reached. ``start`` is a known plan."""
        model = self.model
        options: dict[str, Any] = {"mip_rel_gap": gap, "mip_abs_gap": 0.0, "time_limit": seconds or _milp.PATIENCE}
        options |= {} if nodes is None else {"mip_max_nodes": nodes}
        options |= {} if start is None else _WITH_A_START
        columns = model.lower, model.upper if upper is None else upper
        for stricter in ({}, _STRICTER):
            highs = new_model(**options, **stricter)
            load(highs, costs, columns, self.matrix, (model.row_lower, model.row_upper), model.kinds)
            highs.changeObjectiveOffset(constant)
            if start is not None and model.kinds.any():
                highs.setSolution(start.size, np.arange(start.size, dtype=np.int32), start)
            found, status, info = run_mip(highs), highs.getModelStatus(), highs.getInfo()
            plan = None if found is None else self._cleaned(found)
            stopped = status in (Status.kTimeLimit, Status.kSolutionLimit)
            if (start is None or stopped) if plan is None else not self.violation(plan):
                bound = info.mip_dual_bound if model.kinds.any() and (stopped or plan is not None) else -math.inf
                if status == Status.kOptimal and not model.kinds.any():
                    bound = info.objective_function_value
                return Attempt(plan, bound, status, self._work(info))
        return Attempt(None, -math.inf, Status.kSolveError, self._work(info))

    def _cleaned(self, found: Array) -> Array:
        plan = np.where(self.whole, found.round(), np.where(np.abs(found) < NOISE, 0, found))
        parts = np.flatnonzero(plan % 1)
        plan[parts] = list(map(_rounded, plan[parts].tolist()))
        return plan.clip(np.where(plan == 0, self.least, self.model.lower), self.model.upper) + 0.0

    def _work(self, info: Any) -> float:
        steps, size = max(info.simplex_iteration_count, 0), self.matrix.nnz + self.matrix.shape[1]
        # The search for cuts and plans takes most of the time, and it goes with the steps that HiGHS counts.
        per_step = 200 + 0.05 * size if self.model.kinds.any() else 10 + 0.002 * size
        return 2000 + 5 * size + steps * per_step

    def violation(self, point: Array) -> str | None:
        """Which bound or constraint ``point`` breaks. Any mixture of plans passes, so fractions do too."""
        model, sums = self.model, self.matrix @ point
        if (at := first(point < self.least - MOVE_TOLERANCE * np.abs(self.least))) is not None:
            return f"{model.labels[at]} is {point[at]:g}, and must be at least {self.least[at]:g}"
        room = MOVE_TOLERANCE * (1 + self._sizes @ np.abs(point))
        if (row := first((sums < model.row_lower - room) | (sums > model.row_upper + room))) is not None:
            return f"{model.constraints[row]} comes to too {'little' if sums[row] < model.row_lower[row] else 'much'}"
        return None


def _rounded(amount: float) -> float:
    """2.9999999997 is 3. An amount that is near no short number keeps its digits, which a constraint may need."""
    short = float(f"{amount:.7g}")
    return short if abs(short - amount) <= 1e-9 * abs(amount) else float(f"{amount:.14g}")


def unfinished(attempt: Attempt, value: float) -> BlackwellError:
    """The error for a run that ended short of its gap, with a plan of that ``value`` or with none."""
    cause = f"HiGHS {_milp.out_of_time()}"
    if attempt.status != Status.kTimeLimit:
        return BlackwellError(
            "HiGHS cannot solve the model accurately. The likely cause is a huge coefficient, such as a big M. Make it "
            "as small as it may be, or choose units in which the model's numbers are nearer 1."
        )
    if attempt.plan is None:
        return BlackwellError(f"{cause}, and found no plan at all. Loosen the model's constraints, or make it smaller.")
    reached = (value - attempt.bound) / abs(value)
    if not reached < 0.9:
        return BlackwellError(f"{cause}, and its bound is too weak for any --gap to help. Use a smaller model.")
    return BlackwellError(
        f"{cause}: it got within {reached:.1%} of its bound. A match needs many solves, so give "
        f"--gap {min(math.ceil(200 * reached), 95)}% or more, or use a smaller model."
    )
