"""How a game is shown and played by hand, as plain data. :mod:`blackwell_env.display` publishes and reads it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, Indices, as_array, as_number, as_vector
from blackwell_env.errors import BlackwellError, unknown_name

Rule: TypeAlias = Literal["subset", "protection", "links", "cut", "tour", "mix", "numbers", "amounts", "drivers"]
Coverage: TypeAlias = Literal["links", "elements"]

_MOST_ELEMENTS = 10_000_000


@dataclass(frozen=True, eq=False)
class Things:
    """What both seats choose among: vertices, cities, sets or items. ``About.owners`` has the party of each."""

    labels: Sequence[str]
    noun: str = "thing"
    plural: str = ""
    """By default the noun with an s."""
    links: Indices | None = None
    """The pairs of things that a line joins, one pair a row."""
    link_weights: Array | None = None
    places: Array | None = None
    """Where each thing is, as ``(x, y)``. Without places, a layout is worked out when the game is first drawn."""
    geographic: bool = False
    """Whether the places are ``(longitude, latitude)`` in degrees."""
    distances: Array | None = None
    """A square matrix by which to lay out things that have no places."""
    facts: Mapping[str, Array] = field(default_factory=dict)
    """A number for each thing, by the fact's name. The first fact says which things matter most."""
    members: Indices | None = None
    """Where the things are sets, a row ``(element, thing)`` for each element of each."""

    def __post_init__(self) -> None:
        count, put = len(self.labels), vars(self).update
        if not count or isinstance(self.labels, str):
            raise BlackwellError(f"Things need a label each; got {self.labels!r:.60}. Give a list of names.")
        put(labels=tuple(map(str, self.labels)), plural=self.plural or f"{self.noun}s")
        put(facts={str(name): as_vector(values, f"The fact {name!r}", count) for name, values in self.facts.items()})
        if self.links is not None:
            put(links=_pairs(self.links, "links", count, count))
        if self.members is not None:
            put(members=_pairs(self.members, "members", _MOST_ELEMENTS, count))
        links = 0 if self.links is None else len(self.links)
        for name, shape in (("link_weights", (links,)), ("places", (count, 2)), ("distances", (count, count))):
            if (values := getattr(self, name)) is not None:
                put({name: _table(values, name, shape)})


@dataclass(frozen=True, eq=False)
class Moves:
    """How one seat's choice becomes a move, and the words for it.

    ========== ======================================= ===========================================
    rule       what the user chooses                   the move
    ========== ======================================= ===========================================
    subset     some things                             1 for each chosen thing
    protection some things                             0 for each chosen thing, and 1 for the rest
    links      some links                              1 for each chosen link
    cut        the things on one side                  1 for each link between the sides
    tour       every thing, in order                   the uses of each pair, as in ``triu_indices``
    mix        some of the seat's own pure moves       equal shares of them
    numbers    the coordinates, typed                  those numbers
    amounts    names with amounts, typed               those amounts; "−x" is the negative part of x
    drivers    some series of a ``Past``               the day on which they were highest
    ========== ======================================= ===========================================

    A seat whose set is a ``Past`` always plays the day on which the chosen things were highest.
    """

    rule: Rule = "subset"
    noun: str = "choice"
    """What a move is called."""
    state: str = "chosen"
    """What a chosen thing then is."""
    prompt: str = ""
    """What the user is asked to do. ``{few}`` stands for "up to 4", by the seat's budget, or else for "some"."""
    plural: str = ""
    """By default the noun with an s."""
    covers: Coverage | None = None
    """What a legal choice must touch all of, so that a screen can point to what is missing."""
    capacity: tuple[str, float] | None = None
    """A fact of the things, and the most that it may add up to over a choice."""

    def __post_init__(self) -> None:
        if self.rule not in get_args(Rule):
            raise unknown_name("rule", self.rule, get_args(Rule))
        if self.covers is not None and self.covers not in get_args(Coverage):
            raise unknown_name("thing to cover", self.covers, get_args(Coverage))
        vars(self).update(plural=self.plural or f"{self.noun}s")
        if self.capacity is not None:
            vars(self).update(capacity=(str(self.capacity[0]), as_number(self.capacity[1], "The capacity")))


