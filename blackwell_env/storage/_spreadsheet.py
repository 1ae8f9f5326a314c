"""Tables for spreadsheets."""

from __future__ import annotations

import codecs
import csv
import math
from collections.abc import Iterable, Sequence

from blackwell_env._base.files import FilePath, atomic_write


def write_csv(path: FilePath, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write a table as UTF-8. A figure that is absent is an empty cell, and text stays text."""
    with atomic_write(path) as stream:
        writer = csv.writer(codecs.getwriter("utf-8")(stream, "replace"))
        writer.writerow(map(_cell, header))
        writer.writerows(map(_cell, row) for row in rows)


def _cell(value: object) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else value
    # A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value
