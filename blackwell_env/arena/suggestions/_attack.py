"""A brief attack on one agent: the adversaries that most often do the most harm, for as long as a budget lasts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from blackwell_env._base.closure import units_of
from blackwell_env.arena.attacks._plan import Plan, as_direction
from blackwell_env.arena.attacks._trials import Sparring, Trial
from blackwell_env.game import Game

# A match that has begun may go on until this many times the budget is spent.
_PATIENCE = 4


class _TooSlow(Exception):
    pass


def attack_briefly(game: Game, agent: str, rounds: int, work: float, spend: Callable[[float], None]) -> list[Trial]:
    """The matches that ended within the budget, that of ``press`` first. ``spend`` is told of the work as it goes."""
    trials, told = [], 0.0

    def tell() -> None:
        nonlocal told
        spend(sparring.spent - told)
        told = sparring.spent
        if told > _PATIENCE * work:
            raise _TooSlow

    sparring = Sparring(game, agent, rounds, 0, tell)
    with suppress(_TooSlow):
        for name in dict.fromkeys(_adversaries(game, rounds)):
            if sparring.spent < work:
                trials.append(sparring.trial(name))
        tell()
    return trials


def _adversaries(game: Game, rounds: int) -> Iterator[str]:
    units = units_of(game.target.ceilings)
    strictest, *others = np.argsort(units, kind="stable").tolist()
    yield from ("press", f"focus(party={strictest})", "greedy")
    yield from (Plan(as_direction(w)).name(rounds) for w in (1 / units, np.ones(units.size)))
    yield from ("lure", "switching")
    yield from (f"focus(party={party})" for party in others)
