"""The action that would be best on an ordinary day, and what it risks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from blackwell_env import Mixture, Seat
from blackwell_env.toolkit import Array, bounded_answer

# An answer is kept until the match has grown by this factor, unless its cost moves. Asking in every round would
# take the oracle's time even under attack, when no answer is ever played.
_SHELF_LIFE = 1.1


class Venture(NamedTuple):
    """One solution, and the most that each party can lose by it."""

    action: Mixture
    outcomes: Array
    """The matrix that takes a reply to its loss."""
    worst: Array


class Forecast:
    """Expects the mean reply so far."""

    def __init__(self, seat: Seat) -> None:
        self._seat, self._replies, self._count = seat, np.zeros(seat.adversary.dim), 0
        self._venture: Venture | None = None
        self._cost, self._asked_after = 0.0, 0

    def observe(self, reply: Array) -> None:
        self._replies += reply
        self._count += 1

    def best(self, w: Array, tolerance: float) -> Venture:
        """The oracle's answer to the forecast. The last one serves while its cost stays within ``tolerance``."""
        known, forecast = self._venture, np.maximum(self._replies, 0) / self._count
        fresh = known is not None and self._count <= _SHELF_LIFE * self._asked_after
        if known is not None and fresh and abs(w.dot(known.outcomes.dot(forecast)) - self._cost) <= tolerance:
            return known
        costs = w.dot(self._seat.loss.given_reply(forecast))
        solution = self._seat.player.minimize(costs)
        if known is None or not np.array_equal(solution, known.action.point):
            outcomes = self._seat.loss.given_action(solution)
            worst = [bounded_answer(self._seat.adversary, gains, "max").bound for gains in outcomes]
            known = Venture(Mixture.pure(solution), outcomes, np.array(worst))
        self._venture, self._cost, self._asked_after = known, float(costs.dot(solution)), self._count
        return known
