"""One traced round, and what holds all through it."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.seats import SEATS, SeatName
from blackwell_env.game import Game
from blackwell_env.view.dashboard.inside._replay import TracedRound
from blackwell_env.view.dashboard.inside._stops import Stop, stops_of

MOST_ROWS = 12
"""The bars that fit beside the pseudocode in a notebook."""


class Walk:
    """The stops of a round. Its figures are in the units of the board's captions."""

    def __init__(self, traced: TracedRound, game: Game) -> None:
        self.traced, self.game = traced, game
        direction = traced.events[0].values
        self.factor: float = direction["factor"]
        self.w: Array = self.factor * direction["w"]
        self.level = self.weighed(direction["level"])
        self.stops = list(stops_of(traced.events, self.factor))
        goals = [event.values["goal"] for event in traced.events if event.kind in ("test", "search")]
        self.goal = None if goals[0] is None else self.weighed(goals[0])
        """What the upper bound must come down to. None where the inner loop takes all its steps."""
        self.loop = next((stop.event.algorithm for stop in self.stops if stop.depth == 1), None)
        """The inner loop's number, if it runs."""

    def weighed(self, value: float) -> float:
        """One of the agent's weighted losses, as the board shows it."""
        return self.factor * value - float(self.w.dot(self.game.shift))

    def passes(self, stop: Stop) -> bool:
        """Whether the stop's upper bound meets the goal."""
        return self.goal is not None and self.weighed(stop.event.values["upper"]) <= self.goal

    @cached_property
    def rows(self) -> dict[SeatName, Indices]:
        """For each seat, the few coordinates on which the most happens in this round."""
        return {seat: self._busiest(seat) for seat in SEATS}

    def _busiest(self, seat: SeatName) -> Indices:
        """Half by their prices and half by their amounts, since an oracle takes little of what is dear."""
        priced, held = np.zeros((2, getattr(self.game, seat).dim))
        for points in (stop.points[seat] for stop in self.stops if stop.seat == seat):
            for total, vector in ((priced, points.prices), (held, points.real), (held, points.infeasible)):
                if vector is not None and vector.any():
                    total += np.abs(vector) / np.abs(vector).sum()
        dearest = np.argsort(-priced, kind="stable")[: MOST_ROWS // 2]
        held[dearest[priced[dearest] > 0]] = np.inf
        return np.sort(np.argsort(-held, kind="stable")[:MOST_ROWS])
