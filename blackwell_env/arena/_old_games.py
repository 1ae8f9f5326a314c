"""Resuming work on a game that the same options now build differently.

Earlier releases found looser automatic targets, and 0.1.0 let a budget protect part of a thing. Their files hold only a
fingerprint of the game. The old target was the priorities times a number of three digits, so it is found again by
trying those.
"""

from __future__ import annotations

import copy
import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from blackwell_env._base.arrays import Array
from blackwell_env.game import Game
from blackwell_env.games._exposure import Exposure
from blackwell_env.storage._games import game_fingerprint

_GIVEN = ":target=given"
# An old target was at worst that of one fixed mixture, which is at most the lowest one times the number of parties.
# These leave room beyond that for approximate oracles, on either side of today's target.
_LEAST_SHARE, _MOST_FOR_EACH_PARTY = 0.5, 6
# With signed losses the three digits can be far down, and the steps tiny.
_MOST_STEPS = 4000


class OldGame(NamedTuple):
    """The game on which some work was begun."""

    game: Game
    difference: str
    """How it differs from today's, as in "the automatic target was 1, 2"."""


def stored_fingerprint(game: Game, asked: Game) -> str:
    """What work on ``game`` keeps of it. A target that was given in ``asked`` is never taken for an automatic one."""
    return game_fingerprint(game) + (_GIVEN if asked._proof is None else "")


def as_it_was(game: Game, stored: str) -> OldGame | None:
    """The game that was ``stored``, if it is not ``game`` and is what an earlier release made of the same options."""
    fingerprint = stored.removesuffix(_GIVEN)
    if game_fingerprint(game) == fingerprint:
        return None
    old, differences = game, []
    if isinstance(game.player, Exposure) and game.player.asked != game.player.budget:
        old = _with_fractional_budget(game, game.player)
        differences.append(f"the budget {game.player.asked:g} was not rounded down")
    if game_fingerprint(old) != fingerprint:
        aimed = None if stored.endswith(_GIVEN) else _with_old_target(game, old, fingerprint)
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


def _with_old_target(game: Game, old: Game, fingerprint: str) -> Game | None:
    """``old``, with a multiple of the priorities that shaped the automatic target of ``game``."""
    from blackwell_env.analysis._survey import Proof  # loads HiGHS

    proof, largest = Proof.of(game), float(game.target.ceilings.max())
    if proof is None or not largest:
        return None
    sizes = [largest]
    for sign, last in ((-1, _LEAST_SHARE * largest), (1, _MOST_FOR_EACH_PARTY * len(game.parties) * largest)):
        sizes += itertools.islice(_round_sizes(game, proof.priorities, largest, sign, last), _MOST_STEPS)
    sizes.sort(key=lambda size: abs(size - largest))
    tries = (_aimed(old, size * proof.priorities) for size in sizes)
    return next((each for each in tries if game_fingerprint(each) == fingerprint), None)


def _round_sizes(game: Game, priorities: Array, size: float, sign: int, last: float) -> Iterator[float]:
    """From ``size`` to ``last``, the largest ceilings that have three digits as the user reads the target."""
    from blackwell_env.analysis._resolution import Resolution

    resolution = Resolution(game)
    while sign * size < sign * last:
        beside = size * (1 + sign * 1e-15)
        exponent = math.floor(math.log10(beside * resolution.fineness(beside * priorities))) - 2
        digits = sign * (math.floor(sign * size / 10.0**exponent + 1e-3) + 1)
        size = float(f"{digits}e{exponent}")
        yield size


def _aimed(game: Game, ceilings: Array) -> Game:
    aimed, options = game.with_target(ceilings - game.shift), game.about.options
    aimed.about = replace(aimed.about, options=options and {**options, "target": aimed.ceilings().tolist()})
    return aimed
