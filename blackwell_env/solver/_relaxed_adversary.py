"""An action for one direction, from the game in which the adversary may use all of its set's relaxation."""

from __future__ import annotations

import math

import numpy as np
from scipy import sparse

from blackwell_env._base.arrays import Array
from blackwell_env.convex import ExactSet
from blackwell_env.sets import Inequalities, OracleSet
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._polyhedron import Polyhedron
from blackwell_env.solver._pool import Pool

# The LP has a row for each of the player's coordinates, and beyond this it takes seconds.
_MOST_DIMENSIONS = 20_000


def relaxed_action(pool: Pool, w: Array, effort: Effort) -> Array | None:
    """The best action against the relaxation, if the player's set is compact and the adversary's has a linear one.

    Against a reply, the player fills the least total that it may with the cheapest coordinates. That sum is
    ``max total·z − Σs`` over ``s ≥ z − costs``, so one LP finds the best relaxed reply, and its dual is the action.
    """
    player, adversary = pool.player, pool.adversary
    rows = adversary.relaxation if isinstance(adversary, OracleSet) else None
    limits = player._sum_limits() if isinstance(player, ExactSet) else None
    if not isinstance(rows, Inequalities) or not len(rows) or limits is None or player.dim > _MOST_DIMENSIONS:
        return None
    party, row, column, value = pool.loss.entries()
    payoffs = sparse.csr_array((value * w[party], (row, column)), shape=(player.dim, adversary.dim))
    program = Polyhedron(adversary.ceilings, np.concatenate((np.zeros(adversary.dim), [-limits[0]], player.ceilings)))
    program.restrict(rows)
    level, excess = sparse.csr_array(np.ones((player.dim, 1))), sparse.eye_array(player.dim)
    block = sparse.hstack((payoffs / -(payoffs.max() or 1.0), level, -excess), format="csr")
    numbers = program.add_rows(block, -math.inf, 0)
    optimum = program.solve()
    effort.spent += program.work
    assert isinstance(player, ExactSet)
    return None if optimum is None else player.project(-optimum.duals[numbers])
