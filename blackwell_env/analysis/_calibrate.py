"""The smallest target that can be proved approachable."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_number, as_vector
from blackwell_env.analysis._bracket import BracketProgress, bracket
from blackwell_env.analysis._resolution import ROUNDING, Resolution
from blackwell_env.analysis._survey import Proof
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.sets import Box
from blackwell_env.solver._effort import Effort

# About five seconds. Three digits hold a ceiling to a percent at worst, so more precision would be rounded away.
_WORK = 5_000_000
_PRECISION = 0.01


@dataclass(frozen=True, eq=False)
class Calibration:
    """What :func:`calibrate` found. ``str(calibration)`` says it in words."""

    upper: Array
    """The upper corner of a box that is proved approachable, for ``game.with_target``."""
    tightness: float
    """No box along the priorities is approachable below this share of it.

    With signed losses, it is 1 less the share of its own size by which a ceiling could still be lowered.
    """
    _proof: Proof | None = field(default=None, repr=False)
    _slack: float | None = field(default=None, repr=False)
    """With signed losses, the most by which any ceiling could be lowered."""

    def __str__(self) -> str:
        start = "The automatic target is proved approachable"
        if self.tightness >= 0.9:
            return f"{start}, and is within {math.ceil(100 * (1 - self.tightness) + 1e-9)}% of the smallest that is."
        if self._slack is not None:
            return f"{start}. The ceilings of the smallest approachable one may be lower by up to {self._slack:.3g}."
        return (
            f"{start}, by a looser proof because the game is large or its oracles are not exact: "
            f"the smallest approachable one may be as low as {math.floor(100 * self.tightness)}% of it."
        )


def calibrate(
    game: Game, priorities: ArrayLike | None = None, effort: float = 1.0, progress: BracketProgress | None = None
) -> Calibration:
    """The smallest multiple of ``priorities`` that can be proved approachable. The game's own target is ignored.

    Args:
        priorities: the proportions of the parties' ceilings; equal by default.
        effort: a multiple of the default amount of work, which takes a few seconds. It counts work and not time, so
            that the answer does not depend on the machine's speed.
        progress: called now and then with the share of the work done and the bracket so far. It may raise to cancel.
    """
    shape = _shape(priorities, len(game.parties))
    work = Effort(work=_WORK * as_number(effort, "The effort", positive=True))
    # The search's units must not follow the size of the priorities, which says nothing, so they follow the losses.
    party, _, _, values = game.loss.entries()
    counted = shape[party] > 0
    start = float((values[counted] / shape[party[counted]]).max(initial=0)) or 1.0
    aimed = game._aimed_at(Box(start * shape))
    aimed._proof = None  # so that the answer is the same however the game was built

    def told(used: float, low: float, high: float) -> None:
        if progress:
            progress(used, start * low, start * high)

    found = bracket(aimed, work, _PRECISION, decide=False, progress=told)
    if found.high == math.inf:
        raise BlackwellError(
            "No play was found that spares the parties with priority 0 all loss. Give them a share above 0."
        )
    proof, resolution = Proof(start * found.high * shape, found.hardest, shape), Resolution(game)
    # Where a shift blurs the user's figures, the target has to clear the blur.
    blur = min(resolution.most_scale(proof.box), 1) ** 2
    upper = _rounded_box(start * found.high / blur, shape, resolution.fineness(proof.box))
    size = float(upper.max())
    slack = max(size - start * found.low * blur, 0.0)
    tightness = max(1 - slack / (size * resolution.fineness(upper)), 0.0) if size else 1.0
    return Calibration(upper - game.shift, tightness, proof, slack if game.shift.any() else None)


def _shape(priorities: ArrayLike | None, parties: int) -> Array:
    if priorities is None:
        return np.ones(parties)
    shape = as_vector(priorities, "The priorities (one for each party)", parties, signed=False)
    if not shape.any():
        raise BlackwellError("The priorities are all 0. Give at least one party a share above 0.")
    return shape / shape.max()


def _rounded_box(size: float, shape: Array, fineness: float) -> Array:
    """The least multiple of ``shape``, from ``size`` up, in which some ceiling has three digits.

    To round one chosen party's, such as the largest, would make the others' ceilings depend on that party's unit.
    """
    shares = np.unique(shape[shape > 0])[::-1].tolist()
    boxes = [_rounded_up(size * share, size * share * fineness) * (shape / share) for share in shares]
    least = min(box.max() for box in boxes)
    return next(box for box in boxes if box.max() <= least * (1 + 1e-15))


def _rounded_up(value: float, size: float) -> float:
    """To the third digit of ``size``, which hides the last bits in which machines differ."""
    if size <= 0:
        return value
    exponent = math.floor(math.log10(size)) - 2
    return float(f"{math.ceil((value - size * ROUNDING / 1000) / 10.0**exponent)}e{exponent}")
