"""The solutions that column generation has seen, and the loss of each pair."""

from __future__ import annotations

import numpy as np

from blackwell_env._arrays import Array, frozen
from blackwell_env.convex import ConvexSet
from blackwell_env.loss import Loss
from blackwell_env.mixture import Mixture
from blackwell_env.sets import Box, Budget, Simplex
from blackwell_env.sets._boxes import FEW_CORNERS

MOST_KEPT = 120
_MOST_RECENT = 48
# Coordinates of a long reply that enter the pool together.
_BATCH = 24


class Pool:
    """The player's atoms and the generators of the adversary's replies.

    A generator is a reply, or for a simplex or a budget set one coordinate, which is the set's compact form.
    """

    def __init__(self, player: ConvexSet, adversary: ConvexSet, loss: Loss, most_atoms: int = MOST_KEPT) -> None:
        d, n, m = loss.shape
        self._loss, self._most_atoms = loss, most_atoms
        self._by_coordinate = isinstance(adversary, Simplex | Budget)
        self._height = float(adversary.ceilings[0]) if self._by_coordinate else 1.0
        self.budget = adversary.budget if isinstance(adversary, Budget) and adversary.budget > 1 else None
        self.atoms: list[Mixture] = []
        self.losses = np.zeros((0, 0, d))
        """By atom, generator and party."""
        self._points = np.zeros((0, n))
        self._generators: np.ndarray = np.zeros(0, int) if self._by_coordinate else np.zeros((0, m))
        self._recent = np.zeros((0, 0))
        self._clock, self._atom_used, self._generator_used = 0, np.zeros(0), np.zeros(0)

        # Small sets enter whole. Payoffs are not negative, so a box's upper corner is its only reply that matters.
        listed = adversary.upper[None] if isinstance(adversary, Box) else adversary._corners()
        if self._by_coordinate:
            listed = np.arange(m) if m <= FEW_CORNERS else None
        corners = player._corners()
        self.has_all_atoms, self.has_all_replies = corners is not None, listed is not None
        if listed is not None:
            self._add_generators(listed)
        for corner in () if corners is None else corners:
            self.add_atom(corner)

    def add_atom(self, atom: Array) -> bool:
        """Add a solution of the player's, and say whether it was new."""
        if (self._points == atom).all(axis=1).any():
            return False
        outcomes = self._loss.given_action(atom).T
        row = self._height * outcomes[self._generators] if self._by_coordinate else self._generators @ outcomes
        self.atoms.append(Mixture.pure(atom))
        self.losses = np.concatenate((self.losses, row[None]))
        self._points = np.concatenate((self._points, atom[None]))
        self._recent = np.hstack((self._recent, np.zeros((len(self._recent), 1))))
        self._atom_used = np.append(self._atom_used, self._clock)
        return True

    def add_reply(self, reply: Array, gains: Array) -> bool:
        """Add the adversary's answer to ``gains``, and say whether any of it was new."""
        if self._by_coordinate:
            best = np.argsort(-gains, kind="stable")[: np.count_nonzero(reply) + _BATCH]
            new = np.setdiff1d(best, self._generators)
        else:
            new = reply[None][: not (self._generators == reply).all(axis=1).any()]
        self._add_generators(new)
        return len(new) > 0

    def _add_generators(self, new: np.ndarray) -> None:
        block = np.zeros((len(self.atoms), len(new), self._loss.shape[0]))
        if self._by_coordinate:
            for j, point in enumerate(self._points):
                block[j] = self._height * self._loss.given_action(point).T[new]
        else:
            for k, reply in enumerate(new):
                block[:, k] = self._points @ self._loss.given_reply(reply).T
        self.losses = np.concatenate((self.losses, block), axis=1)
        self._generators = np.concatenate((self._generators, new))
        self._generator_used = np.append(self._generator_used, np.full(len(new), self._clock))

    def actions(self, weights: Array) -> Array:
        """The action of each column of ``weights``, one a row."""
        return weights.T.dot(self._points[: len(weights)])

    def mixture(self, weights: Array) -> Mixture | Array:
        """The action with these weights. A set that is listed whole can decompose a point itself, if ever asked."""
        if self.has_all_atoms:
            return frozen(self.actions(weights))
        return Mixture.blend((float(weights[j]), self.atoms[j]) for j in weights.nonzero()[0])

    def replies(self, duals: Array) -> tuple[Array, Array]:
        """For each column of ``duals``, a point of Y, and the weight that the LP gives it. The weights sum to 1."""
        shares = np.add.reduce(duals)
        if self.budget is not None:
            shares = np.maximum(shares / self.budget, duals.max(axis=0))
        mixes = duals.T / np.where(shares > 0, shares, 1)[:, None]
        if self._by_coordinate:
            replies = np.zeros((len(mixes), self._loss.shape[2]))
            replies[:, self._generators[: len(duals)]] = self._height * mixes
        else:
            replies = mixes.dot(self._generators[: len(duals)])
        return replies, shares / (shares.sum() or 1.0)

    def touch(self, weights: Array, duals: Array | None = None) -> None:
        """Note what a solution used, so that it is the last to be dropped."""
        self._clock += 1
        if not self.has_all_atoms:
            self._atom_used[weights.nonzero()[0]] = self._clock
        if duals is not None and not self.has_all_replies:
            self._generator_used[duals.nonzero()[0]] = self._clock

    def remember(self, weights: Array) -> None:
        """Keep a mixture for :meth:`best_recent`."""
        row = np.zeros((1, len(self.atoms)))
        row[0, : len(weights)] = weights
        self._recent = np.concatenate((row, self._recent[: _MOST_RECENT - 1]))

    def best_recent(self, w: Array) -> tuple[Array, float] | None:
        """The remembered mixture that does best in direction ``w`` against the pool's replies, and its value."""
        if not len(self._recent):
            return None
        payoffs = self._recent.dot(self.losses.dot(w))
        if self.budget is None:
            values = np.maximum.reduce(payoffs, axis=1)
        else:
            values = np.sort(payoffs, axis=1).dot((self.budget - np.arange(payoffs.shape[1])[::-1]).clip(0, 1))
        # The latest of those that tie, so that rounding does not decide.
        best = (values <= values[values.argmin()] * (1 + 1e-9)).argmax()
        return self._recent[best], float(values[best])

    def prune(self) -> None:
        """Drop what has gone unused for longest, once there is too much."""
        if not self.has_all_atoms and len(self.atoms) > self._most_atoms:
            keep = _most_recent(self._atom_used, self._most_atoms // 2)
            whole = ~np.delete(self._recent, keep, axis=1).any(axis=1)
            self.atoms, self._recent = [self.atoms[j] for j in keep], self._recent[whole][:, keep]
            self.losses, self._points, self._atom_used = self.losses[keep], self._points[keep], self._atom_used[keep]
        most = MOST_KEPT + (2 * int(self.budget or 0) + FEW_CORNERS if self._by_coordinate else 0)
        if not self.has_all_replies and len(self._generators) > most:
            keep = _most_recent(self._generator_used, most // 2)
            self.losses, self._generators = self.losses[:, keep], self._generators[keep]
            self._generator_used = self._generator_used[keep]


def _most_recent(used: Array, count: int) -> np.ndarray:
    return np.sort(np.argsort(used, kind="stable")[-count:])
