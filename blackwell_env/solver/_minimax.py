"""The scalar game of one direction."""

from __future__ import annotations

import math
from typing import NamedTuple

from blackwell_env._arrays import Array
from blackwell_env.convex import ConvexSet
from blackwell_env.loss import Loss
from blackwell_env.mixture import Mixture
from blackwell_env.solver._columns import ColumnGeneration


class Solution(NamedTuple):
    """An action and a reply, with the proven bounds that they give on a direction's value."""

    mixture: Mixture | Array
    """The player's action."""
    upper: float
    """No reply gets more than this against the action."""
    lower: float
    """No action loses less than this against the reply."""
    reply: Array
    steps: int
    """0 when an earlier action met the goal."""


class Minimax:
    """Solves ``min_x max_y ⟨w, ℓ(x, y)⟩`` for ``w ≥ 0``, and keeps what it learns for the next ``w``."""

    def __init__(self, player: ConvexSet, adversary: ConvexSet, loss: Loss) -> None:
        self._columns = ColumnGeneration(player, adversary, loss)

    def first_action(self) -> Mixture:
        """Some action."""
        return self._columns.first_action()

    def solve(self, w: Array, goal: float = 0.0, most_steps: int = 100, refuted_above: float = math.inf) -> Solution:
        """The best action found. The search ends early at ``upper ≤ goal`` or ``lower > refuted_above``."""
        found = self._columns.reuse(w, goal) or self._columns.solve(w[None, None], goal, most_steps, refuted_above)
        return Solution(found.mixture, found.upper, found.lower, found.replies[0], found.steps)
