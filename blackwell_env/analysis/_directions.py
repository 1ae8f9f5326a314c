"""Solved directions. Each rules out the targets that allow less than its value, and gives a corner its action."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.closure import ratio_to
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import Contradiction, Witness
from blackwell_env.game import Game
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._search import Search

# A direction is not searched for longer than this, so that a search with no time limit ends.
_MOST_STEPS = 3000
# A search of n steps is taken to be this over n from the value, even if it gained nothing. Averaging improves by fits
# and starts, and without this a large knapsack is given up at a tightness of 0.4.
_DOUBT = 3.0


@dataclass(eq=False)
class Direction:
    """A weighing of the parties, and the bounds on its value."""

    w: Array
    allowed: float
    """The target's support function."""
    reply: Array
    lower: float = 0.0
    action: Array | None = None
    upper: float = math.inf
    steps: int = 0
    """What its latest search was allowed."""
    gain: float = math.inf
    """The share by which a longer search may be hoped to lower the upper bound."""
    relaxed: bool = False

    @property
    def low(self) -> float:
        return ratio_to(self.lower, self.allowed)

    @property
    def high(self) -> float:
        return ratio_to(self.upper, self.allowed)

    @property
    def witness(self) -> Witness:
        return Witness(self.w, self.reply, self.lower, self.allowed)


class Directions:
    """All that have been tried on one game."""

    def __init__(self, game: Game, effort: Effort) -> None:
        self._effort, self._target = effort, game.target
        self.search = Search(game.player, game.adversary, game.loss, effort)
        self._some_reply = game.adversary.maximize(np.ones(game.adversary.dim))
        self._known: dict[bytes, Direction] = {}
        self._relaxed_game = None
        if getattr(game.player, "relaxation", None) is not None:
            from blackwell_env.solver._relaxed_player import RelaxedGame  # loads scipy

            self._relaxed_game = RelaxedGame.of(self.search.pool, effort)

    def __iter__(self) -> Iterator[Direction]:
        return iter(self._known.values())

    def __getitem__(self, weights: Array) -> Direction:
        """The direction of ``weights``, which is made if it is new."""
        w = weights / weights.sum()
        if (key := w.tobytes()) not in self._known:
            relaxed = self._relaxed_game is None
            self._known[key] = Direction(w, self._target.support(w), self._some_reply, relaxed=relaxed)
        return self._known[key]

    def aim(self, target: ConvexSet) -> None:
        self._target = target
        for direction in self:
            direction.allowed = target.support(direction.w)

    def hardest(self) -> Direction:
        """The one with the greatest proven scale."""
        return max(self, key=lambda direction: direction.low)

    def solve(self, direction: Direction, steps: int) -> None:
        """Search for a better action and reply. One that cannot be the hardest direction is left at that."""
        pool, before = self.search.pool, direction.upper
        pool.prune()
        goal = self.hardest().low * direction.allowed * (1 - 1e-8) if direction.allowed else 0.0
        direction.steps = min(steps, _MOST_STEPS)
        action = direction.action
        if action is None and self.search.large and pool.compact:
            from blackwell_env.solver._relaxed_adversary import relaxed_action  # loads scipy

            action = relaxed_action(pool, direction.w, self._effort)
        start = None if action is None or pool.has_all_atoms else action[None]
        task = self.search.solve(direction.w[None, None], goal, direction.steps, start=start)
        if task.proved.upper < before:
            direction.upper, direction.action = task.proved.upper, pool.actions(task.proved.weights)[0]
        if task.stalled or not direction.upper:
            direction.gain = 0.0
        else:
            direction.gain = max(before / direction.upper - 1, _DOUBT / direction.steps * (steps < _MOST_STEPS))
        if task.reply is not None:
            self.forced(direction, task.lower, task.reply)

    def value_at_most(self, w: Array, goal: float, steps: int) -> float:
        """A proven bound on the value of ``w``, sought as far as ``goal``. It is kept only if it is the hardest yet."""
        self.search.pool.prune()
        task = self.search.solve(w[None, None], goal, steps)
        if task.reply is not None and task.lower > self.hardest().low * self._target.support(w):
            self.forced(self[w], task.lower / w.sum(), task.reply)
        return task.proved.upper

    def relax(self, direction: Direction) -> None:
        """Raise the lower bound by the relaxation of the player's set."""
        if not direction.relaxed and direction.upper > direction.lower * (1 + 1e-9):
            assert self._relaxed_game is not None
            if found := self._relaxed_game.bound(direction.w, direction.upper):
                self.forced(direction, *found)
        direction.relaxed = True

    @staticmethod
    def forced(direction: Direction, lower: float, reply: Array) -> None:
        """Take note of a lower bound."""
        if lower > direction.lower:
            direction.lower, direction.reply = lower, reply
        Contradiction.raise_if_crossed(direction.lower, direction.upper)
