"""AdaHedge: exponential weights that need no horizon, and no range of the losses."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env.toolkit import Array

# The step is this times ln d/Δ. With 1, the weights swing further, and a strike in the last rounds does more harm.
_PACE = 0.5


class Hedge:
    """Weighs each party by ``exp(η·total)``, and proves a bound on the largest total.

    The potential ``(1/η)·ln mean exp(η·total)`` is within ``ln d/η`` of the largest total. A round raises it by the
    weighted excess and a gap, and the gaps add up to Δ. Lowering η never raises it.
    """

    def __init__(self, parties: int) -> None:
        self.totals = np.zeros(parties)
        self.behind = self.totals
        """How far each party's total is below the largest."""
        self.weights = np.full(parties, 1 / parties)
        self.top = self.gaps = 0.0
        self._log_parties, self._step = math.log(parties), math.inf
        self._potential = self._rises = 0.0
        self._odds = self._ones = np.ones(parties)
        self._sum = float(parties)

    @property
    def bound(self) -> float:
        """No total is above this: the weighted excesses, Δ and ``ln d/η``."""
        return self._rises + self.gaps / _PACE

    def update(self, excess: Array) -> None:
        """Add each party's excess of one round."""
        self.totals = self.totals + excess
        self.top = float(self.totals[self.totals.argmax()])
        self.behind = self.top - self.totals
        rise = self._weigh() - self._potential
        self._potential += rise
        self._rises += rise
        if self.top <= 0:  # the potential is then at most 0 whatever came before
            self._rises = min(self._rises, 0.0)
        gap = rise - float(self.weights.dot(excess))
        if gap > 0 and self._log_parties:
            self.gaps += gap
            self._step = _PACE * self._log_parties / self.gaps
            self._potential = self._weigh()
        self.weights = self._odds / self._sum

    def _weigh(self) -> float:
        """Work out the odds at the present step, and return the potential."""
        if self._step == math.inf:  # all totals have been equal so far
            return self.top
        self._odds = np.exp(self.behind * -self._step)
        self._sum = float(self._odds.dot(self._ones))
        return self.top + (math.log(self._sum) - self._log_parties) / self._step
