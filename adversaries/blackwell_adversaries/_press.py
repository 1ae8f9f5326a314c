"""Adversaries that weigh the parties' losses in a direction, and answer each action with the worst reply there."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from blackwell_adversaries._scripted import hardest_direction
from blackwell_env import Adversary, BlackwellError, Game, Position
from blackwell_env.toolkit import Array, as_count, as_vector, frozen, measure, party_index, unspoiled


class PressAdversary(Adversary):
    """Presses in every round on the mix of parties that is hardest to protect.

    Each reply is the one with the greatest weighted loss ``⟨direction, ℓ⟩``. In the hardest direction that forces the
    proven lower bound on the scale in every round, and collects each of the agent's mistakes as well.

    Args:
        direction: a weight for each party's loss; by default the hardest direction.
        then: later directions, each under the round in which it takes over, as in ``{901: [1, 0]}``.
    """

    def __init__(self, direction: ArrayLike | None = None, then: Mapping[int, ArrayLike] | None = None) -> None:
        if then is not None and not isinstance(then, Mapping):
            raise BlackwellError(f"then maps rounds to directions, as in {{901: [1, 0]}}; got {then!r:.60}.")
        self._first = None if direction is None else _as_direction(direction)
        self._later = {as_count(t, "The round of a change", 2): _as_direction(w) for t, w in (then or {}).items()}

    def start(self) -> None:
        first = hardest_direction(self.game).direction if self._first is None else self._first
        self._changes = sorted(self._later)
        self._directions = [_fitted(w, self.game) for w in (first, *(self._later[t] for t in self._changes))]
        self._worst_reply = _WorstReply(self.game)

    def reply(self, action: Array, position: Position) -> Array:
        return self._worst_reply(action, self._directions[bisect_right(self._changes, position.t)])


class LureAdversary(Adversary):
    """Keeps the agent busy for most of the match, then strikes one party at the very end.

    An agent that learns needs about ``√T`` rounds to turn, and the match ends before it can make up for them. In a
    match without an end it strikes before each power of 2.

    Args:
        party: the one to strike, by number or name; by default the one that the agent leaves most exposed.
        strike: how many rounds the strike lasts; by default ``√T``.
        bait: the direction to press in until then; by default the hardest, in which the agent saves up no room.
    """

    def __init__(
        self, party: int | str | None = None, strike: int | None = None, bait: ArrayLike | None = None
    ) -> None:
        self.party = party if party is None or isinstance(party, str) else as_count(party, "The party")
        self.strike = None if strike is None else as_count(strike, "The strike's length", 1)
        self._given_bait = None if bait is None else _as_direction(bait)

    def start(self) -> None:
        game = self.game
        self._bait = hardest_direction(game).direction if self._given_bait is None else _fitted(self._given_bait, game)
        axes = np.eye(len(game.parties))
        self._victims = list(axes) if self.party is None else [axes[party_index(game, self.party)]]
        self._victim: Array | None = None
        self._worst_reply = _WorstReply(game)

    def reply(self, action: Array, position: Position) -> Array:
        end = self.rounds or 1 << (position.t - 1).bit_length()
        left = end - position.t + 1
        if left > (self.strike or math.ceil(math.sqrt(end))):
            self._victim = None
            return self._worst_reply(action, self._bait)
        if self._victim is None:
            self._victim = max(self._victims, key=lambda w: self._harm_of_strike(action, w, position, left))
        return self._worst_reply(action, self._victim)

    def _harm_of_strike(self, action: Array, w: Array, position: Position, rounds: int) -> tuple[float, float]:
        """The final distance and scale, if the agent never changed its action."""
        game = self.game
        total = position.total + rounds * game.loss(action, self._worst_reply(action, w))
        return measure(game.target, total / (position.t - 1 + rounds), game.guaranteed_scale)


class _WorstReply:
    """The reply with the greatest weighted loss. It is kept for as long as the action and the direction stay."""

    def __init__(self, game: Game) -> None:
        # An oracle that wastes its ratio on purpose is a handicap for the agent, and not for its opponent.
        self._loss, self._replies = game.loss, unspoiled(game.adversary)
        # An approximate oracle may miss the reply that proves the lower bound, so that reply is always a candidate.
        self._witness = hardest_direction(game).reply if self._replies.ratio < 1 else None
        self._latest: tuple[Array, Array, Array] | None = None

    def __call__(self, action: Array, w: Array) -> Array:
        if self._latest is None or w is not self._latest[1] or not np.array_equal(action, self._latest[0]):
            gains = np.maximum(w.dot(self._loss.given_action(action)), 0)
            reply = self._replies.maximize(gains)
            if self._witness is not None and gains.dot(self._witness) > gains.dot(reply):
                reply = self._witness
            self._latest = np.array(action), w, frozen(reply)
        return self._latest[2]


def _as_direction(weights: ArrayLike) -> Array:
    direction = as_vector(weights, "The direction", signed=False)
    if not direction.any():
        raise BlackwellError("The direction is all 0. Give at least one party a weight above 0.")
    return direction


def _fitted(direction: Array, game: Game) -> Array:
    return as_vector(direction, "The direction (a weight for each party)", len(game.parties))
