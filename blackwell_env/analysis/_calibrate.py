"""The smallest target that can be proved approachable."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._arrays import Array, as_number, as_vector
from blackwell_env.analysis._bracket import bracket
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.sets import Box
from blackwell_env.solver._effort import Effort

_WORK = 2_500_000
_PRECISION = 0.01


@dataclass(frozen=True, eq=False)
class Calibration:
    """What :func:`calibrate` found. ``str(calibration)`` says it in words."""

    upper: Array
    """The upper corner of a box that is proved approachable, for ``game.with_target``."""
    tightness: float
    """No box along the priorities is approachable below this share of it."""

    def __str__(self) -> str:
        start = "The automatic target is proved approachable"
        if self.tightness >= 1 - 3 * _PRECISION:
            return f"{start}, and is within {math.ceil(100 * (1 - self.tightness) + 1e-9)}% of the smallest that is."
        return (
            f"{start}, by a looser proof because the game is large or its oracles are not exact: "
            f"the smallest approachable one may be as low as {self.tightness:.0%} of it."
        )


def calibrate(
    game: Game,
    priorities: ArrayLike | None = None,
    effort: float = 1.0,
    progress: Callable[[float, float, float], None] | None = None,
) -> Calibration:
    """The smallest multiple of ``priorities`` that can be proved approachable. The game's own target is ignored.

    Args:
        priorities: the proportions of the parties' ceilings; equal by default.
        effort: a multiple of the default amount of work, which takes a few seconds. It counts work and not time, so
            that the answer does not depend on the machine's speed.
        progress: called now and then with the share of the work done and the bracket so far. It may raise to cancel.
    """
    d = len(game.parties)
    shape = (
        np.ones(d)
        if priorities is None
        else as_vector(priorities, "The priorities (one for each party)", d, signed=False)
    )
    if not shape.any():
        raise BlackwellError("The priorities are all 0. Give at least one party a share above 0.")
    shape /= shape.max()
    work = Effort(work=_WORK * as_number(effort, "The effort", positive=True))
    found = bracket(game._aimed_at(Box(shape)), work, _PRECISION, decide=False, progress=progress)
    if found.high == math.inf:
        raise BlackwellError(
            "No play was found that spares the parties with priority 0 all loss. Give them a share above 0."
        )
    size = _rounded_up(found.high)
    return Calibration(size * shape - game.shift, found.low / size if size else 1.0)


def _rounded_up(value: float) -> float:
    """To three digits, which hides the last bits in which machines differ."""
    if value <= 0:
        return 0.0
    exponent = math.floor(math.log10(value)) - 2
    return float(f"{math.ceil(value / 10.0**exponent * (1 - 1e-10))}e{exponent}")
