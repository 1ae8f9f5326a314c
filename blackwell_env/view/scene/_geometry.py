"""The shapes of Blackwell's argument, in the units that the user sees."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array, norm
from blackwell_env.convex import ExactSet
from blackwell_env.game import Game
from blackwell_env.sets._mirrored import mirrored
from blackwell_env.strategy import Reasoning

Pair = tuple[int, int]

_MOST_CORNERS, _MOST_REMEMBERED = 40, 32


class HalfSpace(NamedTuple):
    """The losses with ``⟨w, loss⟩ ≤ level``."""

    w: Array
    level: float
    source: Literal["agent", "scaled target", "target"]
    """Whether the agent chose it, or it touches that set at the point nearest to the average."""

    @classmethod
    def of_agent(cls, game: Game, reasoning: Reasoning) -> HalfSpace | None:
        """The one that an agent has reasoned with; None while its ``w`` is 0, and in a free round."""
        w = reasoning.w
        if w is None or not w.any() or reasoning.free:
            return None
        level = game.guaranteed_scale * game.target.support(w.clip(0)) if reasoning.level is None else reasoning.level
        return cls(folded(game, w), level - float(w @ game.shift), "agent") if folded(game, w).any() else None

    def shadow(self, pair: Pair, floor: Array) -> tuple[Array, float] | None:
        """Its ``w`` and level in the plane of two parties, whose fellows lose the least that they can.

        None where the shadow is the whole plane.
        """
        others = np.ones(self.w.size, bool)
        others[list(pair)] = False
        if (self.w[others] < 0).any() or not self.w[list(pair)].any():
            return None
        return self.w[list(pair)], self.level - float(self.w[others] @ floor[others])


def folded(game: Game, w: Array) -> Array:
    """Weights that make the same of every loss. In a two-sided game, a twin's go to its party, with their sign."""
    if not game.two_sided:
        return w
    up, down = w.reshape(2, -1)
    return np.append(up - down, np.zeros(up.size))


def blackwells_half_space(game: Game, average: Array, scaled: bool = True) -> HalfSpace | None:
    """The half-space that holds the target and faces ``average``; None once the target is met.

    With ``scaled`` it is that of ``(αS)↓`` for as long as the average is outside that set.
    """
    point, alpha = average + game.shift, game.guaranteed_scale
    for factor in (alpha, 1.0) if scaled else (1.0,):
        excess = game.target.excess(point, factor)
        if norm(excess) > 1e-9 * norm(point):
            w = excess / norm(excess)
            return HalfSpace(
                folded(game, w), float(w @ (average - excess)), "target" if factor == 1 else "scaled target"
            )
    return None


class Reach:
    """Finds the losses that the adversary could cause, by asking its oracle for the corners of their shadows.

    An exact set is traced all round. An approximate one is asked only for harm, so its corners are the upper edge of
    the region, as far as its oracle finds it.

    Args:
        pairs: the planes in which the shadow is traced.
    """

    def __init__(self, game: Game, pairs: Sequence[Pair]) -> None:
        self._game, self._pairs = game, pairs
        self.whole = isinstance(game.adversary, ExactSet)
        self._known: dict[bytes, Array] = {}

    def __call__(self, action: Array, half_space: HalfSpace | None = None, seconds: float = 0.5) -> Array:
        """A loss a row, with the worst for ``half_space`` among them. After ``seconds`` it settles for fewer."""
        game, deadline = self._game, time.monotonic() + seconds
        outcomes = game.loss.given_action(action)

        def worst(direction: Array) -> Array:
            gains = direction @ outcomes
            return outcomes @ game.adversary.maximize(gains if self.whole else gains.clip(0))

        key = action.tobytes()
        if (corners := self._known.get(key)) is None:
            traced = [_trace(worst, pair, len(outcomes), self.whole, deadline) for pair in self._pairs]
            corners = np.unique(np.concatenate(traced), axis=0)
            if len(self._known) >= _MOST_REMEMBERED:
                self._known.clear()
            if time.monotonic() < deadline:
                self._known[key] = corners
        if half_space is not None and not (self.whole and len(outcomes) <= 2):
            directions = (half_space.w, -half_space.w) if self.whole else (half_space.w,)
            corners = np.vstack([corners, *map(worst, directions)])
        return corners - game.shift


def target_corners(game: Game, pairs: Sequence[Pair]) -> Array:
    """Points of S, with the shift in them, that make the shadow of ``S↓`` in each plane, or of a two-sided S."""

    def furthest(direction: Array) -> Array:
        weights = mirrored(direction[: direction.size // 2]).clip(0) if game.two_sided else direction
        return np.asarray(game.target.maximize(weights + 1e-9 * weights.max()))

    traced = [_trace(furthest, pair, len(game.parties), game.two_sided, np.inf) for pair in pairs]
    return np.unique(np.concatenate(traced), axis=0)


def _trace(furthest: Callable[[Array], Array], pair: Pair, dim: int, all_round: bool, deadline: float) -> list[Array]:
    """The corners of a convex set's shadow: each chord is pushed outwards until the set has nothing beyond it."""
    i, j = pair

    def ask(across: float, up: float) -> Array:
        direction = np.zeros(dim)
        direction[i] += across
        direction[j] += up
        return furthest(direction)

    corners = [ask(*way) for way in ((1, 0), (0, 1), (-1, 0), (0, -1))[: 4 if all_round else 2]]
    chords = deque(zip(corners, corners[1:] + corners[:1] * all_round, strict=False))
    while chords and len(corners) < _MOST_CORNERS and time.monotonic() < deadline:
        start, end = chords.popleft()
        across, up = end[j] - start[j], start[i] - end[i]
        if (across == 0 or up == 0) or (not all_round and min(across, up) < 0):
            continue
        found = ask(across, up)
        if across * (found[i] - start[i]) + up * (found[j] - start[j]) > 1e-4 * abs(across * up):
            corners.append(found)
            chords += [(start, found), (found, end)]
    return corners
