"""The names by which a table may call the parts of a reply, and the amounts that it gives them."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.display import Terms
from blackwell_env.errors import unknown_name
from blackwell_env.formats.tables._labels import Labels
from blackwell_env.formats.text._numbers import MARKS, is_number, plain_id, reals
from blackwell_env.formats.text._source import Lines, Source

_WITH_AMOUNT = re.compile(r"(.+?)\s*\(([^()]+)\)")


class Naming(Labels):
    """The coordinates of a reply, or else the things that it is chosen by, whatever their case, spacing and dashes."""

    def __init__(self, terms: Terms, of_things: bool) -> None:
        super().__init__(terms.things if of_things else terms.labels, _loosely)
        self.terms, self.of_things = terms, of_things
        if not of_things and terms.links is not None and terms.picks == "things":
            ends = terms.things
            self.places = {_loosely(f"{ends[v]}-{ends[u]}"): at for at, (u, v) in enumerate(terms.links)} | self.places

    def move(self, amounts: dict[int, float]) -> Array:
        """The point with these amounts of the named parts."""
        if self.of_things:
            return np.asarray(self.terms.sketch([thing for thing, amount in amounts.items() if amount]))
        point = np.zeros(len(self.labels))
        point[list(amounts)] = list(amounts.values())
        return 1 - point if self.terms.rule == "protection" else point

    def with_amount(self, text: str) -> tuple[int, str] | None:
        """What a name stands for, and the amount in brackets after it."""
        split = None if text in self or self.of_things else _WITH_AMOUNT.fullmatch(text)
        name, amount = split.groups() if split else (text, "1")
        place = self.find(name)
        return None if place is None else (place, amount)


def namings_of(terms: Terms) -> list[Naming]:
    """A cut or a tour may be given by its things, as it is chosen by hand, or else by its links."""
    on_links = terms.links is not None and terms.picks == "things"
    return [Naming(terms, of_things) for of_things in ((True, False) if on_links else (False,))]


def names_in(cell: str, namings: Sequence[Naming]) -> list[str]:
    """The names in a cell, with semicolons or else commas between them."""
    cell = cell[1:] if re.match(r"'\s*[-=+@]", cell) else cell  # as a spreadsheet is told that it is no formula
    names = next(csv.reader([cell.replace("\n", ";")], delimiter=";", skipinitialspace=True), [])
    if len(names) == 1 and not any(parts.with_amount(names[0].strip()) for parts in namings):
        names = [] if cell.strip().lower() in ("-", "none", "nothing") else cell.split(",")
    return [name.strip() for name in names if name.strip()]


def named_move(source: Source, entries: Sequence[tuple[int, str, float]], namings: Sequence[Naming]) -> Array:
    """The reply that one round's ``entries`` make up. Each is a line, a name, and a factor on that name's amount."""
    parts = next((parts for parts in namings if all(parts.with_amount(name) for _, name, _ in entries)), namings[0])
    move: dict[int, float] = {}
    for line, name, factor in entries:
        if (found := parts.with_amount(name)) is None:
            raise source.error(line, str(unknown_name("name", name, parts.labels)))
        move[found[0]] = move.get(found[0], 0) + factor * amounts(source, [found[1]], [line])[0]
    return parts.move(move)


def amounts(source: Source, cells: Sequence[str], lines: Lines) -> Array:
    percent = np.array([cell.endswith("%") for cell in cells], bool)
    return reals(source, list(map(plain, cells)), lines, "amount", signed=False) / np.where(percent, 100, 1)


def plain(cell: str) -> str:
    """A mark as a number, and a percentage without its sign."""
    return MARKS.get(cell.lower(), cell.removesuffix("%").strip())


def is_amount(cell: str) -> bool:
    return is_number(plain(cell))


def _loosely(name: str) -> str:
    return re.sub(r"\s*[-–—]\s*", "-", " ".join(plain_id(name).replace("_", " ").casefold().split())).lstrip("'")
