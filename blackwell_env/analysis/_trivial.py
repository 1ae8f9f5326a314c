"""Games in which no play can break the guarantee."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.analysis._resolution import Resolution
from blackwell_env.game import Game
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._rigour import closer_answer


def is_trivial(game: Game) -> bool:
    """Whether it is proved, by a few calls to the adversary's oracle, that no play can leave ``(αS)↓``."""
    return proved_trivial(game, Effort(work=1e5, exact_solvers=True))


def proved_trivial(game: Game, effort: Effort) -> bool:
    """The same, with exact solvers as far as ``effort`` goes."""
    limit = game.guaranteed_scale * Resolution(game).most_scale(game.guaranteed_scale * game.target.ceilings, 1e-12)

    def inside(loss: Array) -> bool:
        return game.target.scale(loss) <= limit

    corners, replies = game.player._corners(), game.adversary._corners()
    for action in game.player.ceilings[None] if corners is None else corners:
        outcomes = game.loss.given_action(action)
        if replies is not None:
            if not all(map(inside, replies @ outcomes.T)):
                return False
            continue
        answers = [(gains, *game.adversary._answer(gains, "max")) for gains in outcomes]
        if not inside(np.array([gains @ reply for gains, reply, _ in answers])):
            return False
        if not inside(np.array([bound for _, _, bound in answers])) and not inside(
            np.array([closer_answer(game.adversary, *answer, effort)[1] for answer in answers])
        ):
            return False
    return True
