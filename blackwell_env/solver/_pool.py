"""The solutions that the solver has seen, and the loss of each pair."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from blackwell_env._base.arrays import Array, frozen
from blackwell_env._base.packing import pack
from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.loss import Loss
from blackwell_env.mixture import Mixture
from blackwell_env.sets import Box, Budget, Simplex
from blackwell_env.sets._boxes import FEW_CORNERS

MOST_KEPT = 120
"""Atoms, and replies. Without a limit each LP of a long match would be larger than the last."""
# Long ones are kept up to this many numbers in all, 64 MB, but never so few that no LP has a choice.
_MOST_NUMBERS, _LEAST_KEPT = 8_000_000, 12


class Pool:
    """The player's atoms and the generators of the adversary's replies.

    An atom is a solution or a whole mixture. A generator is a reply, or for a simplex or a budget set one coordinate,
    which is the set's compact form. Weights over the atoms stay good until :meth:`prune`.
    """

    def __init__(self, player: ConvexSet, adversary: ConvexSet, loss: Loss, most_atoms: int = MOST_KEPT) -> None:
        d, n, m = loss.shape
        self.player, self.adversary, self.loss = player, adversary, loss
        self._most_atoms = min(most_atoms, max(_MOST_NUMBERS // n, _LEAST_KEPT))
        self._most_replies = min(MOST_KEPT, max(_MOST_NUMBERS // m, _LEAST_KEPT))
        self.by_coordinate = isinstance(adversary, Simplex | Budget)
        self.height = float(adversary.ceilings[0]) if self.by_coordinate else 1.0
        """The most that a reply puts on one coordinate."""
        self.budget = adversary.budget if isinstance(adversary, Budget) and adversary.budget > 1 else None
        self.atoms: list[Mixture] = []
        self.losses = np.zeros((0, 0, d))
        """By atom, generator and party."""
        self.generators: np.ndarray = np.zeros(0, int) if self.by_coordinate else np.zeros((0, m))
        self._points, self._numbers = np.zeros((4, n)), dict[bytes, int]()
        self._clock, self._atom_used, self._generator_used = 0, np.zeros(0), np.zeros(0)

        # Small sets enter whole. Payoffs are not negative, so a box's upper corner is its only reply that matters.
        listed = adversary.upper[None] if isinstance(adversary, Box) else adversary._corners()
        if self.by_coordinate:
            listed = np.arange(m) if m <= FEW_CORNERS else None
        corners = player._corners()
        self.has_all_atoms, self.has_all_replies = corners is not None, listed is not None
        self.compact = isinstance(player, ExactSet) and player._sum_limits() is not None
        """Whether a few inequalities describe all of the player's set."""
        if listed is not None:
            self._add_generators(listed)
        for corner in () if corners is None else corners:
            self.add_atom(corner)
        if self.has_all_atoms:
            self._most_atoms = len(self.atoms)

    @property
    def points(self) -> Array:
        """The atoms' points, one a row."""
        return self._points[: len(self.atoms)]

    def add_atom(self, atom: Array | Mixture) -> int:
        """The atom's number. It joins the pool if it is new."""
        point, count = np.asarray(atom, np.float64), len(self.atoms)
        if (number := self._numbers.setdefault(pack(point), count)) < count:
            return number
        if count == len(self._points):
            self._points = np.concatenate((self._points, np.empty_like(self._points)))
        self._points[count] = point
        self.atoms.append(atom if isinstance(atom, Mixture) else Mixture.pure(point))
        self.losses = np.concatenate((self.losses, self._losses_of(point[None], self.generators)))
        self._atom_used = np.append(self._atom_used, self._clock)
        return count

    def add_reply(self, reply: Array) -> bool:
        """Add a reply, and say whether any of it was new."""
        if not self.by_coordinate:
            return self.add_replies(reply[None])
        new = np.setdiff1d(reply.nonzero()[0], self.generators)
        if len(new):
            self._add_generators(new)
        return len(new) > 0

    def add_replies(self, replies: Array) -> bool:
        """Add distinct replies as generators, or note that they were used again, and say whether any was new."""
        same = [(self.generators == reply).all(axis=1) for reply in replies]
        self._clock += 1
        self._generator_used[np.any(same, axis=0)] = self._clock
        new = replies[~np.any(same, axis=1)]
        if len(new):
            self._add_generators(new)
        return len(new) > 0

    def _add_generators(self, new: np.ndarray) -> None:
        self.losses = np.concatenate((self.losses, self._losses_of(self.points, new)), axis=1)
        self.generators = np.concatenate((self.generators, new))
        self._generator_used = np.append(self._generator_used, np.full(len(new), self._clock))

    def _losses_of(self, points: Array, generators: np.ndarray) -> Array:
        if not len(points) or not len(generators):
            return np.zeros((len(points), len(generators), self.loss.shape[0]))
        if self.by_coordinate:
            return self.height * self.loss._at_coordinates(points, generators)
        if len(points) == 1:
            return (generators @ self.loss.given_action(points[0]).T)[None]
        return np.stack([points @ self.loss.given_reply(reply).T for reply in generators], axis=1)

    def actions(self, weights: Array) -> Array:
        """The action of each column of ``weights``, one a row."""
        if self._points.size > 100_000 and 2 * (used := np.unique(weights.nonzero()[0])).size < len(weights):
            return weights[used].T.dot(self._points[used])
        return weights.T.dot(self._points[: len(weights)])

    def mixture(self, weights: Array) -> Mixture | Array:
        """The action with these weights. A set that is listed whole or compact can decompose a point itself."""
        if self.has_all_atoms or self.compact:
            return frozen(self.actions(weights))
        return Mixture.blend((float(weights[j]), self.atoms[j]) for j in weights.nonzero()[0])

    def payoffs(self, conditions: Array) -> Array:
        """By atom, group, generator and condition."""
        count, groups, parties = conditions.shape
        flat = self.losses.reshape(-1, parties).dot(conditions.reshape(-1, parties).T)
        return flat.reshape(*self.losses.shape[:2], count, groups).transpose(0, 3, 1, 2)

    def worst_cases(self, payoffs: Array) -> Array:
        """For each row of payoffs to the generators, the most that a reply made of them gets."""
        if self.budget is None:
            return np.maximum.reduce(payoffs, axis=1)
        return np.sort(payoffs, axis=1).dot(_rising_shares(self.budget, payoffs.shape[1]))

    def replies(self, duals: Array) -> tuple[Array, Array]:
        """For each column of ``duals``, a point of Y, and the weight that the LP gives it. The weights sum to 1."""
        shares = np.add.reduce(duals)
        if self.budget is not None:
            shares = np.maximum(shares / self.budget, duals.max(axis=0))
        mixes = duals.T / np.where(shares > 0, shares, 1)[:, None]
        if self.by_coordinate:
            replies = np.zeros((len(mixes), self.loss.shape[2]))
            replies[:, self.generators[: len(duals)]] = self.height * mixes
        else:
            replies = mixes.dot(self.generators[: len(duals)])
        return replies, shares / (shares.sum() or 1.0)

    def recent_replies(self, count: int) -> Array:
        """The generators that were used last."""
        return self.generators[_most_recent(self._generator_used, count)]

    def touch(self, weights: Array, duals: Array | None = None) -> None:
        """Note what a solution used, so that it is the last to be dropped."""
        self._clock += 1
        if not self.has_all_atoms:
            self._atom_used[weights.nonzero()[0]] = self._clock
        if duals is not None and not self.has_all_replies:
            self._generator_used[duals.nonzero()[0]] = self._clock

    def prune(self) -> np.ndarray | None:
        """Drop what has gone unused for longest, once there is too much. If atoms went, the old numbers of the rest."""
        most = MOST_KEPT + 2 * int(self.budget or 0) + FEW_CORNERS if self.by_coordinate else self._most_replies
        if not self.has_all_replies and len(self.generators) > most:
            keep = _most_recent(self._generator_used, most // 2)
            self.losses, self.generators = self.losses[:, keep], self.generators[keep]
            self._generator_used = self._generator_used[keep]
        if len(self.atoms) <= self._most_atoms:
            return None
        keep = (
            np.arange(self._most_atoms) if self.has_all_atoms else _most_recent(self._atom_used, self._most_atoms // 2)
        )
        self.atoms, self.losses = [self.atoms[j] for j in keep], self.losses[keep]
        self._points[: keep.size], self._atom_used = self._points[keep], self._atom_used[keep]
        self._numbers = {pack(point): number for number, point in enumerate(self.points)}
        return keep


@lru_cache(maxsize=32)
def _rising_shares(budget: float, count: int) -> Array:
    """What the best reply puts on each of ``count`` coordinates, from the one that pays least."""
    return frozen((budget - np.arange(count)[::-1]).clip(0, 1))


def _most_recent(used: Array, count: int) -> np.ndarray:
    return np.sort(np.argsort(used, kind="stable")[-count:])
