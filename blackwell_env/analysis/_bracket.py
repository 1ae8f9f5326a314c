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
from typing import NamedTuple

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env._closure import ratios_to
from blackwell_env.errors import Witness
from blackwell_env.game import Game
from blackwell_env.solver._columns import ColumnGeneration, party_weights
from blackwell_env.solver._effort import Effort

ROUNDING = 1e-7
"""A proven scale this little above 1 counts as 1."""
_MOST_PAYOFFS = 1_000_000
_NARROWEST = 1e-7
_DIRECTION_ATOMS, _CELL_ATOMS, _CELL_STEPS = 300, 16, 8
_SHARE_WITHOUT_EXACT = 0.5


@dataclass(frozen=True, eq=False)
class Bracket:
    """The least approachable scale lies in ``[low, high]``. ``hardest`` forces ``low`` times what the target allows."""

    low: float
    high: float
    hardest: Witness
    cells: int


def bracket(
    game: Game,
    effort: Effort,
    precision: float,
    *,
    decide: bool,
    progress: Callable[[float, float, float], None] | None = None,
) -> Bracket:
    """Narrow the bracket to ``precision`` or until ``effort`` is spent; with ``decide``, also until 1 is outside it."""
    search = _Search(game, effort, precision, decide)
    while True:
        if progress:
            now = search.result()
            progress(min(effort.used, 1.0), now.low, now.high)
        if effort.used >= 1 or not search.refine():
            return search.result()


class _Cell(NamedTuple):
    """In a heap, the cell with the greatest bound comes first."""

    minus_bound: float
    order: int
    corners: Array
    """One a row, in units of the ceilings, so that the cell's shape ignores the loss's units."""
    actions: Array
    """Those that prove the bound."""


