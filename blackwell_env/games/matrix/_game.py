"""Any finite game, and its built-in instance."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Payoffs
from blackwell_env.game import Game
from blackwell_env.games._data import load_payoffs
from blackwell_env.games._options import refuse
from blackwell_env.games._profile import Profile
from blackwell_env.games.matrix._display import TABLES
from blackwell_env.games.matrix._finite import Finite, about_table
from blackwell_env.games.matrix._two_sided import two_sided_game
from blackwell_env.sets import Box
from blackwell_env.typing import DataLike, PartiesLike, TargetLike

_MATRIX_STORY = "The player mixes rows, the adversary mixes columns, and each party loses the entry of its own table."
_TWO_TABLES = Payoffs(
    np.array([[[3, -1, 0], [-1, -1, 0], [0, 1, -1]], [[-1, -1, 0], [-1, 3, 0], [1, 0, 2]]], float),
    np.zeros(2),
    ("north", "south"),
)
_CLOSURE = (
    "The target stands for its downward closure: an average at or below any of its points counts as inside. "
    "With two_sided=True the average must enter the set itself."
)


@Profile(reads="payoffs", varies=("priorities",), display=lambda payoffs: TABLES)
def matrix(
    data: DataLike | None = None,
    *,
    format: str | None = None,
    parties: PartiesLike | None = None,
    names: Sequence[str] | None = None,
    budget: float | None = None,
    target: TargetLike | str | None = None,
    two_sided: bool = False,
    priorities: ArrayLike | None = None,
    oracle: str = "approx",
    ratio: float | None = None,
) -> Game:
    """Any finite game: a table of losses, of either sign, for each party.

    The data has shape ``(parties, actions, replies)``, or ``(actions, replies)`` for one party. The target, and all
    that is reported, is in the data's own units. With ``two_sided`` the target is a point, a ``Ball`` or a ``Polytope``
    that the average must enter, and each party gets a twin "−party" that loses the opposite.
    """
    refuse("matrix", "each table is one party's, and `names` names them", parties=parties)
    refuse("matrix", "each seat mixes all of its moves", budget=budget)
    payoffs, notes = load_payoffs(_TWO_TABLES if data is None else data, format)
    tensor = payoffs.tensor.reshape(-1, *payoffs.tensor.shape[-2:])
    about = about_table(_MATRIX_STORY, TABLES, payoffs, notes, None)
    names, target = names or payoffs.parties, payoffs.target if target is None and priorities is None else target
    if two_sided:
        refuse("A two-sided game", "its target is a set that you give", priorities=priorities)
        if oracle not in ("approx", "exact") or ratio not in (None, 1):
            raise BlackwellError("Only an exact player can be held to a two-sided target. Drop the oracle and ratio.")
        return two_sided_game("matrix", tensor, target, names, about)
    game = Finite("matrix", tensor, -tensor.min(axis=(1, 2)), names, about, oracle, ratio).aimed(target, priorities)
    if not isinstance(game.target, Box):
        game.about = dataclasses.replace(game.about, notes=(*game.about.notes, _CLOSURE))
    return game
