"""Days like these: the adversary of a table of earlier days."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, as_vector, first
from blackwell_env._base.closure import nearest_in_hull
from blackwell_env.errors import BlackwellError
from blackwell_env.sets._hulls import Polytope


class Past(Polytope):
    """The hull of some days, one a row, with their ``dates`` if they have any.

    Hardly any later day lies inside it, so a match against it plays such days as they are.
    """

    def __init__(self, points: ArrayLike, dates: Sequence[str] = ()) -> None:
        super().__init__(points)
        self.dates = tuple(map(str, dates))
        if len(self.dates) not in (0, len(self.points)):
            raise BlackwellError(f"There are {len(self.points)} days and {len(self.dates)} dates. Give one for each.")
        # Each series is measured by its own peak, since one may count people and another tonnes.
        self._peaks = np.where(self.ceilings > 0, self.ceilings, 1.0)

    def day_of(self, point: Array) -> int | None:
        """The row that equals ``point``, if one does."""
        return first((self.points == point).all(axis=1))

    def severity(self, day: ArrayLike) -> float:
        """The least factor by which a mixture of past days must be multiplied to reach ``day`` in every entry.

        Up to 1, the day can do no party more harm than the past could.
        """
        from scipy.sparse import csc_array

        from blackwell_env._base.highs import load, new_model, run_lp

        needs = as_vector(day, "The day", self.dim, signed=False) / self._peaks
        used = needs > 0
        if not used.any() or not self.ceilings[used].all():
            return math.inf if used.any() else 0.0
        highs, supplies = new_model(presolve="off"), csc_array((self.points[:, used] / self._peaks[used]).T)
        load(highs, np.ones(len(self.points)), (0, math.inf), supplies, (needs[used] / needs.max(), math.inf))
        return float(needs.max() * (highs.getObjectiveValue() if run_lp(highs)[0] else used.sum()))

    def _violation(self, point: Array) -> str | None:
        if self.day_of(point) is not None:
            return None
        if (entry := first(point > self.ceilings * (1 + MOVE_TOLERANCE))) is not None:
            return f"entry {entry} is {point[entry]:g}, and no past day had more than {self.ceilings[entry]:g}"
        gaps = (point - self.points) / self._peaks
        return "it is no mixture of past days" if np.abs(nearest_in_hull(gaps) @ gaps).max() > MOVE_TOLERANCE else None

    def __repr__(self) -> str:
        return f"Past({len(self.points)} days in {self.dim} dimensions)"
