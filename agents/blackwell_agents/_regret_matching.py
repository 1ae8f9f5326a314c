"""Hart and Mas-Colell's regret matching."""

from __future__ import annotations

import math

import numpy as np

from blackwell_agents._yardstick import ROUNDING, Yardstick
from blackwell_env import Agent, BlackwellError, Reasoning, Seat
from blackwell_env.sets import Box, Simplex
from blackwell_env.toolkit import Array, norm


class RegretMatchingAgent(Agent):
    """Regret matching: plays each row in proportion to the regret for not having played it. For the regret games.

    This is Blackwell's rule, where its action has a closed form. For swap regret, the regrets are rates of moving from
    one row to another, and the action is the mixture that they leave as it is.

    Args:
        plus: forget a regret that falls below 0, as regret matching+ does. It then follows a change sooner.
    """

    def __init__(self, *, plus: bool = False) -> None:
        self.plus = plus

    def start(self) -> None:
        self._swaps = _has_swaps(self.seat)
        self._yardstick, rows = Yardstick(self.seat, by_ceilings=False), self.seat.player.dim
        self._ceilings = self.seat.target.ceilings
        self._regrets = self._w = np.zeros(len(self.seat.parties))
        self._action = np.full(rows, 1 / rows)
        self._t, self._squares, self._reach = 0, 0.0, norm(self._ceilings)

    def act(self) -> Array:
        self._w = w = np.maximum(self._regrets, 0)
        if total := w.sum():  # otherwise any action will do, and it keeps the one that it has
            self._action = _stationary(w / total, self._action.size) if self._swaps else w / total
        self.reasoning = Reasoning(w / (norm(w) or 1.0))
        return self._action

    def observe(self, reply: Array) -> None:
        regret = self.seat.loss(self._action, reply) - self._ceilings
        # The squared length of the positive regrets grows by at most this. The action makes the second term 0.
        self._squares += float(regret.dot(regret)) + 2 * max(float(regret.dot(self._w)), 0.0)
        self._regrets = (self._w if self.plus else self._regrets) + regret
        self._t += 1
        self._yardstick.watch(self._action, reply)
        self.bound = math.sqrt(self._squares) / self._t + ROUNDING * self._reach
        self.scale_bound = self._yardstick.scale_bound(1.0, self.bound)


def _has_swaps(seat: Seat) -> bool:
    """Whether the parties are pairs of rows, or else single rows. Any other game is refused."""
    rows, parties = seat.player.dim, len(seat.parties)
    finite = isinstance(seat.player, Simplex) and isinstance(seat.adversary, Simplex) and isinstance(seat.target, Box)
    if finite and parties in (rows, rows * (rows - 1)):
        tables = np.array([seat.loss.given_action(row) for row in np.eye(rows)])
        if parties == rows and _same(tables, _as_regrets(tables)):
            return False
        if parties == rows * (rows - 1) and _same(tables, _as_swaps(tables)):
            return True
    raise BlackwellError(
        "regret-matching plays only regret and swap-regret, with an exact player and ceilings as the target. "
        "The agent blackwell follows the same rule in any game."
    )


def _as_regrets(tables: Array) -> Array:
    """What the losses, by row, party and column, would be in a game of regret with the same first party."""
    return tables[:, :1] - tables[:, 0] + tables[0, 0]


def _as_swaps(tables: Array) -> Array:
    """The same for swap regret, from the parties of the first row. A party loses only the shift on other rows."""
    (played, instead), shift = np.nonzero(1 - np.eye(len(tables))), tables[1, 0]
    losses = np.vstack((0 * shift, shift - tables[0, : len(tables) - 1]))
    swaps = np.zeros_like(tables)
    swaps[played, np.arange(played.size)] = losses[played] - losses[instead]
    return swaps + shift


def _same(first: Array, second: Array) -> bool:
    return bool(np.abs(first - second).max() <= 1e-9 * np.abs(first).max())


def _stationary(rates: Array, rows: int) -> Array:
    """The mixture in which as much flows into each row as out of it. ``rates`` lists the pairs row by row."""
    from scipy.optimize import nnls

    flows = np.zeros((rows, rows))
    flows[~np.eye(rows, dtype=bool)] = rates
    balance = np.vstack((flows.T - np.diag(flows.sum(axis=1)), np.ones(rows)))
    mixture = nnls(balance, np.eye(rows + 1)[rows], maxiter=100 * rows)[0]
    return mixture / mixture.sum()
