"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, Indices
from blackwell_env.formats import Cities, Reading
from blackwell_env.game import Game
from blackwell_env.games._assemble import GameParts, loss_at_ends
from blackwell_env.games._data import load_cities
from blackwell_env.games._options import choose_oracle
from blackwell_env.games._parties import assign_parties
from blackwell_env.games._past import taxes_on
from blackwell_env.games._profile import Profile
from blackwell_env.games.tour._display import display
from blackwell_env.games.tour._tours import tours
from blackwell_env.games.tour._walks import detour
from blackwell_env.sets import OracleSet
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_STORY = (
    "The player makes a round trip through every city, the adversary puts a toll on a few cities, "
    "and each party pays for the distance travelled into and out of its own tolled cities."
)
_DEFAULT_BUDGET, _DEFAULT_TARGET = 2, (9, 27)


def _alone(reading: Reading, oracle: str, ratio: float | None) -> tuple[OracleSet, Array]:
    """The shortest round trip."""
    cities = reading.problem
    assert isinstance(cities, Cities)
    return choose_oracle(tours(cities), oracle, ratio, detour), cities.distances[np.triu_indices(len(cities.labels), 1)]


@Profile(reads="cities", display=display, alone=_alone)
def tour(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float = _DEFAULT_BUDGET,
    past: DataLike | None = None,
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player picks a closed walk through every city, and the adversary tolls up to `budget` cities.

    Party ``i`` loses ``Σ y_v·Σ_u distance_uv·x_uv`` over its own cities ``v``. Without data there are five islands,
    each with an inner and an outer harbour. With a ``past``, the tolls are like those of its days.
    """
    cities, notes = load_cities(_islands() if data is None else data, format)
    size, default_target = len(cities.labels), None
    tolls, more = taxes_on(cities.labels, budget, past)
    notes += more
    if data is None and parties is None:
        parties, names = [0, 1] * 5, names or ("inner harbours", "outer harbours")
        default_target = _DEFAULT_TARGET if budget == _DEFAULT_BUDGET and past is None else None
    split = assign_parties(
        parties, cities.labels, names=names, split=partial(_strips, cities), attributes=cities.attributes
    )
    pairs, real = np.column_stack(np.triu_indices(size, 1)), tours(cities)
    loss = loss_at_ends(split, pairs, cities.distances[tuple(pairs.T)], player_picks_pairs=True)
    draft = GameParts("tour", _STORY, cities, notes, display(cities), split, loss, (real, tolls), default_target)
    return draft.finish((choose_oracle(real, oracle, ratio, detour), tolls), target, priorities, oracle, ratio)


def _islands() -> Cities:
    angles = np.repeat(np.radians([90, 160, 235, 310, 20]), 2)
    points = np.round(np.tile([10, 12], 5)[:, None] * np.column_stack((np.cos(angles), np.sin(angles))), 1)
    labels = tuple(f"{island} {side}" for island in "ABCDE" for side in ("inner", "outer"))
    return Cities(labels, np.round(np.linalg.norm(points[:, None] - points, axis=2)), points)


def _strips(cities: Cities, count: int) -> Indices:
    """Equal groups from west to east, or in the cities' order if there is no map."""
    size = len(cities.labels)
    eastings = np.arange(size) if cities.coordinates is None else cities.coordinates[:, 0]
    return eastings.argsort(kind="stable").argsort() * count // size
