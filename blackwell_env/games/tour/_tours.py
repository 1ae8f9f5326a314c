"""The closed walks through all cities, as a set."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, first
from blackwell_env.formats import Cities
from blackwell_env.games.tour._christofides import Christofides
from blackwell_env.games.tour._exact import exact_tours, groups
from blackwell_env.games.tour._subtours import thin_borders
from blackwell_env.sets import OracleSet
from blackwell_env.sets._bounds import WholePoints


def tours(cities: Cities) -> OracleSet:
    """The closed walks through all ``n`` cities, behind Christofides's algorithm.

    A walk uses each pair at most twice and has at most ``2(n − 1)`` legs. Any other contains one that does.
    """
    n = len(cities.labels)
    algorithm, dim, radius = Christofides(cities.distances), n * (n - 1) // 2, 2 * math.sqrt(n - 1)
    relaxation = WholePoints(separate=thin_borders, even=partial(_legs_at_cities, n))
    return OracleSet(
        algorithm,
        dim,
        1.5,
        "min",
        radius,
        exact=exact_tours(n),
        violation=_WalkCheck(cities),
        upper=2,
        relaxation=relaxation,
    )


def _legs_at_cities(n: int) -> Any:
    from scipy.sparse import coo_array

    ends = np.concatenate(np.triu_indices(n, 1))
    return coo_array((np.ones(ends.size), (ends, np.arange(ends.size) % (ends.size // 2))))


@dataclass(frozen=True)
class _WalkCheck:
    """Says why a point is no walk. For one with fractions, it tests what holds of every mixture of walks."""

    cities: Cities

    def __call__(self, point: Array) -> str | None:
        labels, n = self.cities.labels, len(self.cities.labels)
        pairs = np.column_stack(np.triu_indices(n, 1))
        legs, group = np.bincount(pairs.ravel(), np.repeat(point, 2)), groups(n, pairs[point > 0])
        if group.any():
            return f"the walk has no way from {labels[0]} to {labels[np.flatnonzero(group)[0]]}; add legs to join them"
        whole = np.abs(point - point.round()).max() <= MOVE_TOLERANCE
        if (city := first(legs.round() % 2 == 1 if whole else legs < 2 * (1 - MOVE_TOLERANCE))) is not None:
            return f"{legs[city]:g} legs meet at {labels[city]}; a round trip enters each city and leaves it as often"
        if point.sum() > 2 * (n - 1) * (1 + MOVE_TOLERANCE):
            return f"the walk has {point.sum():g} legs, and may have at most {2 * (n - 1)}; drop a loop"
        return None
