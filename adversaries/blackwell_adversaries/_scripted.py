"""Adversaries that follow a simple rule."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env import Adversary, BlackwellError, Game, Loss, Position, Witness
from blackwell_env.toolkit import Array, as_count, as_number, as_vector, in_ceilings, party_index


class RandomAdversary(Adversary):
    """Replies at random, with the oracle's answer to random scores."""

    def reply(self, action: Array, position: Position) -> Array:
        moves = self.game.adversary
        return moves.from_scores(self.rng.uniform(-1, 1, moves.dim))


class ConstantAdversary(Adversary):
    """The same reply every round: the one given, or the oracle's answer to equal gains."""

    def __init__(self, reply: ArrayLike | None = None) -> None:
        self._given = None if reply is None else as_vector(reply, "The reply")

    def start(self) -> None:
        moves = self.game.adversary
        reply = moves.maximize(np.ones(moves.dim)) if self._given is None else self._given
        self._reply = reply if self.may_leave_set else moves.validate(reply, "The reply")

    def reply(self, action: Array, position: Position) -> Array:
        return self._reply


class FocusAdversary(Adversary):
    """Does the most harm to one party, given by number or name; the first by default."""

    def __init__(self, party: int | str = 0) -> None:
        self.party = party if isinstance(party, str) else as_count(party, "The party")

    def start(self) -> None:
        self._index = party_index(self.game, self.party)
        self._loss = in_ceilings(self.game.loss, self.game.target).loss

    def reply(self, action: Array, position: Position) -> Array:
        return _worst_for(self.game, self._loss, self._index, action)


class SwitchingAdversary(Adversary):
    """Harms the parties in turn, in growing blocks of rounds.

    The first block has ``first`` rounds, and each is ``growth`` times as long as the one before.
    """

    def __init__(self, first: int = 8, growth: float = 2.0) -> None:
        self.first, self.growth = as_count(first, "The first block's length", 1), as_number(growth, "The growth")
        if self.growth <= 1:
            raise BlackwellError(f"The blocks must grow: give a growth above 1, not {growth:g}.")

    def start(self) -> None:
        self._loss = in_ceilings(self.game.loss, self.game.target).loss

    def reply(self, action: Array, position: Position) -> Array:
        # Block b ends at round first·(growth^(b+1) − 1)/(growth − 1).
        block = int(np.log1p((position.t - 0.5) * (self.growth - 1) / self.first) / np.log(self.growth))
        return _worst_for(self.game, self._loss, block % len(self.game.parties), action)


class MinimaxAdversary(Adversary):
    """Always plays one reply, the one that is hardest to answer.

    It is the witness of the hardest direction, against which no agent gets below that direction's scale.
    """

    def reply(self, action: Array, position: Position) -> Array:
        return hardest_direction(self.game).reply


def hardest_direction(game: Game) -> Witness:
    """The direction in which the greatest scale can be forced, and the reply that forces it."""
    from blackwell_env.analysis import hardest  # loads HiGHS, which most adversaries do without

    return hardest(game)


def _worst_for(game: Game, loss: Loss, party: int, action: Array) -> Array:
    """``loss`` is in units of the ceilings, so that the losses' own units do not decide among replies that tie."""
    return game.adversary.maximize(loss.given_action(action)[party].clip(0))
