"""The least and the most that each variable can be. A set needs a radius, and a move has no negative entry."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.highs import load, new_model, run_lp
from blackwell_env.display._amounts import NEGATIVE
from blackwell_env.games.model._program import NOISE, Constraints

# Each pass carries a bound through one more constraint.
_PASSES = 20
# Each takes a millisecond or more, and a bound that is left open only makes the radius larger.
_MOST_LPS = 1000
# A variable that nothing bounds is held to this many times the largest figure in the model and its cheapest plan.
_AMPLE = 100


def ranges(program: Constraints) -> tuple[Array, Array]:
    """Bounds that every plan keeps, from single constraints, and where those give none, from the LP."""
    low, high = program.least.copy(), program.model.upper.copy()
    for _ in range(_PASSES):
        low, high = _tightened(program, low, high)
    low, high = _by_lp(program, low, high)
    high = np.minimum(np.where(program.whole, np.floor(high + 1e-6), high + NOISE * np.abs(high)), program.model.upper)
    low = np.maximum(np.where(program.whole, np.ceil(low - 1e-6), low - NOISE * np.abs(low)), program.least)
    return np.where(np.abs(low) < NOISE, 0.0, low), np.where(np.abs(high) < NOISE, 0.0, high)


def _tightened(program: Constraints, low: Array, high: Array) -> tuple[Array, Array]:
    """In ``Σ a·x ≤ limit``, each term is at most the limit less the least that the others can be."""
    model, (rows, columns) = program.model, program.model.places.T
    low, high = low.copy(), high.copy()
    for factors, limits in ((model.coefficients, model.row_upper), (-model.coefficients, -model.row_lower)):
        least = factors * np.where(factors > 0, low[columns], high[columns])
        endless = np.isinf(least)
        least[endless] = 0
        sums, sizes, open_ends = (np.bincount(rows, part, limits.size)[rows] for part in (least, abs(least), endless))
        room = np.where(open_ends > endless, math.inf, limits[rows] - (sums - least) + 1e-14 * sizes)
        np.minimum.at(high, columns[factors > 0], (room / factors)[factors > 0])
        np.maximum.at(low, columns[factors < 0], (room / factors)[factors < 0])
    return low, high


def _by_lp(program: Constraints, low: Array, high: Array) -> tuple[Array, Array]:
    model, highs = program.model, new_model(presolve="off")
    load(highs, np.zeros(low.size), (program.least, model.upper), program.matrix, (model.row_lower, model.row_upper))
    # Whether a variable can be negative matters most, since that forbids a burden on it.
    wanted = [(low, at, 1) for at in np.flatnonzero(low < -NOISE).tolist()]
    wanted += [(high, at, -1) for at in np.flatnonzero(high == math.inf).tolist()]
    for bounds, at, sign in wanted[:_MOST_LPS]:
        highs.changeColCost(at, sign)
        if run_lp(highs)[0]:
            bounds[at] = sign * max(highs.getObjectiveValue(), sign * bounds[at])
        highs.changeColCost(at, 0)
    return low, high


def ample(program: Constraints, plan: Array) -> float:
    """An amount that no sensible plan needs."""
    model = program.model
    figures = np.abs(np.concatenate((plan, model.lower, model.upper, model.row_lower, model.row_upper, [1.0])))
    return 10.0 ** math.ceil(math.log10(_AMPLE * figures[np.isfinite(figures)].max()))


def without_signs(program: Constraints, lower: Array, upper: Array, signed: Indices) -> Constraints:
    """The program within these bounds, with a second variable for the negative part of each that is ``signed``."""
    model = program.model
    twin = np.full(lower.size, -1)
    twin[signed] = lower.size + np.arange(signed.size)
    rows, columns = model.places.T
    mirrored = twin[columns] >= 0
    return Constraints(
        replace(
            model,
            labels=(*model.labels, *(NEGATIVE + model.labels[at] for at in signed)),
            costs=np.append(model.costs, -model.costs[signed]),
            lower=np.append(lower, -upper[signed]).clip(0),
            upper=np.append(upper, -lower[signed]).clip(0),
            kinds=np.append(model.kinds, model.kinds[signed]),
            places=np.vstack((model.places, np.column_stack((rows[mirrored], twin[columns[mirrored]])))),
            coefficients=np.append(model.coefficients, -model.coefficients[mirrored]),
        )
    )
