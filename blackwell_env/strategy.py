"""The two kinds of strategy, and what each may see."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_count
from blackwell_env._base.functions import UserFunction
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import BlackwellError, Witness
from blackwell_env.game import Game
from blackwell_env.loss import Loss
from blackwell_env.mixture import Mixture

__all__ = ["Adversary", "Agent", "Position", "Reasoning", "Seat"]

MoveLike: TypeAlias = Mixture | ArrayLike
"""A point of a seat's set, or a mixture of its solutions."""


@dataclass(frozen=True, eq=False)
class Seat:
    """All that an agent knows. An ``OracleSet`` appears here as its counted oracle and nothing more."""

    player: ConvexSet
    adversary: ConvexSet
    loss: Loss
    target: ConvexSet
    guaranteed_scale: float
    parties: tuple[str, ...]
    rounds: int | None
    rng: np.random.Generator

    @classmethod
    def at(cls, game: Game, rounds: int | None = None, seed: int | None = 0) -> Seat:
        """The player's seat at ``game``, with no calls counted yet."""
        sets = game.player._for_agent(), game.adversary._for_agent()
        return cls(
            *sets, game.loss, game.target, game.guaranteed_scale, game.parties, rounds, generator(seed, stream=0)
        )


class Reasoning(NamedTuple):
    """Why an agent chose its action: it has certified ``max_y ⟨w, ℓ(x, y)⟩ ≤ level + slack``.

    ``x`` is the infeasible point where there is one, and otherwise the action.
    """

    w: Array | None = None
    """The direction in which the losses were weighed."""
    level: float | None = None
    """The support function, in direction ``w``, of the scaled target that the agent aims at."""
    slack: float | None = None
    """How far the certified value is above the level; negative when there is room to spare."""
    infeasible: Array | None = None
    """The paper's ``x_t``, which lies at or above the action in every coordinate."""
    proved_scale: float | None = None
    """The β̄ ≤ α for which the bound holds for ``(β̄S)↓`` too, this round included."""
    steps: int = 0
    """Iterations of the inner loop; 0 when an earlier action still passed."""

    @property
    def free(self) -> bool:
        """Whether the action needed no certificate, because every party had room for its worst reply to it."""
        return isinstance(self, _FreeReasoning)

    def as_free(self) -> Reasoning:
        """The same reasons, for a free round."""
        return _FreeReasoning(*self)


class _FreeReasoning(Reasoning):
    """A kind of its own and not a seventh field, since programs unpack the six."""

    __slots__ = ()


class Position(NamedTuple):
    """Where a match stands before a round."""

    t: int
    """The number of the coming round, from 1."""
    total: Array
    """The losses so far, summed, with the game's shift still in them."""

    @property
    def average(self) -> Array:
        """The mean of those losses; zeros before the first round."""
        return self.total / max(self.t - 1, 1)


class Agent(ABC):
    """A strategy in the player's seat. Subclasses write ``act``, and ``start`` and ``observe`` if they keep state."""

    revision: int = 1
    """Raise it when a class comes to play differently. A tournament that is resumed then says that it is mixed."""
    seat: Seat
    reasoning: Reasoning = Reasoning()
    """About the latest action."""
    bound: float | None = None
    """What the agent can prove about the distance after the latest round. Drawn play adds its own term."""
    scale_bound: float | None = None
    """The same about the scale: no party's average is above this multiple of its ceiling."""
    bounds_drawn_losses: bool = False
    """Whether both bounds are about the losses of the solutions that were drawn, and so need no term for chance."""
    certificate_beaten: bool = False
    """Whether the latest reply got more than the agent had proved possible. The round then counts as unforeseen."""
    witness: Witness | None = None
    """The proof that the target is not approachable, for an agent that has found one and plays on."""
    drawn: Array | None = None
    """In drawn play, the solution that was drawn from the latest action. It is set before ``observe``."""

    def reset(self, game: Game, rounds: int | None = None, seed: int | None = 0) -> None:
        """Take the player's seat for a new match."""
        self.seat = Seat.at(game, rounds, seed)
        self.reasoning, self.bound = Reasoning(), None
        for name, kind in (("witness", Witness), ("drawn", np.ndarray), ("scale_bound", float)):
            if isinstance(vars(self).get(name), kind):  # a subclass may have its own use for these names
                setattr(self, name, None)
        self.start()

    def start(self) -> None:  # noqa: B027
        """Forget any earlier match. ``self.seat`` is set."""

    @abstractmethod
    def act(self) -> MoveLike:
        """The action for the coming round. If an oracle raises, the agent must be able to try again."""

    def observe(self, reply: Array) -> None:  # noqa: B027
        """Learn the reply to the latest action."""


class Adversary(ABC):
    """A strategy in the other seat. It may use all of ``self.game``, since the guarantee is against any reply."""

    game: Game
    rounds: int | None
    rng: np.random.Generator
    most_rounds: int | None = None
    """The number of replies that it has, if they run out. A match then ends there."""
    may_leave_set: bool = False
    """Whether the match plays replies outside the set, as it does with ``strict=False``. It is set before ``reset``."""

    def reset(self, game: Game, rounds: int | None = None, seed: int | None = 0) -> None:
        """Take the adversary's seat for a new match."""
        self.game, self.rounds, self.rng = game, rounds, generator(seed, stream=1)
        self.start()

    def start(self) -> None:  # noqa: B027
        """Forget any earlier match. ``self.game``, ``self.rounds`` and ``self.rng`` are set."""

    @abstractmethod
    def reply(self, action: Array, position: Position) -> MoveLike:
        """The reply to the player's action."""


class FunctionAdversary(Adversary):
    """A plain ``function(action)`` or ``function(action, position)`` in the adversary's seat."""

    def __init__(self, function: Callable[..., MoveLike]) -> None:
        self._function = UserFunction(function, "The adversary")
        self._arguments = _arguments_wanted(function)

    def reply(self, action: Array, position: Position) -> MoveLike:
        return self._function(*(action, position)[: self._arguments])


def _arguments_wanted(function: Callable[..., MoveLike]) -> int:
    try:
        signature = inspect.signature(function)
    except ValueError:  # some built-in functions have none
        return 1
    for count in (1, 2, 0):
        try:
            signature.bind(*range(count))
        except TypeError:
            continue
        return count
    raise BlackwellError(f"An adversary function takes (action) or (action, position); this one takes {signature}.")


def generator(seed: int | None, stream: int) -> np.random.Generator:
    """Each seat, and drawn play, has a stream of its own, so that changing one leaves the others' numbers alone."""
    return np.random.default_rng(None if seed is None else [stream, as_count(seed, "The seed")])
