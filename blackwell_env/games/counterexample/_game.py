"""The game, and its built-in instance."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import as_number
from blackwell_env.errors import BlackwellError
from blackwell_env.game import About, Game
from blackwell_env.games._options import aim, choose_oracle
from blackwell_env.sets import Polytope, Simplex, worst_legal
from blackwell_env.typing import TargetLike

_STORY = "The oracle always answers (α, 1), so the average stays there: below αS, and neither in S nor in αS."


def counterexample(
    *,
    alpha: float | None = None,
    ratio: float | None = None,
    oracle: str = "approx",
    target: TargetLike | str | None = None,
    priorities: ArrayLike | None = None,
) -> Game:
    """The paper's counterexample: a legal oracle keeps the average at (α, 1), outside both S and αS.

    X is the segment from (1, 1) to (α, 1), the loss is the action itself, and S is the point (1, 1). ``alpha`` is 2
    unless given; ``ratio``, as other games call it, means the same.
    """
    if alpha is not None and ratio is not None and alpha != ratio:
        raise BlackwellError("alpha and ratio are the same option here. Give one of them.")
    alpha = as_number(next(value for value in (alpha, ratio, 2) if value is not None), "alpha", positive=True)
    stubborn = worst_legal(Polytope(np.array([[1, 1], [alpha, 1]])), alpha, "min").with_algorithm(
        lambda costs: (alpha, 1), alpha
    )
    player = stubborn if oracle == "worst" else choose_oracle(stubborn, oracle, None)
    about = About(_STORY, options={"alpha": alpha, "oracle": oracle})
    point = Polytope([[1, 1]])
    game = Game(
        player,
        Simplex(1),
        np.eye(2)[:, :, None],
        point,
        parties=("first", "second"),
        name="counterexample",
        about=about,
    )
    return game if target is None and priorities is None else aim(game, target, priorities)
