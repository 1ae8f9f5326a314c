"""The built-in model: power cuts."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env.formats import LinearModel

STORY = (
    "The grid is 9 MW short each evening, so the player switches off some feeders, the adversary sends a rush of "
    "demand to a few, and each district loses its dark homes on those, which the cheapest plan puts all on the hill."
)
# Each feeder's megawatts, and its homes in thousands. The cost of a plan is the homes that it leaves dark.
_FEEDERS = {
    "hill_farms": (3, 3),
    "hill_quarry": (4, 3),
    "hill_village": (2, 2),
    "port_docks": (5, 6),
    "port_market": (3, 4),
    "port_quay": (2, 3),
    "town_school": (2, 3),
    "town_square": (3, 4),
    "town_station": (4, 5),
}
_SHORTFALL = 9
DISTRICTS = {"hill_*": "hill", "port_*": "port", "town_*": "town"}


def power_cuts() -> LinearModel:
    """Switch off feeders that together draw at least the shortfall."""
    (megawatts, homes), count = np.array(list(_FEEDERS.values()), float).T, len(_FEEDERS)
    return LinearModel(
        labels=tuple(_FEEDERS),
        costs=homes,
        lower=np.zeros(count),
        upper=np.ones(count),
        kinds=np.ones(count, np.int64),
        constraints=("the power that is saved",),
        places=np.column_stack((np.zeros(count, np.int64), np.arange(count))),
        coefficients=megawatts,
        row_lower=np.array([float(_SHORTFALL)]),
        row_upper=np.array([math.inf]),
    )
