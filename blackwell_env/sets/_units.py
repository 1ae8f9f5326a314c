"""A game's losses and target in other units. Which targets are approachable does not depend on them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_vector, frozen, snapped
from blackwell_env.convex import ConvexSet
from blackwell_env.loss import Loss
from blackwell_env.sets._boxes import Box
from blackwell_env.sets._hulls import Polytope

# A ceiling of 0 is no unit. That party's is this share of its largest loss, so that any loss weighs heavily.
_STRICT = 1e-3


class InCeilings(NamedTuple):
    """What :func:`in_ceilings` returns."""

    units: Array
    """For each party, how much of its loss counts as 1."""
    loss: Loss
    target: ConvexSet

    def weights(self, direction: Array) -> Array:
        """The weights on :attr:`loss` that ``direction`` puts on the original loss, with 1 for the largest."""
        weights = direction * self.units
        return snapped(weights / weights.max())


def in_ceilings(loss: Loss, target: ConvexSet, for_zero: float = _STRICT) -> InCeilings:
    """The loss and the target with each party's ceiling as its unit, to twelve digits.

    A change of one party's unit gives the same figures again, as a rule to the last bit, and so the same play. The unit
    of a party with a ceiling of 0 is ``for_zero`` times its largest loss.
    """
    units = party_units(loss, target, for_zero)
    return InCeilings(units, loss._scaled(1 / units, snapped), _scaled(target, 1 / units, snapped))


def party_units(loss: Loss, target: ConvexSet, for_zero: float = _STRICT) -> Array:
    """Each party's ceiling, or where that is 0, a small share of its largest loss."""
    if target.ceilings.all():
        return target.ceilings
    party, _, _, values = loss.entries()
    largest = np.zeros(target.dim)
    np.maximum.at(largest, party, values)
    return frozen(np.where(target.ceilings > 0, target.ceilings, np.where(largest > 0, for_zero * largest, 1.0)))


def scaled_target(target: ConvexSet, factors: ArrayLike) -> ConvexSet:
    """The target that goes with ``loss.scaled(factors)``."""
    return _scaled(target, as_vector(factors, "The factors", target.dim, signed=False), np.asarray)


def _scaled(target: ConvexSet, factors: Array, rounded: Callable[[Array], Array]) -> ConvexSet:
    if isinstance(target, Box):
        return Box(rounded(target.upper * factors))
    if isinstance(target, Polytope):
        return Polytope(rounded(target.points * factors))
    return _Stretched(target, factors, rounded)


class _Stretched(ConvexSet):
    def __init__(self, inner: ConvexSet, factors: Array, rounded: Callable[[Array], Array]) -> None:
        self._inner, self._factors, self._rounded = inner, factors, rounded
        self.dim, self.ceilings = inner.dim, frozen(rounded(inner.ceilings * factors))

    def maximize(self, gains: ArrayLike) -> Array:
        return self._rounded(self._factors * self._inner.maximize(self._factors * np.asarray(gains)))
