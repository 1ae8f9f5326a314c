"""The tiny game: two farms, one guard and a fox."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.analysis import calibrate
from blackwell_env.display import Display, Moves
from blackwell_env.game import About, Game
from blackwell_env.match import Match
from blackwell_env.registry import make_game
from blackwell_env.sets import Simplex
from blackwell_env.strategy import Agent, Position
from blackwell_env.typing import AdversaryLike

FARMS = ("Hill farm", "Lake farm")
EGGS, CEILING = 100, 30
SPLITS = range(0, 101, 5)
"""A split is the percentage of the night that is spent at the second farm."""

_RAIDS = np.eye(2)


@cache
def farms(ceiling: int = CEILING) -> Game:
    """The farm that is raided loses its eggs, but for the share of the night that it is guarded."""
    loss = np.zeros((2, 2, 2))
    loss[0, 1, 0] = loss[1, 0, 1] = EGGS
    display = Display(None, Moves("mix", "watch", "guarded"), Moves("mix", "raid", "raided"), loss="eggs lost")
    about = About(action_labels=FARMS, reply_labels=FARMS, display=display)
    return Game(Simplex(2), Simplex(2), loss, [ceiling, ceiling], parties=FARMS, name="farms", about=about)


@cache
def quiet_farms() -> Game:
    """The paper's counterexample, with the farms as its parties."""
    game, numbers = make_game("counterexample"), Moves("numbers")
    about = About(display=Display(None, numbers, numbers, loss="eggs lost"))
    return Game(game.player, game.adversary, game.loss, game.target, parties=FARMS, name=game.name, about=about)


def watch_of(split: float) -> Array:
    return np.array([100 - split, split]) / 100


def fox_of_habit(watch: Array, position: Position) -> Array:
    """Raids the farms in turn."""
    return _RAIDS[(position.t - 1) % 2]


def watchful_fox(watch: Array, position: Position) -> Array:
    """Raids the farm that is guarded less, or else the one that has lost less."""
    return _RAIDS[(position.total if watch[0] == watch[1] else watch).argmin()]


def spiteful_fox(watch: Array, position: Position) -> Array:
    """Raids the farm that is guarded less, or else the first."""
    return _RAIDS[watch.argmin()]


class Guard(Agent):
    """Splits each night as it is told to at that moment."""

    def __init__(self, split: Callable[[], float]) -> None:
        self._split = split

    def act(self) -> Array:
        return watch_of(self._split())


@cache
def best_with_whole_nights(fox: AdversaryLike, nights: int) -> float:
    """The least that the worse-off farm loses a night, over all plans that never split a night."""
    return min(_worse_average(plan, fox) for plan in product((0, 100), repeat=nights))


@cache
def best_with_one_split(fox: AdversaryLike, nights: int) -> float:
    """The same, over all plans that split every night alike."""
    return min(_worse_average([split] * nights, fox) for split in SPLITS)


@cache
def lowest_ceiling() -> int:
    """The lowest approachable ceiling, to the nearest egg."""
    return round(float(calibrate(farms()).upper.max()))


def _worse_average(splits: Sequence[float], fox: AdversaryLike) -> float:
    match = Match(farms(), None, fox, len(splits))
    for split in splits:
        match.commit(watch_of(split))
        match.step()
    return float(match.history.averages[-1].max())
