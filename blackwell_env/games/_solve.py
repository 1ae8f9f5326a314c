"""A file's problem solved on its own weights, outside any game."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Reading
from blackwell_env.games._profile import Profile, profile_of
from blackwell_env.registry import available


class Solved(NamedTuple):
    """Whose oracle was asked, the value of its answer, and the ratio that it keeps."""

    game: str
    value: float
    ratio: float


def solve_alone(reading: Reading, game: str | None, oracle: str, ratio: float | None) -> Solved:
    """Ask the oracle of ``game``, by default the one that the file was made for."""
    solvers = _solvers(reading.kind)
    if not solvers:
        raise BlackwellError("A table of losses has no oracle to run. Drop --solve, or use `blackwell check matrix`.")
    made_for = (name for name, profile in solvers.items() if reading.format in profile.formats)
    game = game or next(made_for, next(iter(solvers)))
    if game not in solvers or (question := solvers[game].alone) is None:
        raise BlackwellError(f"This file cannot be solved as {game!r}. Choose {' or '.join(solvers)}.")
    asked = question(reading, oracle, ratio)
    if not callable(asked[0]):
        return Solved(game, float(asked[0]), float(asked[1]))
    moves, weights = asked[0], np.asarray(asked[1])
    return Solved(game, float(weights @ moves(weights)), moves.ratio)


def _solvers(kind: str) -> dict[str, Profile]:
    """The games that can solve this kind of data. Ours come first, and of those the ones tied to no format."""
    profiles = {}
    for name in available("game"):
        with suppress(BlackwellError):  # a broken plug-in must not stop the other games
            profiles[name] = profile_of(name)
    able = [(name, profile) for name, profile in profiles.items() if profile.reads == kind and profile.alone]
    return dict(sorted(able, key=lambda pair: (not _is_ours(pair[1]), bool(pair[1].formats))))


def _is_ours(profile: Profile) -> bool:
    return profile.alone.__module__.startswith(f"{__package__}.")
