"""A proven bracket on the least approachable scale of a target.

``(βS)↓`` is approachable exactly when every direction ``w ≥ 0`` has an action with ``max_y ⟨w, ℓ(x, y)⟩ ≤ β·h_S(w)``.
One direction that fails gives a lower bound. An upper bound needs all of them, and is proved cell by cell.

Give each corner ``w_a`` of a cell an action ``x_a`` and a point ``p_a`` of S, and answer ``w = Σ μ_a w_a`` with
``x = Σ μ_a x_a``. Then ``⟨w, ℓ(x, y) − β Σ μ_a p_a⟩`` is a quadratic form in ``μ ≥ 0``, so it is at most 0 on the whole
cell if each of its coefficients is, for every ``y``: one condition for each pair of corners. The error shrinks with the
square of the cell's width, which lets targets with no room to spare be proved. With many parties there are too many
pairs, and a cell gets one action and one point, with a condition for each corner.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env._closure import ratios_to
from blackwell_env.analysis._effort import Effort
from blackwell_env.analysis._minimax import Minimax
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import Witness
from blackwell_env.game import Game

ROUNDING = 1e-7
"""A proven scale this little above 1 counts as 1."""
# A ceiling of 0 cannot be divided by; such a party's loss is weighed this much more than the others' instead.
_STRICT = 1e3
_MOST_PAYOFFS = 1_000_000
_NARROWEST = 1e-7
_SHARE_WITHOUT_EXACT = 0.5


@dataclass(frozen=True, eq=False)
class Bracket:
    """The least approachable scale lies in ``[low, high]``. ``hardest`` forces ``low`` times what the target allows."""

    low: float
    high: float
    hardest: Witness
    cells: int


def party_weights(target: ConvexSet) -> Array:
    """For each party, the weight that puts its loss in units of its ceiling."""
    ceilings = target.ceilings
    return 1 / np.where(ceilings > 0, ceilings, (ceilings.max() or 1.0) / _STRICT)


def bracket(
    game: Game, effort: Effort, precision: float, *, decide: bool, progress: Callable[[Bracket], None] | None = None
) -> Bracket:
    """Narrow the bracket to ``precision`` or until ``effort`` is spent; with ``decide``, also until 1 is outside it."""
    search = _Search(game, effort, precision, decide)
    while True:
        if progress:
            progress(search.result())
        if effort.used >= 1 or not search.refine():
            return search.result()


class _Search:
    """Splits the cell with the worst bound. Cells are in units of the ceilings, so their shape ignores the loss's."""

    def __init__(self, game: Game, effort: Effort, precision: float, decide: bool) -> None:
        self._game, self._effort, self._precision, self._decide = game, effort, precision, decide
        self._solver = Minimax(game.player, game.adversary, game.loss, effort)
        self._units = party_weights(game.target)
        self._low = self._within_reach = 0.0
        self._tried: set[bytes] = set()
        self._order = itertools.count()
        whole = np.eye(len(game.parties))
        reply = game.adversary.maximize(np.ones(game.adversary.dim))
        self._hardest = Witness(whole[0], reply, 0.0, float(game.target.ceilings[0]))
        # Short runs first, so that even a small effort leaves both bounds.
        bound = self._prove(whole, interpolate=False, most_steps=10)
        self._try_direction(whole.mean(axis=0), most_steps=10)
        self._cells = [(-bound, next(self._order), whole)]
        self._queue: list[Callable[[], None]] = [
            self._try_later(whole.mean(axis=0)),
            partial(self._improve_worst, interpolate=False),
        ]
        self._queue += [*map(self._try_later, whole), partial(self._improve_worst, interpolate=True)]

    def result(self) -> Bracket:
        high = -self._cells[0][0]
        return Bracket(min(self._low, high), high, self._hardest, len(self._cells))

    def refine(self) -> bool:
        """Take one step, or say that no more are worth taking."""
        bound, corners = -self._cells[0][0], self._cells[0][2]
        if bound <= self._goal(self._low):
            return False
        lengths = np.linalg.norm(corners[:, None] - corners, axis=2)
        stalled = not self._queue and (bound <= self._goal(self._within_reach) or lengths.max() < _NARROWEST)
        if stalled or self._effort.used > _SHARE_WITHOUT_EXACT:
            self._bring_in_exact_solvers()
        if self._queue:
            self._queue.pop(0)()
            return True
        if stalled:
            return False
        ends = np.unravel_index(lengths.argmax(), lengths.shape)
        middle = corners[list(ends)].mean(axis=0)
        self._try_direction(middle)
        halves = [np.where(np.arange(len(corners))[:, None] == end, middle, corners) for end in ends]
        bounds = [
            min(bound, self._prove(half, interpolate=True)) if self._effort.used < 1 else bound for half in halves
        ]
        heapq.heappop(self._cells)
        for half, proved in zip(halves, bounds, strict=True):
            heapq.heappush(self._cells, (-proved, next(self._order), half))
        return True

    def _goal(self, floor: float) -> float:
        """The bound that is good enough, when no proof can go below ``floor``."""
        goal = floor * (1 + self._precision)
        return min(goal, 1 + ROUNDING) if self._decide and floor <= 1 + ROUNDING else goal

    def _bring_in_exact_solvers(self) -> None:
        """They may be slow, so they wait until the oracles have proved what they can."""
        game = self._game
        if not self._solver.use_exact_solvers and any(map(self._effort.can_solve, (game.player, game.adversary))):
            self._solver.use_exact_solvers = True
            self._within_reach, self._tried = self._low, set()
            hardest = self._hardest.direction / self._units
            self._queue[:0] = [
                self._try_later(hardest / hardest.sum()),
                partial(self._improve_worst, interpolate=False),
            ]
            self._queue += map(self._try_later, np.eye(len(game.parties)))

    def _improve_worst(self, interpolate: bool) -> None:
        bound, order, corners = self._cells[0]
        heapq.heapreplace(self._cells, (max(bound, -self._prove(corners, interpolate, 100)), order, corners))

    def _try_later(self, point: Array) -> Callable[[], None]:
        return partial(self._try_direction, point)

    def _try_direction(self, point: Array, most_steps: int = 300) -> None:
        if (key := point.tobytes() + bytes(most_steps)) in self._tried:
            return
        self._tried.add(key)
        w = point * self._units
        w /= w.sum()
        allowed = self._game.target.support(w)
        solution = self._solver.solve(w[None, None], self._low * allowed if allowed else 0.0, most_steps)
        low, high = ratios_to(np.array([solution.lower, solution.upper]), np.full(2, allowed)).tolist()
        if low > self._low:
            self._low, self._hardest = low, Witness(w, solution.replies[0], solution.lower, allowed)
        # What the oracles cannot prove for one direction they cannot prove for a cell, so splitting stops there.
        self._within_reach = max(self._within_reach, self._low, high if solution.steps < most_steps else 0.0)

    def _prove(self, corners: Array, interpolate: bool, most_steps: int = 40) -> float:
        """A scale that is approachable in every direction of the cell."""
        target, directions, d = self._game.target, corners * self._units, len(corners)
        if interpolate and d**2 * (d + 1) / 2 * self._solver.pool.losses[..., 0].size <= _MOST_PAYOFFS:
            points = np.array([target.maximize(w + 1e-9 * directions.mean(axis=0)) for w in directions])
            a, b = np.triu_indices(d)
            conditions = np.zeros((a.size, d, d))
            conditions[np.arange(a.size), b] += directions[a]
            conditions[np.arange(a.size), a] += directions[b]
        else:
            points, conditions = np.asarray(target.maximize(directions.mean(axis=0)))[None], directions[:, None]
        allowed = np.einsum("rgd,gd->r", conditions, points)
        divisors = np.where(allowed > 0, allowed, 1)
        goal = self._goal(self._within_reach) / (1 + 1e-8) if allowed.all() else 0.0
        solution = self._solver.solve(conditions / divisors[:, None, None], goal, most_steps)
        return float(np.where((allowed > 0) | (solution.worst <= 0), solution.worst, math.inf).max())
