"""A proof that gives each party a range of weights, for games with more parties than cells can handle.

Losses are not negative, so a direction's value only grows with each weight. One action for the top of all the ranges
therefore serves every direction within them. The error shrinks only as fast as the ranges do, but the weights sum to 1,
so few parties can be heavy at once, and the ranges that matter are far fewer than cells of the same width.
"""

from __future__ import annotations

import heapq
import math
from dataclasses import dataclass, field

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.analysis._directions import Directions

# A half need not be solved well, only well enough that others are worse: to this share of the whole's bound.
_ENOUGH = 0.8


@dataclass(order=True)
class _Range:
    rank: float
    """Less than 0 by the bound that is proved for it, so that the worst is first in a heap."""
    least: Array = field(compare=False)
    most: Array = field(compare=False)


class Ranges:
    """Proves multiples of ``box`` approachable. Weights are in units of its ceilings, none of which may be 0."""

    def __init__(self, box: Array, directions: Directions) -> None:
        self.box, self._directions = box, directions
        self._heap = [_Range(-math.inf, np.zeros(box.size), np.ones(box.size))]

    @property
    def scale(self) -> float:
        """The multiple that is proved so far."""
        return -self._heap[0].rank

    def split(self, steps: int) -> None:
        """Halve the widest range of the worst part, and prove both halves."""
        whole = heapq.heappop(self._heap)
        party = (whole.most - whole.least).argmax()
        middle = np.where(np.arange(self.box.size) == party, (whole.least + whole.most) / 2, math.nan)
        for least, most in ((whole.least, np.fmin(whole.most, middle)), (np.fmax(whole.least, middle), whole.most)):
            # What the other parties' ranges leave of the sum. It keeps the next halves from being empty.
            least, most = np.maximum(least, 1 - most.sum() + most), np.minimum(most, 1 - least.sum() + least)
            goal = -_ENOUGH * whole.rank if whole.rank > -math.inf else 0.0
            bound = self._directions.value_at_most(most / self.box, goal, steps)
            heapq.heappush(self._heap, _Range(max(-bound, whole.rank), least, most))
