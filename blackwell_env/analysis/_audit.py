"""Does an oracle keep the ratio that it declares?"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_count
from blackwell_env.errors import BlackwellError
from blackwell_env.sets import OracleSet


@dataclass(frozen=True, eq=False)
class Audit:
    """What :func:`audit` found. ``str(audit)`` says it in words."""

    passed: bool
    """No violation was found. That is evidence, and no proof."""
    declared_ratio: float
    worst_ratio: float
    """The value of ``answer`` over that of ``better``, on ``costs``."""
    costs: Array
    """The question on which the oracle did worst."""
    answer: Array
    """The oracle's answer to it."""
    better: Array
    """The best solution known for it."""
    trials: int

    def __str__(self) -> str:
        ratios = f"the worst ratio seen is {self.worst_ratio:.4g}, and {self.declared_ratio:.4g} is declared"
        if self.passed:
            return f"No violation found in {self.trials} trials: {ratios}."
        return f"The oracle breaks its ratio: {ratios}. Mend it (see .costs and .better), or declare a weaker one."


def audit(
    oracle: OracleSet, exact: Callable[[Array], ArrayLike] | None = None, trials: int = 200, seed: int = 0
) -> Audit:
    """Try ``oracle`` on seeded costs with zeros, ties and wide ranges, and compare each answer with a better one.

    The better one is the best of the oracle's own other answers, and of the exact solver's if one is given here or
    belongs to the set.
    """
    if not isinstance(oracle, OracleSet):
        raise BlackwellError(f"audit takes an OracleSet, such as game.player; got {oracle!r:.60}.")
    rng, count = np.random.default_rng(as_count(seed, "The seed")), as_count(trials, "The number of trials", 1)
    questions = np.array([_question(rng, oracle.dim, trial) for trial in range(count)])
    answers = rivals = np.array([oracle(costs) for costs in questions])
    if solver := exact or oracle.exact:
        rivals = np.vstack([answers, *map(oracle.with_algorithm(solver, 1), questions)])

    sign = 1 if oracle.sense == "min" else -1
    best = rivals[[(sign * (rivals @ costs)).argmin() for costs in questions]]
    own, rival = (questions * answers).sum(axis=1), (questions * best).sum(axis=1)
    ratios = np.divide(own, rival, out=np.where(own > 0, math.inf, 1.0), where=rival > 0)
    worst = int((sign * ratios).argmax())
    passed = bool(sign * ratios[worst] <= sign * oracle.ratio + 1e-6 * oracle.ratio)
    return Audit(passed, oracle.ratio, float(ratios[worst]), questions[worst], answers[worst], best[worst], count)


def _question(rng: np.random.Generator, dim: int, trial: int) -> Array:
    if trial == 0:
        return np.ones(dim)
    kinds = rng.random(dim), rng.integers(1, 4, dim), 10 ** rng.uniform(-2, 2, dim)
    return 1.0 * kinds[trial % 3] * (rng.random(dim) < (1, 0.7, 1, 0.3)[trial % 4])
