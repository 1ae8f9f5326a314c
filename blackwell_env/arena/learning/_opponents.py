"""Who sits in the other seat during training."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._closure import units_of
from blackwell_env.arena._identity import strategy_fingerprint
from blackwell_env.envs._gym import population
from blackwell_env.game import Game
from blackwell_env.registry import make_adversary, make_agent, name_of
from blackwell_env.storage._archive import digest
from blackwell_env.strategy import Adversary, Agent

POPULATION = "population"

_NAMED = ("press", "lure", "greedy", "minimax", "switching")
_PLANS = 16


class Opponents(NamedTuple):
    """The strategies of which each episode draws one."""

    name: str
    members: list[Agent] | list[Adversary]

    def fingerprint(self) -> str:
        each = [strategy_fingerprint(member) for member in self.members]
        return each[0] if len(each) == 1 else digest(each)


def opponents_of(seat: str, against: object, actions: str, game: Game, rounds: int) -> Opponents:
    """Those that ``against`` names for training ``seat``, or the usual ones if it is None."""
    if against is None:
        against = "paper" if seat == "adversary" else "greedy" if actions == "scores" else POPULATION
    if seat == "player" and isinstance(against, str) and against == POPULATION:
        return Opponents(POPULATION, [*map(make_adversary, _NAMED), *_plans(game, rounds)])
    kind = "agent" if seat == "adversary" else "adversary"
    make: Callable[[Any], Any] = make_agent if seat == "adversary" else make_adversary
    names = (name_of(kind, member) for member in (against if isinstance(against, list | tuple) else [against]))
    return Opponents(", ".join(names), population(against, make))


def _plans(game: Game, rounds: int) -> list[Adversary]:
    """Presses in directions all over the orthant. Every other one changes its direction during the match."""
    rng, units = np.random.default_rng(0), units_of(game.target.ceilings)

    def direction() -> list[float]:
        return (rng.dirichlet(np.full(units.size, 1 / units.size)) / units).tolist()

    changes = ({int(rng.integers(2, rounds + 2)): direction()} if number % 2 else None for number in range(_PLANS))
    return [make_adversary("press", direction=direction(), then=change) for change in changes]
