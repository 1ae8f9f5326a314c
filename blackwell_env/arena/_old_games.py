"""Resuming work of release 0.1.0 on a game that the same options now build differently.

Its automatic targets were looser, and its budgets could protect part of a thing. Such files hold only a fingerprint of
the game. The old target was the priorities times a number of three digits, so it is found again by trying those.
"""

from __future__ import annotations

import copy
import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.game import Game
from blackwell_env.games._exposure import Exposure
from blackwell_env.sets import Box
from blackwell_env.storage._games import game_fingerprint

_LEAST_SHARE, _GREATEST_MULTIPLE = 0.5, 12


class OldGame(NamedTuple):
    """The game on which some work was begun."""

    game: Game
    difference: str
    """How it differs from today's, as in "the automatic target was 1, 2"."""


def as_first_released(game: Game, fingerprint: str) -> OldGame | None:
    """The game with that fingerprint, if it is not ``game`` and is what release 0.1.0 made of the same options."""
    if game_fingerprint(game) == fingerprint:
        return None
    old, differences = game, []
    if isinstance(game.player, Exposure) and game.player.asked != game.player.budget:
        old = _with_fractional_budget(game, game.player)
        differences.append(f"the budget {game.player.asked:g} was not rounded down")
    if game_fingerprint(old) != fingerprint:
        aimed = None if game._proof is None else _with_old_target(old, fingerprint)
        if aimed is None:
            return None
        old = aimed
        differences.append(f"the automatic target was {', '.join(f'{ceiling:.4g}' for ceiling in old.ceilings())}")
    return OldGame(old, " and ".join(differences))


def _with_fractional_budget(game: Game, exposure: Exposure) -> Game:
    old, options = copy.copy(game), game.about.options
    old.player, old._proof = Exposure(exposure.dim, exposure.asked, whole=False), None
    old.about = replace(game.about, options=options and {**options, "budget": exposure.asked})
    return old


def _with_old_target(game: Game, fingerprint: str) -> Game | None:
    largest = float(game.target.ceilings.max())
    if not isinstance(game.target, Box) or not largest:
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
