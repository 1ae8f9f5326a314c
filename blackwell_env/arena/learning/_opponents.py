"""Who sits in the other seat during training."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.closure import units_of
from blackwell_env.arena._identity import strategy_fingerprint
from blackwell_env.envs._gym import population
from blackwell_env.game import Game
from blackwell_env.registry import make_adversary, make_agent, name_of
from blackwell_env.strategy import Adversary

POPULATION = "population"

_NAMED = ("press", "lure", "greedy", "minimax", "switching")
_PLANS = 16


class Opponents(NamedTuple):
    """The strategies of which each episode draws one."""

    members: list[Any]
    fingerprints: dict[str, str]
    """By name, for the settings with which training may go on."""


def opponents_of(seat: str, against: object, actions: str, game: Game, rounds: int) -> Opponents:
    """Those that ``against`` names for training ``seat``, or the usual ones if it is None."""
    if against is None:
        against = "paper" if seat == "adversary" else "greedy" if actions == "scores" else POPULATION
    if seat == "player" and isinstance(against, str) and against == POPULATION:
        return Opponents([*map(make_adversary, _NAMED), *_plans(game, rounds)], {POPULATION: ""})
    kind = "agent" if seat == "adversary" else "adversary"
    make: Callable[[Any], Any] = make_agent if seat == "adversary" else make_adversary
    members = population(against, make)
    fingerprints: dict[str, str] = {}
    for given, member in zip(against if isinstance(against, list | tuple) else [against], members, strict=True):
        name = name_of(kind, given)
        key = f"{name} ({len(fingerprints) + 1})" if name in fingerprints else name
        fingerprints[key] = strategy_fingerprint(member)
    return Opponents(members, fingerprints)


def _plans(game: Game, rounds: int) -> list[Adversary]:
    """Presses in directions all over the orthant. Every other one changes its direction during the match."""
    rng, units = np.random.default_rng(0), units_of(game.target.ceilings)

    def direction() -> list[float]:
        return (rng.dirichlet(np.full(units.size, 1 / units.size)) / units).tolist()

    changes = ({int(rng.integers(2, rounds + 2)): direction()} if number % 2 else None for number in range(_PLANS))
    return [make_adversary("press", direction=direction(), then=change) for change in changes]
