"""Resuming work of release 0.1.0 on a game with an automatic target, which is calibrated more tightly now.

Such files hold only a fingerprint of the game. The old target was the priorities times a number of three digits, so it
is found again by trying those numbers.
"""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env.game import Game
from blackwell_env.sets import Box
from blackwell_env.storage._games import game_fingerprint

_LEAST_SHARE, _GREATEST_MULTIPLE = 0.5, 12


def with_old_target(game: Game, fingerprint: str) -> Game | None:
    """``game`` with the target that gives it that fingerprint, if its own is automatic and there is such another."""
    largest = float(game.target.ceilings.max())
    if game._proof is None or not isinstance(game.target, Box) or not largest or game_fingerprint(game) == fingerprint:
        return None
    # The priorities were plain numbers, whose proportions a division blurs in the last bit.
    shape = np.array([float(Fraction(share).limit_denominator(10**6)) for share in game.target.ceilings / largest])
    tries = (_aimed(game, size * shape) for size in _sizes_near(largest))
    return next((old for old in tries if game_fingerprint(old) == fingerprint), None)


def _sizes_near(size: float) -> list[float]:
    exponent = math.floor(math.log10(size)) - 2
    sizes = (float(f"{digits}e{power}") for power in range(exponent - 1, exponent + 3) for digits in range(100, 1000))
    near = (other for other in sizes if _LEAST_SHARE <= other / size <= _GREATEST_MULTIPLE)
    return sorted(near, key=lambda other: abs(math.log(other / size)))


def _aimed(game: Game, ceilings: Array) -> Game:
    aimed, options = game.with_target(ceilings - game.shift), game.about.options
    aimed.about = replace(aimed.about, options=options and {**options, "target": aimed.ceilings().tolist()})
    aimed._proof = None
    return aimed
