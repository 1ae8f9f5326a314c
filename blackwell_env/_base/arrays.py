"""Users' numbers in, checked floats and arrays out."""

from __future__ import annotations

import math
import numbers
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from blackwell_env.errors import BlackwellError

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]

# Relative. Wide enough for a move that has been through float32, as gymnasium's actions have.
MOVE_TOLERANCE = 1e-6
SNAP = 2.0**-40
"""The most by which :func:`snapped` changes a figure, relatively."""


def as_array(value: Any, what: str, *, signed: bool = True) -> Array:
    """A finite float copy of ``value``."""
    try:
        raw = np.asarray(value)
        if raw.dtype.kind not in "biufO" or value is None:
            raise TypeError
        array = raw.astype(np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise BlackwellError(f"{what} must be a regular array of real numbers; got {value!r:.60}.") from None
    if not np.isfinite(array).all():
        raise BlackwellError(f"{what} has an entry that is not finite (nan or inf). Replace it with a number.")
    if not signed and array.size and array.min() < 0:
        raise BlackwellError(f"{what} has a negative entry ({array.min():g}). Every entry must be 0 or more.")
    return array


def as_vector(value: Any, what: str, dim: int | None = None, *, signed: bool = True) -> Array:
    """A finite float vector, of length ``dim`` if that is given."""
    if type(value) is np.ndarray and value.shape == (dim,) and value.dtype == np.float64:
        # The usual case, met every round. argmin and argmax stop at a nan, and are the quickest reductions.
        low, high = value[value.argmin()], value[value.argmax()]
        if (low > -math.inf if signed else low >= 0) and high < math.inf:
            return value.copy()
    vector = as_array(value, what, signed=signed)
    if vector.ndim == 0:
        vector = vector.reshape(1)
    if vector.ndim != 1 or vector.size == 0 or (dim is not None and vector.size != dim):
        raise BlackwellError(f"{what} has shape {vector.shape}; give a flat list of {dim or 'one or more'} numbers.")
    return vector


def as_count(value: Any, what: str, least: int = 0) -> int:
    """A whole number that is ``least`` or more."""
    whole = isinstance(value, numbers.Integral) or (isinstance(value, numbers.Real) and float(value).is_integer())
    if not whole or isinstance(value, bool) or value < least:
        raise BlackwellError(f"{what} must be a whole number, {least} or more; got {value!r:.60}.")
    return int(value)


def as_number(value: Any, what: str, *, positive: bool = False) -> float:
    """A finite number that is not negative, and not zero either if ``positive``."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, numbers.Real) or not math.isfinite(value) or value < 0 or (positive and value == 0):
        raise BlackwellError(
            f"{what} must be a finite number, {'above 0' if positive else '0 or more'}; got {value!r:.60}."
        )
    return float(value)


def first(flags: np.ndarray) -> int | None:
    """The position of the first true flag."""
    return int(flags.argmax()) if flags.any() else None


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """``array``, made read-only so that it can be shared."""
    array.setflags(write=False)
    return array


def snapped(values: Array) -> Array:
    """``values`` to about twelve digits, so that two ways to work out one figure nearly always give the same bits."""
    fraction, exponent = np.frexp(values)
    return np.ldexp(np.rint(fraction / SNAP) * SNAP, exponent)


def norm(vector: Array) -> float:
    """The Euclidean norm; several times quicker than ``np.linalg.norm`` on short vectors."""
    return math.sqrt(vector.dot(vector))
