"""A seat's moves in the problem's own terms: how a choice becomes a move, and how a move is put in words."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, Indices, as_vector
from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.display._words import MOST_NAMED, joined, number, shorten
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.game import Game
from blackwell_env.game._description import Display, Moves, Things
from blackwell_env.mixture import Mixture

Choice: TypeAlias = Sequence[int] | Sequence[float]
Picks: TypeAlias = Literal["things", "links", "own", "numbers"]


class Terms:
    """One seat's moves as choices. Get it from :func:`terms_of`.

    A choice is a list of positions in ``things``. This base class has no things, so its choice is the move's numbers.
    """

    picks: Picks = "numbers"
    """What a choice is made of: the display's things, its links, the seat's own coordinates, or numbers."""
    ordered = False
    """Whether the order of a choice matters."""
    _unnamed, _default_prompt = "entry", "Type a point of your set, {dim} numbers."

    def __init__(self, game: Game, seat: str, display: Display) -> None:
        self.moves: ConvexSet = getattr(game, seat)
        self.words: Moves = getattr(display, seat)
        self.rule = self.words.rule
        self._game, self._seat = game, seat
        self._shown: Things | None = None if display.coordinates(seat) is None else display.things

    @cached_property
    def labels(self) -> Sequence[str]:
        """A name for each coordinate of a move."""
        about, dim = self._game.about, self.moves.dim
        given = about.action_labels if self._seat == "player" else about.reply_labels
        return given if given is not None and len(given) == dim else [f"{self._unnamed} {i}" for i in range(dim)]

    @property
    def things(self) -> Sequence[str]:
        """The names of what can be chosen."""
        return ()

    @property
    def links(self) -> Indices | None:
        """The two things that each coordinate joins, or None if coordinate ``i`` is about thing ``i``."""
        return None

    @property
    def limit(self) -> int | None:
        """The most things that may be chosen, if the seat has a budget."""
        budget = getattr(self.moves, "budget", None)
        return None if budget is None else int(np.ceil(budget))

    @property
    def prompt(self) -> str:
        """What the user should do."""
        few = "some" if self.limit is None else f"up to {self.limit:,}"
        return (self.words.prompt or self._default_prompt).replace("{few}", few).replace("{dim}", str(self.moves.dim))

    def move(self, choice: Choice) -> Array:
        """The move for a choice, or a :class:`BlackwellError` that says in the game's words why it is illegal."""
        if objection := self.objection(choice):
            raise BlackwellError(objection)
        return self._point(choice)

    def blend(self, choices: Sequence[Choice], weights: ArrayLike | None = None) -> Mixture:
        """The mixture of several choices, in equal shares or in proportion to ``weights``."""
        if not choices:
            raise BlackwellError(f"There is nothing to mix. Choose a {self.words.noun} first.")
        given = np.ones(len(choices)) if weights is None else weights
        shares = as_vector(given, "The list of weights", len(choices), signed=False)
        if not shares.any():
            raise BlackwellError("Every weight is 0. Give some choice a weight above 0.")
        mixtures = [self.moves.decompose(self.move(choice)) for choice in choices]
        return Mixture.blend(zip((shares / shares.sum()).tolist(), mixtures, strict=True))

    def sketch(self, choice: Choice) -> Array | None:
        """A point to draw for a choice that may be unfinished or illegal."""
        return self._point(choice) if self.things or len(choice) == self.moves.dim else None

    def objection(self, choice: Choice) -> str | None:
        """Why a choice is no legal move, or None if it is one."""
        if not self.things and len(choice) != self.moves.dim:
            return f"A {self.words.noun} is {self.moves.dim} numbers, and you gave {len(choice)}."
        reason = self.moves._violation(as_vector(self._point(choice), f"The {self.words.noun}", self.moves.dim))
        return f"That {self.words.noun} is not allowed: {reason}." if reason else None

    def faults(self, choice: Choice) -> list[int]:
        """The things to point to while a choice is unfinished: each would mend some of what it lacks."""
        return []

    def tally(self, choice: Choice) -> str:
        """How far a choice has got, in a few words."""
        return f"{len(choice):,} of {self.moves.dim:,} numbers"

    def choice(self, move: Array) -> Choice:
        """The choice that comes nearest to ``move``."""
        return move.tolist()

    def marks(self, move: Array) -> Array:
        """How much of each coordinate the move takes, where 1 is all of it once."""
        return move / np.where(self.moves.ceilings > 0, self.moves.ceilings, 1)

    def describe(self, move: Array) -> str:
        """A move in a few words."""
        if move.size <= MOST_NAMED:
            return f"({', '.join(map(number, move))})"
        used = _greatest_first(move, 0)
        return joined([f"{shorten(self.labels[i])} ({number(move[i])})" for i in used[:MOST_NAMED]], len(used))

    def amounts(self, move: Array) -> dict[str, float]:
        """A move in full: the amount of each thing that it takes, by name."""
        amounts: dict[str, float] = {}
        for i in np.flatnonzero(np.abs(move) > 1e-12).tolist():
            # Two things may have one label.
            amounts[f"{self.labels[i]} #{i}" if self.labels[i] in amounts else self.labels[i]] = float(move[i])
        return amounts

    def spell(self, move: Array) -> list[str]:
        """The same as text: each name, with the amount where that is not 1."""
        amounts = self.amounts(move).items()
        return [name + ("" if abs(amount - 1) < 1e-12 else f" ({amount:.12g})") for name, amount in amounts]

    def read(self, text: str) -> Choice:
        """A choice from what the user typed."""
        try:
            return [float(part) for part in text.replace(",", " ").split()]
        except ValueError:
            raise BlackwellError(f"Cannot read {text!r:.60}. Type {self.moves.dim} numbers.") from None

    def write(self, choice: Choice) -> str:
        """A choice as it would be typed."""
        return ", ".join(f"{value:.12g}" for value in choice)

    def _point(self, choice: Choice) -> Array:
        return np.array(choice, np.float64)


