"""The closed form for games in which each party, taken alone, can be spared all loss.

Vertex cover is one when the parties are independent sets. Spare party ``j`` with probability ``p_j``. It then loses at
most ``(1 − p_j)·m_j``, where ``m_j`` is its loss if it is never spared, and every reply has ``Σ m_j/K_j ≤ 1``. In
direction ``w`` the best ``p`` holds the loss to the largest ``(|T| − 1)/Σ_T 1/(w_j·K_j)`` over sets T of parties. By
Cauchy and Schwarz, the box ``u`` allows that in every direction if ``(Σ_T √(u_j/K_j))² ≥ |T| − 1`` for each T.
That holds for every T once it holds for the two strictest parties.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.game import Game
from blackwell_env.solver._effort import Effort


@dataclass(frozen=True, eq=False)
class ClosedForm:
    """Proves boxes approachable, for any number of parties."""

    limits: list[Array]
    """Choices of K. A party that never loses anything has 0."""

    @staticmethod
    def of(game: Game, effort: Effort) -> ClosedForm | None:
        """The closed form, if the player's oracle finds a way to spare each party."""
        player, adversary, loss = game.player, game.adversary, game.loss
        never_spared = np.zeros(player.dim)
        for costs in loss.given_reply(adversary.ceilings):
            action = player.minimize(costs)
            effort.spent += player._work
            if costs @ action > 0:
                return None
            never_spared = np.maximum(never_spared, action)
        outcomes = loss.given_action(never_spared)

        def most(gains: Array) -> float:
            effort.spent += adversary._work
            return adversary._answer(gains, "max")[1]

        alone = np.array([most(gains) for gains in outcomes])
        shapes = alone, 1.0 * (alone > 0)
        return ClosedForm([shape * most((1 / shape[shape > 0]) @ outcomes[shape > 0]) for shape in shapes])

    def scale(self, box: Array) -> tuple[float, Array]:
        """A multiple of ``box`` that is approachable, and the direction in which it may have no room to spare."""
        return min((_scale(box, limits) for limits in self.limits), key=lambda found: found[0])


def _scale(box: Array, limits: Array) -> tuple[float, Array]:
    losers = np.flatnonzero(limits)
    if losers.size < 2:
        return 0.0, np.ones(box.size)
    roots = np.sqrt(box[losers] / limits[losers])
    strictest = np.argsort(roots, kind="stable")[:2]
    pair, roots = losers[strictest], roots[strictest]
    direction = np.zeros(box.size)
    direction[pair] = 1 / limits[pair] / np.maximum(roots, 1e-4 * roots.max() or 1.0)
    return 1 / float(roots.sum()) ** 2 if roots.any() else math.inf, direction
