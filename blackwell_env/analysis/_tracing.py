"""Tracing the frontier of two parties, with the others at their ceilings.

The game is in units of its ceilings, and all figures have its shift in them. Those ceilings may be far from the
frontier's proportions, so every gap is a share of the figures at its own point.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from blackwell_env._base.arrays import Array, first
from blackwell_env._base.closure import units_of
from blackwell_env.analysis._directions import Direction
from blackwell_env.analysis._polygon import corners_of, hull, shortfalls, sides
from blackwell_env.analysis._resolution import Resolution, smallest_losses
from blackwell_env.analysis._survey import Survey
from blackwell_env.game import Game
from blackwell_env.sets import Box
from blackwell_env.solver._effort import Effort

# One step seldom moves a gap, and after several the widest is elsewhere.
_STEPS_AT_A_CORNER = 4
# The curve of fixed mixtures is only drawn, so its work is limited: for each mixture, for each point, and in all.
_FIXED_STEPS, _TRIES, _MOST_MIXTURES = 100, 6, 40
# Of the time. The game's own target may never be decided, and would then take it all.
_SHARE_FOR_THE_TARGET = 0.25
# Nothing is a share of 0. A ceiling counts as at least this share of its party's smallest loss.
_LEAST_SIZE = 1e-6
# A proved point is moved inward by this factor, which covers the rounding of the corners.
_SAFELY = 1 + 1e-13


class Tracer:
    """Solved directions cut the frontier from outside, and proved boxes span it from inside.

    The inside is convex, so the gap between the two is widest at a corner of the outside, and the search works there.
    """

    def __init__(self, game: Game, pair: tuple[int, int], effort: Effort, precision: float) -> None:
        self._pair, self._effort, self._precision = list(pair), effort, precision
        self._resolution, self._survey = Resolution(game), Survey(game._aimed_at(Box(game.target.ceilings)), effort)
        self._least = _LEAST_SIZE * smallest_losses(game)[self._pair]
        self._others = game.target.ceilings.copy()
        self._others[self._pair] = 0
        self.inner = self.fixed = np.zeros((0, 2))
        """The corners of what is proved approachable, and of what one mixture meets."""
        self._given_up: set[bytes] = set()
        self._rays = self._fixed_rays()
        self._decide(game.target.ceilings)

    def _decide(self, target: Array) -> None:
        """Begin with the game's own ceilings, which may have no room to spare."""
        survey, met = self._survey, self._resolution.most_scale(target)

        def goal(floor: float) -> float:
            return met if floor <= met else math.inf

        while self._effort.used < _SHARE_FOR_THE_TARGET and survey.refine(goal):
            pass
        if survey.high <= met:
            self._add(target[self._pair][None])
        self._collect(self.outer()[0])

    def boxes(self, points: Array) -> Array:
        """Whole boxes, for points in the plane of the pair."""
        boxes = np.tile(self._others, (len(points), 1))
        boxes[:, self._pair] = points
        return boxes

    def outer(self) -> tuple[Array, list[Direction]]:
        """The corners of what is not ruled out, and the directions that rule out the rest."""
        directions = [direction for direction in self._survey.directions if direction.lower > 0]
        rows = np.array([direction.w for direction in directions]).reshape(-1, self._others.size)
        values = np.array([direction.lower for direction in directions])
        involved = rows[:, self._pair].any(axis=1)
        if (at := first(~involved & (values > rows @ self._others * (1 + 1e-6)))) is not None:
            return np.zeros((0, 2)), [directions[at]]
        corners, used = corners_of(rows[involved][:, self._pair], (values - rows @ self._others)[involved])
        return corners, [directions[index] for index in np.flatnonzero(involved)[used]]

    def gaps(self, corners: Array) -> Array:
        """By what share of its size each corner must be raised to be proved approachable."""
        if not len(self.inner):
            return np.full(len(corners), math.inf)
        return shortfalls(*sides(self.inner), corners, self._sizes(corners))

    def narrow(self) -> bool:
        """Work on the widest gap, or say that none can be narrowed."""
        corners = self.outer()[0]
        self._collect(corners)
        gaps = np.where([corner.tobytes() in self._given_up for corner in corners], 0, self.gaps(corners))
        if gaps.max(initial=0) <= self._precision:
            return False
        at = gaps.argmax()
        middle = corners[at] + min(gaps[at] / 2, 1) * self._sizes(corners)[at]
        if len(self.inner):  # from a ceiling near 0, doubling would take many steps to get anywhere
            middle = np.maximum(middle, (corners[at] + self.inner.min(axis=0)) / 2)
        box = self.boxes(middle[None])[0]
        slack = self._precision / 2 * self._resolution.fineness(box)
        self._survey.aim(box)
        for step in range(_STEPS_AT_A_CORNER):
            if self._effort.used >= 1 or not self._survey.refine(lambda floor: 1 if floor < 1 else floor * (1 + slack)):
                if not step:
                    self._given_up.add(corners[at].tobytes())
                break
        return True

    def _collect(self, corners: Array) -> None:
        """Add the boxes that the survey and its cells prove, and those that the closed form does near ``corners``."""
        survey = self._survey
        self._add(np.array([box[self._pair] for box in survey.boxes if self._fits_the_others(box)]))
        rows, values = (np.concatenate([getattr(cell, part) for cell in survey.cells]) for part in ("rows", "values"))
        involved, rest = rows[:, self._pair].any(axis=1), values - rows @ self._others
        if np.isfinite(values).all() and (rest[~involved] <= 1e-9 * values[~involved]).all():
            rows, rest = rows[involved][:, self._pair], rest[involved]
            points = corners_of(rows, rest)[0]
            # Nearly parallel sides meet at a point that rounding moves, so each is pushed back inside.
            sizes = self._sizes(points)
            self._add(points + shortfalls(rows, rest, points, sizes)[:, None] * sizes)
        if survey.closed_form and len(corners):
            raised = [self._by_closed_form(point) for point in corners[self.gaps(corners) > self._precision / 4]]
            self._add(np.array([point for point in raised if point is not None]).reshape(-1, 2))

    def _by_closed_form(self, point: Array) -> Array | None:
        """The least multiple of ``point`` that the closed form proves."""
        closed_form = self._survey.closed_form
        assert closed_form is not None

        def scale(factor: float) -> float:
            return closed_form.scale(self.boxes(factor * point[None])[0])[0]

        if self._others.size == 2:
            return factor * point if (factor := scale(1)) < math.inf else None
        low, high = 1.0, 2.0**10
        if scale(high) > 1:
            return None
        while high > low * (1 + self._precision / 8):
            middle = math.sqrt(low * high)
            low, high = (low, middle) if scale(middle) <= 1 else (middle, high)
        return high * point

    def widen_fixed(self) -> bool:
        """Find the best single mixture toward one more point, or say that the curve is fine enough."""
        ray = next(self._rays, None)
        if ray is not None:
            self._best_fixed_toward(ray)
        return ray is not None

    def _fixed_rays(self) -> Iterator[Array]:
        """The target, both ends, and then the middle of each side that may still be bent, the longest first."""
        yield np.ones(2)
        for reach in (1, 3):
            for party in (0, 1):
                outer = self.outer()[0]
                if not len(outer):
                    return
                end = reach * np.vstack((outer, self.inner)).max(axis=0)
                end[party] = outer[:, party].min()
                yield end + self._precision * self._sizes(end[None])[0]
        tried: set[bytes] = set()
        while len(self.fixed) > 1:
            middles = (self.fixed[:-1] + self.fixed[1:]) / 2
            lengths = np.abs(np.diff(self.fixed, axis=0) / self._sizes(middles)).min(axis=1)
            lengths[[middle.tobytes() in tried for middle in middles]] = 0
            if lengths.max() <= 10 * self._precision or len(tried) >= _MOST_MIXTURES:
                return
            tried.add(middles[lengths.argmax()].tobytes())
            yield middles[lengths.argmax()]

    def _best_fixed_toward(self, point: Array) -> None:
        """With more parties, the point is moved until the others' ceilings are just met."""
        low, high, factor = 0.0, math.inf, 1.0
        for _ in range(_TRIES if self._others.size > 2 else 1):
            box = units_of(self.boxes(factor * point[None])[0], 1e6)
            losses, met = self._fixed_for(box)
            scale = float((losses / box).max())
            low, high = (low, factor) if met else (factor, high)
            if low > 0 and high < math.inf:
                factor = math.sqrt(low * high)
            else:
                factor *= max(scale, 0.1) ** 2 if met else max(scale**2, 2)
            if self._effort.used >= 1 or (abs(scale - 1) < self._precision and met):
                break

    def _fixed_for(self, box: Array) -> tuple[Array, bool]:
        """Each party's worst loss under the best mixture for ``box``, and whether the others' ceilings are met."""
        search = self._survey.directions.search
        search.pool.prune()
        losses = box * search.solve(np.diag(1 / box)[:, None], 0.0, _FIXED_STEPS).proved.worst
        if met := self._fits_the_others(losses):
            self.fixed = hull(np.vstack((self.fixed, losses[self._pair] * _SAFELY)))
            self._add(losses[self._pair][None])
        return losses, met

    def _fits_the_others(self, box: Array) -> bool:
        return bool(np.delete(box <= self._others * (1 + 1e-9), self._pair).all())

    def _add(self, points: Array) -> None:
        if len(points):
            self.inner = hull(np.vstack((self.inner, points * _SAFELY)))

    def _sizes(self, points: Array) -> Array:
        """What each point's gap is a share of."""
        return np.maximum(self._resolution.sizes(self.boxes(points))[:, self._pair], self._least)
