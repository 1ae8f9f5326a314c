"""Each party's own units, in which all of the analysis works.

Which targets are approachable does not depend on a party's unit, but sums over parties and tolerances do. So a game is
put into units of its ceilings at the entrance, and what was found is put back at the exit.
"""

from __future__ import annotations

import copy
from dataclasses import replace

import numpy as np

from blackwell_env._base.arrays import SNAP, Array, snapped
from blackwell_env.analysis._resolution import ROUNDING, Resolution
from blackwell_env.analysis._survey import Proof
from blackwell_env.errors import Witness
from blackwell_env.game import Game
from blackwell_env.sets._units import _scaled, party_units


class OwnUnits:
    """``game`` is the given one with each party's ceiling as its unit. The shift is still in all figures."""

    def __init__(self, given: Game) -> None:
        self.units = party_units(given.loss, given.target)
        # Rounded figures are the same bits in any units, so ties fall alike. A large shift leaves no digits to spare.
        spare = ROUNDING / 100 * Resolution(given).fineness(given.shift) > SNAP
        factors, rounded = 1 / self.units, snapped if spare else np.asarray
        self.game = game = copy.copy(given)
        game.loss, game.target = given.loss._scaled(factors, rounded), _scaled(given.target, factors, rounded)
        game.shift = rounded(given.shift * factors)
        if proof := Proof.of(given):
            witness = _reweighed(proof.witness, self.units)
            forced = float(rounded(np.array(witness.forced)))
            witness = replace(witness, direction=rounded(witness.direction), forced=forced)
            target = game.target if proof.target is given.target else None
            game._proof = replace(proof, box=rounded(proof.box * factors), witness=witness, target=target)

    def given_witness(self, witness: Witness) -> Witness:
        """A witness of ``game``, in the units that were given."""
        return _reweighed(witness, 1 / self.units)


def _reweighed(witness: Witness, factors: Array) -> Witness:
    direction = witness.direction * factors
    total = float(direction.sum())
    return Witness(direction / total, witness.reply, witness.forced / total, witness.allowed / total)
