"""The kinds of action: how each turns a vector into a move. Saved policies depend on these rules."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_vector, frozen
from blackwell_env._base.closure import units_of
from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.envs._encoding import MIXED_SOLUTIONS
from blackwell_env.game import Game
from blackwell_env.mixture import Mixture
from blackwell_env.sets import Simplex
from blackwell_env.strategy import Seat

# The extreme scores give one entry e^10 times the weight of another.
_SHARPNESS = 5.0
# A party whose ceiling is 0 is weighed as if it had this fraction of the largest one.
_STRICTNESS = 1e3
# Every party keeps some weight, so that ties are broken by the loss in all.
_LEAST_WEIGHT = 1e-6
# The player's directions are rounded to a grid this fine, so that a match solves each one once.
_GRID = 32
_MOST_SOLVED, _MOST_COLUMNS = 256, 40


class ActionKind(ABC):
    """One seat's moves in one match."""

    space: spaces.Box

    @abstractmethod
    def move(self, action: Mixture | ArrayLike, answered: Array | None) -> Mixture | ArrayLike:
        """The move that ``action`` stands for. For the adversary, ``answered`` is the player's action."""


class Points(ActionKind):
    """The move itself."""

    def __init__(self, own: ConvexSet) -> None:
        self.space = spaces.Box(0, np.array(own.ceilings), dtype=np.float64)

    def move(self, action: Mixture | ArrayLike, answered: Array | None) -> Mixture | ArrayLike:
        return action if isinstance(action, Mixture) else as_vector(action, "The move", self.space.low.size)


class Scores(ActionKind):
    """The one solution that the set's oracle makes of a score for each coordinate."""

    def __init__(self, own: ConvexSet) -> None:
        self._own, self.space = own, _signed_box(own.dim)

    def move(self, action: Mixture | ArrayLike, answered: Array | None) -> Mixture:
        return Mixture.pure(self._own.from_scores(as_vector(action, "The vector of scores", self._own.dim)))


class Mixtures(ActionKind):
    """A softmax on a simplex, a projection on another exact set, and a blend of a few answers of an oracle."""

    def __init__(self, own: ConvexSet) -> None:
        self._own = own
        self.space = _signed_box(own.dim if isinstance(own, ExactSet) else MIXED_SOLUTIONS * (1 + own.dim))

    def move(self, action: Mixture | ArrayLike, answered: Array | None) -> Mixture | Array:
        own, scores = self._own, as_vector(action, "The vector of scores", self.space.low.size).clip(-1, 1)
        if isinstance(own, Simplex):
            return _softmax(scores)
        if isinstance(own, ExactSet):
            return own.project(own.ceilings * (1 + scores) / 2)
        rows = scores.reshape(MIXED_SOLUTIONS, -1)
        solutions = (Mixture.pure(own.from_scores(row[1:])) for row in rows)
        return Mixture.blend(zip(_softmax(rows[:, 0]).tolist(), solutions, strict=True))


class PartyWeights(ActionKind):
    """A number for each party, which says how much its loss counts."""

    def __init__(self, game: Game | Seat) -> None:
        self._game, self.space = game, _signed_box(len(game.parties))
        self._per_ceiling = 1 / units_of(game.target.ceilings, _STRICTNESS)

    def _levels(self, action: Mixture | ArrayLike) -> Array:
        return levels_of(as_vector(action, "The direction", self._per_ceiling.size))

    def _weights(self, levels: Array) -> Array:
        return weights_of(levels) * self._per_ceiling


class BestReplies(PartyWeights):
    """The adversary's: the reply that does most harm in the direction."""

    def __init__(self, game: Game) -> None:
        from blackwell_env.analysis import hardest

        super().__init__(game)
        # An approximate oracle may miss the reply that proves the lower bound, so that one is always a candidate.
        self._witness = hardest(game).reply if game.adversary.ratio < 1 else None
        self._question, self._reply = b"", np.zeros(0)

    def move(self, action: Mixture | ArrayLike, answered: Array | None) -> Array:
        assert answered is not None
        levels = self._levels(action)
        question = levels.tobytes() + answered.tobytes()
        if question != self._question:  # a held direction mostly meets the same action again
            self._reply = frozen(self._best_reply(levels, answered))
            self._question = question
        return self._reply

    def _best_reply(self, levels: Array, answered: Array) -> Array:
        if not levels.any():
            # Where no party counts, every reply is a best one. This one does not react, which misleads some agents.
            return self._game.adversary.maximize(np.ones(self._game.adversary.dim))
        gains = np.maximum(self._weights(levels).dot(self._game.loss.given_action(answered)), 0)
        reply = self._game.adversary.maximize(gains)
        return reply if self._witness is None or gains.dot(reply) >= gains.dot(self._witness) else self._witness


class MinimaxMixtures(PartyWeights):
    """The player's: the mixture with the least worst case in the direction."""

    def __init__(self, game: Game | Seat) -> None:
        from blackwell_env.solver import Minimax  # loads HiGHS, which the other kinds do without

        super().__init__(game)
        self._solver = Minimax(game.player, game.adversary, game.loss)
        self._solved: dict[bytes, Mixture | Array] = {}

    def move(self, action: Mixture | ArrayLike, answered: Array | None) -> Mixture | Array:
        levels = (self._levels(action) * _GRID).round() / _GRID
        if (key := levels.tobytes()) not in self._solved:
            if len(self._solved) >= _MOST_SOLVED:
                self._solved.clear()
            w = self._weights(levels)
            self._solved[key] = self._solver.solve(w / w.sum(), most_steps=_MOST_COLUMNS).mixture
        return self._solved[key]


def moves_for(game: Game | Seat, seat: str, actions: str) -> ActionKind:
    """New moves of the kind ``actions``, which remember nothing of another match."""
    if actions == "directions" and seat == "player":
        return MinimaxMixtures(game)
    if actions == "directions":
        assert isinstance(game, Game)
        return BestReplies(game)
    kinds: dict[str, Callable[[ConvexSet], ActionKind]] = {"points": Points, "scores": Scores, "mixtures": Mixtures}
    return kinds[actions](getattr(game, seat))


def levels_of(direction: Array) -> Array:
    """An action's numbers from 0 to 1, with the highest at 1 unless all are 0."""
    levels = 1 + direction.clip(-1, 1)
    return levels / (levels[levels.argmax()] or 1.0)


def weights_of(levels: Array) -> Array:
    """The weight of each party's loss, in units of its ceiling."""
    return levels * levels + _LEAST_WEIGHT


def _signed_box(size: int) -> spaces.Box:
    return spaces.Box(-1, 1, (size,), np.float32)


def _softmax(scores: Array) -> Array:
    shares = np.exp(_SHARPNESS * scores)
    return shares / shares.sum()
