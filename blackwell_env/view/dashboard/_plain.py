"""Numbers as the browser gets them."""

from __future__ import annotations

import base64
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array

Data = dict[str, Any]
"""What JSON can hold. The module web/types.js gives the shape of each kind."""

_INFINITE, _MARK_UNIT = 1e308, 120


def plain(values: ArrayLike | None, digits: int = 7) -> Any:
    """A number or an array, in few digits. JSON has neither nan, which becomes None, nor infinity."""
    if values is None:
        return None
    return _shortened(np.asarray(values, np.float64).tolist(), f".{digits}g")


def packed(marks: Array) -> str:
    """Amounts from 0 to 2, a byte each."""
    return base64.b64encode((marks.clip(0, 2) * _MARK_UNIT).round().astype(np.uint8).tobytes()).decode()


def packed_floats(values: Array) -> str:
    """Many figures, four bytes each. That is far quicker to send than a list."""
    with np.errstate(over="ignore"):
        return base64.b64encode(values.astype("<f4").tobytes()).decode()


def text(given: object) -> str:
    """A user's text, without the lone surrogates that no message can carry."""
    return str(given).encode(errors="replace").decode()


def _shortened(value: Any, form: str) -> Any:
    if isinstance(value, list):
        return [_shortened(one, form) for one in value]
    if value == 0:
        return 0
    if math.isfinite(value):
        return float(format(value, form))
    return None if math.isnan(value) else math.copysign(_INFINITE, value)
