"""What every report must say about a match whose premises did not hold, or whose figures need explaining."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from blackwell_env._base.text import counted, number

if TYPE_CHECKING:
    from blackwell_env.history import History

# Relative to the scaled target's size. Solvers' rounding stays below it.
_TOLERANCE = 1e-6


class Breach(NamedTuple):
    """The distance or the scale above the agent's bound on it: in how many rounds, and in the worst of them."""

    name: str
    rounds: int
    t: int
    figure: float
    bound: float


def breach_of(history: History) -> Breach | None:
    """The distance's breach, or else the scale's, or None if both held in every round."""
    game = history.game
    claims = (
        ("distance", history.distances, history.bounds, game.guaranteed_scale * game.target.reach),
        ("scale", history.scales, history.scale_bounds, history.scale_bounds),
    )
    for name, figures, bounds, size in claims:
        if (figures > bounds + _TOLERANCE * size).any():
            passed = np.flatnonzero(figures > bounds)
            worst = int(passed[(figures[passed] - bounds[passed]).argmax()])
            return Breach(name, passed.size, worst + 1, float(figures[worst]), float(bounds[worst]))
    return None


def within(scale: float, limit: float) -> bool:
    """Whether the limit is finite, and the scale keeps it but for the solvers' rounding."""
    return bool(scale <= limit * (1 + _TOLERANCE) < math.inf)


def overshoot(history: History) -> float:
    """The most by which the distance, or else the scale, passed its bound: 0 if neither did, nan without a bound."""
    if breach := breach_of(history):
        return breach.figure - breach.bound
    return math.nan if np.isnan((history.bounds, history.scale_bounds)).all() else 0.0


def unforeseen_warning(history: History) -> str | None:
    """How many replies were unforeseen, and what that does to the promise."""
    rounds = np.flatnonzero(history.unforeseen) + 1
    if not rounds.size:
        return None
    if not np.isnan(history.severities).all():
        return _unforeseen_days(history)
    text = f"{counted(rounds.size, 'reply was', 'replies were')} unforeseen, the first in round {rounds[0]:,}: "
    text += "outside the adversary's set"
    if history.game.scenario in ("adversary", "both"):
        text += ", unless its oracle is worse than it declares"
    counted_in = "The bounds count what really happened, but the" if history.bounds[-1] >= 0 else "The"
    return f"{text}. {counted_in} guaranteed scale is not promised against such replies."


def _unforeseen_days(history: History) -> str:
    """Most real days are no mixture of past ones. Only those that no such mixture covers can break the promise."""
    severities, count = history.severities, int(history.unforeseen.sum())
    text = f"{count:,} of {counted(len(history), 'day')} {'was' if count == 1 else 'were'} unforeseen: "
    text += "no mixture of past days."
    heavier, new = severities > 1 + _TOLERANCE, severities == math.inf
    if not heavier.any():
        return f"{text} None was heavier than the past allows for, so the promise covers them."

    def when(at: np.intp) -> str:
        return f"on {history.dates[at]}" if history.dates and history.dates[at] else f"in round {at + 1:,}"

    if (measured := heavier & ~new).any():
        worst = np.where(measured, severities, 0).argmax()
        text += (
            f" {counted(int(measured.sum()), 'was', 'were')} heavier than any such mixture, by a factor of "
            f"{np.median(severities[measured]):.3g} in the median and {severities[worst]:.3g} at most, {when(worst)}. "
            "Against such days, the level that is promised is higher by that factor."
        )
    if new.any():
        text += f" {counted(int(new.sum()), 'day')} had something that the past never had, first {when(new.argmax())}"
        text += ", and nothing is promised against that."
    return text


def breach_warning(history: History) -> str | None:
    """Where a figure passed the agent's bound on it, and the likely cause."""
    if (breach := breach_of(history)) is None:
        return None
    return (
        f"The {breach.name} passed its bound in {counted(breach.rounds, 'round')}: in round {breach.t:,} it was "
        f"{number(breach.figure)}, and the bound was {number(breach.bound)}. {likely_cause(history)}"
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
