"""Moves whose coordinates have sizes of their own: a model's plan, and a day like those of a past."""

from __future__ import annotations

import re
from functools import cached_property

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.text import counted
from blackwell_env.display._terms import Choice, Subset, Terms
from blackwell_env.display._words import MOST_NAMED, joined, number, shorten
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.sets import Past

NEGATIVE = "\N{MINUS SIGN}"
"""No move has an entry below 0, so a thing that can be negative has a second coordinate, whose label starts so."""
EVERY_DAY = "(every day)"
"""The driver that is always 1. No table needs a column for it."""


class Amounts(Terms):
    """An amount of each of some named things. The choice is the move's numbers, typed as ``name = amount``."""

    _default_prompt = "Type name = amount for each that is not 0, with semicolons between."

    def amounts(self, move: Array) -> dict[str, float]:
        signed: dict[str, float] = {}
        for label, amount in super().amounts(move).items():
            name = label.removeprefix(NEGATIVE)
            signed[name] = signed.get(name, 0.0) + (amount if name == label else -amount)
        return signed

    def describe(self, move: Array) -> str:
        return _largest(self.amounts(move))

    def tally(self, choice: Choice) -> str:
        return f"{np.count_nonzero(choice):,} of {self.moves.dim:,} above 0"

    def read(self, text: str) -> Choice:
        move = [0.0] * self.moves.dim
        for entry in filter(str.strip, re.split(r"[;\n]", text)):
            name, _, typed = (part.strip() for part in entry.partition("="))
            try:
                amount = float(typed or 1)
            except ValueError:
                raise BlackwellError(f"Cannot read {entry.strip()!r:.60}. Type name = amount.") from None
            if name not in self._places:
                raise unknown_name("name", name, self._places)
            if amount < 0 and NEGATIVE + name in self._places:
                name, amount = NEGATIVE + name, -amount
            move[self._places[name]] = amount
        return move

    def write(self, choice: Choice) -> str:
        return "; ".join(f"{name} = {amount:.12g}" for name, amount in self.amounts(np.array(choice)).items())

    @cached_property
    def _places(self) -> dict[str, int]:
        return {label: at for at, label in enumerate(self.labels)}


class PastDay(Subset):
    """Some things, which stand for the past day on which they were highest together."""

    moves: Past

    @property
    def prompt(self) -> str:
        return "Choose some of these. You play the past day on which they were highest."

    def choice(self, move: Array) -> Choice:
        marks = self.marks(move)
        return np.flatnonzero(marks >= marks.max()).tolist()

    def marks(self, move: Array) -> Array:
        return Terms.marks(self, move)

    def amounts(self, move: Array) -> dict[str, float]:
        return {name: amount for name, amount in super().amounts(move).items() if name != EVERY_DAY}

    def describe(self, move: Array) -> str:
        day = self.moves.day_of(move) if self.moves.dates else None
        return ("" if day is None else f"as on {self.moves.dates[day]}: ") + _largest(self.amounts(move))

    def tally(self, choice: Choice) -> str:
        day = self._day(choice)
        named = self.moves.dates[day] if self.moves.dates else f"day {day + 1:,}"
        return f"{named}, of {counted(len(self.moves.points), 'day')}"

    def _day(self, choice: Choice) -> int:
        return int(self.moves.points.dot(self.marks(self._indicator(choice))).argmax())

    def _point(self, choice: Choice) -> Array:
        return self.moves.points[self._day(choice)]


def _largest(amounts: dict[str, float]) -> str:
    names = sorted(amounts, key=lambda name: -abs(amounts[name]))[:MOST_NAMED]
    return joined([f"{shorten(name)} ({number(amounts[name])})" for name in names], len(amounts))
