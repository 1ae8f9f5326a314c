"""An action as weights over real solutions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, as_array, as_vector, frozen
from blackwell_env._base.packing import pack, unpack
from blackwell_env.errors import BlackwellError

__all__ = ["Mixture"]


class Mixture:
    """Weights that sum to 1 over distinct atoms (covers, tours), with ``weights @ atoms == point``. Immutable."""

    __slots__ = ("_parts", "point")

    point: Array

    def __init__(self, weights: ArrayLike, atoms: ArrayLike) -> None:
        shares = as_vector(weights, "The mixture's weights", signed=False)
        rows = as_array(atoms, "The mixture's atoms")
        if rows.ndim != 2 or len(rows) != len(shares):
            raise BlackwellError(
                f"A mixture of {len(shares)} weights needs as many rows of atoms; got shape {rows.shape}."
            )
        if abs(shares.sum() - 1) > MOVE_TOLERANCE:
            raise BlackwellError(f"The mixture's weights sum to {shares.sum():g}. Divide them by their sum.")
        mixed = Mixture.blend(zip(shares.tolist(), map(Mixture.pure, rows), strict=True))
        self._parts: dict[bytes, float] = mixed._parts
        self.point = mixed.point

    @classmethod
    def _from_parts(cls, parts: dict[bytes, float], point: Array) -> Mixture:
        mixture = object.__new__(cls)
        mixture._parts, mixture.point = parts, frozen(point)
        return mixture

    @classmethod
    def pure(cls, atom: ArrayLike) -> Mixture:
        """All the weight on one atom."""
        point = np.array(atom, dtype=np.float64)
        return cls._from_parts({pack(point): 1.0}, point)

    @classmethod
    def blend(cls, terms: Iterable[tuple[float, Mixture]]) -> Mixture:
        """The mixture of some ``(weight, mixture)`` pairs, whose weights sum to 1."""
        parts: dict[bytes, float] = {}
        point: Any = 0.0
        for weight, mixture in terms:
            if weight > 0:
                point = point + weight * mixture.point
                for key, share in mixture._parts.items():
                    parts[key] = parts.get(key, 0.0) + weight * share
        return cls._from_parts(parts, point)

    @property
    def weights(self) -> Array:
        """Each atom's probability."""
        return np.fromiter(self._parts.values(), np.float64)

    @property
    def atoms(self) -> Array:
        """One solution a row."""
        return np.array([unpack(key, self.point.size) for key in self._parts])

    def heaviest(self, count: int) -> list[tuple[float, Array]]:
        """The ``count`` likeliest ``(weight, atom)`` pairs, the likeliest first."""
        ranked = sorted(self._parts.items(), key=lambda part: -part[1])
        return [(weight, unpack(key, self.point.size)) for key, weight in ranked[:count]]

    def sample(self, rng: np.random.Generator | int | None = None) -> Array:
        """Draw one atom."""
        weights = self.weights
        drawn = np.random.default_rng(rng).choice(len(weights), p=weights / weights.sum())
        return unpack(list(self._parts)[drawn], self.point.size).copy()

    def __len__(self) -> int:
        return len(self._parts)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.point, dtype=dtype, copy=copy)

    def __reduce__(self) -> tuple[Any, ...]:
        return Mixture._from_parts, (self._parts, self.point)

    def __repr__(self) -> str:
        return f"<Mixture of {len(self)} atoms in {self.point.size} dimensions>"
