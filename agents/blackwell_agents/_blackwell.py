"""Blackwell's algorithm of 1956."""

from __future__ import annotations

import math

import numpy as np

from blackwell_agents._directions import Choice, DirectionSolver
from blackwell_agents._yardstick import ROUNDING, Yardstick, beats
from blackwell_env import Agent, Mixture, Reasoning
from blackwell_env.toolkit import Array, norm

_MOST_STEPS = 40


class BlackwellAgent(Agent):
    """Blackwell's rule of 1956: it weighs each party by how far it is above the nearest point of the target.

    It keeps the summed loss ``Z`` and a summed allowance ``B``, and ``w`` points from ``(B·S)↓`` to ``Z``. A reply that
    costs ``β·h_S(w)`` adds that β to ``B``, but at least 1, so with exact oracles ``B`` is the number of rounds.
    The average nears ``(β̄S)↓`` at rate ``1/√t``, for ``β̄ = B/t ≤ α``. Distances are in the losses' own units, and a
    party that is inside gets no weight, so for real parties ``tight`` is the better choice.

    Args:
        play_on: go on after refuting the target, with the proof in ``witness`` and no bound, and do not raise.
    """

    def __init__(self, *, play_on: bool = False) -> None:
        self.play_on = play_on

    def start(self) -> None:
        self._yardstick = Yardstick(self.seat, by_ceilings=False)
        self._solver = DirectionSolver(self._yardstick, _MOST_STEPS, self.play_on)
        self._total = np.zeros(len(self.seat.parties))
        self._t, self._allowance, self._squares, self._lengths = 0, 0.0, 0.0, 0.0
        self._choice: Choice | None = None

    def act(self) -> Mixture | Array:
        target = self.seat.target
        excess = target.excess(self._total, self._allowance)
        outside = norm(excess) > 1e-9 * self._lengths  # on the boundary, the excess is rounding and points anywhere
        w = excess / norm(excess) if outside else np.ones(excess.size)
        self._excess, self._support = excess, np.asarray(target.maximize(w))
        if outside or self._choice is None:
            self._choice = self._solver.choose(w, float(w.dot(self._support)), self._t + 1)
        if not outside:  # any action will do, so it keeps the one that it has
            w, self._choice = 0 * w, self._choice._replace(worst=0.0, steps=0)
        self._w, self._allowed, self.witness = w, float(w.dot(self._support)), self._solver.witness
        level = self._allowed * self._solver.allowance(self._choice.worst, self._allowed)
        self.reasoning = Reasoning(w, level, self._choice.worst - level, None, None, self._choice.steps)
        return self._choice.action

    def observe(self, reply: Array) -> None:
        assert self._choice is not None
        loss = self._choice.outcomes.dot(reply)
        weighed = float(self._w.dot(loss))
        self._solver.learn(reply, weighed)
        self._yardstick.watch(self._choice.action, reply)
        self.certificate_beaten = beats(weighed, self._choice.worst, max(weighed, self._allowed))
        scale = self._solver.allowance(weighed, self._allowed)
        # The squared distance from Z to (B·S)↓ grows by at most this. The certificate makes the second term 0.
        miss = loss - scale * self._support
        self._squares += float(miss.dot(miss)) + 2 * max(float(miss.dot(self._excess)), 0.0)
        self._total = self._total + loss
        self._allowance += scale
        self._lengths += norm(loss)
        self._t += 1
        self.bound = self.scale_bound = None
        if not self.witness:
            proved = min(self._allowance / self._t, self.seat.guaranteed_scale)
            self.bound = (math.sqrt(self._squares) + ROUNDING * self._lengths) / self._t
            self.scale_bound = self._yardstick.scale_bound(proved, self.bound)
            self.reasoning = self.reasoning._replace(proved_scale=proved)
