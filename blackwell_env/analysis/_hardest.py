"""The direction in which a target is hardest to meet."""

from __future__ import annotations

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from blackwell_env.analysis._bracket import bracket
from blackwell_env.analysis._survey import Proof
from blackwell_env.errors import Witness
from blackwell_env.game import Game
from blackwell_env.sets import Box
from blackwell_env.solver._effort import Effort

# A match waits for this before its first round, so it gets about a second.
_WORK, _PRECISION = 1_500_000, 0.002
_found: WeakKeyDictionary[Game, Witness] = WeakKeyDictionary()


def hardest(game: Game) -> Witness:
    """The hardest direction that is found, and a reply that forces the scale ``forced / allowed`` on every agent.

    The figures have the game's shift in them, as an adversary's do. An automatic target brings its own. For any other
    the search takes up to a second or two, counts work and not time, and is made once for each game.
    """
    proof, target = Proof.of(game), game.target
    if proof and isinstance(target, Box) and np.allclose(target.upper, proof.box, rtol=0.02, atol=0):
        return replace(proof.witness, allowed=target.support(proof.witness.direction))
    if game not in _found:
        _found[game] = bracket(game, Effort(work=_WORK), _PRECISION, decide=False).hardest
    return _found[game]
