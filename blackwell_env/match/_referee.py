"""Which moves are legal. Strategies often repeat theirs, and looking a short one up is quicker than a second check."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, as_vector, frozen
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import BlackwellError
from blackwell_env.mixture import Mixture
from blackwell_env.strategy import MoveLike

_SHORT, _MOST_REMEMBERED = 256, 64


class Referee:
    """Checks one seat's moves in one match."""

    def __init__(self, moves: ConvexSet, what: str) -> None:
        self._moves, self._what = moves, what
        self._known: dict[bytes | Mixture, Array] = {}

    def legal(self, move: MoveLike) -> Array:
        """The move as a read-only point, or an error that says why it is outside the set."""
        key = _key(move)
        if key is None:
            return self._checked(move)
        if (point := self._known.get(key)) is None:
            if len(self._known) >= _MOST_REMEMBERED:
                self._known.clear()
            point = self._known[key] = self._checked(move)
        return point

    def as_it_is(self, move: MoveLike) -> tuple[Array, bool]:
        """Any move without negative entries as a read-only point, and whether it lies outside the set."""
        try:
            return self.legal(move), False
        except BlackwellError as error:
            if error.__cause__ is not None:  # the user's oracle failed, which says nothing about the move
                raise
        return frozen(as_vector(move, self._what, self._moves.dim, signed=False)), True

    def _checked(self, move: MoveLike) -> Array:
        if isinstance(move, Mixture):
            self._moves._check_mixture(move, self._what)
            return move.point
        return self._moves.validate(move, self._what)

    def __deepcopy__(self, memo: dict[int, object]) -> Referee:
        return Referee(self._moves, self._what)  # a copy of a remembered move would not be read-only


def _key(move: MoveLike) -> bytes | Mixture | None:
    if isinstance(move, Mixture):
        return move if move.point.size <= _SHORT else None
    if type(move) is np.ndarray and move.ndim == 1 and move.size <= _SHORT and move.dtype == np.float64:
        return move.tobytes()
    return None
