"""A history as a table for spreadsheets, a row for each round."""

from __future__ import annotations

import csv
import datetime
import io
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

import numpy as np

from blackwell_env._base.files import FilePath
from blackwell_env.display import terms_of
from blackwell_env.errors import BlackwellError
from blackwell_env.history import CALLS, History
from blackwell_env.storage._spreadsheet import write_csv

_ROWS_AT_ONCE = 10_000
# The other figures come last, so that no column of an earlier release has moved.
_FIRST_FIGURES = ("distance", "scale", "bound", "proved_scale")


def export_rounds(history: History, path: FilePath, solutions: bool) -> None:
    """Write the rounds as a table; with ``solutions``, also both moves of each by their labels."""
    by_party = [f"{figure} {party}" for figure in ("loss", "average") for party in history.game.parties]
    header, rows = ["t", *_FIRST_FIGURES, *CALLS, *by_party], _figures(history)
    if solutions:
        if not history.keeps_moves:
            raise BlackwellError("This history has no moves to list. Play with Match(..., keep_moves=True).")
        actions, replies = _spelled(history, "player", "action"), _spelled(history, "adversary", "reply")
        header += ["solution", "reply"]
        rows = ((*row, *moves) for row, *moves in zip(rows, actions, replies, strict=True))
    last = zip(history.scale_bounds, history.unforeseen, strict=True)
    rows = ((*row, float(bound), int(unforeseen)) for row, (bound, unforeseen) in zip(rows, last, strict=True))
    header += ["scale_bound", "unforeseen"]
    if dates := history.dates:
        header += ["date"]
        rows = ((*row, _as_date(date)) for row, date in zip(rows, dates, strict=True))
    write_csv(path, header, rows)


def _as_date(text: str) -> object:
    """A date that a workbook can calculate with, unless it was kept as the user wrote it."""
    for kind in (datetime.date, datetime.datetime):
        with suppress(ValueError):
            if str(moment := kind.fromisoformat(text)) == text and not getattr(moment, "tzinfo", None):
                return moment
    return text


def _figures(history: History) -> Iterator[tuple[object, ...]]:
    columns = [
        np.arange(1, len(history) + 1),
        *(history._column(name) for name in _FIRST_FIGURES),
        *(history._column(name).astype(int) for name in CALLS),
        *history.losses.T,
        *history.averages.T,
    ]
    for start in range(0, len(history), _ROWS_AT_ONCE):
        yield from zip(*(column[start : start + _ROWS_AT_ONCE].tolist() for column in columns), strict=True)


def _spelled(history: History, seat: str, column: str) -> Iterator[str]:
    """Each round's move as names with semicolons between. A name that holds one is quoted, as in CSV."""
    terms, store = terms_of(history.game, seat), history._moves[column]

    @lru_cache(maxsize=256)
    def cell(number: int) -> str:
        return "; ".join(map(_quoted, terms.spell(store[number])))

    return map(cell, history._column(column).astype(int).tolist())


def _quoted(name: str) -> str:
    csv.writer(text := io.StringIO(), delimiter=";").writerow([name])
    return text.getvalue().removesuffix("\r\n")
