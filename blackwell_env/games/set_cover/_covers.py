"""A set system's covers as a set."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env.formats import SetSystem
from blackwell_env.games.set_cover._exact import exact_covers
from blackwell_env.games.set_cover._greedy import Greedy
from blackwell_env.sets import OracleSet
from blackwell_env.sets._bounds import WholePoints


def set_covers(system: SetSystem) -> OracleSet:
    """The system's covers, behind the greedy algorithm."""
    algorithm, size = Greedy(system), len(system.labels)
    ratio = math.fsum(1 / k for k in range(1, np.bincount(system.members[:, 1]).max() + 1))
    return OracleSet(
        algorithm,
        size,
        ratio,
        "min",
        math.sqrt(size),
        exact=exact_covers(system),
        violation=algorithm.violation,
        upper=1,
        relaxation=WholePoints(separate=algorithm.bare_elements),
    )
