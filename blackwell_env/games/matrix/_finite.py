"""A finite game with signed losses, as a game whose losses are not negative."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array, as_vector
from blackwell_env.display import Display
from blackwell_env.errors import BlackwellError, Witness
from blackwell_env.formats import Payoffs
from blackwell_env.game import About, Game
from blackwell_env.games._options import aim, choose_oracle
from blackwell_env.sets import Ball, Box, ConvexSet, Polytope, Simplex, worst_legal


def about_table(story: str, display: Display, payoffs: Payoffs, notes: tuple[str, ...], row_names: Any) -> About:
    rows, columns = payoffs.tensor.shape[-2:]
    actions = tuple(map(str, row_names or payoffs.actions or (f"row {i}" for i in range(rows))))
    replies = payoffs.replies or tuple(f"column {j}" for j in range(columns))
    return About(story, payoffs, actions, replies, notes=notes, display=display)


@dataclass(frozen=True)
class Finite:
    """A finite game in the user's units. ``least_shift`` is enough to leave no loss negative."""

    name: str
    tensor: Array
    least_shift: Array
    names: Sequence[str] | None
    about: About
    oracle: str
    ratio: float | None

    def aimed(self, target: Any, priorities: Any) -> Game:
        """The game with ``target``, which is in the user's units, or with an automatic one."""
        d, notes, proof = len(self.tensor), self.about.notes, None
        if target is None or isinstance(target, str) or priorities is not None:
            shift = np.maximum(self.least_shift, 0)
            found = aim(self._game(Simplex(self.tensor.shape[1]), np.ones(d), shift), target, priorities)
            target, notes, proof = found.ceilings(), found.about.notes, found._proof
        shifted, shift = _shifted(target, np.maximum(self.least_shift, 0))
        game, options = self._game(self._player(), shifted, shift), None
        if isinstance(shifted, Box):
            ceilings = as_vector(getattr(target, "upper", target), "The target").tolist()
            options = {"names": list(game.parties), "target": ceilings, "oracle": self.oracle, "ratio": self.ratio}
        game.about = dataclasses.replace(self.about, notes=notes, options=options)
        game._proof = proof
        return game

    def _game(self, player: ConvexSet, target: Any, shift: Array) -> Game:
        loss, replies = _added(self.tensor, shift[:, None, None]), Simplex(self.tensor.shape[2])
        return Game(player, replies, loss, target, parties=self.names, name=self.name, shift=shift, about=self.about)

    def _player(self) -> ConvexSet:
        rows = Simplex(self.tensor.shape[1])
        if self.oracle == "worst":
            return worst_legal(rows, 2 if self.ratio is None else self.ratio, "min", spoil=_dearest_row)
        choose_oracle(worst_legal(rows, 1, "min"), self.oracle, self.ratio)  # only for its refusals
        return rows


def by_theorem(game: Game, target: ConvexSet) -> Game:
    """``game`` with the proof that ``target`` is approachable, by Blackwell's theorem.

    The caller has shown that against each mixed reply some action loses a point of ``target``. With this many parties,
    a search over all directions would not end.
    """
    from blackwell_env.analysis._survey import Proof

    w, reply = np.eye(len(game.parties))[0], game.adversary.maximize(np.ones(game.adversary.dim))
    witness = Witness(w, reply, float(game.loss.given_reply(reply)[0].min()), target.support(w))
    game._proof = Proof(target.ceilings, witness, np.ones(w.size), target)
    return game


def _added(losses: Array, shift: Array) -> Array:
    """``losses + shift``. A loss that would vanish beside the shift keeps a last bit, so that proofs know of it."""
    total = losses + shift
    return np.where((total == shift) & (losses != 0), np.nextafter(total, np.copysign(np.inf, losses)), total)


def _dearest_row(best: Array, costs: Array, limit: float) -> Array:
    return Simplex(best.size).maximize(np.where(costs <= limit, costs, -1))


def _shifted(target: Any, shift: Array) -> tuple[Any, Array]:
    """The target moved by ``shift``, or further if it would still have negative points, and how far it moved."""
    if isinstance(target, ConvexSet) and target.dim != shift.size:
        raise BlackwellError(
            f"The target has {target.dim} entries and the game has {shift.size} parties. Give one for each."
        )
    if isinstance(target, Polytope):
        shift = np.maximum(shift, -target.points.min(axis=0))
        return Polytope(target.points + shift), shift
    if isinstance(target, Ball):
        shift = np.maximum(shift, (target.radius - target.center) * (1 + 1e-12))
        return Ball(target.center + shift, target.radius), shift
    if callable(maximize := getattr(target, "maximize", target)) and not isinstance(target, Box):
        return lambda w: np.add(maximize(w), shift), shift
    ceilings = as_vector(getattr(target, "upper", target), "The target (a ceiling for each party)", shift.size)
    shift = np.maximum(shift, -ceilings)
    return Box(ceilings + shift), shift
