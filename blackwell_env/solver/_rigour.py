"""Bounds that are closer than an oracle's own, for proofs: from a set's relaxation and its exact solver."""

from __future__ import annotations

from blackwell_env._base.arrays import Array
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import Contradiction
from blackwell_env.sets import Inequalities, OracleSet
from blackwell_env.sets._oracle_set import work_of
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._polyhedron import least_cost


def closer_answer(
    moves: ConvexSet, question: Array, solution: Array, bound: float, effort: Effort
) -> tuple[Array, float]:
    """The oracle's ``solution`` and ``bound``, improved by whatever else the set has and ``effort`` allows."""
    if not isinstance(moves, OracleSet) or abs(bound - question @ solution) <= 1e-12 * bound:
        return solution, bound
    better, closer = (min, max) if moves.sense == "min" else (max, min)
    if found := effort.solve_exactly(moves, question):
        if found.solution is not None:
            solution = better(solution, found.solution, key=question.dot)
        bound = closer(bound, found.bound)
    if abs(bound - question @ solution) > 1e-9 * bound:
        if isinstance(moves.relaxation, Inequalities):
            sign = 1 if moves.sense == "min" else -1
            bound = closer(bound, sign * least_cost(moves.relaxation, moves.ceilings, sign * question, effort))
        elif moves.relaxation is not None:
            solution, relaxed = moves._relaxed(question, solution)
            bound = closer(bound, relaxed)
            effort.spent += work_of(moves.relaxation, 200 * moves.dim)
    Contradiction.raise_if_crossed(*(bound, float(question @ solution))[:: 1 if moves.sense == "min" else -1])
    return solution, bound
