"""The games, agents and adversaries of a contest, and the names that its results give them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias, TypeVar

from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.registry import make_adversary, make_agent, make_game, name_of

_Entrant = TypeVar("_Entrant")
Entrants: TypeAlias = _Entrant | Iterable[_Entrant] | Mapping[str, _Entrant]
"""One, a list, a mapping from names of your own, or names with commas between."""


def made_sides(games: Any, agents: Any, adversaries: Any) -> dict[str, dict[str, Any]]:
    """Each side's objects, by name. The games are made last, since one may take seconds to build."""
    return {
        "agents": {name: make_agent(each) for name, each in by_name("agent", agents).items()},
        "adversaries": {name: make_adversary(each) for name, each in by_name("adversary", adversaries).items()},
        "games": {name: make_game(each) for name, each in by_name("game", games).items()},
    }


def by_name(kind: str, given: Any) -> dict[str, Any]:
    """The games, agents or adversaries that were given, each under the name that the results give it."""
    if isinstance(given, Mapping):
        names, members = list(map(str, given)), list(given.values())
    else:
        members = _split(given) if isinstance(given, str) else list(given) if isinstance(given, Iterable) else [given]
        short = [_name(kind, member) for member in members]
        # Policy files with one name in different folders go by their paths.
        names = [
            str(member) if short.count(name) > 1 and isinstance(member, str | os.PathLike) else name
            for name, member in zip(short, members, strict=True)
        ]
    if not members:
        raise BlackwellError(f"There is no {kind}. Name at least one.")
    for name in names:
        if names.count(name) > 1:
            raise BlackwellError(
                f"The {kind} {name!r} is there twice. Drop one, or in Python give a mapping from names of your own."
            )
    return dict(zip(names, members, strict=True))


def _split(text: str) -> list[str]:
    """Names with commas between. A comma in brackets, as in ``switching(first=4, growth=3)``, belongs to its name."""
    names, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth <= 0:
            names.append("")
        else:
            names[-1] += character
    return [name.strip() for name in names if name.strip()]


def _name(kind: str, member: Any) -> str:
    if kind == "game":
        return member.name if isinstance(member, Game) else str(member)
    return name_of(kind, member)
