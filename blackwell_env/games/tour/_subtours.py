"""The linear relaxation of closed walks: at least two legs leave every group of cities."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from blackwell_env._base.arrays import Array
from blackwell_env._base.compiled import compiled
from blackwell_env.games.tour._walks import square
from blackwell_env.sets import Inequalities

_MOST_ENTRIES = 100_000


def thin_borders(point: Array) -> Inequalities | None:
    """The groups of cities with fewer than two legs across their border: single cities first, then larger groups."""
    from scipy.sparse import csr_array

    legs = square(point)
    size, degrees = len(legs), legs.sum(axis=1)
    groups = np.eye(size, dtype=np.bool_)[np.argsort(degrees, kind="stable")[: (degrees < 2 - 1e-6).sum()]]
    if not len(groups):
        groups = _thin_groups(legs)
    members = groups.sum(axis=1)
    groups = groups[: 1 + ((members * (size - members)).cumsum() < _MOST_ENTRIES).sum()]
    first, second = np.triu_indices(size, 1)
    return Inequalities(csr_array(groups[:, first] != groups[:, second]), 2) if len(groups) else None


@compiled()
def _thin_groups(legs: Array) -> NDArray[np.bool_]:
    """Stoer and Wagner's search for the thinnest cut, which meets a cut in each phase. It uses up ``legs``."""
    size = len(legs)
    merged_into, found, count = np.arange(size), np.zeros((size, size), np.bool_), 0
    for left in range(size, 1, -1):
        attached, waiting = np.zeros(size), merged_into == np.arange(size)
        before = last = -1
        for _ in range(left):
            before, last = last, -1
            for city in range(size):
                if waiting[city] and (last < 0 or attached[city] > attached[last]):
                    last = city
            waiting[last] = False
            for city in range(size):
                attached[city] += legs[last, city] * waiting[city]
        for city in range(size):
            found[count, city] = merged_into[city] == last
            if merged_into[city] == last:
                merged_into[city] = before
            legs[before, city] += legs[last, city]
            legs[city, before] = legs[before, city]
        count += attached[last] < 2 - 1e-6
    return found[:count]
