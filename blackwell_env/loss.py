"""The bilinear loss ``ℓ_i(x, y) = xᵀ L_i y``, dense or sparse."""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, Indices, as_array, as_vector, frozen
from blackwell_env.errors import BlackwellError

__all__ = ["Loss"]

# Up to this many cells, a dense product is quicker than a sparse one.
_SMALL = 20_000

Entries: TypeAlias = tuple[Indices, Indices, Indices, Array]
Matrix: TypeAlias = Any
"""An array, or something that multiplies vectors from both sides as one does."""


class Loss(ABC):
    """``d`` non-negative matrices of shape ``(n, m)``. :class:`Game` makes one from a tensor or sparse matrices."""

    shape: tuple[int, int, int]

    @abstractmethod
    def __call__(self, action: Array, reply: Array) -> Array:
        """The loss vector."""

    @abstractmethod
    def given_action(self, action: Array) -> Array:
        """The ``(d, m)`` matrix that takes a reply to its loss."""

    @abstractmethod
    def given_reply(self, reply: Array) -> Array:
        """The ``(d, n)`` matrix that takes an action to its loss."""

    @abstractmethod
    def weighted(self, w: Array) -> Matrix:
        """The scalar game ``A_w = Σ w_i L_i``, for ``A @ y`` and ``x @ A``."""

    @property
    @abstractmethod
    def norm(self) -> float:
        """An upper bound on the paper's ``‖ℓ‖``: the spectral norm of the matrices set side by side."""

    @abstractmethod
    def entries(self) -> Entries:
        """The party, row, column and value of each entry that is not zero."""

    def scaled(self, factors: ArrayLike) -> Loss:
        """The same loss in other units: each party's, times its factor."""
        return self._scaled(as_vector(factors, "The factors", self.shape[0], signed=False), np.asarray)

    def _scaled(self, factors: Array, rounded: Callable[[Array], Array]) -> Loss:
        party, row, column, value = self.entries()
        return Loss.from_entries(self.shape, party, row, column, rounded(value * factors[party]))

    @property
    def _work(self) -> float:
        """About the time of one product, in microseconds."""
        return 10 + math.prod(self.shape) / 2000

    def _at_coordinates(self, actions: Array, coordinates: Indices) -> Array:
        """By action, coordinate of a reply and party, the loss from 1 on that coordinate."""
        return np.array([self.given_action(action).T[coordinates] for action in actions])

    @staticmethod
    def from_entries(
        shape: tuple[int, int, int], parties: ArrayLike, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0
    ) -> Loss:
        """The loss with ``L[party][row, column] = value``; repeated entries add up."""
        weights = _checked(values)
        *indices, weights = (np.array(a) for a in np.broadcast_arrays(parties, rows, columns, weights))
        party, row, column = (index.astype(np.int64) for index in indices)
        for index, size in zip((party, row, column), shape, strict=True):
            if size < 1 or (index.size and not 0 <= index.min() <= index.max() < size):
                raise BlackwellError(f"The loss's entries do not fit its shape {shape}. Count from 0.")
        if math.prod(shape) > _SMALL:
            return _SparseLoss(shape, (party, row, column, weights))
        tensor = np.zeros(shape)
        np.add.at(tensor, (party, row, column), weights)
        return _DenseLoss(tensor)


def as_loss(loss: Any) -> Loss:
    """A :class:`Loss` from a ``(d, n, m)`` tensor or a list of ``d`` matrices, sparse ones included."""
    if isinstance(loss, Loss):
        return loss
    if isinstance(loss, list | tuple) and any(hasattr(matrix, "tocoo") for matrix in loss):
        return _from_sparse(loss)
    if hasattr(loss, "tocoo"):
        raise BlackwellError("The loss is a single sparse matrix. Give a list with one matrix for each party.")
    tensor = _checked(loss)
    if tensor.ndim != 3 or tensor.size == 0:
        raise BlackwellError(f"The loss has shape {tensor.shape}; give (parties, player's dim, adversary's dim).")
    return _DenseLoss(tensor)


def _from_sparse(matrices: Any) -> Loss:
    from scipy.sparse import coo_array

    parts = [coo_array(matrix if hasattr(matrix, "tocoo") else _checked(matrix)) for matrix in matrices]
    shapes = sorted({part.shape for part in parts})
    if len(shapes) > 1 or len(shapes[0]) != 2:
        raise BlackwellError(f"The loss's matrices have shapes {shapes}; give all the same two-dimensional shape.")
    return Loss.from_entries(
        (len(parts), shapes[0][0], shapes[0][1]),
        np.repeat(np.arange(len(parts)), [part.data.size for part in parts]),
        *(np.concatenate([getattr(part, name) for part in parts]) for name in ("row", "col", "data")),
    )


def _checked(values: Any) -> Array:
    array = as_array(values, "The loss")
    if array.size and array.min() < 0:
        raise BlackwellError(
            f"The loss has a negative entry ({array.min():g}), and the guarantee needs losses of 0 or more. "
            "For a finite game with signed losses use make_game('matrix', data=...), which shifts them."
        )
    return array


