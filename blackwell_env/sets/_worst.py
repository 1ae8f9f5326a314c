"""The worst legal oracle, which shows what a ratio can cost."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.errors import BlackwellError
from blackwell_env.sets._oracle_set import OracleSet

Spoiler = Callable[[Array, Array, float], Array]


def worst_legal(base: ConvexSet, ratio: float, sense: str | None = None, *, spoil: Spoiler | None = None) -> OracleSet:
    """``base`` behind an oracle that wastes as much of ``ratio`` as it can.

    The oracle solves the problem exactly, then spoils the answer until its value is ``ratio`` times the optimum.

    Args:
        base: an exact set, or an ``OracleSet`` with an exact solver.
        sense: needed for an exact set: "min" in the player's seat, "max" in the adversary's.
        spoil: ``spoil(optimum, costs, limit)`` returns a real solution whose value is near ``limit`` and not past it.
            Without it the answer is a point between the optimum and a bad solution.
    """
    if isinstance(base, OracleSet):
        exact = base.exactly()
    elif isinstance(base, ExactSet) and sense is not None:
        solve = base.minimize if sense == "min" else base.maximize
        exact = OracleSet(
            solve, base.dim, 1, sense, base.reach, exact=solve, violation=base._violation, upper=base.ceilings
        )
    else:
        raise BlackwellError(
            'worst_legal takes an OracleSet with an exact solver, or an exact set and sense="min" or "max".'
        )
    return exact.with_algorithm(_Wasteful(exact, ratio, spoil or _Dilute(base, exact)), ratio)


def unspoiled(moves: ConvexSet) -> ConvexSet:
    """The set behind its exact solver if :func:`worst_legal` made it, which is no slower; otherwise ``moves``."""
    algorithm = moves._algorithm.function if isinstance(moves, OracleSet) else None
    return algorithm.exact if isinstance(algorithm, _Wasteful) else moves


@dataclass(frozen=True)
class _Wasteful:
    exact: OracleSet
    ratio: float
    spoil: Spoiler

    @property
    def _work(self) -> float:
        return 2 * self.exact._work

    def __call__(self, costs: Array) -> Array:
        best = self.exact(costs)
        return self.spoil(best, costs, self.ratio * float(costs @ best))


@dataclass(frozen=True)
class _Dilute:
    base: ConvexSet
    exact: OracleSet

    def __call__(self, best: Array, costs: Array, limit: float) -> Array:
        if isinstance(self.base, ExactSet):
            bad = self.base.maximize(costs if self.exact.sense == "min" else -costs)
        else:
            bad = self.exact(costs.max() - costs)
        spread = float(costs @ (bad - best))
        share = np.clip((limit - costs @ best) / spread, 0, 1) if spread else 1.0
        return (1 - share) * best + share * bad


def pad(best: Array, costs: Array, limit: float) -> Array:
    """Spoil a 0/1 solution of a covering problem: add the dearest things that still fit under ``limit``."""
    return _flip(best, costs, limit - float(costs @ best), np.flatnonzero(best == 0))


def thin(best: Array, gains: Array, limit: float) -> Array:
    """Spoil a 0/1 solution of a packing problem: drop the best things that still leave ``limit``."""
    return _flip(best, gains, float(gains @ best) - limit, np.flatnonzero(best))


def _flip(solution: Array, values: Array, room: float, candidates: np.ndarray) -> Array:
    spoiled = solution.copy()
    for index in candidates[np.argsort(-values[candidates], kind="stable")]:
        if values[index] <= room:
            room -= float(values[index])
            spoiled[index] = 1 - spoiled[index]
    return spoiled
