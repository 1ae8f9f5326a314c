"""Free rounds: the best action for an ordinary day, as far as every party has room for its worst reply."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from blackwell_agents._directions import Choice
from blackwell_env import Mixture, Seat
from blackwell_env.toolkit import Array, bounded_answer, frozen

# An answer is kept until the match has grown by this factor, unless its cost moves. Otherwise the oracle would be asked
# in every ordinary round.
_SHELF_LIFE = 1.1


class _Risked(NamedTuple):
    action: Mixture | Array
    outcomes: Array
    risks: Array
    """The most that each party can lose by the action."""


class FreeRounds:
    """Expects the mean reply so far. ``room`` is what each party may lose in the coming round and still be inside."""

    def __init__(self, seat: Seat) -> None:
        self._seat, self._replies, self._count = seat, np.zeros(seat.adversary.dim), 0
        self._best: _Risked | None = None
        self._certified: _Risked | None = None
        self._cost, self._asked_after = 0.0, 0

    def observe(self, reply: Array) -> None:
        self._replies += reply
        self._count += 1

    def whole(self, w: Array, room: Array, tolerance: float) -> Choice | None:
        """The best solution for the forecast, if there is room for it."""
        best = self._best = self._best_for_forecast(w, tolerance)
        return None if (best.risks > room).any() else Choice(best.action, best.outcomes, float(w.dot(best.risks)))

    def in_part(self, w: Array, room: Array, certified: Choice) -> Choice | None:
        """As much of that solution as there is room for, and ``certified`` for the rest.

        A certified action may cost nearly the ceilings on any day, so by itself it could take a year to make the room.
        """
        if self._certified is None or self._certified.action is not certified.action:
            self._certified = self._risked(certified.action, certified.outcomes)
        best, safe = self._best, self._certified
        assert best is not None
        if (safe.risks > room).any():
            return None
        short = best.risks > room
        share = float(((room - safe.risks)[short] / (best.risks - safe.risks)[short]).min())
        if not share:
            return None
        outcomes = share * best.outcomes + (1 - share) * safe.outcomes
        worst = share * float(w.dot(best.risks)) + (1 - share) * certified.worst
        return Choice(_blend(share, best.action, safe.action), outcomes, worst, certified.steps)

    def _best_for_forecast(self, w: Array, tolerance: float) -> _Risked:
        """The oracle's answer. The last one serves while its cost stays within ``tolerance``."""
        known, forecast = self._best, np.maximum(self._replies, 0) / self._count
        fresh = self._count <= _SHELF_LIFE * self._asked_after
        if known is not None and fresh and abs(w.dot(known.outcomes.dot(forecast)) - self._cost) <= tolerance:
            return known
        costs = w.dot(self._seat.loss.given_reply(forecast))
        solution = self._seat.player.minimize(costs)
        if known is None or not np.array_equal(solution, known.action):
            known = self._risked(Mixture.pure(solution), self._seat.loss.given_action(solution))
        self._cost, self._asked_after = float(costs.dot(solution)), self._count
        return known

    def _risked(self, action: Mixture | Array, outcomes: Array) -> _Risked:
        risks = [bounded_answer(self._seat.adversary, gains, "max").bound for gains in outcomes]
        return _Risked(action, outcomes, np.array(risks))


def _blend(share: float, first: Mixture | Array, second: Mixture | Array) -> Mixture | Array:
    if isinstance(first, Mixture) and isinstance(second, Mixture):
        return Mixture.blend(((share, first), (1 - share, second)))
    return frozen(share * np.asarray(first) + (1 - share) * np.asarray(second))  # an exact set splits a point itself
