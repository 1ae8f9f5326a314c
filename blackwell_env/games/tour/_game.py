"""The game, and its built-in instance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from blackwell_env._arrays import Indices
from blackwell_env.formats import Cities
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_cities
from blackwell_env.games._options import aim, choose_oracle, unaimed
from blackwell_env.games._pairs import PairLabels, loss_at_ends
from blackwell_env.games._parties import assign_parties
from blackwell_env.games.tour._tours import tours
from blackwell_env.games.tour._walks import detour
from blackwell_env.sets import Budget

_STORY = (
    "The player makes a round trip through every city, the adversary puts a toll on a few cities, "
    "and each party pays for the distance travelled into and out of its own tolled cities."
)
_DEFAULT_BUDGET, _DEFAULT_TARGET = 2, (9, 27)


def tour(
    data: Any = None,
    *,
    format: str | None = None,
    parties: Any = None,
    names: Sequence[str] | None = None,
    budget: float = _DEFAULT_BUDGET,
    target: Any = None,
    priorities: Any = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """The player picks a closed walk through every city, and the adversary tolls up to `budget` cities.

    Party ``i`` loses ``Σ y_v·Σ_u distance_uv·x_uv`` over its own cities ``v``. Without data there are five islands,
    each with an inner and an outer harbour.
    """
    cities, notes = load_cities(_islands() if data is None else data, format)
    size, default_target = len(cities.labels), None
    tolls = Budget(size, budget)
    if data is None and parties is None:
        parties, names = [0, 1] * 5, names or ("inner harbours", "outer harbours")
        default_target = _DEFAULT_TARGET if budget == _DEFAULT_BUDGET else None
    split = assign_parties(parties, cities.labels, names=names, split=lambda count: _strips(cities, count))
    pairs, real = np.column_stack(np.triu_indices(size, 1)), tours(cities)
    loss = loss_at_ends(split, pairs, cities.distances[tuple(pairs.T)], player_picks_pairs=True)
    options = {**split.as_options(), "budget": tolls.budget, "oracle": oracle, "ratio": ratio}
    about = About(
        _STORY, cities, PairLabels(cities.labels, pairs), cities.labels, split.owners.tolist(), notes, options
    )
    game, proved_on = (
        unaimed("tour", player, tolls, loss, split.names, about)
        for player in (choose_oracle(real, oracle, ratio, detour), real)
    )
    return aim(game, target, priorities, default_target, proved_on)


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
