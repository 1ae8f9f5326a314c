"""The best single mixture for a target."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.mixture import Mixture
from blackwell_env.sets._units import in_ceilings
from blackwell_env.solver._search import Search
from blackwell_env.strategy import Seat

# Each added direction cuts off the worst excess of a round target, and this many leave a negligible one.
_MOST_DIRECTIONS = 30
# Large sets take long for each step, and gain little from many.
_STEPS, _STEPS_WHEN_LARGE, _LARGE = 300, 60, 1000


def best_fixed_mixture(seat: Seat) -> Mixture | Array:
    """The action with the least ``max_y scale(ℓ(x, y))`` that the seat's oracles can find.

    For a box the parties' own directions decide that. Any other target adds the directions in which it is broken.
    """
    _, loss, target = in_ceilings(seat.loss, seat.target)
    solver, directions = Search(seat.player, seat.adversary, loss), np.eye(target.dim)
    for _ in range(_MOST_DIRECTIONS):
        solver.pool.prune()
        best = solver.solve(directions[:, None], 0.0, _STEPS if seat.player.dim <= _LARGE else _STEPS_WHEN_LARGE).best
        mixture = solver.pool.mixture(best.weights[:, 0])
        outcomes, broken = loss.given_action(np.asarray(mixture)), []
        for w in (*directions, directions.mean(axis=0)):
            for _ in range(3):
                scale, w = target._gauge(outcomes @ seat.adversary.maximize(w @ outcomes))
            if best.value * 1.001 < scale < np.inf:
                broken.append((scale, w / target.support(w)))
        if not broken:
            break
        directions = np.vstack([directions, max(broken, key=lambda found: found[0])[1]])
    return mixture
