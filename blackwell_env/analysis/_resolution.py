"""How finely a game's figures must be told apart.

Proofs run on the shifted losses, and the user reads the unshifted ones. Where the shift is far larger than those, a
tolerance that is tiny beside the shifted figure is still large beside the user's, and has to shrink.
"""

from __future__ import annotations

import math

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.game import Game

ROUNDING = 1e-7
"""A proven loss this little above its ceiling, relatively and in the user's units, meets the ceiling."""
NOISE = 4e-15
"""What floating point leaves uncertain in a scale."""


def smallest_losses(game: Game) -> Array:
    """Each party's entry of the loss that is nearest to 0 as the user reads it; its shift, or 1, if all are 0."""
    party, _, _, values = game.loss.entries()
    sizes, smallest = np.abs(values - game.shift[party]), np.full(game.shift.size, math.inf)
    np.minimum.at(smallest, party, np.where(sizes > 0, sizes, math.inf))
    return np.where(smallest < math.inf, smallest, np.where(game.shift != 0, np.abs(game.shift), 1))


class Resolution:
    """The sizes that a game's tolerances are shares of."""

    def __init__(self, game: Game) -> None:
        self._shift, self._finest = game.shift, np.abs(game.shift)
        if game.shift.any():
            self._finest = np.minimum(self._finest, smallest_losses(game))

    def sizes(self, ceilings: Array) -> Array:
        """For each shifted ceiling, its size as the user reads it; near 0, that of the party's smallest loss."""
        return np.minimum(ceilings, np.maximum(np.abs(ceilings - self._shift), self._finest))

    def fineness(self, ceilings: Array) -> float:
        """What a relative tolerance on the scale of these ceilings is multiplied by. It is 1 without a shift."""
        usable = (ceilings > 0) & (self._shift != 0)
        return float((self.sizes(ceilings)[usable] / ceilings[usable]).min(initial=1.0))

    def most_scale(self, ceilings: Array, rounding: float = ROUNDING) -> float:
        """The largest proven scale that counts as meeting the ceilings."""
        tolerance = rounding * self.fineness(ceilings)
        return 1 + tolerance if tolerance > NOISE else 1 - NOISE

    def witness_margin(self, ceilings: Array) -> float:
        """By what factor a witness must exceed the target."""
        return 1 + max(10 * ROUNDING * self.fineness(ceilings), 2 * NOISE)