@dataclass(frozen=True, eq=False)
class Metric:
    """A game's own familiar figure: over some groups of parties, the sum of each group's highest average above 0."""

    name: str
    groups: Indices
    """Each party's group, from 0."""
    forecasts: Array | None = None
    """If the player's moves are chances of the second of two replies, those chances."""

    def of(self, average: Array) -> float:
        """The figure for an average loss."""
        highest = np.zeros(len(self.groups))
        np.maximum.at(highest, self.groups, average)
        return float(highest.sum())


@dataclass(frozen=True, eq=False)
class Display:
    """How a game is shown and played by hand. Give it to ``About(display=...)``; a saved run keeps it."""

    things: Things | None
    """None where the seats have nothing in common, and each chooses among its own coordinates."""
    player: Moves
    adversary: Moves
    loss: str = "loss"
    """What a party's loss is called."""
    parties: Sequence[str] | None = None
    """A few words on each party. By default they give its size and a leading member."""
    score: Metric | None = None
    """A figure that reports give beside the distance."""
    two_sided: bool = False
    """Whether the second half of the parties only mirrors the first, so that pictures show the first and its target."""

    def __post_init__(self) -> None:
        for seat in ("player", "adversary"):
            if needed := self._lacking(getattr(self, seat)):
                raise BlackwellError(f"The {seat}'s moves are shown by things with {needed}. Give Things(...) those.")

    def coordinates(self, seat: str) -> int | None:
        """How many coordinates the seat's rule makes of the things, or None if the rule makes no use of them."""
        rule, things = getattr(self, seat).rule, self.things
        if things is None or rule in ("mix", "numbers", "amounts", "drivers"):
            return None
        count = len(things.labels)
        if rule == "tour":
            return count * (count - 1) // 2
        return len(things.links) if rule in ("links", "cut") and things.links is not None else count

    def require_fit(self, player: int, adversary: int) -> None:
        """Raise unless the rules make moves with as many coordinates as the seats' sets have."""
        for seat, dim in (("player", player), ("adversary", adversary)):
            if (count := self.coordinates(seat)) not in (None, dim):
                raise BlackwellError(
                    f"The display's rule {getattr(self, seat).rule!r} gives the {seat} {count} coordinates, and its "
                    f"set has {dim}. Choose the rule and the things that the set is about."
                )

    def _lacking(self, moves: Moves) -> str | None:
        things = self.things
        if (moves.rule in ("links", "cut") or moves.covers == "links") and (things is None or things.links is None):
            return "links"
        if moves.covers == "elements" and (things is None or things.members is None):
            return "members"
        if moves.capacity and (things is None or moves.capacity[0] not in things.facts):
            return f"the fact {moves.capacity[0]!r}"
        return "labels" if moves.rule == "tour" and things is None else None


def _pairs(values: ArrayLike, name: str, *limits: int) -> Indices:
    pairs = np.asarray(values) if np.size(values) else np.zeros((0, 2), np.int64)
    whole = pairs.dtype.kind in "iu" and pairs.shape[1:] == (2,)
    if not whole or (pairs.size and (pairs.min() < 0 or (pairs >= limits).any())):
        raise BlackwellError(f"The things' {name} must be pairs of whole numbers below {limits}, counted from 0.")
    return pairs.astype(np.int64, copy=False)


def _table(values: ArrayLike, name: str, shape: tuple[int, ...]) -> Array:
    shared = isinstance(values, np.ndarray) and values.dtype == np.float64 and np.isfinite(values).all()
    table = np.asarray(values) if shared else as_array(values, f"The table of the things' {name}")
    if table.shape != shape:
        raise BlackwellError(f"The things' {name} have shape {table.shape}. Give them the shape {shape}.")
    return table
