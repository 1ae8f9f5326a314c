"""The units in which an agent measures, and the way from what it proves there back to the user's figures."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from blackwell_env import Mixture, Reasoning, Seat
from blackwell_env.toolkit import Array, in_ceilings

ROUNDING = 2e-12
"""A bound allows for this share of the losses, since the game in ceilings has twelve digits."""
_BEATEN = 1e-5
"""A reply that is legal but for float32's rounding beats a certificate by less than this share."""


class Yardstick:
    """``seat`` is the agent's seat in units of the ceilings or, if not ``by_ceilings``, as it was given."""

    def __init__(self, seat: Seat, by_ceilings: bool = True, for_zero: float = 1.0) -> None:
        self.seat, self.units = seat, np.ones(len(seat.parties))
        if by_ceilings:
            self.units, loss, target = in_ceilings(seat.loss, seat.target, for_zero)
            self.seat = replace(seat, loss=loss, target=target)
        self._least = float(self.units.min())
        self._to_weights = self._least / self.units
        ceilings = self.seat.target.ceilings
        self.to_spare = np.flatnonzero(ceilings == 0)
        """The parties with a ceiling of 0."""
        self._scale_of_one = self.seat.target.scale(1.0 * (ceilings > 0))
        self._highest = float(ceilings.max())
        self._spared = True

    def reasoning(self, w: Array, level: float, worst: float, steps: int, infeasible: Array | None = None) -> Reasoning:
        """The certificate ``max_y ⟨w, ℓ⟩ ≤ worst`` in the user's units, with weights that are no larger than ``w``."""
        least = self._least
        return Reasoning(w * self._to_weights, level * least, (worst - level) * least, infeasible, None, steps)

    def watch(self, action: Mixture | Array, reply: Array) -> None:
        """Take note of a round. Once a party with a ceiling of 0 has lost anything, no scale is large enough."""
        if self.to_spare.size and self._spared:
            self._spared = not self.seat.loss(np.asarray(action), reply)[self.to_spare].any()

    def scale_bound(self, scale: float, excess: float) -> float:
        """For an average that is at most ``excess`` above one point of ``scale`` times the target, in every party."""
        if not self._spared:
            return math.inf
        return scale + (excess * self._scale_of_one if excess > 0 else excess / (self._highest or 1.0))


def beats(weighed: float, worst: float, size: float) -> bool:
    """Whether a reply got more than the certified ``worst``, by more than rounding in figures of that ``size``."""
    return weighed > worst + _BEATEN * size
