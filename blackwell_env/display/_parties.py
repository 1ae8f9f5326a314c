"""What each party is, for the many whose name is only a number."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env._base.arrays import Indices
from blackwell_env.display._defaults import display_of
from blackwell_env.display._terms import owners_of
from blackwell_env.display._words import shorten
from blackwell_env.game import Game
from blackwell_env.game._description import Things

_AUTOMATIC = re.compile(r"(party|row) -?\d+|colour [A-Z]{1,2}")


def shown_parties(game: Game) -> tuple[str, ...]:
    """The parties that pictures and reports show, which are not the twins of a two-sided game."""
    return game.parties[: len(game.parties) // 2] if game.two_sided else game.parties


def describe_parties(game: Game) -> tuple[str, ...]:
    """Each party's size and a leading member, as "17 vertices, with Valjean"; empty texts if the game does not say."""
    display = display_of(game)
    if display.parties is not None and len(display.parties) == len(game.parties):
        return tuple(map(str, display.parties))
    things = display.things
    owners = things and owners_of(game, things)
    if things is None or owners is None:
        return ("",) * len(game.parties)
    parties = np.asarray(owners)
    return tuple(_describe(things, np.flatnonzero(parties == party)) for party in range(len(game.parties)))


def party_titles(game: Game) -> tuple[str, ...]:
    """Each party's name, followed by what it is where the name is only a number."""
    return tuple(
        f"{name} ({description})" if description and _AUTOMATIC.fullmatch(name) else name
        for name, description in zip(game.parties, describe_parties(game), strict=True)
    )


def _describe(things: Things, members: Indices) -> str:
    if not members.size:
        return f"no {things.plural}"
    label = shorten(things.labels[members[_leader(things, members)]])
    leader = f"{things.noun} {label}" if label.isdecimal() else label
    return f"only {leader}" if members.size == 1 else f"{members.size:,} {things.plural}, with {leader}"


def _leader(things: Things, members: Indices) -> int:
    """Which of ``members`` is greatest in the first fact, or else the most central."""
    for values in things.facts.values():
        return int(values[members].argmax())
    if things.places is not None:
        places = things.places[members]
        return int(np.linalg.norm(places - places.mean(axis=0), axis=1).argmin())
    if things.distances is not None:
        return int(things.distances[np.ix_(members, members)].sum(axis=1).argmin())
    if things.links is not None:
        return int(np.bincount(things.links.ravel(), minlength=len(things.labels))[members].argmax())
    return 0
