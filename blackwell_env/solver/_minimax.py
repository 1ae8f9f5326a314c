"""The scalar game of one direction."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_vector, frozen
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import WITNESS_MARGIN, Contradiction
from blackwell_env.loss import Loss
from blackwell_env.mixture import Mixture
from blackwell_env.solver._search import Search
from blackwell_env.solver._task import ROUNDING

# Earlier actions are tried before any LP, up to 64 MB of them. Without them `tight` is half as fast on regret.
_MOST_REMEMBERED, _MOST_NUMBERS = 48, 8_000_000


class Solution(NamedTuple):
    """An action and a reply, with the proven bounds that they give on a direction's value."""

    mixture: Mixture | Array
    """The player's action."""
    upper: float
    """No reply gets more than this against the action."""
    lower: float
    """No action loses less than this against the reply."""
    reply: Array
    steps: int
    """0 when an earlier action met the goal."""
    value: float
    """The most that a known reply gets against the action. It is ``upper`` if the adversary's set is exact."""


@dataclass(slots=True)
class _Remembered:
    mixture: Mixture | Array
    outcomes: Array | None = None
    """The matrix that takes a reply to its loss, once it has been needed."""


class Minimax:
    """Solves ``min_x max_y ⟨w, ℓ(x, y)⟩`` for ``w ≥ 0``, and starts each direction from what earlier ones found.

    It reaches the sets through their oracles alone, so an agent can give it those of its seat.
    """

    def __init__(self, player: ConvexSet, adversary: ConvexSet, loss: Loss) -> None:
        self._search = Search(player, adversary, loss)
        d, n, m = loss.shape
        self._room = min(_MOST_REMEMBERED, max(_MOST_NUMBERS // (n + d * m), 4))
        # The latest comes first. Each has a row of weights over the pool's atoms.
        self._remembered: list[_Remembered] = []
        self._weights = np.zeros((0, 0))
        # Their losses against the pool's generators, and the pool's table from which those were worked out.
        self._losses: Array | None = None
        self._losses_from = self._search.pool.losses
        self._no_reply = frozen(np.zeros(m))

    @property
    def large(self) -> bool:
        """Whether the sets are so large that values are only approached, to a percent or so, and not reached."""
        return self._search.large

    def first_action(self) -> Mixture:
        """Some action."""
        return self._search.first_action()

    def learn(self, reply: Array) -> None:
        """Take a reply into account that the adversary's oracle may not find."""
        if not self._search.pool.has_all_replies:
            self._prune()
            self._search.pool.add_reply(reply)

    def solve(
        self, w: ArrayLike, goal: float = 0.0, most_steps: int = 100, refuted_above: float = math.inf
    ) -> Solution:
        """The best action that ``most_steps`` calls to each oracle find.

        The search ends early at ``value ≤ goal`` or ``lower > refuted_above``.
        """
        pool = self._search.pool
        direction = as_vector(w, "The direction", pool.loss.shape[0], signed=False)
        if goal > 0 and (solution := self._reuse(direction, goal * (1 + ROUNDING))):
            return solution
        self._prune()
        task = self._search.solve(direction[None, None], goal, max(most_steps, 1), refuted_above)
        best = task.best
        if task.lower > refuted_above * WITNESS_MARGIN:
            Contradiction.raise_if_crossed(task.lower, best.upper)
        mixture = self._remember(best.weights[:, 0])
        reply = self._no_reply if task.reply is None else task.reply
        return Solution(mixture, max(best.value, *best.worst), task.lower, reply, max(task.steps, 1), best.value)

    def _reuse(self, w: Array, goal: float) -> Solution | None:
        """The earlier action that does best against the pool's replies, if it meets the goal."""
        pool = self._search.pool
        if not self._remembered:
            return None
        if self._losses is None or self._losses_from is not pool.losses:
            by_atom = pool.losses[: self._weights.shape[1]]
            self._losses = self._weights.dot(by_atom.reshape(len(by_atom), -1)).reshape(-1, w.size)
            self._losses_from = pool.losses
        values = pool.worst_cases(self._losses.dot(w).reshape(len(self._weights), -1))
        # The latest of those that tie, so that rounding does not decide.
        best = (values <= values[values.argmin()] * (1 + ROUNDING)).argmax()
        known = self._remembered[best]
        value = upper = float(values[best])
        if value <= goal and not pool.has_all_replies:
            if known.outcomes is None:
                known.outcomes = pool.loss.given_action(np.asarray(known.mixture))
            gains = w.dot(known.outcomes)
            reply, upper = pool.adversary._answer(gains, "max")
            if (value := max(value, float(gains.dot(reply)))) > goal:
                pool.add_reply(reply)
        if value > goal:
            return None
        pool.touch(self._weights[best])
        return Solution(known.mixture, max(upper, value), 0.0, self._no_reply, 0, value)

    def _remember(self, weights: Array) -> Mixture | Array:
        pool, old = self._search.pool, self._weights[: self._room - 1]
        if not pool.has_all_atoms:
            pool.touch(weights)
        self._losses = None
        self._weights = np.zeros((len(old) + 1, len(pool.atoms)))
        self._weights[0, : weights.size], self._weights[1:, : old.shape[1]] = weights, old
        self._remembered = [_Remembered(pool.mixture(weights)), *self._remembered[: len(old)]]
        return self._remembered[0].mixture

    def _prune(self) -> None:
        pool = self._search.pool
        count = len(pool.atoms)
        if (kept := pool.prune()) is None:
            return
        weights = np.pad(self._weights, ((0, 0), (0, count - self._weights.shape[1])))
        whole = np.flatnonzero(~np.delete(weights, kept, axis=1).any(axis=1))
        latest = self._remembered[:1] if 0 not in whole else []
        self._weights, self._remembered = weights[whole][:, kept], [self._remembered[row] for row in whole]
        for known in latest:  # it lost some of its atoms, and becomes one itself
            number = pool.add_atom(known.mixture)
            self._remember(np.eye(len(pool.atoms))[number])
