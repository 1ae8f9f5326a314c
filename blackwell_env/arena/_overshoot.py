"""Whether an agent kept to its own bound."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env.history import History

# Relative to the scaled target's size. Solvers' rounding stays below it.
_TOLERANCE = 1e-6


def overshoot(history: History) -> float:
    """The most by which the distance passed the agent's bound in any round: 0 if it never did, nan without a bound."""
    gaps = history.distances - history.bounds
    if np.isnan(gaps).all():
        return math.nan
    most = float(np.nanmax(gaps))
    game = history.game
    return most if most > _TOLERANCE * game.guaranteed_scale * game.target.reach else 0.0
