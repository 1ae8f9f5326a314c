"""What can be known of a game before it is built."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypeVar

from blackwell_env._base.arrays import Array
from blackwell_env.formats import Reading
from blackwell_env.game import Game
from blackwell_env.game._description import Display
from blackwell_env.registry import find
from blackwell_env.sets import OracleSet

Builder = TypeVar("Builder", bound=Callable[..., Game])
Question: TypeAlias = Callable[[Reading, str, float | None], tuple[OracleSet, Array] | tuple[float, float]]

_LEVERS = ("parties", "budget", "priorities")


@dataclass(frozen=True)
class Profile:
    """What commands may ask of a game's builder without calling it. Use it as the builder's decorator."""

    reads: str | None = None
    """The kind of data that the game takes, as :func:`blackwell_env.formats.read` names it."""
    varies: tuple[str, ...] | None = None
    """Which of "parties", "budget" and "priorities" can be chosen. By default, those in the builder's signature."""
    display: Callable[[Any], Display] | None = None
    """The display for a problem. Runs that were saved without one get theirs from this."""
    alone: Question | None = None
    """For ``blackwell inspect --solve``: from a reading, an oracle's name and a ratio, the oracle and its question.

    Where the file's own question is none that an oracle takes, it gives the value that was found, and its ratio.
    """
    formats: tuple[str, ...] = ()
    """The formats that were made for this game, where several games read the same kind of data."""

    def __call__(self, builder: Builder) -> Builder:
        builder.profile = self  # type: ignore[attr-defined]
        return builder


def profile_of(game: str) -> Profile:
    """The profile of the game with that name, with ``varies`` filled in. A game that declares none gets a plain one."""
    builder = find("game", game)[0]
    declared = getattr(builder, "profile", None)
    profile = declared if isinstance(declared, Profile) else Profile()
    if profile.varies is not None:
        return profile
    options = inspect.signature(builder).parameters if callable(builder) else ()
    return replace(profile, varies=tuple(lever for lever in _LEVERS if lever in options))
