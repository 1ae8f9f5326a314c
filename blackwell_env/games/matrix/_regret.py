"""The games of regret, in which each party is a way in which the player could have done otherwise."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array
from blackwell_env.display import Metric
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Payoffs
from blackwell_env.game import Game
from blackwell_env.games._data import load_payoffs
from blackwell_env.games._options import refuse
from blackwell_env.games._parties import MOST_PARTIES
from blackwell_env.games._profile import Profile
from blackwell_env.games.matrix._display import REGRETS
from blackwell_env.games.matrix._finite import Finite, about_table, by_theorem
from blackwell_env.sets import Box
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_REGRET_STORY = (
    "The player mixes rows, the adversary mixes columns, "
    "and each row counts how much less the player would have lost by always playing it."
)
_SWAP_STORY = (
    "The player mixes rows, the adversary mixes columns, "
    "and each pair of rows counts how much less the player would have lost by playing the second for the first."
)
_HANDS = ("rock", "paper", "scissors")
_ROCK_PAPER_SCISSORS = Payoffs(np.array([[0, 1, -1], [-1, 0, 1], [1, -1, 0]], float), None, _HANDS, replies=_HANDS)
_MOST_ENTRIES = 20_000_000
# Swap regret has a party for each pair of rows.
_MOST_SWAPPED = 32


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
    table = _one_table("regret", payoffs.tensor, MOST_PARTIES, power=2)
    regrets, rows = table - table[:, None], len(table)
    # A file's single name or target is for the matrix as one party's table.
    own_names, own_target = (
        own if own is not None and len(own) == rows else None for own in (payoffs.parties, payoffs.target)
    )
    display = dataclasses.replace(REGRETS, parties=payoffs.actions, score=Metric("regret", np.zeros(rows, np.int64)))
    about = about_table(_REGRET_STORY, display, payoffs, notes, names or own_names)
    row_names = about.action_labels if names or own_names else [f"row {i}" for i in range(rows)]
    # One shift for all, since a row that is never worse than another would otherwise get a ceiling of 0.
    finite = Finite("regret", regrets, np.full(rows, regrets.max()), row_names, about, oracle, ratio)
    if target is None and priorities is None:
        target = np.zeros(rows) if own_target is None else own_target
    return finite.aimed(target, priorities)


@Profile(reads="payoffs", varies=("priorities",))
def swap_regret(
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
    """Swap regret: do as well as every rule that replaces each row of a loss matrix by another.

    The party of rows ``i ≠ j`` loses ``x_i·((My)_i − (My)_j)``, and the target is the non-positive orthant. ``names``
    names the rows. Without data the matrix is rock, paper, scissors.
    """
    refuse("swap-regret", "each pair of rows is a party, and `names` names the rows", parties=parties)
    refuse("swap-regret", "each seat mixes all of its moves", budget=budget)
    payoffs, notes = load_payoffs(_ROCK_PAPER_SCISSORS if data is None else data, format)
    table = _one_table("swap-regret", payoffs.tensor, _MOST_SWAPPED, power=3)
    if len(table) < 2:
        raise BlackwellError("swap-regret needs two rows or more, and the matrix has one. Give more.")
    if names is not None and len(names) != len(table):
        raise BlackwellError(f"The matrix has {len(table)} rows, and there are {len(names)} names. Name each row.")
    played, instead = np.nonzero(1 - np.eye(len(table)))
    regrets = np.zeros((played.size, *table.shape))
    regrets[np.arange(played.size), played] = table[played] - table[instead]
    display = dataclasses.replace(REGRETS, score=Metric("swap regret", played))
    about = about_table(_SWAP_STORY, display, payoffs, notes, names)
    rows = list(about.action_labels or ())
    pairs = [f"{rows[first]} → {rows[second]}" for first, second in zip(played, instead, strict=True)]
    finite = Finite("swap-regret", regrets, np.full(played.size, regrets.max()), pairs, about, oracle, ratio)
    game = finite.aimed(np.zeros(played.size) if target is None and priorities is None else target, priorities)
    game.about = dataclasses.replace(game.about, options=game.about.options and {**game.about.options, "names": rows})
    return game if game._proof else by_theorem(game, Box(game.shift))  # the best row against a reply regrets no swap


def _one_table(game: str, tensor: Array, most_rows: int, power: int) -> Array:
    """The loss matrix, if the game's tensor, of ``rows**power × columns`` entries, is not too large."""
    if tensor.ndim == 3 and len(tensor) > 1:
        raise BlackwellError(f"{game} needs one matrix, and the data has {len(tensor)}. Pick one, or play matrix.")
    table = tensor.reshape(tensor.shape[-2:])
    if len(table) > most_rows or len(table) ** power * tensor.shape[-1] > _MOST_ENTRIES:
        raise BlackwellError(
            f"The matrix has shape {table.shape}. {game} takes up to {most_rows} rows, "
            f"with rows{'²³'[power - 2]} × columns at most {_MOST_ENTRIES:,}. Give a smaller one."
        )
    return table
