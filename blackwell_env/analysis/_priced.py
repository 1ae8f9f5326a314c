"""A proof for any number of parties, where the player protects things and each thing has one owner.

A reply puts a load ``z_j`` on each thing, and the owner loses the exposed share of it. Give each thing a price ``g_j``
for a unit of load. One call to the oracle bounds what any reply spends, ``⟨g, z⟩ ≤ H``, so an adversary who may buy any
loads for ``H`` is at least as strong as the real one. Against that adversary the parties share nothing but two sums.

By duality, a player who protects ``k`` things holds direction ``w`` to ``max_θ Σ_j min(w_j·z_j, θ) − k·θ``, where
``w_j`` is the owner's weight. With ``t = w/θ``, the box ``u`` is approachable if for all ``t ≥ 0`` and all loads

    Σ_i (Σ_{j of i} min(t_i·z_j, 1) − t_i·u_i) ≤ k.

Each bracket is at most the protection that party ``i`` needs, given the share of ``H`` that is spent on it. The worst
way to share ``H`` out is found by dynamic programming, on grids that are rounded in the adversary's favour.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from blackwell_env._base.arrays import Array, Indices
from blackwell_env.convex import ExactSet
from blackwell_env.game import Game
from blackwell_env.sets import Inequalities
from blackwell_env.solver._effort import Effort

# Each grid adds about this share to the scale that is proved.
_GRAIN = 0.01
# The tables of all parties hold at most this many numbers, so with dozens of parties the shares get coarser.
_MOST_NUMBERS = 10_000_000


class PricedGame:
    """The game against an adversary who buys loads."""

    def __init__(self, game: Game, owners: Indices, protected: float, effort: Effort) -> None:
        self._game, self._owners, self._protected, self._effort = game, owners, protected, effort
        self._matrix = game.loss.weighted(np.ones(len(game.parties)))
        self._most_loads = np.asarray(self._matrix @ game.adversary.ceilings)

    @staticmethod
    def of(game: Game, effort: Effort) -> PricedGame | None:
        """The priced game, if the player may leave any things exposed that sum to enough, and none has two owners."""
        player = game.player
        limits = player._sum_limits() if isinstance(player, ExactSet) else None
        if limits is None or (player.ceilings != 1).any():
            return None
        party, row, _, _ = game.loss.entries()
        owners = np.zeros(player.dim, np.int64)
        owners[row] = party
        return PricedGame(game, owners, player.dim - limits[0], effort) if (owners[row] == party).all() else None

    def prices_of_action(self, w: Array, action: Array) -> Array:
        """Those at which a reply spends what it gains against ``action`` in direction ``w``."""
        return w[self._owners] * action

    def prices_of_room(self) -> tuple[Array, float] | None:
        """If inequalities limit the replies, prices by the room that a load takes up in them, and the most spent."""
        adversary = self._game.adversary
        limits = adversary._sum_limits() if isinstance(adversary, ExactSet) else None
        rows = Inequalities(np.ones((1, adversary.dim)), *limits) if limits else getattr(adversary, "relaxation", None)
        if not isinstance(rows, Inequalities) or not len(rows):
            return None
        limiting = (rows.upper > 0) & (rows.upper < math.inf)
        room = np.maximum(np.divide(1, rows.upper, out=np.zeros(len(rows)), where=limiting) @ rows.matrix, 0)
        _, row, column, value = self._game.loss.entries()
        prices = np.full(self._owners.size, math.inf)
        np.minimum.at(prices, row, np.divide(room[column], value, out=prices[row], where=value > 0))
        prices[prices == math.inf] = 0
        self._effort.spent += adversary._work
        return prices, adversary._answer(prices @ self._matrix, "max")[1]

    def scale(self, prices: Array, most_spent: float, box: Array, floor: float) -> tuple[float, Array]:
        """A multiple of ``box`` from ``floor`` up that is approachable, and the direction that is hardest for it."""
        d, largest = box.size, np.bincount(self._owners).max()
        # Beyond the last t, a party's allowance outweighs all its things.
        levels = np.expm1(np.arange(0, math.log1p(2 * d * largest) + _GRAIN, _GRAIN)) / (2 * d) / floor
        count = int(min(d / _GRAIN, _MOST_NUMBERS / (d * levels.size), math.sqrt(_MOST_NUMBERS / d)))
        if count < d:
            return math.inf, np.ones(d)
        weights = levels / np.where(box > 0, box, 1)[:, None]
        spent = most_spent * np.arange(1, count + 2) / count
        tables = [self._needs(self._owners == i, prices, weights[i], spent) for i in range(d)]
        scale, allowances, hardest = floor, weights * box[:, None], np.ones(d)
        while True:
            self._effort.spent += d * count * (levels.size + count) / 300
            surpluses = (table - scale * allowance for table, allowance in zip(tables, allowances, strict=True))
            best = [(surplus.argmax(axis=1), surplus.max(axis=1)) for surplus in surpluses]
            shares = _worst_shares([surplus for _, surplus in best])
            chosen = [level[share] for (level, _), share in zip(best, shares, strict=True)]
            needed = sum(table[share, level] for table, share, level in zip(tables, shares, chosen, strict=True))
            allowed = float(allowances[np.arange(d), chosen].sum())
            if needed - scale * allowed <= self._protected:
                return scale, hardest
            if not allowed:
                return math.inf, hardest
            scale = float(needed - self._protected) / allowed * (1 + _GRAIN / 10)
            hardest = weights[np.arange(d), chosen]

    def _needs(self, own: np.ndarray, prices: Array, weights: Array, spent: Array) -> Array:
        """By sum spent and weight, the most that ``Σ min(t·z, 1)`` can be for any ``t`` below the next weight."""
        order = np.flatnonzero(own)[prices[own].argsort(kind="stable")]
        cheapest, loads = np.append(0, prices[order]), np.append(0, self._most_loads[order])
        table = np.full((spent.size, weights.size), float(np.count_nonzero(loads)))
        for level, t in enumerate(weights[1:]):
            bought = np.minimum(loads, 1 / t)
            table[:, level] = np.interp(spent, (cheapest * bought).cumsum(), t * bought.cumsum())
        self._effort.spent += weights.size * (15 + (order.size + spent.size) / 100)
        return table


def _worst_shares(gains: list[Array]) -> list[int]:
    """An index into each of ``gains``, with the greatest total gain among those that sum to less than their length."""
    size = gains[0].size
    totals, choices = np.zeros(size), []
    for gain in gains:
        # Row c holds the totals of c, c − 1, … 0 steps.
        earlier = sliding_window_view(np.append(np.full(size - 1, -math.inf), totals), size)[:, ::-1]
        options = earlier + gain
        choices.append(options.argmax(axis=1))
        totals = options[np.arange(size), choices[-1]]
    left, shares = size - 1, []
    for choice in reversed(choices):
        shares.append(int(choice[left]))
        left -= shares[-1]
    return shares[::-1]
