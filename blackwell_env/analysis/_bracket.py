"""A proven bracket on the least approachable scale of a target."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from blackwell_env._base.progress import report
from blackwell_env.analysis._resolution import Resolution
from blackwell_env.analysis._survey import Survey
from blackwell_env.analysis._units import OwnUnits
from blackwell_env.errors import Contradiction, Witness
from blackwell_env.game import Game
from blackwell_env.solver._effort import Effort

BracketProgress = Callable[[float, float, float], None]
"""Takes the share of the budget that is used, and the two ends of the bracket so far. It may raise to cancel."""


@dataclass(frozen=True, eq=False)
class Bracket:
    """The least approachable scale lies in ``[low, high]``. ``hardest`` forces ``low`` times what the target allows."""

    low: float
    high: float
    hardest: Witness
    cells: int
    """Those that prove ``high``; 0 if a closed form or an earlier proof does."""


def bracket(
    game: Game, effort: Effort, precision: float, *, decide: bool, progress: BracketProgress | None = None
) -> Bracket:
    """Narrow the bracket to ``precision`` or until ``effort`` is spent.

    With ``decide`` the precision is that of the scale, and the search also goes on until 1 is outside the bracket.
    Without, the precision is that of the ceilings, as the user reads them.
    """
    own = OwnUnits(game)
    resolution, ceilings = Resolution(own.game), own.game.target.ceilings
    met, refuted = resolution.most_scale(ceilings), resolution.witness_margin(ceilings)

    def goal(floor: float) -> float:
        if not decide:
            return floor * (1 + precision * resolution.fineness(min(floor, 1e300) * ceilings))
        if floor <= refuted:
            return min(floor * (1 + precision), max(met, floor))
        return floor * (1 + precision)

    survey = Survey(own.game, effort)
    while True:
        report("proving the target" if decide else "finding a target", min(round(100 * effort.used), 99), 100)
        if progress:
            progress(min(effort.used, 1.0), *_ends(survey))
        if effort.used >= 1 or not survey.refine(goal):
            hardest = own.given_witness(survey.directions.hardest().witness)
            return Bracket(*_ends(survey), hardest, survey.by_cells * len(survey.cells))


def _ends(survey: Survey) -> tuple[float, float]:
    """Bounds that meet may cross by their last digits, and are then put in order. Any more is an error."""
    low, high = survey.low, survey.high
    Contradiction.raise_if_crossed(low, high)
    return min(low, high), max(low, high)