class _Search:
    """Splits the cell with the worst bound, and tries each new corner as a direction."""

    def __init__(self, game: Game, effort: Effort, precision: float, decide: bool) -> None:
        self._game, self._effort, self._precision, self._decide = game, effort, precision, decide
        # A cell's LP has a row for each pair of corners and reply, so it gets few atoms, but whole actions among them.
        self._single, self._paired = (
            ColumnGeneration(game.player, game.adversary, game.loss, effort, most_atoms)
            for most_atoms in (_DIRECTION_ATOMS, _CELL_ATOMS)
        )
        self._units = party_weights(game.target)
        self._low = self._within_reach = 0.0
        self._answers: dict[bytes, Array] = {}
        self._settled: set[bytes] = set()
        self._order = itertools.count()
        whole = np.eye(len(game.parties))
        reply = game.adversary.maximize(np.ones(game.adversary.dim))
        self._hardest = Witness(whole[0], reply, 0.0, float(game.target.ceilings[0]))
        # Short runs first, so that even a small effort leaves both bounds.
        self._cells = [_Cell(-math.inf, next(self._order), whole, np.zeros((0, game.player.dim)))]
        self._improve_worst(interpolate=False, most_steps=10)
        self._try_direction(whole.mean(axis=0), most_steps=10)
        self._queue = [self._try_later(whole.mean(axis=0)), self._improve_later(interpolate=False)]
        self._queue += [*map(self._try_later, whole), self._improve_later(interpolate=True)]

    def result(self) -> Bracket:
        high = -self._cells[0].minus_bound
        return Bracket(min(self._low, high), high, self._hardest, len(self._cells))

    def refine(self) -> bool:
        """Take one step, or say that no more are worth taking."""
        cell = self._cells[0]
        bound, corners = -cell.minus_bound, cell.corners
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
        heapq.heappop(self._cells)
        for end in ends:
            half = cell._replace(corners=np.where(np.arange(len(corners))[:, None] == end, middle, corners))
            heapq.heappush(self._cells, self._improved(half, True, 40))
        return True

    def _goal(self, floor: float) -> float:
        """The bound that is good enough, when no proof can go below ``floor``."""
        goal = floor * (1 + self._precision)
        return min(goal, 1 + ROUNDING) if self._decide and floor <= 1 + ROUNDING else goal

    def _bring_in_exact_solvers(self) -> None:
        """They may be slow, so they wait until the oracles have proved what they can."""
        game = self._game
        if not self._single.use_exact_solvers and any(map(self._effort.can_solve, (game.player, game.adversary))):
            self._single.use_exact_solvers = self._paired.use_exact_solvers = True
            self._within_reach, self._settled = self._low, set()
            hardest = self._hardest.direction / self._units
            self._queue[:0] = [self._try_later(hardest / hardest.sum()), self._improve_later(interpolate=True)]
            self._queue += map(self._try_later, np.eye(len(game.parties)))

    def _try_later(self, point: Array) -> Callable[[], None]:
        return partial(self._try_direction, point)

    def _improve_later(self, interpolate: bool) -> Callable[[], None]:
        return partial(self._improve_worst, interpolate, 100)

    def _improve_worst(self, interpolate: bool, most_steps: int) -> None:
        heapq.heapreplace(self._cells, self._improved(self._cells[0], interpolate, most_steps))

    def _try_direction(self, point: Array, most_steps: int = 300) -> None:
        if (key := point.tobytes()) in self._settled:
            return
        w = point * self._units
        w /= w.sum()
        allowed = self._game.target.support(w)
        solution = self._single.solve(w[None, None], self._low * allowed if allowed else 0.0, most_steps)
        self._answers[key] = np.asarray(solution.mixture)
        low, high = ratios_to(np.array([solution.lower, solution.upper]), np.full(2, allowed)).tolist()
        if low > self._low:
            self._low, self._hardest = low, Witness(w, solution.replies[0], solution.lower, allowed)
        self._within_reach = max(self._within_reach, self._low)
        if solution.steps < most_steps:
            # What the oracles cannot prove for one direction they cannot prove for a cell, so splitting stops there.
            self._within_reach = max(self._within_reach, high)
            self._settled.add(key)

    def _improved(self, cell: _Cell, interpolate: bool, most_steps: int) -> _Cell:
        """``cell`` with a new proof of a scale that is approachable in all its directions, if that is a better one."""
        target, directions, d = self._game.target, cell.corners * self._units, len(cell.corners)
        pool = self._paired.pool
        atoms, replies = len(pool.atoms) if pool.has_all_atoms else _CELL_ATOMS + 2 * d, max(pool.losses.shape[1], d)
        if interpolate and d**2 * (d + 1) / 2 * atoms * replies <= _MOST_PAYOFFS:
            points = np.array([target.maximize(w + 1e-9 * directions.mean(axis=0)) for w in directions])
            most_steps, (a, b) = _CELL_STEPS, np.triu_indices(d)
            solver, conditions = self._paired, np.zeros((a.size, d, d))
            conditions[np.arange(a.size), b] += directions[a]
            conditions[np.arange(a.size), a] += directions[b]
            hints = [*cell.actions, *(self._answers[key] for key in map(bytes, cell.corners) if key in self._answers)]
        else:
            points = np.asarray(target.maximize(directions.mean(axis=0)))[None]
            solver, conditions, hints = self._single, directions[:, None], []
        allowed = np.einsum("rgd,gd->r", conditions, points)
        conditions = conditions / np.where(allowed > 0, allowed, 1)[:, None, None]
        goal = self._goal(self._within_reach) / (1 + 1e-8) if allowed.all() else 0.0
        solution = solver.solve(conditions, goal, most_steps, hints=hints)
        if not allowed.all():  # the LP trades a little of the loss that must be 0 for less of the others
            solution = solver.sparing(solution, conditions, allowed == 0)
        bound = float(np.where((allowed > 0) | (solution.worst <= 0), solution.worst, math.inf).max())
        if bound > -cell.minus_bound:
            return cell._replace(order=next(self._order))
        return _Cell(-bound, next(self._order), cell.corners, solver.pool.actions(solution.weights))
