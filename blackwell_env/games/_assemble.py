"""What the games with parties that own things do alike, once each has made its sets and its loss."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, Indices
from blackwell_env.display._links import coordinate_labels
from blackwell_env.formats import Problem
from blackwell_env.game import About, Game, TargetLike
from blackwell_env.game._description import Display
from blackwell_env.games._exposure import Exposure
from blackwell_env.games._options import aim
from blackwell_env.games._parties import Parties
from blackwell_env.games._past import seat_options
from blackwell_env.loss import Loss
from blackwell_env.sets import ConvexSet


@dataclass(frozen=True)
class GameParts:
    """A game but for its oracles and its target."""

    name: str
    story: str
    problem: Problem
    notes: tuple[str, ...]
    display: Display
    split: Parties
    loss: Loss
    proved_on: tuple[ConvexSet, ConvexSet]
    """Both seats' sets behind their real algorithms, so that an automatic target does not depend on ``oracle``."""
    default_target: ArrayLike | None = None
    """A target that is known to be approachable."""

    def finish(
        self,
        seats: Sequence[ConvexSet],
        target: TargetLike | str | None,
        priorities: ArrayLike | None,
        oracle: str,
        ratio: float | None,
    ) -> Game:
        """The game that is played with ``seats``, and that remembers the options which build it again."""
        options = {**self.split.as_options(), "oracle": oracle, "ratio": ratio}
        actions, replies = (coordinate_labels(self.display, seat) for seat in ("player", "adversary"))
        for moves, labels in zip(self.proved_on, (actions, replies), strict=True):
            options |= seat_options(moves, labels)
        owners = self.split.owners.tolist()
        notes = (*self.notes, *self.split.notes)
        about = About(self.story, self.problem, actions, replies, owners, notes, options, self.display)
        names, placeholder = self.split.names, np.ones(len(self.split.names))
        game, proved_on = (
            Game(player, adversary, self.loss, placeholder, parties=names, name=self.name, about=about)
            for player, adversary in (seats, self.proved_on)
        )
        return aim(game, target, priorities, self.default_target, proved_on)


def rounding_notes(moves: Exposure) -> tuple[str, ...]:
    """A note if the budget that was asked for had a fraction, which protects nothing."""
    if moves.asked == moves.budget:
        return ()
    return (f"Only whole things can be protected, so the budget {moves.asked:g} counts as {moves.budget:g}.",)


def loss_on_things(split: Parties, values: ArrayLike = 1.0) -> Loss:
    """Both seats pick things. A thing that both pick costs its value to its owner."""
    size = len(split.owners)
    each = np.arange(size)
    return Loss.from_entries((len(split.names), size, size), split.owners, each, each, values)


def loss_at_ends(split: Parties, pairs: Indices, weights: Array, *, player_picks_pairs: bool) -> Loss:
    """One seat picks pairs and the other ends. A picked pair costs its weight to the owner of each picked end."""
    ends, picks = pairs.ravel(), np.repeat(np.arange(len(pairs)), 2)
    d, count, owners = len(split.names), len(split.owners), split.owners[ends]
    if player_picks_pairs:
        return Loss.from_entries((d, len(pairs), count), owners, picks, ends, weights[picks])
    return Loss.from_entries((d, count, len(pairs)), owners, ends, picks, weights[picks])
