"""A file as it was read: its first rows, each column's role, and the columns that could be the parties."""

from __future__ import annotations

import os
from typing import Any, NamedTuple

from blackwell_env.formats import Reading
from blackwell_env.formats._parties import party_columns
from blackwell_env.formats.tables._records import Column
from blackwell_env.formats.text._sheets import sheets_in
from blackwell_env.formats.text._source import Findings, Source
from blackwell_env.games._parties import MOST_PARTIES

_MOST_COLUMNS = 40
_LONGEST_CELL = 28


class PartyOffer(NamedTuple):
    """A column or attribute that puts all things into a few groups."""

    column: str
    groups: int
    sheet: str | None = None
    """Where it is, unless the data has it as an attribute."""

    def option(self, file: str) -> str:
        """The value of the game option ``parties``."""
        return self.column if self.sheet is None else f"{file}:{self.column}"

    def __str__(self) -> str:
        where = "" if self.sheet is None else f" in the sheet {self.sheet!r}"
        return f"{self.column!r}{where} makes {self.groups} parties"


def table_preview(findings: Findings) -> dict[str, Any] | None:
    """The first rows of a table, all of one width; None for a file that is no table."""
    if not findings.rows:
        return None
    width = max(map(len, (findings.header, *findings.rows.values())))
    shown = min(width, _MOST_COLUMNS)

    def cells(row: list[str]) -> list[str]:
        return [_short(cell) for cell in (row + [""] * shown)[:shown]]

    return {
        "header": findings.header and cells(findings.header),
        "roles": [findings.roles.get(at) for at in range(shown)],
        "lines": list(findings.rows),
        "rows": list(map(cells, findings.rows.values())),
        "width": width,
    }


def _short(cell: str) -> str:
    cell = " ".join(cell.split()).removesuffix(" 00:00:00")
    return cell if len(cell) <= _LONGEST_CELL else cell[: _LONGEST_CELL - 3] + "..."


def party_offers(path: str | os.PathLike[str], reading: Reading, findings: Findings) -> list[PartyOffer]:
    """What could be the parties, among the data's own attributes and in a workbook's other sheets."""
    offers = {}
    for name, values in getattr(reading.problem, "attributes", {}).items():
        column = Column(0, name, ["" if value is None else str(value) for value in values])
        if column.makes_groups:
            offers[name] = PartyOffer(name, len(column.values))
    if len(findings.sheets) > 1 and hasattr(reading.problem, "labels"):
        for sheet, source in sheets_in(Source(path)).items():
            for name, count in party_columns(source, reading.problem.labels).items() if sheet != findings.sheet else ():
                offers.setdefault(name, PartyOffer(name, count, sheet))
    return [offer for offer in offers.values() if offer.groups <= MOST_PARTIES]
