"""The game, and its built-in instance."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_vector
from blackwell_env.display import Display
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Payoffs
from blackwell_env.game import About, Game
from blackwell_env.games._data import load_payoffs
from blackwell_env.games._options import aim, choose_oracle, refuse
from blackwell_env.games._parties import MOST_PARTIES
from blackwell_env.games._profile import Profile
from blackwell_env.games.matrix._display import REGRETS, TABLES
from blackwell_env.sets import Ball, Box, ConvexSet, Polytope, Simplex, worst_legal
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_MATRIX_STORY = "The player mixes rows, the adversary mixes columns, and each party loses the entry of its own table."
_REGRET_STORY = (
    "The player mixes rows, the adversary mixes columns, "
    "and each row counts how much less the player would have lost by always playing it."
)
_TWO_TABLES = Payoffs(
    np.array([[[3, -1, 0], [-1, -1, 0], [0, 1, -1]], [[-1, -1, 0], [-1, 3, 0], [1, 0, 2]]], float),
    np.zeros(2),
    ("north", "south"),
)
_HANDS = ("rock", "paper", "scissors")
_ROCK_PAPER_SCISSORS = Payoffs(np.array([[0, 1, -1], [-1, 0, 1], [1, -1, 0]], float), None, _HANDS, replies=_HANDS)
_MOST_ENTRIES = 20_000_000


@Profile(reads="payoffs", varies=("priorities",), display=lambda payoffs: TABLES)
def matrix(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float | None = None,
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """Any finite game: a table of losses, of either sign, for each party.

    The data has shape ``(parties, actions, replies)``, or ``(actions, replies)`` for one party. The target, and all
    that is reported, is in the data's own units.
    """
    refuse("matrix", "each table is one party's, and `names` names them", parties=parties)
    refuse("matrix", "each seat mixes all of its moves", budget=budget)
    payoffs, notes = load_payoffs(_TWO_TABLES if data is None else data, format)
    tensor = payoffs.tensor.reshape(-1, *payoffs.tensor.shape[-2:])
    about = _about(_MATRIX_STORY, TABLES, payoffs, notes, None)
    finite = _Finite("matrix", tensor, -tensor.min(axis=(1, 2)), names or payoffs.parties, about, oracle, ratio)
    return finite.aimed(payoffs.target if target is None and priorities is None else target, priorities)


@Profile(reads="payoffs", varies=("priorities",), display=lambda payoffs: REGRETS)
def regret(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float | None = None,
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """External regret: do as well as every fixed row of a loss matrix.

    Party ``i`` loses ``xᵀMy − (My)_i``, and the target is the non-positive orthant. Without data the matrix is
    rock, paper, scissors.
    """
    refuse("regret", "each row of the matrix is a party, and `names` names them", parties=parties)
    refuse("regret", "each seat mixes all of its moves", budget=budget)
    payoffs, notes = load_payoffs(_ROCK_PAPER_SCISSORS if data is None else data, format)
    regrets = _regrets(payoffs.tensor)
    rows = len(regrets)
    # A file's single name or target is for the matrix as one party's table.
    own_names, own_target = (
        own if own is not None and len(own) == rows else None for own in (payoffs.parties, payoffs.target)
    )
    display = dataclasses.replace(REGRETS, parties=payoffs.actions)
    about = _about(_REGRET_STORY, display, payoffs, notes, names or own_names)
    row_names = about.action_labels if names or own_names else [f"row {i}" for i in range(rows)]
    # One shift for all, since a row that is never worse than another would otherwise get a ceiling of 0.
    finite = _Finite("regret", regrets, np.full(rows, regrets.max()), row_names, about, oracle, ratio)
    if target is None and priorities is None:
        target = np.zeros(rows) if own_target is None else own_target
    return finite.aimed(target, priorities)


def _regrets(tensor: Array) -> Array:
    if tensor.ndim == 3 and len(tensor) > 1:
        raise BlackwellError(f"regret needs one matrix, and the data has {len(tensor)}. Pick one, or play matrix.")
    table = tensor.reshape(tensor.shape[-2:])
    if len(table) > MOST_PARTIES or len(table) * table.size > _MOST_ENTRIES:
        raise BlackwellError(
            f"The matrix has shape {table.shape}. regret takes up to {MOST_PARTIES} rows, "
            f"with rows² × columns at most {_MOST_ENTRIES:,}. Give a smaller one."
        )
    return table - table[:, None]


def _about(story: str, display: Display, payoffs: Payoffs, notes: tuple[str, ...], row_names: Any) -> About:
    rows, columns = payoffs.tensor.shape[-2:]
    actions = tuple(map(str, row_names or payoffs.actions or (f"row {i}" for i in range(rows))))
    replies = payoffs.replies or tuple(f"column {j}" for j in range(columns))
    return About(story, payoffs, actions, replies, notes=notes, display=display)


@dataclass(frozen=True)
class _Finite:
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
