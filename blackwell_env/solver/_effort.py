"""How long an analysis may go on, and its use of exact solvers within that."""

from __future__ import annotations

import math
import time
from contextvars import ContextVar
from typing import NamedTuple, Protocol, runtime_checkable

from blackwell_env._base.arrays import Array
from blackwell_env.convex import ConvexSet
from blackwell_env.sets import OracleSet

# Without a clock to stop it, an exact solver is used only up to this dimension and this many nodes.
_MOST_EXACT_DIM, _MOST_NODES = 300, 20

_overrun: ContextVar[int] = ContextVar("overrun", default=0)


def overran(work: float) -> None:
    """Tell any running effort that a call took this much more than its oracle's usual work, or less if negative."""
    _overrun.set(_overrun.get() + round(work))


class Found(NamedTuple):
    """The best solution found, if any, a proven bound on the optimum, and the work that they took."""

    solution: Array | None
    bound: float
    work: float


@runtime_checkable
class Searcher(Protocol):
    """An exact solver that can be stopped early."""

    def search(self, costs: Array, seconds: float, nodes: int | None) -> Found:
        """What can be found within the limits."""


class Effort:
    """A limit in seconds, or in units of work, which give the same result however fast the machine is.

    The units are estimates from sizes and iteration counts, of about a microsecond each. One call to an exact
    solver may take ``exact_share`` of the seconds.
    """

    def __init__(
        self,
        *,
        seconds: float = math.inf,
        work: float = math.inf,
        exact_solvers: bool = False,
        exact_share: float = 0.2,
    ) -> None:
        self._seconds, self._work, self._started = seconds, work, time.monotonic()
        self.spent, self._overrun_before = 0.0, _overrun.get()
        self._exact_share = exact_share
        self.exact_solvers = exact_solvers
        """Whether they may be used. They can be slow, so they wait until all else has proved what it can."""

    @property
    def used(self) -> float:
        """The share that is gone; 1 or more when all is."""
        spent = self.spent + (_overrun.get() - self._overrun_before)
        return max(spent / self._work, (time.monotonic() - self._started) / self._seconds)

    def calls(self, work: float) -> float:
        """About how many calls that take ``work`` each the whole budget allows."""
        return min(self._work, 1e6 * self._seconds) / work

    def can_solve(self, moves: ConvexSet) -> bool:
        """Whether the set has an exact solver that adds to its oracle and may be used."""
        if not isinstance(moves, OracleSet) or moves.exact is None or moves.ratio == 1:
            return False
        return self.used < 1 and (self._seconds < math.inf or moves.dim <= _MOST_EXACT_DIM)

    def can_improve(self, moves: ConvexSet) -> bool:
        """Whether the set has something to add to its oracle's answer to one question."""
        function = isinstance(moves, OracleSet) and callable(moves.relaxation)
        return function or (self.exact_solvers and self.can_solve(moves))

    def solve_exactly(self, moves: ConvexSet, costs: Array) -> Found | None:
        """What the set's exact solver finds, if it may be used."""
        if not isinstance(moves, OracleSet) or not (self.exact_solvers and self.can_solve(moves)):
            return None
        if isinstance(moves.exact, Searcher):
            seconds = max(self._seconds * min(1 - self.used, self._exact_share), 0.01)
            found = moves.exact.search(costs, seconds, None if seconds < math.inf else _MOST_NODES)
        else:
            solution = moves.exactly()(costs)
            found = Found(solution, float(costs @ solution), 200 * moves.dim)
        self.spent += found.work
        return found
