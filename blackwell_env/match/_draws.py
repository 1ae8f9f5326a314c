"""Drawn play: one real solution a round, and how far chance can carry the average."""

from __future__ import annotations

import math

import numpy as np

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, as_number
from blackwell_env._base.packing import unpack
from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.loss import Loss
from blackwell_env.mixture import Mixture

# ρ counts as this many rounds. The bound then suits about a hundred best, and loses only a logarithm on far more.
_TUNED_ROUNDS = 10
_MOST_UNPACKED = 1 << 20


def as_confidence(value: float) -> float:
    """A probability with which a bound can hold."""
    if not 0 < as_number(value, "The confidence") < 1:
        raise BlackwellError(f"The confidence is a probability above 0 and below 1, such as 0.95; got {value:g}.")
    return float(value)


class Lottery:
    """An action as real solutions to draw from."""

    def __init__(self, action: Mixture | Array, moves: ConvexSet) -> None:
        self.mixture = _real_solutions(action, moves)
        self._packed, self._ends = list(self.mixture._parts), self.mixture.weights.cumsum()
        self._atoms = self.mixture.atoms if len(self._packed) * moves.dim <= _MOST_UNPACKED else None

    def solution(self, ticket: float) -> Array:
        """The solution that a uniform number from 0 to 1 draws."""
        drawn = min(int(self._ends.searchsorted(ticket * self._ends[-1], "right")), len(self._packed) - 1)
        return unpack(self._packed[drawn], self.mixture.point.size)

    def deviations(self, loss: Loss, reply: Array) -> Array | None:
        """Each solution's loss less the expected loss, one a row. None if there is only one solution."""
        if len(self._packed) == 1:
            return None
        table, point = loss.given_reply(reply), self.mixture.point
        if self._atoms is None:
            losses = np.array([table @ unpack(solution, point.size) for solution in self._packed])
        else:
            losses = self._atoms @ table.T
        return losses - table @ point


class Chance:
    """The draws of one match, and bounds on what they add to the distance and to the scale."""

    def __init__(self, game: Game, confidence: float, rng: np.random.Generator) -> None:
        self._rng, ceilings = rng, game.target.ceilings
        self._plain, self._in_ceilings = _Martingale(confidence), _Martingale(confidence)
        # A party whose ceiling is 0 loses nothing in any draw, or its scale bound is infinite anyway.
        self._per_ceiling = np.divide(1, ceilings, out=np.zeros(ceilings.size), where=ceilings > 0)
        self._scale_of_ceilings = game.target.scale(ceilings)
        self.ticket = rng.random()
        """The coming round's uniform number. It outlives a refused move, so that nobody can draw twice."""

    def close_round(self, deviations: Array | None) -> tuple[float, float]:
        """Count a round that was played. The terms that it returns are for sums, and not yet for averages."""
        self.ticket = self._rng.random()
        if deviations is not None:
            self._plain.add(deviations)
            self._in_ceilings.add(deviations * self._per_ceiling)
        return self._plain.bound, self._in_ceilings.bound * self._scale_of_ceilings


class _Martingale:
    """A bound on the length of the summed ``realised − expected`` loss, in all rounds at once.

    The reply does not depend on the draw, so that sum is a martingale ``M`` whose steps are no longer than their
    spreads ``c``. With ``V = Σc²``, ``cosh(λ‖M‖)·exp(−λ²V/2)`` is a supermartingale for every λ (Pinelis, 1994). Mix
    over ``λ ~ N(0, 1/ρ)`` and apply Ville's inequality: but for a probability δ,
    ``‖M‖² ≤ (V + ρ)·log((V + ρ)/(ρδ²))`` in every round.
    """

    def __init__(self, confidence: float) -> None:
        self._log_odds = -2 * math.log(1 - confidence)
        self._spreads = self._squares = self._prior = self.bound = 0.0

    def add(self, deviations: Array) -> None:
        """Count a step that is one of these rows."""
        spread = float(np.linalg.norm(deviations, axis=1).max())
        self._spreads += spread
        self._squares += spread * spread
        # ρ may wait for the first step that can move M, since that step's spread is known before its draw.
        self._prior = self._prior or _TUNED_ROUNDS * self._squares
        self.bound = self._spreads
        if self._prior:
            width = self._squares + self._prior
            self.bound = min(self._spreads, math.sqrt(width * (math.log(width / self._prior) + self._log_odds)))


def _real_solutions(action: Mixture | Array, moves: ConvexSet) -> Mixture:
    if not isinstance(moves, ExactSet):
        if isinstance(action, Mixture):
            return action
        if np.abs(action - action.round()).max() <= MOVE_TOLERANCE:
            return Mixture.pure(action.round())
        raise BlackwellError(
            "Drawn play needs the action's real solutions, and an oracle's set cannot find them for a point with "
            "fractions. Give a Mixture of solutions, or Mixture.pure(action) if the point is itself a solution."
        )
    if not isinstance(action, Mixture):
        return moves.decompose(action)
    # Only the mixture's point has been checked, and an atom may itself lie between the set's corners.
    atoms = (moves.validate(atom, "A solution in the action") for atom in action.atoms)
    return Mixture.blend(zip(action.weights.tolist(), map(moves.decompose, atoms), strict=True))
