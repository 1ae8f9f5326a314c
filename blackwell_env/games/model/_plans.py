"""A model's plans, up to the premium, as a set."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from blackwell_env._base.arrays import Array, Indices, norm
from blackwell_env._base.progress import report
from blackwell_env._base.text import counted, number
from blackwell_env.formats import LinearModel
from blackwell_env.game import Objective
from blackwell_env.games.model._cheapest import cheapest, own_costs
from blackwell_env.games.model._oracles import Listed, Solver
from blackwell_env.games.model._program import Constraints
from blackwell_env.games.model._ranges import ample, ranges, without_signs
from blackwell_env.sets import Inequalities, OracleSet
from blackwell_env.sets._bounds import WholePoints
from blackwell_env.sets._worst import Spoiler


class Plans(NamedTuple):
    """The set, with a label for each coordinate: the model's variables, then the negative parts of the ``signed``."""

    moves: OracleSet
    labels: tuple[str, ...]
    signed: Indices
    binary: bool
    objective: Objective
    spoil: Spoiler
    notes: tuple[str, ...]


def plans_of(model: LinearModel, gap: float, premium: float) -> Plans:
    """The plans that cost at most ``1 + premium`` times the cheapest, behind HiGHS."""
    report("solving the model", 0, 2)
    program = Constraints(model)
    best = cheapest(program, gap)
    report("solving the model", 1, 2)
    (costs, constant), cap = own_costs(program), best.cap(premium)
    program = program.with_row("the cost that the premium allows", costs, cap - constant + 1e-9 * abs(cap))
    low, high = ranges(program)
    notes = [_cap_in_words(model, best.value, cap)] if costs.any() else []

    most, endless = ample(program, best.plan), np.flatnonzero(np.isinf(high - low))
    if endless.size:
        notes.append(
            f"No bound was found for {counted(endless.size, 'variable')}, such as {model.labels[endless[0]]}, so "
            f"each is held within {most:g}. Give them bounds in the model if that is too little."
        )
    # Bounds that only follow from the constraints stay out of the solver's way, but for those of whole numbers.
    lower = np.where(np.isinf(low), -most, np.where((low < 0) | (model.kinds == 1), low, model.lower.clip(0)))
    upper, high = np.where(np.isinf(high), most, model.upper), np.where(np.isinf(high), most, high)
    signed = np.flatnonzero(low < 0)
    upper[signed] = high[signed]
    program, high = without_signs(program, lower, upper, signed), np.append(high, -lower[signed]).clip(0)
    start = np.append(best.plan, -best.plan[signed]).clip(0)

    oracle = Listed.of(program, high) or Solver(program, start, signed, gap, best.work)
    exact = replace(oracle, gap=0.0) if isinstance(oracle, Solver) else oracle
    relaxation, radius = _relaxation(program), _radius(program, high, cap - constant)
    moves = OracleSet(
        oracle, high.size, 1 / (1 - gap), "min", radius,
        exact=exact, violation=program.violation, upper=high, relaxation=relaxation,
    )  # fmt: skip
    binary = bool(((program.whole & (high <= 1)) | (high == 0)).all()) and not signed.size
    objective = Objective(program.model.costs, start, model.constant, model.maximise)
    return Plans(moves, program.model.labels, signed, binary, objective, oracle.spoil, tuple(notes))


def _cap_in_words(model: LinearModel, value: float, cap: float) -> str:
    if model.maximise:
        return f"The best plan gains {number(-value)}, and no plan may gain less than {number(-cap)} (--premium)."
    return f"The cheapest plan costs {number(value)}, and no plan may cost more than {number(cap)} (--premium)."


def _relaxation(program: Constraints) -> Inequalities:
    model, floors = program.model, np.flatnonzero(program.least > 0)
    rows = (
        sparse.vstack((program.matrix, sparse.eye_array(len(model.labels), format="csr")[floors])),
        np.append(model.row_lower, program.least[floors]),
        np.append(model.row_upper, np.full(floors.size, math.inf)),
    )
    return Inequalities(*rows) if (model.kinds > 1).any() else WholePoints(*rows, whole=program.whole)


def _radius(program: Constraints, high: Array, cap: float) -> float:
    """Since ``x² ≤ high·x``, the cap limits the squared length as a knapsack's capacity limits its value."""
    costs, _ = own_costs(program)
    dear = np.flatnonzero((costs > 0) & (high > 0))
    dear = dear[np.argsort(costs[dear] / high[dear], kind="stable")]
    prices, shares = costs[dear] * high[dear], np.ones(high.size)
    left = cap - np.minimum(costs, 0) @ high - (prices.cumsum() - prices)
    shares[dear] = (left / prices).clip(0, 1)
    return norm(high * np.sqrt(shares)) * (1 + 1e-5)
