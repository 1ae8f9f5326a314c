"""The direction in which a target is hardest to meet."""

from __future__ import annotations

from weakref import WeakKeyDictionary

from blackwell_env.analysis._bracket import bracket
from blackwell_env.errors import Witness
from blackwell_env.game import Game
from blackwell_env.solver._effort import Effort

_WORK, _PRECISION = 1_000_000, 0.002
_found: WeakKeyDictionary[Game, Witness] = WeakKeyDictionary()


def hardest(game: Game) -> Witness:
    """The hardest direction that is found, and a reply that forces the scale ``forced / allowed`` on every agent.

    The figures have the game's shift in them, as an adversary's do. The search takes up to a second or two, counts
    work and not time, and is made once for each game.
    """
    if game not in _found:
        _found[game] = bracket(game, Effort(work=_WORK), _PRECISION, decide=False).hardest
    return _found[game]
