"""Exact solvers at the two ends of the range of sizes. Those in between are integer programs."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from blackwell_env._base.arrays import Array
from blackwell_env.errors import BlackwellError
from blackwell_env.solver._effort import Found


@dataclass(frozen=True)
class Exhaustive:
    """An exact solver so quick that it is never stopped early. ``_work`` is about its time in microseconds."""

    solve: Callable[[Array], Array]
    _work: float

    def __call__(self, costs: Array) -> Array:
        return self.solve(costs)

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        solution = self.solve(costs)
        return Found(solution, float(costs @ solution), 50 + self._work)


@dataclass(frozen=True)
class TooLarge:
    """Stands in for the exact solver of an instance that it would never finish. ``limit`` says what it can take."""

    limit: str
    sense: str

    def error(self) -> BlackwellError:
        return BlackwellError(
            f"The instance is too large for the exact solver, which takes up to {self.limit}. "
            "Use `--oracle approx`, or a smaller instance."
        )

    def __call__(self, costs: Array) -> Array:
        raise self.error()

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        return Found(None, 0.0 if self.sense == "min" else math.inf, 0.0)
