"""A lower bound on a direction's value, from the game in which the player may use all of its set's relaxation."""

from __future__ import annotations

import math

import numpy as np
from scipy import sparse

from blackwell_env._base.arrays import Array, Indices
from blackwell_env.sets import Inequalities, OracleSet
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._polyhedron import LARGEST_PAYOFF, MOST_DIMENSIONS, MOST_SEPARATIONS, Optimum, Polyhedron
from blackwell_env.solver._pool import Pool

# Each whole reply is a dense row of the LP, so only the latest are taken.
_MOST_REPLIES = 40


class RelaxedGame:
    """Any of the inequalities give a true bound, so they are added only as the LP breaks them."""

    def __init__(self, pool: Pool, relaxation: Inequalities, effort: Effort) -> None:
        self._pool, self._relaxation, self._effort = pool, relaxation, effort

    @staticmethod
    def of(pool: Pool, effort: Effort) -> RelaxedGame | None:
        """The relaxed game, if the player's set has a linear relaxation that an LP can hold."""
        relaxation = pool.player.relaxation if isinstance(pool.player, OracleSet) else None
        if isinstance(relaxation, Inequalities) and pool.player.dim <= MOST_DIMENSIONS:
            return RelaxedGame(pool, relaxation, effort)
        return None

    def bound(self, w: Array, upper: float) -> tuple[float, Array] | None:
        """A reply and what it forces in direction ``w``, whose value is known to be at most ``upper``."""
        program = _Program(self._pool, w, upper)
        program.restrict(self._relaxation)
        best: Optimum | None = None
        for _ in range(MOST_SEPARATIONS):
            optimum = program.solve()
            self._effort.spent += program.work
            if optimum is None:
                break
            best = optimum
            if program.value(optimum) >= upper * 0.9999 or self._effort.used >= 1:
                break
            self._effort.spent += 1000 + min(20 * self._pool.player._work, 2 * self._pool.player.dim)
            if not (broken := self._relaxation._broken_by(program.point(optimum))):
                break
            program.restrict(broken)
        return None if best is None else program.witness(program.padded(best.duals))


class _Program(Polyhedron):
    """``min k·z + Σs`` with ``z + s_j`` at least the payoff of generator ``j``: the ``k`` largest payoffs, summed.

    A generator gets its row only once an inequality touches it, so the LP stays as small as the part of the problem
    that is hard.
    """

    def __init__(self, pool: Pool, w: Array, unit: float) -> None:
        self._pool, self._w, self._unit, self._size = pool, w, unit, pool.player.dim
        if pool.by_coordinate:
            party, row, column, value = pool.loss.entries()
            shape = pool.adversary.dim, self._size
            self._payoffs = sparse.csr_array((pool.height * value * w[party], (column, row)), shape=shape)
        else:
            self._replies = pool.generators if pool.has_all_replies else pool.recent_replies(_MOST_REPLIES)
            self._payoffs = sparse.csr_array(np.array([w @ pool.loss.given_reply(y) for y in self._replies]))
        self._budget, count = pool.budget or 1.0, self._payoffs.shape[0]
        self._row_of = np.full(count, -1)
        super().__init__(pool.player.ceilings, np.concatenate((np.zeros(self._size), [self._budget], np.ones(count))))

    def restrict(self, rows: Inequalities) -> None:
        super().restrict(rows)
        touched = np.bincount(rows.matrix.indices, minlength=self._size)
        new: Indices = np.flatnonzero((self._payoffs @ touched > 0) & (self._row_of < 0))
        if new.size:
            payoffs = (self._payoffs[new] / self._unit).minimum(LARGEST_PAYOFF)
            own = sparse.csr_array((np.ones(new.size), new, np.arange(new.size + 1)), (new.size, self._row_of.size))
            block = sparse.hstack((payoffs, sparse.csr_array(-np.ones((new.size, 1))), -own), format="csr")
            self._row_of[new] = self.add_rows(block, -math.inf, 0)

    def point(self, optimum: Optimum) -> Array:
        return optimum.columns[: self._size].clip(0, self._pool.player.ceilings)

    def value(self, optimum: Optimum) -> float:
        level, excess = optimum.columns[self._size], optimum.columns[self._size + 1 :]
        return float(self._budget * level + excess.sum()) * self._unit

    def padded(self, duals: Array) -> Array:
        """With a 0 for each row that was added since."""
        return np.pad(duals, (0, self._height - duals.size))

    def witness(self, duals: Array) -> tuple[float, Array] | None:
        """What the reply in ``duals`` is proved to force, and that reply."""
        pool, shares = self._pool, np.zeros(self._row_of.size)
        shares[self._row_of >= 0] = np.clip(-duals[self._row_of[self._row_of >= 0]], 0, 1)
        if not shares.any():
            return None
        shares /= max(shares.sum() / pool.budget, 1) if pool.budget else shares.sum()
        reply = pool.height * shares if pool.by_coordinate else shares @ self._replies
        return self.proved_least(self._w @ pool.loss.given_reply(reply), self._unit * duals), reply
