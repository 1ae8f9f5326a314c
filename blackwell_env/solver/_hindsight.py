"""The best that could have been done against one known reply: the fairest mixture, and the fairest single solution.

In both, ``table @ action`` is each party's loss in units of its ceiling, and the largest of those is made least.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from blackwell_env._base.arrays import Array
from blackwell_env._base.highs import highspy, load, new_model, run_mip
from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.loss import as_loss
from blackwell_env.mixture import Mixture
from blackwell_env.sets import Inequalities, OracleSet, Simplex
from blackwell_env.sets._bounds import WholePoints
from blackwell_env.solver._columns import generate_columns
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._lp import GameLp
from blackwell_env.solver._pool import Pool
from blackwell_env.solver._rigour import closer_answer
from blackwell_env.solver._task import Task

# About ten seconds for each search. They count work, so that a report is the same on any machine.
_WORK, _MOST_STEPS = 10_000_000, 300
_MOST_NODES, _MOST_ROUNDS, _MOST_DIMENSIONS = 500, 40, 20_000
# A report shows three digits. The value is brought to the second figure, far above HiGHS's tolerances.
_GAP, _VALUE = 1e-3, 1e3


def least_costly(moves: ConvexSet, costs: Array) -> Array:
    """The oracle's answer, or a better one from the set's exact solver."""
    return closer_answer(moves, costs, *moves._answer(costs, "min"), Effort(work=_WORK, exact_solvers=True))[0]


def fairest_mixture(moves: ConvexSet, table: Array, known: Sequence[Array]) -> tuple[Mixture, float]:
    """A mixture that is no worse than any of the ``known`` solutions, and a bound on what any can reach."""
    pool = Pool(moves, Simplex(1), as_loss(table[:, :, None]))
    for solution in known:
        pool.add_atom(solution)
    task = Task(pool, np.eye(len(table))[:, None], 0.0, math.inf, Effort(work=_WORK, exact_solvers=True))
    generate_columns(task, GameLp(None), _MOST_STEPS)
    action = pool.mixture(task.best.weights[:, 0])
    return action if isinstance(action, Mixture) else moves.decompose(action), task.lower


def fairest_solution(moves: ConvexSet, table: Array, known: Sequence[Array]) -> tuple[Array, float]:
    """One solution that is no worse than any of the ``known``, and a bound on what any can reach.

    An oracle cannot answer this question. Only a set that inequalities describe is searched beyond what is known.
    """
    corners = moves._corners()
    best = min(known if corners is None else corners, key=lambda solution: table.dot(solution).max())
    value, described = float(table.dot(best).max()), _described(moves)
    if corners is not None or not value:
        return best, value
    if described is None or moves.dim > _MOST_DIMENSIONS:
        return best, 0.0
    rows: list[Inequalities] = [described]
    for _ in range(_MOST_ROUNDS):
        found, bound = _least_largest(moves, table * (_VALUE / value), rows, described)
        if found is None or (broken := described._broken_by(found)) is None:
            break
        rows.append(broken)
    if found is not None and table.dot(found).max() < value and moves._violation(found) is None:
        best = found
    return best, bound * value / _VALUE


def _described(moves: ConvexSet) -> WholePoints | None:
    if isinstance(moves, ExactSet) and (limits := moves._sum_limits()) and (moves.ceilings == 1).all():
        return WholePoints(np.ones((1, moves.dim)), *limits)
    relaxation = moves.relaxation if isinstance(moves, OracleSet) else None
    return relaxation if isinstance(relaxation, WholePoints) else None


def _least_largest(
    moves: ConvexSet, table: Array, rows: Sequence[Inequalities], described: WholePoints
) -> tuple[Array | None, float]:
    """The columns are the solution, the largest loss, and half of each sum that must be even."""
    (parties, dim), listed = table.shape, [part for part in rows if len(part)]
    even = described.even() if described.even else sparse.coo_array((0, dim))
    halves = even.shape[0]
    blocks = [[table, -np.ones((parties, 1)), None], [even, None, sparse.diags_array(np.full(halves, -2.0))]]
    matrix = sparse.block_array([*blocks, *([part.matrix, None, None] for part in listed)])
    lower = np.concatenate([np.full(parties, -math.inf), np.zeros(halves), *(part.lower for part in listed)])
    upper = np.concatenate([np.zeros(parties + halves), *(part.upper for part in listed)])
    whole = np.broadcast_to(described.whole, dim)
    # A little of all losses is added, or the parties that are not the worst off would be burdened for nothing.
    costs = np.concatenate((table.mean(axis=0) * _GAP / 10, [1], np.zeros(halves)))
    most = np.concatenate((moves.ceilings, [_VALUE * (1 + _GAP)], np.full(halves, math.inf)))
    highs = new_model(mip_rel_gap=_GAP, mip_max_nodes=_MOST_NODES, time_limit=60.0)
    load(highs, costs, (0, most), matrix, (lower, upper), np.concatenate((whole, [0], np.ones(halves))))
    found, info = run_mip(highs), highs.getInfo()
    if found is None:
        return None, 0.0
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    bound = info.mip_dual_bound if whole.any() else info.objective_function_value * solved
    return np.where(whole, found[:dim].round(), found[:dim]).clip(0, moves.ceilings), max(bound / (1 + _GAP / 10), 0.0)
