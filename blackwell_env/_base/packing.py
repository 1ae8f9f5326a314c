"""Vectors as short, hashable bytes, so that equal moves are stored once and large sparse ones cheaply.

Saved runs hold these bytes, so a change here needs a new version of their format.
"""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, frozen

# Below this length packing costs more time than it saves memory.
_SHORT = 64
_SPARSE, _BYTES = b"s", b"b"


def pack(vector: Array) -> bytes:
    """The bytes of ``vector``. A tagged form is always shorter than the plain one, which is how they are told apart."""
    if vector.size > _SHORT:
        where = np.flatnonzero(vector != 0)
        if 12 * where.size >= vector.size and ((ones := vector == 1).sum() == where.size):
            return ones.tobytes() + _BYTES
        if 2 * where.size < vector.size:
            return vector[where].tobytes() + where.astype(np.int32).tobytes() + _SPARSE
    return vector.tobytes()


def unpack(data: bytes, dim: int) -> Array:
    """The read-only vector that :func:`pack` was given."""
    if len(data) == 8 * dim:
        return np.frombuffer(data)
    if data.endswith(_BYTES):
        return frozen(np.frombuffer(data, np.uint8, dim).astype(np.float64))
    count = len(data) // 12
    vector = np.zeros(dim)
    vector[np.frombuffer(data, np.int32, count, 8 * count)] = np.frombuffer(data, np.float64, count)
    return frozen(vector)