class Subset(Terms):
    """Some of the things."""

    _default_prompt = "Choose {few} of these."

    def __init__(self, game: Game, seat: str, display: Display) -> None:
        super().__init__(game, seat, display)
        self.picks = "own" if self._shown is None else "things"
        # An oracle's ceilings may be as loose as its radius, so only an exact set says what all of a thing is.
        self._whole = self.moves.ceilings if isinstance(self.moves, ExactSet) else np.ones(self.moves.dim)

    @cached_property
    def labels(self) -> Sequence[str]:
        return super().labels if self._shown is None else self._shown.labels

    @property
    def things(self) -> Sequence[str]:
        return self.labels if self._shown is None else self._shown.labels

    def objection(self, choice: Choice) -> str | None:
        count = len(set(choice))
        if self.limit is not None and count > self.limit:
            return f"You chose {count:,}, and the budget is {self.limit:,}. Take {count - self.limit:,} out."
        return super().objection(choice)

    def faults(self, choice: Choice) -> list[int]:
        chosen, shown = self._indicator(choice) > 0, self._shown
        if self.words.covers == "links" and self.picks == "things" and shown and shown.links is not None:
            return np.unique(shown.links[~chosen[shown.links].any(axis=1)]).tolist()
        if self.words.covers == "elements" and self.picks == "things" and shown and shown.members is not None:
            elements, holders = shown.members.T
            return np.unique(holders[~np.isin(elements, elements[chosen[holders]])]).tolist()
        return []

    def tally(self, choice: Choice) -> str:
        if self.words.capacity and self._shown and self.picks == "things":
            fact, most = self.words.capacity
            return f"{fact} {number(self._indicator(choice).dot(self._shown.facts[fact]))} of {number(most)}"
        return f"{len(choice):,}" + ("" if self.limit is None else f" of {self.limit:,}") + " chosen"

    def choice(self, move: Array) -> Choice:
        return np.flatnonzero(self.marks(move) > 0.999 * np.minimum(self._whole, 1).clip(MOVE_TOLERANCE)).tolist()

    def marks(self, move: Array) -> Array:
        return move / np.maximum(self._whole, 1)

    def describe(self, move: Array) -> str:
        marks = self.marks(move)
        used = _greatest_first(marks, MOVE_TOLERANCE)
        whole = np.allclose(marks[used], 1)
        names = [shorten(self.labels[i]) + ("" if whole else f" ({marks[i]:.0%})") for i in used[:MOST_NAMED]]
        return joined(names, len(used))

    def read(self, text: str) -> Choice:
        numbers = self._numbers
        lines = [line.strip() for line in text.splitlines()]
        names = [part.strip() for line in lines for part in ([line] if line in numbers else line.split(","))]
        for name in filter(None, names):
            if name not in numbers:
                raise unknown_name("name", name, numbers)
        return list(dict.fromkeys(numbers[name] for name in names if name))

    def write(self, choice: Choice) -> str:
        return "\n".join(self.things[int(i)] for i in choice)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name.strip(): i for i, name in enumerate(self.things)}

    def _point(self, choice: Choice) -> Array:
        return self._shares(choice) * np.maximum(self._whole, 1)

    def _shares(self, choice: Choice) -> Array:
        """1 for each chosen thing, but for the last that a fractional budget reaches, which gets what is left."""
        shares, budget = self._indicator(choice), getattr(self.moves, "budget", 0)
        if budget % 1 and shares.sum() == self.limit:
            shares[int(choice[-1])] = budget % 1
        return shares

    def _indicator(self, choice: Choice) -> Array:
        positions, chosen = np.array(choice, np.float64), np.zeros(len(self.things))
        if positions.size and not ((positions >= 0) & (positions < chosen.size) & (positions % 1 == 0)).all():
            raise BlackwellError(f"A choice lists positions from 0 to {chosen.size - 1}; got {choice!r:.60}.")
        chosen[positions.astype(np.int64)] = 1
        return chosen


class Protection(Subset):
    """The things to protect. The move itself is what they leave exposed."""

    def marks(self, move: Array) -> Array:
        return 1 - move

    def amounts(self, move: Array) -> dict[str, float]:
        return super().amounts(1 - move)

    def _point(self, choice: Choice) -> Array:
        return 1 - self._shares(choice)


class Mix(Subset):
    """Equal shares of some pure moves."""

    _unnamed, _default_prompt = "move", "Choose a move, or several to mix equally."

    def objection(self, choice: Choice) -> str | None:
        return super().objection(choice) if len(choice) else f"Choose at least one {self.words.noun}."

    def choice(self, move: Array) -> Choice:
        return [int(move.argmax())]

    def _point(self, choice: Choice) -> Array:
        chosen = self._indicator(choice)
        return chosen / max(chosen.sum(), 1)


def owners_of(game: Game, things: Things) -> Sequence[int] | None:
    """The party of each thing, if the game says."""
    owners = game.about.owners
    return owners if owners is not None and len(owners) == len(things.labels) else None


def _greatest_first(amounts: Array, least: float) -> list[int]:
    used = np.flatnonzero(np.abs(amounts) > least)
    return used[np.argsort(-amounts[used].round(6), kind="stable")].tolist()
