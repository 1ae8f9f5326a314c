"""The search for what is approachable, from both sides.

``(βS)↓`` is approachable exactly when every direction ``w ≥ 0`` has an action with ``max_y ⟨w, ℓ(x, y)⟩ ≤ β·h_S(w)``.
One direction that fails gives a lower bound on β. An upper bound needs all of them, and is proved cell by cell.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.analysis._cells import Cell, Prover
from blackwell_env.analysis._closed_form import ClosedForm
from blackwell_env.analysis._directions import Direction, Directions
from blackwell_env.analysis._priced import PricedGame
from blackwell_env.analysis._ranges import Ranges
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import Contradiction, Witness
from blackwell_env.game import Game
from blackwell_env.sets import Box
from blackwell_env.solver._effort import Effort

# Narrower cells differ by no more than rounding, and splitting them would never end.
_NARROWEST = 1e-7
# The steps of the first searches, which must leave both bounds even at a small effort, and of the usual one.
_FIRST_STEPS, _STEPS = 10, 60

Goal = Callable[[float], float]
"""The bound that is good enough, given a floor below which no proof can go."""


@dataclass(frozen=True, eq=False)
class Proof:
    """What was proved when a game was built, with its shift in it. It stays true for any other target."""

    box: Array
    """It is approachable."""
    witness: Witness
    priorities: Array
    """Those that shaped it, with 1 as the largest."""
    target: ConvexSet | None = None
    """A set within the box that is approachable too."""

    @staticmethod
    def of(game: Game) -> Proof | None:
        return game._proof if isinstance(game._proof, Proof) else None


class Survey:
    """The least approachable scale of the target lies from ``low`` to ``high``. Each step narrows that.

    The game is in units of its ceilings.
    """

    def __init__(self, game: Game, effort: Effort) -> None:
        self._game, self._effort, self._target = game, effort, game.target
        self._goal: Goal = lambda floor: floor
        self.directions = Directions(game, effort)
        self._prover = Prover(game, effort, self.directions.search)
        self._calls, self._steps = effort.calls(game.player._work + game.adversary._work), _STEPS
        self._even = np.ones(len(game.parties))
        self.cells = [Cell.unproved(np.diag(self._even))]
        self._proved_with: dict[bytes, float] = {}
        built, parties = Proof.of(game), len(game.parties)
        self.boxes = [built.box] if built else []
        """Those that are proved approachable without cells."""
        # Cells settle two parties faster than prices do, and three better than ranges do.
        self._priced = PricedGame.of(game, effort) if parties > 2 else None
        self._ranges = Ranges(self._box, self.directions) if parties > 3 and self._box.all() else None
        self._spent_on_ranges = 0.0
        self.closed_form = ClosedForm.of(game, effort) if effort.used < 1 else None
        self._outright, middle = self._proved_outright()
        if built:
            witness = built.witness
            self.directions.forced(self.directions[witness.direction], witness.forced, witness.reply)

        if self._outright == math.inf:
            self._prove_worst_by_one_action(_FIRST_STEPS)
        first = self.directions[middle]
        self.directions.solve(first, _FIRST_STEPS)
        self._queue: list[Callable[[], None]] = [partial(self._solve, first), partial(self.directions.relax, first)]
        if self._priced:
            self._queue.append(self._prove_by_prices)
        self._queue.append(partial(self._solve, self.directions[self._even]))
        self._queue.append(partial(self._prove_worst_by_one_action, self._steps))
        self._queue += [partial(self._solve, self.directions[w]) for w in self.cells[0].corners]

    def _proved_outright(self) -> tuple[float, Array]:
        """The scale that needs no cells, and a direction that is likely to be hard."""
        scale, direction = math.inf, self._even
        if self.closed_form:
            scale, direction = self.closed_form.scale(self._box)
        if (built := Proof.of(self._game)) and built.target is self._target:
            scale = min(scale, 1.0)
        return min([scale, *map(self._target.scale, self.boxes)]), direction

    @property
    def _box(self) -> Array:
        """A box within the target."""
        return np.asarray(self._target.maximize(self._even))

    @property
    def low(self) -> float:
        return self.directions.hardest().low

    @property
    def high(self) -> float:
        return min(self._outright, self.cells[self._worst].bound)

    @property
    def by_cells(self) -> bool:
        """Whether ``high`` rests on the cells."""
        return self.cells[self._worst].bound < self._outright

    @property
    def _worst(self) -> int:
        return int(np.argmax([cell.bound for cell in self.cells]))

    def aim(self, box: Array) -> None:
        """Go on with a box as the target. All that has been proved is kept."""
        self._target = self._prover.target = Box(box)
        self.directions.aim(self._target)
        self.cells = [cell.aimed_at(box) for cell in self.cells]
        self._outright, self._ranges = self._proved_outright()[0], None
        if self._priced and self._prove_by_prices not in self._queue:
            self._queue.append(self._prove_by_prices)
        self._effort.spent += 20 * len(self.cells)

    def refine(self, goal: Goal) -> bool:
        """Take one step, or say that no more are worth taking."""
        self._goal, low, high = goal, self.low, self.high
        Contradiction.raise_if_crossed(low, high)
        if high <= goal(low):
            return False
        self._effort.spent += 100 + 2 * len(self.cells)
        if self._queue:
            self._queue.pop(0)()
            return True
        return self._work_on_the_gap(low, high) or self._relax_any(goal(low)) or self._bring_in_exact_solvers()

    def _work_on_the_gap(self, low: float, high: float) -> bool:
        """Part of the gap lies within the highest direction, and the rest between that and the worst cell."""
        top = max(self.directions, key=lambda direction: direction.high)
        enough, worst = self._goal(low), self.cells[self._worst]
        if top.high > enough:
            promise = min(top.gain * top.high, top.high - low)
            if not top.relaxed and top.gain < math.inf:
                self.directions.relax(top)
                return True
            # A better action counts only once its cells are proved again, and some work is left for that.
            steps = int(min(max(3 * top.steps, self._steps), self._calls * (1 - self._effort.used) / 2))
            if steps >= _FIRST_STEPS and promise > max((high - top.high) / 2, (enough - low) / 4, 1e-4 * low):
                self._steps = max(self._steps, min(top.steps, steps))
                self.directions.solve(top, steps)
                return True
        # What the oracles cannot prove for one direction they cannot prove for a cell, so splitting stops there.
        if high <= self._goal(max(low, top.high)):
            return False
        # Nothing tells beforehand whether ranges or cells will do better, so they share the work.
        cells = self._prover.can_interpolate
        if self._ranges and (not cells or self._spent_on_ranges < self._effort.spent / 2):
            self._split_ranges(self._ranges)
            return True
        if not cells:
            return False
        if self._proved_with.get(worst.corners.tobytes()) != self._corner_values(worst):
            self._prove_worst_again()
            return True
        return self._split(self._worst)

    def _prove_by_prices(self) -> None:
        assert self._priced is not None
        box = self._box
        even = self.directions[1 / np.where(box > 0, box, 1)]
        self._solve(even)
        assert even.action is not None
        for priced in (self._priced.prices_of_room(), (self._priced.prices_of_action(even.w, even.action), even.upper)):
            if priced and 0 < self.low < math.inf and self.high > self._goal(self.low) and self._effort.used < 1:
                scale, hardest = self._priced.scale(*priced, box, self.low)
                if scale < self.high:
                    self._keep(scale * box)
                    self._solve(self.directions[hardest])

    def _split_ranges(self, ranges: Ranges) -> None:
        before = self._effort.spent
        ranges.split(_STEPS)
        self._spent_on_ranges += self._effort.spent - before
        if ranges.scale < self._outright:
            self._keep(ranges.scale * ranges.box)

    def _keep(self, box: Array) -> None:
        self.boxes = [*(other for other in self.boxes if (other < box).any()), box]
        self._outright = min(self._outright, self._target.scale(box))

    def _split(self, index: int) -> bool:
        cell = self.cells[index]
        # Lengths are in units of the ceilings, which differ from the game's once the survey has been aimed elsewhere.
        points = cell.corners * np.where(self._target.ceilings > 0, self._target.ceilings, 1)
        sums = points.sum(axis=1)
        points /= sums[:, None]
        lengths = np.linalg.norm(points[:, None] - points, axis=2)
        if lengths.max() < _NARROWEST:
            return False
        ends = np.unravel_index(lengths.argmax(), lengths.shape)
        middle = np.average(cell.corners[list(ends)], axis=0, weights=sums[list(ends)][::-1])
        self._solve(self.directions[middle])
        del self.cells[index]
        for end in ends:
            half = replace(cell, corners=np.where(np.arange(len(points))[:, None] == end, middle, cell.corners))
            self.cells.append(half if self._effort.used >= 1 else self._proved_again(half))
        return True

    def _prove_worst_again(self) -> None:
        self.cells[self._worst] = self._proved_again(self.cells[self._worst])

    def _proved_again(self, cell: Cell) -> Cell:
        self._proved_with[cell.corners.tobytes()] = self._corner_values(cell)
        actions = np.array([self.directions[w].action for w in cell.corners])
        return self._prover.by_interpolation(cell, self._reachable_goal(), actions)

    def _corner_values(self, cell: Cell) -> float:
        """It changes whenever a corner gets a better action."""
        return sum(self.directions[w].upper for w in cell.corners)

    def _reachable_goal(self) -> float:
        return self._goal(max([self.low, *(direction.high for direction in self.directions if not direction.gain)]))

    def _prove_worst_by_one_action(self, most_steps: int) -> None:
        goal = self._goal(self.low) if any(self.directions) else 0.0
        self.cells[self._worst] = self._prover.by_one_action(self.cells[self._worst], goal, most_steps)

    def _solve(self, direction: Direction) -> None:
        if direction.gain and direction.steps < self._steps:
            self.directions.solve(direction, self._steps)

    def _relax_any(self, enough: float) -> bool:
        """Try the relaxation in the highest direction that could still raise the lower bound."""
        untried = [direction for direction in self.directions if not direction.relaxed and direction.high > enough]
        if untried:
            self.directions.relax(max(untried, key=lambda direction: direction.high))
        return bool(untried)

    def _bring_in_exact_solvers(self) -> bool:
        effort, game = self._effort, self._game
        if effort.exact_solvers or not (effort.can_solve(game.player) or effort.can_solve(game.adversary)):
            return False
        effort.exact_solvers = True
        self._proved_with.clear()
        for direction in self.directions:
            direction.gain, direction.steps = math.inf, 0
        self._steps = _STEPS
        # The same actions may now be proved better.
        if effort.can_solve(game.adversary) and self._prover.can_interpolate:
            self._queue.append(self._prove_worst_again)
        return True
