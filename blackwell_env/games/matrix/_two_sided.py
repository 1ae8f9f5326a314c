"""A finite game whose average must enter a set, as a game with each loss and its opposite."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array, as_vector
from blackwell_env.errors import BlackwellError
from blackwell_env.game import About, Game
from blackwell_env.sets import Ball, Box, ConvexSet, Polytope, Simplex
from blackwell_env.sets._mirrored import MirroredBall, mirrored


def two_sided_game(
    name: str, tensor: Array, target: Any, names: Sequence[str] | None, about: About, *, summed: bool = False
) -> Game:
    """The game for a point, a polytope or a ball, which is one of ℓ₁ if ``summed``."""
    count, options = len(tensor), None
    if not isinstance(target, Ball | Polytope):
        if target is None or isinstance(target, str | ConvexSet) or callable(target):
            raise BlackwellError(
                "A two-sided target is a point, such as 0.5,1, a Ball or a Polytope. Give one of those."
            )
        target = Polytope([as_vector(target, "The target")])
    if target.dim != count or (names is not None and len(names) != count):
        raise BlackwellError(f"The game has {count} parties. Give the target, and any names, one entry for each.")
    names = [f"party {party}" for party in range(count)] if names is None else list(map(str, names))
    corners = np.array([target.maximize(way) for way in mirrored(np.eye(count), 0)])
    shift = np.tile(np.maximum(np.abs(tensor).max(axis=(1, 2)), np.abs(corners).max(axis=0) * (1 + 1e-12)), 2)
    aim: ConvexSet
    if isinstance(target, Ball):
        aim = MirroredBall(target.center, target.radius, shift, summed=summed)
    elif len(target.points) > 1:
        aim = Polytope(mirrored(target.points) + shift)
    else:
        aim = Box(mirrored(target.points[0]) + shift)
        options = {"names": names, "target": target.points[0].tolist(), "two_sided": True}
    assert about.display is not None
    about = replace(about, options=options, display=replace(about.display, two_sided=True))
    seats, loss = map(Simplex, tensor.shape[1:]), mirrored(tensor, 0) + shift[:, None, None]
    parties = [*names, *(f"\N{MINUS SIGN}{party}" for party in names)]
    return Game(next(seats), next(seats), loss, aim, parties=parties, name=name, shift=shift, about=about)
