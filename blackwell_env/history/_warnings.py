"""What every report must say about a match whose premises did not hold, or whose figures need explaining."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from blackwell_env._base.text import counted, number

if TYPE_CHECKING:
    from blackwell_env.history import History

# Relative to the scaled target's size. Solvers' rounding stays below it.
_TOLERANCE = 1e-6


def overshoot(history: History) -> float:
    """The most by which the distance passed the agent's bound in any round: 0 if it never did, nan without a bound."""
    gaps = history.distances - history.bounds
    if np.isnan(gaps).all():
        return math.nan
    most, game = float(np.nanmax(gaps)), history.game
    return most if most > _TOLERANCE * game.guaranteed_scale * game.target.reach else 0.0


def unforeseen_warning(history: History) -> str | None:
    """How many replies were unforeseen, and what that does to the promise."""
    rounds = np.flatnonzero(history.unforeseen) + 1
    if not rounds.size:
        return None
    text = f"{counted(rounds.size, 'reply was', 'replies were')} unforeseen, the first in round {rounds[0]:,}: "
    text += "outside the adversary's set"
    if history.game.scenario in ("adversary", "both"):
        text += ", unless its oracle is worse than it declares"
    counted_in = "The bounds count what really happened, but the" if history.bounds[-1] >= 0 else "The"
    return f"{text}. {counted_in} guaranteed scale is not promised against such replies."


def breach_warning(history: History) -> str | None:
    """Where a figure passed the agent's bound on it, and the likely cause."""
    if overshoot(history) > 0:
        name, figures, bounds = "distance", history.distances, history.bounds
    elif (history.scales > history.scale_bounds * (1 + _TOLERANCE)).any():
        name, figures, bounds = "scale", history.scales, history.scale_bounds
    else:
        return None
    with np.errstate(invalid="ignore"):
        passed = np.flatnonzero(figures - bounds > 0)
    worst = passed[(figures[passed] - bounds[passed]).argmax()]
    return (
        f"The {name} passed its bound in {counted(passed.size, 'round')}: in round {worst + 1:,} it was "
        f"{number(figures[worst])}, and the bound was {number(bounds[worst])}. {likely_cause(history)}"
    )


def likely_cause(history: History) -> str:
    """Why a bound of this match would fail, and what to do."""
    if history.confidence is not None:
        return (
            "The likely cause is an adversary that can foresee the draws, as one that knows the seed can; use a secret "
            f"seed. Chance alone does this in at most {100 * (1 - history.confidence):.3g}% of matches."
        )
    if history.unforeseen.any():
        return "The likely cause is the unforeseen replies, which this agent's bound does not count."
    if history.game.scenario == "exact":
        return "The likely cause is a mistake in the agent's proof, or in that of a learner that it was given."
    return (
        "The likely cause is an oracle that breaks its declared ratio, which blackwell_env.analysis.audit tests, "
        "or else a mistake in the agent's proof."
    )
