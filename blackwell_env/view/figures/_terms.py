"""A seat's moves in the problem's own terms: vertices in a cover, one side of a cut, an order of cities."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from blackwell_env._arrays import MOVE_TOLERANCE, Array, Indices
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.formats import Cities, Graph, Items, SetSystem
from blackwell_env.game import Game
from blackwell_env.sets import Box, Budget, Simplex
from blackwell_env.view.figures._style import number, shorten

_MOST_NAMED = 6


class Words(NamedTuple):
    """What a move is called, what its coordinates then are, and how a user is asked for one."""

    noun: str
    state: str
    prompt: str


class Terms:
    """A move as a choice among ``things``. This base knows nothing of the set, so its choice is the numbers."""

    things: Sequence[str] = ()
    links: Indices | None = None
    """The two things that each coordinate joins, where coordinates are not things themselves."""
    ordered = False
    unnamed = "entry"

    def __init__(self, game: Game, moves: ConvexSet, labels: Sequence[str] | None, words: Words) -> None:
        self.problem, self.moves, self.words = game.about.problem, moves, words
        self.labels = labels if labels is not None and len(labels) == moves.dim else _numbered(self.unnamed, moves.dim)

    @property
    def prompt(self) -> str:
        """What the user should do."""
        figures = {"dim": self.moves.dim, "capacity": number(getattr(self.problem, "capacity", 0))}
        budget = getattr(self.moves, "budget", None)
        return self.words.prompt.format(few="some" if budget is None else f"up to {max(int(budget), 1)}", **figures)

    def move(self, choice: Sequence[Any]) -> Array:
        """The point for a choice. Whether it is legal is for the set to say."""
        return np.array(choice, np.float64)

    def sketch(self, choice: Sequence[Any]) -> Array | None:
        """A point to draw for a choice that may be unfinished."""
        return self.move(choice) if self.things or len(choice) == self.moves.dim else None

    def choice(self, move: Array) -> list[Any]:
        """The choice that comes nearest to ``move``."""
        return move.tolist()

    def marks(self, move: Array) -> Array:
        """How much of each coordinate the move takes, where 1 is all of it once."""
        ceilings = self.moves.ceilings
        return move / (1 if self.things else np.where(ceilings > 0, ceilings, 1))

    def describe(self, move: Array) -> str:
        """A move in a few words."""
        if not self.things and move.size <= _MOST_NAMED:
            return f"({', '.join(map(number, move))})"
        return self._listed(self.marks(move) if self.things else move)

    def read(self, text: str) -> list[Any]:
        """A choice from what the user typed."""
        try:
            return [float(part) for part in text.replace(",", " ").split()]
        except ValueError:
            raise BlackwellError(f"Cannot read {text!r:.60}. Type {self.moves.dim} numbers.") from None

    def write(self, choice: Sequence[Any]) -> str:
        """A choice as it would be typed."""
        return ", ".join(f"{value:.12g}" for value in choice)

    def _listed(self, amounts: Array) -> str:
        used = np.flatnonzero(np.abs(amounts) > (MOVE_TOLERANCE if self.things else 0))
        first = used[np.argsort(-amounts[used].round(6), kind="stable")[:_MOST_NAMED]].tolist()
        whole = bool(self.things) and np.allclose(amounts[used], 1)
        figures = (
            "" if whole else f" ({amounts[i]:.0%})" if self.things else f" ({number(amounts[i])})" for i in first
        )
        return _joined([shorten(self.labels[i]) + figure for i, figure in zip(first, figures, strict=True)], used.size)


class Subset(Terms):
    """Some of the things."""

    @property
    def things(self) -> Sequence[str]:  # type: ignore[override]
        return self.labels

    def move(self, choice: Sequence[int]) -> Array:
        return self._indicator(choice) * self.moves.ceilings

    def choice(self, move: Array) -> list[int]:
        return np.flatnonzero(self.marks(move) > 0.999 * np.minimum(self.moves.ceilings, 1)).tolist()

    def read(self, text: str) -> list[int]:
        numbers = self._numbers
        lines = [line.strip() for line in text.splitlines()]
        names = [part.strip() for line in lines for part in ([line] if line in numbers else line.split(","))]
        for name in filter(None, names):
            if name not in numbers:
                raise unknown_name("name", name, numbers)
        return list(dict.fromkeys(numbers[name] for name in names if name))

    def write(self, choice: Sequence[int]) -> str:
        return "\n".join(self.things[i] for i in choice)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name.strip(): i for i, name in enumerate(self.things)}

    def _indicator(self, choice: Sequence[int]) -> Array:
        chosen = np.zeros(len(self.things))
        chosen[list(choice)] = 1
        return chosen


class Mix(Subset):
    """Equal shares of some pure moves."""

    unnamed = "move"

    def move(self, choice: Sequence[int]) -> Array:
        return self._indicator(choice) / max(len(choice), 1)

    def choice(self, move: Array) -> list[int]:
        return [int(move.argmax())]


class Protection(Subset):
    """The things to protect. The move itself is what they leave exposed."""

    def move(self, choice: Sequence[int]) -> Array:
        return 1 - self._indicator(choice)

    def marks(self, move: Array) -> Array:
        return 1 - move


class _OnLinks(Subset):
    """Things are chosen, and the move is the links that they make."""

    links: Indices

    @property
    def things(self) -> Sequence[str]:  # type: ignore[override]
        return self.problem.labels


class Cut(_OnLinks):
    """The vertices on one side of a cut."""

    @property
    def links(self) -> Indices:  # type: ignore[override]
        return self.problem.edges

    def move(self, choice: Sequence[int]) -> Array:
        return np.abs(np.diff(self._indicator(choice)[self.links])).ravel()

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
        if not np.array_equal(self.move(side), move):
            return self._listed(move)
        names = _joined([shorten(self.things[i]) for i in side[:_MOST_NAMED]], len(side))
        return f"{move.sum():,.0f} edges, with {names} on one side"


class Tour(_OnLinks):
    """The cities in the order of a round trip."""

    ordered = True

    @cached_property
    def links(self) -> Indices:  # type: ignore[override]
        return np.column_stack(np.triu_indices(len(self.things), 1))

    def move(self, choice: Sequence[int]) -> Array:
        if missing := sorted(set(range(len(self.things))) - set(choice)):
            names = _joined([shorten(self.things[i]) for i in missing[:_MOST_NAMED]], len(missing))
            raise BlackwellError(f"Your tour leaves out {names}. Add every city.")
        return self.sketch(choice)

    def sketch(self, choice: Sequence[int]) -> Array:
        stops, size = np.array(choice, np.int64), len(self.things)
        stops = np.append(stops, stops[:1]) if len(choice) == size else stops
        legs = np.zeros((size, size))
        np.add.at(legs, (stops[:-1], stops[1:]), 1)
        return (legs + legs.T)[tuple(self.links.T)]

    def choice(self, move: Array) -> list[int]:
        return list(dict.fromkeys([*self._walk(move), *range(len(self.things))]))

    def describe(self, move: Array) -> str:
        walk = self._walk(move)
        if not walk:
            return self._listed(move)
        return " → ".join(shorten(self.things[i]) for i in walk[:12]) + f" → {len(walk) - 12} more" * (len(walk) > 12)

    def _walk(self, move: Array) -> list[int]:
        """The cities along ``move``, or none if it is a mixture and no one walk."""
        legs = nx.MultiGraph(np.repeat(self.links, move.astype(int), axis=0).tolist())
        whole = len(legs) > 0 and np.array_equal(move, move.round()) and nx.is_eulerian(legs)
        return [city for city, _ in nx.eulerian_circuit(legs, min(legs))] if whole else []


def _numbered(noun: str, count: int) -> list[str]:
    return [f"{noun} {i}" for i in range(count)]


def _joined(names: list[str], count: int) -> str:
    return ", ".join(names) + (f" and {count - len(names):,} more" if count > len(names) else "") or "nothing"


_COVER = Subset, Words("cover", "in the cover", "Choose vertices that touch every edge.")
_CUT = Cut, Words("cut", "cut", "Choose the vertices on one side of the cut.")
# For each game: its kind of problem, and the terms of the player and of the adversary.
_GAMES: dict[str, tuple[type, tuple[type[Terms], Words], tuple[type[Terms], Words]]] = {
    "vertex-cover": (Graph, _COVER, (Subset, Words("tax", "taxed", "Choose {few} vertices to tax."))),
    "cover-vs-cut": (Graph, _COVER, _CUT),
    "max-cut": (Graph, (Protection, Words("choice", "shielded", "Choose {few} vertices to shield.")), _CUT),
    "set-cover": (
        SetSystem,
        (Subset, Words("cover", "in the cover", "Choose sets that cover every element.")),
        (Subset, Words("tax", "taxed", "Choose {few} sets to tax.")),
    ),
    "tour": (
        Cities,
        (Tour, Words("tour", "travelled", "Choose every city, in the order of your round trip.")),
        (Subset, Words("toll", "tolled", "Choose {few} cities to toll.")),
    ),
    "knapsack": (
        Items,
        (Protection, Words("choice", "locked away", "Choose {few} items to lock away.")),
        (Subset, Words("packing", "packed", "Choose items that weigh at most {capacity} in all.")),
    ),
}


def terms_of(game: Game, seat: str) -> Terms:
    """The terms of the moves of ``seat``, which is "player" or "adversary"."""
    moves, about = getattr(game, seat), game.about
    labels = about.action_labels if seat == "player" else about.reply_labels
    kind, *seats = _GAMES.get(game.name, (None,))
    if kind is not None and isinstance(about.problem, kind):
        cls, words = seats[seat == "adversary"]
    elif isinstance(moves, Simplex):
        cls, words = Mix, Words("move", "plays", "Choose a move, or several to mix equally.")
    elif isinstance(moves, Budget | Box):
        cls, words = Subset, Words("choice", "chooses", "Choose {few} of these.")
    else:
        cls, words = Terms, Words("point", "plays", "Type a point of your set, {dim} numbers.")
    return cls(game, moves, labels, words)
