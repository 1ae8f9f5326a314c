"""The things whose amounts are sought in a table of days, and how names and amounts are written there."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.formats.tables._labels import Labels
from blackwell_env.formats.text._numbers import MARKS, is_number, plain_id, reals
from blackwell_env.formats.text._source import Lines, Source

_WITH_AMOUNT = re.compile(r"(.+?)\s*\(([^()]+)\)")


class Wanted(Labels):
    """The things that a caller asks for, whatever their case, spacing and dashes. With no labels, it asks for all."""

    noun = "day"
    highest = np.inf
    """No amount is higher."""
    missing: tuple[str, ...] = ("", "NA", "N/A", "#N/A", "NaN", "nan")
    """The cells that give no amount."""

    def __init__(self, labels: Sequence[str], *, ignore_others: bool = False) -> None:
        super().__init__(labels, loosely)
        self.ignore_others = ignore_others
        self.in_order = self.labels
        """What the columns are, if they have no names."""

    def allows(self, row: Sequence[str]) -> bool:
        """Whether these cells are known to be a possible day."""
        return False

    def share(self, cells: Sequence[str]) -> float:
        """Which share of the cells are names of things. With no labels, any word is one."""
        names = {cell for cell in cells if (cell in self if self.labels else not is_amount(cell))}
        return len(names) / len(cells)

    def with_amount(self, text: str) -> tuple[str, str]:
        """A name, and the amount in brackets after it."""
        split = None if text in self else _WITH_AMOUNT.fullmatch(text)
        return (split[1], split[2]) if split and is_amount(split[2]) else (text, "1")

    def names_in(self, cell: str) -> list[str]:
        """The names in a cell, with semicolons or else commas between them."""
        cell = cell[1:] if re.match(r"'\s*[-=+@]", cell) else cell  # as a spreadsheet is told that it is no formula
        names = next(csv.reader([cell.replace("\n", ";")], delimiter=";", skipinitialspace=True), [])
        if len(names) == 1 and self.with_amount(names[0].strip())[0] not in self:
            if cell.strip().lower() in ("-", "none", "nothing"):
                return []
            names = cell.split(",") if self.labels else names
        return [name.strip() for name in names if name.strip()]

    def amounts(self, source: Source, cells: Sequence[str], lines: Lines) -> Array:
        """The numbers in the cells, with nan for each that is missing."""
        texts = ["0" if cell in self.missing else plain(cell) for cell in cells]
        values = reals(source, texts, lines, "amount", signed=not self.labels)
        values[[cell.endswith("%") for cell in cells]] /= 100
        values[[cell in self.missing for cell in cells]] = np.nan
        return values


def plain(cell: str) -> str:
    """A mark as a number, and a percentage without its sign."""
    return MARKS.get(cell.lower(), cell.removesuffix("%").strip())


def is_amount(cell: str) -> bool:
    return is_number(plain(cell))


def loosely(name: str) -> str:
    return re.sub(r"\s*[-–—]\s*", "-", " ".join(plain_id(name).replace("_", " ").casefold().split())).lstrip("'")
