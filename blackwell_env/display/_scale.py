"""The scale and its bound, in the words that a person reads."""

from __future__ import annotations

import math
from decimal import ROUND_CEILING, Context

from blackwell_env._base.text import number
from blackwell_env.game import Game
from blackwell_env.sets import Box


def scale_note(game: Game) -> str:
    """What a scale means in a game with signed losses, whose ceilings may be 0. Nothing for any other game."""
    if not game.shift.any():
        return ""
    if game.two_sided:
        return "The target is two-sided, so the scale is 1 wherever it is met. The distance says how far it is missed."
    return (
        f"Losses can be negative in {game.name}, so its scale is taken after adding {shift_range(game)} to every "
        "party's losses and ceiling. Scale 1 still meets the ceilings, and the distance is in the losses' own units."
    )


def shift_range(game: Game) -> str:
    """What is added to the parties' signed losses."""
    least, most = game.shift.min(), game.shift.max()
    return number(most) if least == most else f"up to {number(most)}"


def promise(game: Game, scale_bound: float) -> str:
    """What a scale bound says, as in "no party is above 1.08 times its ceiling"."""
    if scale_bound == math.inf:
        return "a party with a ceiling of 0 has lost something, so no multiple of the ceilings holds"
    if not game.shift.any():
        if isinstance(game.target, Box):
            return f"no party is above {rounded_up(scale_bound)} times its ceiling"
        return f"the average is within {rounded_up(scale_bound)} times the target"
    excess = rounded_up(max(scale_bound - 1, 0) * game.target.ceilings.max())
    if game.two_sided:
        return f"no party is more than {excess} off the target"
    if scale_bound <= 1:
        return "no party is above its ceiling"
    return f"no party is more than {excess} above {'its ceiling' if isinstance(game.target, Box) else 'the target'}"


def rounded_up(bound: float) -> str:
    """A bound to four digits, and still a bound but for the last bits."""
    return number(float(Context(4, ROUND_CEILING).create_decimal(f"{bound:.10g}")))
