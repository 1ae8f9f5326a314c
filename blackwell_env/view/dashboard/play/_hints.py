"""Good moves, for a user who asks."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, norm
from blackwell_env.analysis import hardest
from blackwell_env.game import Game
from blackwell_env.mixture import Mixture
from blackwell_env.registry import make_adversary
from blackwell_env.solver import Minimax
from blackwell_env.strategy import Position
from blackwell_env.view.dashboard.play._contestant import own_game
from blackwell_env.view.dashboard.play._setup import DEFAULT_ADVERSARY


class Hints:
    """The hints for one game, whose solver gets quicker as it is asked."""

    def __init__(self, game: Game) -> None:
        self.game = game
        self._own = own = own_game(game)  # a hint that is cancelled is left to finish beside the match
        self._solver = Minimax(own.player, own.adversary, own.loss)

    def action(self, position: Position) -> Mixture:
        """Blackwell's move: the mixture with the least worst case, in the direction from the target to the sum."""
        game = self._own
        excess = game.target.excess(position.total, position.t - 1)
        w = excess if norm(excess) > 1e-9 * norm(position.total) else hardest(game).direction
        w = w / norm(w)
        found = self._solver.solve(w, goal=game.target.support(w)).mixture
        return found if isinstance(found, Mixture) else game.player.decompose(found)

    def reply(self, action: Array, position: Position) -> Mixture:
        """The reply of ``press``."""
        adversary = make_adversary(DEFAULT_ADVERSARY)
        adversary.reset(self._own)
        reply = adversary.reply(action, position)
        return reply if isinstance(reply, Mixture) else self.game.adversary.decompose(np.asarray(reply))