class _DenseLoss(Loss):
    def __init__(self, tensor: Array) -> None:
        d, n, m = self.shape = tensor.shape
        self._tensor = frozen(tensor)
        # Three layouts, so that every product is a single BLAS call.
        self._by_party = tensor.reshape(d, n * m)
        self._by_reply = tensor.reshape(d * n, m)
        self._by_action = np.ascontiguousarray(tensor.transpose(0, 2, 1)).reshape(d * m, n)

    def __call__(self, action: Array, reply: Array) -> Array:
        return self._by_reply.dot(reply).reshape(self.shape[0], -1).dot(action)

    def given_action(self, action: Array) -> Array:
        return self._by_action.dot(action).reshape(self.shape[0], -1)

    def given_reply(self, reply: Array) -> Array:
        return self._by_reply.dot(reply).reshape(self.shape[0], -1)

    def weighted(self, w: Array) -> Matrix:
        return w.dot(self._by_party).reshape(self.shape[1:])

    @cached_property
    def norm(self) -> float:
        return float(min(np.linalg.norm(self._by_reply, 2), np.linalg.norm(self._by_action, 2)))

    def entries(self) -> Entries:
        party, row, column = np.nonzero(self._tensor)
        return party, row, column, self._tensor[party, row, column]

    def _at_coordinates(self, actions: Array, coordinates: Indices) -> Array:
        return (actions @ self._tensor[:, :, coordinates]).transpose(1, 2, 0)

    def _scaled(self, factors: Array, rounded: Callable[[Array], Array]) -> Loss:
        return _DenseLoss(rounded(self._tensor * factors[:, None, None]))

    def __reduce__(self) -> tuple[Any, ...]:
        return _DenseLoss, (self._tensor,)

    def __deepcopy__(self, memo: dict[int, Any]) -> Loss:
        return self  # it cannot change


class _SparseLoss(Loss):
    def __init__(self, shape: tuple[int, int, int], entries: Entries) -> None:
        self.shape = shape
        self._party, self._row, self._column, self._value = map(frozen, entries)
        self._party_and_row = self._party * shape[1] + self._row
        self._party_and_column = self._party * shape[2] + self._column

    def __call__(self, action: Array, reply: Array) -> Array:
        return _sums(self._party, self._value * action[self._row] * reply[self._column], self.shape[0])

    def given_action(self, action: Array) -> Array:
        d, _, m = self.shape
        return _sums(self._party_and_column, self._value * action[self._row], d * m).reshape(d, m)

    def given_reply(self, reply: Array) -> Array:
        d, n, _ = self.shape
        return _sums(self._party_and_row, self._value * reply[self._column], d * n).reshape(d, n)

    def weighted(self, w: Array) -> Matrix:
        return _SparseMatrix(self.shape[1:], self._row, self._column, self._value * w[self._party])

    @cached_property
    def norm(self) -> float:
        # Schur's test: the norm is at most the geometric mean of the largest row sum and the largest column sum.
        pairs = (self._row, self._party_and_column), (self._column, self._party_and_row)
        return min(math.sqrt(math.prod(_sums(index, self._value, 1).max() for index in pair)) for pair in pairs)

    def entries(self) -> Entries:
        return self._party, self._row, self._column, self._value

    def _scaled(self, factors: Array, rounded: Callable[[Array], Array]) -> Loss:
        loss = copy.copy(self)  # shares the indices
        loss._value = frozen(rounded(self._value * factors[self._party]))
        vars(loss).pop("norm", None)
        return loss

    def __deepcopy__(self, memo: dict[int, Any]) -> Loss:
        return self  # it cannot change

    @property
    def _work(self) -> float:
        return 15 + self._value.size / 150 + self.shape[0] * max(self.shape[1:]) / 1000

    def _at_coordinates(self, actions: Array, coordinates: Indices) -> Array:
        d, _, m = self.shape
        place = np.full(m, -1)
        place[coordinates] = np.arange(coordinates.size)
        at = np.flatnonzero(place[self._column] >= 0)
        cell, terms = place[self._column[at]] * d + self._party[at], actions[:, self._row[at]] * self._value[at]
        return np.array([_sums(cell, row, coordinates.size * d) for row in terms]).reshape(len(actions), -1, d)


class _SparseMatrix:
    __array_ufunc__ = None  # so that `x @ A` reaches __rmatmul__

    def __init__(self, shape: tuple[int, int], row: Indices, column: Indices, value: Array) -> None:
        self.shape, self._row, self._column, self._value = shape, row, column, value

    def __matmul__(self, reply: Array) -> Array:
        return _sums(self._row, self._value * reply[self._column], self.shape[0])

    def __rmatmul__(self, action: Array) -> Array:
        return _sums(self._column, self._value * action[self._row], self.shape[1])


def _sums(index: Indices, values: Array, size: int) -> Array:
    # bincount answers in integers when there are no entries.
    return np.bincount(index, values, size).astype(np.float64, copy=False)
