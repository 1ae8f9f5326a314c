"""The adversary that does the most harm in each single round."""

from __future__ import annotations

import numpy as np

from blackwell_env import Adversary, Position
from blackwell_env.sets import Box, ExactSet
from blackwell_env.toolkit import Array, Indices, corners, farthest, frozen, gauge, in_ceilings, measure, units_of

_MOST_CORNERS = 64
_MOST_ASCENTS, _MOST_STARTS = 6, 3


class GreedyAdversary(Adversary):
    """Does the most harm that it can in each round, and never looks ahead.

    It takes the reply that most increases the distance; where no reply leaves the set, the one that most increases the
    scale. Both are convex in the reply, so a corner of Y is best. The choice is exact if Y lists its corners, and for
    two parties if Y's oracle is exact. Otherwise it is the best of a local search from each party's worst reply.
    Among equally harmful replies it takes the one with the most loss in all, or one bad round would leave it idle.

    Args:
        per_ceiling: measure the distance with each party's ceiling as its unit, and so reply alike in any units.
    """

    _order: Indices | None
    _in_ceilings = False

    def __init__(self, *, per_ceiling: bool = False) -> None:
        self._in_ceilings = per_ceiling

    def start(self) -> None:
        self._units, self._loss, self._target = None, self.game.loss, self.game.target
        if self._in_ceilings:
            self._units, self._loss, self._target = in_ceilings(self._loss, self._target)
        self._listed = corners(self.game.adversary)
        self._per_ceiling = 1 / units_of(self._target.ceilings)
        self._action: Array | None = None

    def reply(self, action: Array, position: Position) -> Array:
        if self._units is not None:
            position = Position(position.t, position.total / self._units)
        if action is not self._action:
            self._prepare(action)
        best, outside = self._best(position)
        # With a box, the scale is one party's, and a reply that leaves the set would show among the parties' worst.
        if not self._complete and (outside or not isinstance(self._target, Box)):
            if len(self._outcomes) == 2 and isinstance(self.game.adversary, ExactSet):
                self._trace_frontier()
            else:
                self._ascend(position)
            best, _ = self._best(position)
        return self._replies[best]

    def _prepare(self, action: Array) -> None:
        """Find candidates, which serve for as long as the player repeats its action."""
        outcomes = self._loss.given_action(action)
        replies = self._listed
        self._complete = replies is not None or len(outcomes) == 1
        if replies is None:
            replies = np.array([self.game.adversary.maximize(gains) for gains in np.maximum(outcomes, 0)])
        self._replies, self._losses, self._order = frozen(replies), replies.dot(outcomes.T), None
        self._outcomes, self._action = outcomes, action if not action.flags.writeable else None

    def _best(self, position: Position) -> tuple[int, bool]:
        if self._order is None:
            self._order = (-self._losses.dot(self._per_ceiling)).argsort(kind="stable")
            self._ranked = self._losses[self._order]
        # Sums are compared with t times the target, which saves dividing each by t.
        best, outside = farthest(self._target, position.total + self._ranked, self.game.guaranteed_scale * position.t)
        return self._order[best], outside

    def _add(self, w: Array) -> Array:
        """Add the reply that does most harm in direction ``w``, and return its loss."""
        reply = self.game.adversary.maximize(np.maximum(w.dot(self._outcomes), 0))
        loss = self._outcomes.dot(reply)
        self._replies = frozen(np.concatenate((self._replies, reply[None])))
        self._losses, self._order = np.concatenate((self._losses, loss[None])), None
        return loss

    def _trace_frontier(self) -> None:
        """Find the corners of the polygon of losses, by asking in the direction normal to each chord."""
        chords = [tuple(self._losses)]
        while chords and len(self._replies) < _MOST_CORNERS:
            right, top = chords.pop(0)
            w = np.array([top[1] - right[1], right[0] - top[0]])
            if w[w.argmin()] > 0 and w.dot(loss := self._add(w)) > w.dot(right) * (1 + 1e-9):
                chords += [(right, loss), (loss, top)]
        self._complete = True

    def _ascend(self, position: Position) -> None:
        """From the most harmful candidates, reply to the direction of the harm until that gains nothing."""
        target, factor = self._target, self.game.guaranteed_scale * position.t
        d = len(self._outcomes)
        if len(self._replies) > d + _MOST_CORNERS:
            self._replies, self._losses, self._order = self._replies[:d], self._losses[:d], None
        starts = sorted(self._losses[:d], key=lambda loss: measure(target, position.total + loss, factor), reverse=True)
        asked = set(map(bytes, np.eye(d)))
        for loss in starts[:_MOST_STARTS]:
            for _ in range(_MOST_ASCENTS):
                w = target.excess(position.total + loss, factor)
                w = w if w.any() else gauge(target, position.total + loss)[1]
                if (key := bytes(w := w / w.max())) in asked:
                    break
                asked.add(key)
                before, loss = w.dot(loss), self._add(w)
                if w.dot(loss) <= before * (1 + 1e-9):
                    break
