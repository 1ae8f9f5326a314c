"""Moves whose coordinates are links between things: a choice of links, a cut, a tour."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.text import counted
from blackwell_env.display._terms import Choice, Subset
from blackwell_env.display._words import MOST_NAMED, PairLabels, joined, shorten
from blackwell_env.game import Game
from blackwell_env.game._description import Display, Things

_MOST_STOPS = 12


def coordinate_labels(display: Display, seat: str) -> Sequence[str] | None:
    """A name for each coordinate of the seat's moves, if they are about the display's things."""
    rule, things = getattr(display, seat).rule, display.things
    if things is None or display.coordinates(seat) is None:
        return None
    return things.labels if rule in ("subset", "protection") else PairLabels(things.labels, _links(things, rule))


def _links(things: Things, rule: str) -> Indices:
    if rule == "tour" or things.links is None:
        return np.column_stack(np.triu_indices(len(things.labels), 1))
    return things.links


class _OnLinks(Subset):
    _shown: Things

    @cached_property
    def labels(self) -> Sequence[str]:
        return PairLabels(self._shown.labels, self.links)

    @cached_property
    def links(self) -> Indices:
        return _links(self._shown, self.rule)

    def _named(self, things: Sequence[int]) -> str:
        return joined([shorten(self.things[i]) for i in things[:MOST_NAMED]], len(things))


class Links(_OnLinks):
    """Some of the links."""

    _default_prompt = "Choose {few} links."

    def __init__(self, game: Game, seat: str, display: Display) -> None:
        super().__init__(game, seat, display)
        self.picks = "links"

    @property
    def things(self) -> Sequence[str]:
        return self.labels


class Cut(_OnLinks):
    """The things on one side of a cut."""

    _default_prompt = "Choose one side of the cut."

    def choice(self, move: Array) -> list[int]:
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        # Each vertex has a twin for the other side. A cut edge joins a vertex to its neighbour's twin.
        (u, v), n, cut = self.links.T, len(self.things), move > 0.5
        ends = np.append(u, u + n), np.append(v + n * cut, v + n * ~cut)
        parts = connected_components(coo_array((np.ones(2 * u.size), ends), shape=(2 * n, 2 * n)), directed=False)[1]
        side = parts[:n] > parts[n:]
        return np.flatnonzero(side if 2 * side.sum() <= n else ~side).tolist()

    def describe(self, move: Array) -> str:
        side = self.choice(move)
        if not np.array_equal(self._point(side), move):
            return super().describe(move)
        return f"{counted(round(move.sum()), 'edge')}, with {self._named(side)} on one side"

    def spell(self, move: Array) -> list[str]:
        side = self.choice(move)
        return [self.things[i] for i in side] if np.array_equal(self._point(side), move) else super().spell(move)

    def tally(self, choice: Choice) -> str:
        return f"{self._point(choice).sum():,.0f} of {len(self.links):,} edges cut"

    def _point(self, choice: Choice) -> Array:
        return np.abs(np.diff(self._indicator(choice)[self.links])).ravel()


class Tour(_OnLinks):
    """The things in the order of a round trip."""

    ordered = True
    _default_prompt = "Choose every stop, in the order of your round trip."

    def objection(self, choice: Choice) -> str | None:
        if missing := self.faults(choice):
            return f"Your {self.words.noun} leaves out {self._named(missing)}. Add every {self._shown.noun}."
        return super().objection(choice)

    def faults(self, choice: Choice) -> list[int]:
        return np.flatnonzero(self._indicator(choice) == 0).tolist()

    def tally(self, choice: Choice) -> str:
        return f"{len(set(choice)):,} of {len(self.things):,} {self._shown.plural}"

    def choice(self, move: Array) -> Choice:
        return list(dict.fromkeys([*self._walk(move), *range(len(self.things))]))

    def describe(self, move: Array) -> str:
        walk = self._walk(move)
        if not walk:
            return super().describe(move)
        more = [f"{len(walk) - _MOST_STOPS} more"] * (len(walk) > _MOST_STOPS)
        return " → ".join([*(shorten(self.things[i]) for i in walk[:_MOST_STOPS]), *more])

    def spell(self, move: Array) -> list[str]:
        return [self.things[i] for i in self._walk(move)] or super().spell(move)

    def _point(self, choice: Choice) -> Array:
        stops, size = np.array(choice, np.int64), len(self.things)
        if not self.faults(choice):
            stops = np.append(stops, stops[:1])
        legs = np.zeros((size, size))
        np.add.at(legs, (stops[:-1], stops[1:]), 1)
        return (legs + legs.T)[tuple(self.links.T)]

    def _walk(self, move: Array) -> list[int]:
        """The things along ``move``, or none if it is a mixture and no one walk."""
        import networkx as nx

        if not move.any() or not np.array_equal(move, move.round()):
            return []
        legs = nx.MultiGraph(np.repeat(self.links, move.astype(int), axis=0).tolist())
        return [stop for stop, _ in nx.eulerian_circuit(legs, min(legs))] if nx.is_eulerian(legs) else []
