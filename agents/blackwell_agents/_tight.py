"""An agent that protects every party in units of its own ceiling. Its proof is in docs/paper.md."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from blackwell_agents._directions import DirectionSolver
from blackwell_agents._free_rounds import FreeRounds
from blackwell_agents._hedge import Hedge
from blackwell_agents._yardstick import ROUNDING, Yardstick, beats
from blackwell_env import Agent, Mixture
from blackwell_env.toolkit import Array, as_count, norm

# Round t accepts a slack of this over √t. With none, most rounds under attack would need a search.
_TOLERANCE = 0.1
# As a share of its largest loss, for a party with a ceiling of 0. The solver exposes it by about as little.
_UNIT_FOR_ZERO = 1e-5


class TightAgent(Agent):
    """Keeps every party as near its own ceiling as the oracles allow, and well under it on ordinary days.

    It measures each loss in units of the party's ceiling, and weighs the parties by Hedge. It plays the best solution
    for the mean reply so far, as far as every party has room for its worst reply, and otherwise a mixture that is
    certified for the weights. The scale is at most α, and usually 1, plus a term that falls as ``1/√t``.

    Args:
        most_columns: the most new solutions in one search. If a second search does not prove the guarantee either,
            the paper's inner loop finishes the round.
        play_on: go on after refuting the target, with the proof in ``witness`` and no bound, and do not raise.
    """

    revision = 2
    bounds_drawn_losses = True

    def __init__(self, *, most_columns: int = 40, play_on: bool = False) -> None:
        self.most_columns = as_count(most_columns, "most_columns", 1)
        self.play_on = play_on

    def start(self) -> None:
        self._yardstick = Yardstick(self.seat, for_zero=_UNIT_FOR_ZERO)
        self._solver = DirectionSolver(self._yardstick, self.most_columns, self.play_on)
        self._free_rounds = FreeRounds(self._yardstick.seat)
        self._hedge = Hedge(len(self.seat.parties))
        self._t, self._allowance = 0, 0.0
        self._granted = np.zeros(len(self.seat.parties))
        """A point of the target, times the allowance. Hedge's totals are the losses less this."""
        self._length_of_units = norm(self._yardstick.units)

    def act(self) -> Mixture | Array:
        t, hedge = self._t + 1, self._hedge
        w = hedge.weights + _least_weights(hedge.behind, t)
        support = np.asarray(self._yardstick.seat.target.maximize(w))
        allowed = float(w.dot(support))
        # Where a shift makes the ceilings far larger than the losses' range, the mean gap keeps the slack small too.
        tolerance = min(_TOLERANCE / math.sqrt(t), hedge.gaps / (2 * t))
        room = self._room(support)
        free = None if room is None else self._free_rounds.whole(w, room, tolerance)
        choice = free or self._solver.choose(w, allowed, t, tolerance)
        if room is not None and not free and self.drawn is None:  # a draw would play the risky part whole
            free = self._free_rounds.in_part(w, room, choice)
            choice = free or choice
        self._w, self._support, self._allowed, self._choice = w, support, allowed, choice
        self.witness = self._solver.witness
        reasoning = self._yardstick.reasoning(w, allowed, choice.worst, choice.steps)
        self.reasoning = reasoning.as_free() if free else reasoning
        return choice.action

    def _room(self, support: Array) -> Array | None:
        """What each party may lose in the coming round and be inside the target. None unless all have some."""
        if not self._t or self._hedge.top > 1:
            return None
        inside = (self._granted + support) * ((self._t + 1) / (self._allowance + 1))
        room = inside * (1 + ROUNDING) - self._granted - self._hedge.totals
        return room if room.min() >= 0 else None

    def observe(self, reply: Array) -> None:
        choice, yardstick = self._choice, self._yardstick
        loss = choice.outcomes.dot(reply)
        weighed, scale = float(self._w.dot(loss)), 1.0
        self.certificate_beaten = beats(weighed, choice.worst, weighed)
        if not self.reasoning.free:
            self._solver.learn(reply, weighed)
            scale = self._solver.allowance(weighed, self._allowed)
        if self.drawn is not None:  # so that it makes up for its own bad luck
            loss = yardstick.seat.loss(self.drawn, reply)
        self._count(choice.action if self.drawn is None else self.drawn, reply, loss, scale)
        self._claim()

    def recall(self, solutions: Sequence[Array], replies: Sequence[Array]) -> None:
        """Take up drawn play after rounds that were played elsewhere, such as a rota's. No oracle is called.

        For a box, the weights are then what they would be had this agent played those rounds itself.
        """
        seat = self._yardstick.seat
        self._support = np.asarray(seat.target.maximize(self._hedge.weights))
        for solution, reply in zip(solutions, replies, strict=True):
            self._count(solution, reply, seat.loss(solution, reply), 1.0)
            self.drawn = solution

    def _count(self, action: Mixture | Array, reply: Array, loss: Array, scale: float) -> None:
        """Add a round, in which the parties were granted ``scale`` times the latest point of the target."""
        granted = scale * self._support
        self._hedge.update(loss - granted)
        self._granted = self._granted + granted
        self._allowance += scale
        self._t += 1
        self._free_rounds.observe(reply)
        self._yardstick.watch(action, reply)

    def _claim(self) -> None:
        self.bound = self.scale_bound = None
        if not self.witness:
            proved = min(self._allowance / self._t, self.seat.guaranteed_scale)
            excess = self._hedge.bound / self._t
            excess += ROUNDING * (proved + abs(excess))
            self.bound = max(excess, 0.0) * self._length_of_units
            self.scale_bound = self._yardstick.scale_bound(proved, excess)
            w, level, slack, _, _, steps = self.reasoning
            self.reasoning = type(self.reasoning)(w, level, slack, None, proved, steps)


def _least_weights(behind: Array, t: int) -> Array:
    """With these, a round lifts no party far above the highest. Hedge alone would expose one that is far behind."""
    return 1 / (behind + behind.size * math.sqrt(t))
