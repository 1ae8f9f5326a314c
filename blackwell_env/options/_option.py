"""A row of the table of game options, and the forms in which a value is typed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from blackwell_env.options import _typed


@dataclass(frozen=True)
class Form:
    """How a value is given as text."""

    parse: Callable[[str], Any]
    """From the text to what a builder takes. It raises a ``BlackwellError`` that says what to type."""
    metavar: str
    control: Literal["box", "menu", "tick"] = "box"
    """What the board shows. A tick is a flag without a value on the command line."""
    words: tuple[str, ...] = ()
    """The words that it knows. They make its menu, and an address may hold them."""
    in_address: bool = True
    """False for free text, since anyone can send an address."""


@dataclass(frozen=True)
class Option:
    """A keyword argument of the games' builders."""

    name: str
    form: Form | None
    """None if it is for Python only."""
    help: str
    shared: bool = True
    """Whether every built-in game that reads data has it in its signature."""
    depends_on: tuple[str, ...] = ()
    """When one of these options changes, the board drops this one."""
    in_settings: bool = True
    """False if the board sets it in a way of its own, as by dragging the target."""

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()


def one_of(*words: str) -> Form:
    """A word in any case. Any other passes as it is, since a user's own game may know it."""
    return Form(lambda text: text.lower() if text.lower() in words else text, "|".join(words), "menu", words)


def _target(text: str) -> str | list[float]:
    return "auto" if text.strip().lower() == "auto" else _typed.numbers(text)


def _parties(text: str) -> str | int | list[int]:
    parts = text.strip("[]").replace(",", " ").split()
    if not parts or not all(map(str.isdecimal, parts)):
        return text
    return int(parts[0]) if len(parts) == 1 else [int(part) for part in parts]


FILE = Form(str, "FILE", in_address=False)
TEXT = Form(str, "TEXT", in_address=False)
NUMBER = Form(_typed.number, "X")
SHARE = Form(_typed.share, "X")
NUMBERS = Form(_typed.numbers, "X,Y")
SWITCH = Form(_typed.switch, "", "tick")
TARGET = Form(_target, "X,Y", words=("auto",))
PARTIES = Form(_parties, "WHO", words=("colours", "colors"))
