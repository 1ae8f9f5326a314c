"""The rules: two sets of moves, a loss and a target."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_vector, frozen
from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.errors import BlackwellError
from blackwell_env.game._description import Display
from blackwell_env.loss import Loss, as_loss
from blackwell_env.sets._mirrored import mirrored
from blackwell_env.sets._targets import as_target

__all__ = ["About", "Game", "Objective"]


class _Maximizer(Protocol):
    def maximize(self, direction: Array, /) -> ArrayLike: ...


LossLike: TypeAlias = Loss | ArrayLike | Sequence[object]
"""A :class:`Loss`, a tensor of shape ``(d, n, m)``, or a list of ``d`` matrices, sparse ones included."""

TargetLike: TypeAlias = ConvexSet | _Maximizer | Callable[[Array], ArrayLike] | ArrayLike
"""A set, anything with a ``maximize(direction)`` method, such a function, or a box's upper corner."""


@dataclass(frozen=True, eq=False)
class Objective:
    """What a solution costs whoever runs it, apart from the parties' losses: ``costs @ solution + constant``."""

    costs: Array
    best: Array
    """The solution that would be used if fairness did not count."""
    constant: float = 0.0
    maximised: bool = False
    """Whether the figure is a gain, and not a cost."""


@dataclass(frozen=True, eq=False)
class About:
    """What a game is about, for screens and saved runs. It has no effect on play."""

    story: str = ""
    """The game in a sentence or two."""
    problem: object = None
    """The plain data that the game was built from (see :mod:`blackwell_env.formats`)."""
    action_labels: Sequence[str] | None = None
    """A name for each coordinate of an action."""
    reply_labels: Sequence[str] | None = None
    """A name for each coordinate of a reply."""
    owners: Sequence[int] | None = None
    """The party of each of the problem's vertices, cities, sets or items."""
    notes: tuple[str, ...] = ()
    """What the user should know: what a reader dropped, how tight an automatic target is."""
    options: Mapping[str, object] | None = field(default=None, repr=False)
    """Plain values with which ``make_game(game.name, data=problem, **options)`` builds the same game again."""
    display: Display | None = field(default=None, repr=False)
    """How the game is shown and played by hand (see :mod:`blackwell_env.display`)."""
    objective: Objective | None = field(default=None, repr=False)
    """What a backtest counts as the cost. Without one, that is the sum of the parties' losses."""


class Game:
    """A Blackwell instance ``(X, Y, ℓ, S)``. Treat it as immutable; copies of a match share it.

    Args:
        player: X, an exact set or an ``OracleSet`` with ``sense="min"``.
        adversary: Y, an exact set or an ``OracleSet`` with ``sense="max"``.
        loss: a non-negative tensor of shape ``(d, n, m)``, or a list of ``d`` sparse matrices.
        target: S. A set, anything with a ``maximize(direction)`` method, such a function, or a box's upper corner.
        parties: a name for each of the ``d`` losses.
        name: what screens and saved runs call the game.
        shift: what was added to signed losses to get ``loss`` and ``target``. It is taken off all that is reported.
        about: an :class:`About`, with the story, the labels and the picture.
    """

    _proof: object | None = None
    """What analysis proved when the game was built. It is about the rules alone, so it outlives a change of target."""

    def __init__(
        self,
        player: ConvexSet,
        adversary: ConvexSet,
        loss: LossLike,
        target: TargetLike,
        *,
        parties: Sequence[str] | None = None,
        name: str = "custom",
        shift: ArrayLike | None = None,
        about: About | None = None,
    ) -> None:
        self.loss = as_loss(loss)
        d, n, m = self.loss.shape
        self.player = _seat_set(player, "player", n, self.loss.shape)
        self.adversary = _seat_set(adversary, "adversary", m, self.loss.shape)
        self.target = as_target(target, np.zeros(d))
        self.guaranteed_scale = self.player.ratio / self.adversary.ratio
        self.parties = tuple(f"party {i}" for i in range(d)) if parties is None else tuple(map(str, parties))
        if len(self.parties) != d:
            raise BlackwellError(f"The loss has {d} parties and {len(self.parties)} are named. Give one name for each.")
        self.shift = frozen(np.zeros(d) if shift is None else as_vector(shift, "The shift", d))
        self.name = str(name)
        self.about = about or About()
        if self.about.display is not None:
            self.about.display.require_fit(n, m)

    @property
    def scenario(self) -> str:
        """Which sets are reached only through an oracle: "player", "adversary", "both", or neither, "exact"."""
        hard = [seat for seat in ("player", "adversary") if not isinstance(getattr(self, seat), ExactSet)]
        return "both" if len(hard) == 2 else hard[0] if hard else "exact"

    @property
    def two_sided(self) -> bool:
        """Whether the average must enter a set. The second half of the parties then lose the opposite of the first."""
        return self.about.display is not None and self.about.display.two_sided

    def ceilings(self, scale: float = 1.0) -> Array:
        """The most that ``(scale·S)↓`` allows each party."""
        return scale * self.target.ceilings - self.shift

    def distance(self, average: ArrayLike) -> float:
        """The distance from an average loss to ``(αS)↓``."""
        return self.target.distance(self._inside(average), self.guaranteed_scale)

    def scale(self, average: ArrayLike) -> float:
        """The least β with an average loss in ``(βS)↓``."""
        return self.target.scale(self._inside(average))

    def nearest(self, average: ArrayLike) -> Array:
        """The point of ``(αS)↓`` nearest to an average loss."""
        point = self._inside(average)
        return point - self.target.excess(point, self.guaranteed_scale) - self.shift

    def with_target(self, target: TargetLike) -> Game:
        """The same game with another target, in any of the constructor's forms and in the units that are reported."""
        return self._aimed_at(as_target(target, self.shift))

    def _aimed_at(self, target: ConvexSet) -> Game:
        """The same, for a set that has the shift in it."""
        game = copy.copy(self)
        game.target, game.about = target, replace(self.about, options=None, notes=())
        return game

    def _inside(self, average: ArrayLike) -> Array:
        if self.two_sided and 2 * np.size(average) == len(self.parties):
            average = mirrored(as_vector(average, "The average loss"))
        return as_vector(average, "The average loss", len(self.parties)) + self.shift

    def __repr__(self) -> str:
        return f"<Game {self.name}: {self.player!r} against {self.adversary!r}, α = {self.guaranteed_scale:.4g}>"


def _seat_set(moves: object, seat: str, dim: int, shape: tuple[int, int, int]) -> ConvexSet:
    if not isinstance(moves, ConvexSet):
        raise BlackwellError(
            f"The {seat}'s moves must be a set, such as Simplex(n) or OracleSet(algorithm, ...); got {moves!r:.60}."
        )
    if moves.dim != dim:
        raise BlackwellError(
            f"The {seat}'s set has dimension {moves.dim}, and the loss of shape {shape} expects {dim}. "
            "The loss's shape is (parties, player's dim, adversary's dim)."
        )
    moves._check_seat(seat)
    return moves
