"""Adversaries that weigh the parties' losses in a direction, and answer each action with the worst reply there."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from blackwell_adversaries._scripted import hardest_direction
from blackwell_env import Adversary, BlackwellError, Game, Position
from blackwell_env.toolkit import Array, as_count, as_vector, frozen, in_ceilings, measure, party_index, unspoiled


class PressAdversary(Adversary):
    """Presses in every round on the mix of parties that is hardest to protect.

    Each reply is the one with the greatest weighted loss ``⟨direction, ℓ⟩``. In the hardest direction that forces the
    proven lower bound on the scale in every round, and collects each of the agent's mistakes as well.

    Args:
        direction: a weight for each party's loss; by default the hardest direction.
        then: later directions, each under the round in which it takes over, as in ``{901: [1, 0]}``.
        per_ceiling: the weights are for each loss in units of its ceiling, and so mean the same in any units.
    """

    def __init__(
        self,
        direction: ArrayLike | None = None,
        then: Mapping[int, ArrayLike] | None = None,
        *,
        per_ceiling: bool = False,
    ) -> None:
        if then is not None and not isinstance(then, Mapping):
            raise BlackwellError(f"then maps rounds to directions, as in {{901: [1, 0]}}; got {then!r:.60}.")
        self._first = None if direction is None else _as_direction(direction)
        self._later = {as_count(t, "The round of a change", 2): _as_direction(w) for t, w in (then or {}).items()}
        self._per_ceiling = per_ceiling

    def start(self) -> None:
        self._worst_reply = _WorstReply(self.game)
        self._changes = sorted(self._later)
        given = self._first, *(self._later[t] for t in self._changes)
        self._directions = [self._worst_reply.weights(w, self._per_ceiling) for w in given]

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
        per_ceiling: the bait weighs each loss in units of its ceiling.
    """

    def __init__(
        self,
        party: int | str | None = None,
        strike: int | None = None,
        bait: ArrayLike | None = None,
        *,
        per_ceiling: bool = False,
    ) -> None:
        self.party = party if party is None or isinstance(party, str) else as_count(party, "The party")
        self.strike = None if strike is None else as_count(strike, "The strike's length", 1)
        self._given_bait = None if bait is None else _as_direction(bait)
        self._per_ceiling = per_ceiling

    def start(self) -> None:
        game = self.game
        self._worst_reply = _WorstReply(game)
        self._bait = self._worst_reply.weights(self._given_bait, self._per_ceiling)
        axes = np.eye(len(game.parties))
        self._victims = list(axes) if self.party is None else [axes[party_index(game, self.party)]]
        self._victim: Array | None = None

    def reply(self, action: Array, position: Position) -> Array:
        end = self.rounds or 1 << (position.t - 1).bit_length()
        left = end - position.t + 1
        if left > (self.strike or math.ceil(math.sqrt(end))):
            self._victim = None
            return self._worst_reply(action, self._bait)
        if self._victim is None:
            self._victim = max(self._victims, key=lambda w: self._harm_of_strike(action, w, position, left))
        return self._worst_reply(action, self._victim)

    def _harm_of_strike(self, action: Array, w: Array, position: Position, rounds: int) -> list[float]:
        """The final distance in units of the ceilings and the final scale, if the agent never changed its action."""
        units, loss, target = self._worst_reply.measured
        total = position.total / units + rounds * loss(action, self._worst_reply(action, w))
        harm = measure(target, total / (position.t - 1 + rounds), self.game.guaranteed_scale)
        return [round(figure, 9) for figure in harm]  # so that rounding does not choose among equal victims


class _WorstReply:
    """The reply with the greatest weighted loss. It is kept for as long as the action and the direction stay.

    A good action makes many replies tie, so it works in units of the ceilings, where the losses' units cannot decide.
    """

    def __init__(self, game: Game) -> None:
        self._game, self.measured = game, in_ceilings(game.loss, game.target)
        # An oracle that wastes its ratio on purpose is a handicap for the agent, and not for its opponent.
        self._replies = unspoiled(game.adversary)
        # An approximate oracle may miss the reply that proves the lower bound, so that reply is always a candidate.
        self._witness = hardest_direction(game).reply if self._replies.ratio < 1 else None
        self._latest: tuple[Array, Array, Array] | None = None

    def weights(self, direction: Array | None, per_ceiling: bool) -> Array:
        """A direction as it was given, by default the hardest, as weights for the losses in units of the ceilings."""
        if direction is None:
            return self.measured.weights(hardest_direction(self._game).direction)
        direction = as_vector(direction, "The direction (a weight for each party)", len(self._game.parties))
        return direction if per_ceiling else self.measured.weights(direction)

    def __call__(self, action: Array, w: Array) -> Array:
        if self._latest is None or w is not self._latest[1] or not np.array_equal(action, self._latest[0]):
            gains = np.maximum(w.dot(self.measured.loss.given_action(action)), 0)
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
