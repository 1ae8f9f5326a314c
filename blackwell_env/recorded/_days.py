"""A table of real days as a game's replies. A model's days have a figure for each of its drivers."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import compress
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array, first
from blackwell_env._base.packing import pack, unpack
from blackwell_env._base.text import counted
from blackwell_env.display import Terms, terms_of
from blackwell_env.display._amounts import EVERY_DAY
from blackwell_env.formats.days._rounds import read_diary
from blackwell_env.formats.days._wanted import Wanted
from blackwell_env.formats.text._sheets import sheets_of, the_one_that_fits
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.game import Game
from blackwell_env.recorded._replies import read_replies

Dated = tuple[list[Array], tuple[str, ...], tuple[str, ...]]
"""Each day's reply, the dates if there are any, and a sentence for each thing that was skipped or assumed."""


def days_for(game: Game, table: object) -> Dated:
    """The days in a file, a data frame or a list of dicts, as they are."""
    read = partial(read_for, terms=terms_of(game, "adversary"), strict=False)
    (replies, dates), notes = the_one_that_fits(sheets_of(table), read, "the days")
    return [unpack(reply, game.adversary.dim) for reply in replies], dates, tuple(notes)


def days_of(drivers: Sequence[str], table: object) -> Dated:
    """The same for a model's drivers, before there is a game."""
    (days, dates), notes = the_one_that_fits(sheets_of(table), partial(_read_drivers, drivers=drivers), "the days")
    return [unpack(day, len(drivers)) for day in days], dates, tuple(notes)


def read_for(source: Source, terms: Terms, strict: bool) -> tuple[list[bytes], tuple[str, ...]]:
    """One sheet's replies, packed, and their dates."""
    return _read_drivers(source, terms.labels) if terms.rule == "drivers" else read_replies(source, terms, strict)


def _read_drivers(source: Source, drivers: Sequence[str]) -> tuple[list[bytes], tuple[str, ...]]:
    """The days on which every driver has a figure. A blank is a count that is missing, and not a count of 0."""
    named = np.flatnonzero([driver != EVERY_DAY for driver in drivers])
    diary = read_diary(source, Wanted([drivers[at] for at in named.tolist()], ignore_others=True))
    days = np.ones((len(diary.amounts), len(drivers)))
    days[:, named] = np.nan
    for day, amounts in zip(days, diary.amounts, strict=True):
        day[named[list(amounts)]] = list(amounts.values())
    blank: Any = np.isnan(days)
    if len(days) and (absent := first(blank.all(axis=0))) is not None:
        cause = f"no day has a figure for the driver {quoted(drivers[absent])}"
        raise source.error(None, f"{cause}. Add a column of that name, or correct the table of burdens.")
    whole = ~blank.any(axis=1)
    if (gap := first(~whole)) is not None:
        cause = f"line {diary.rows.lines[gap]} has no figure for {quoted(drivers[blank[gap].argmax()])}"
        if not whole.any():
            raise source.error(None, f"no day has all its figures: {cause}. Fill in the blanks, with 0 if need be.")
        source.notes.append(f"Left out {counted(int((~whole).sum()), 'day')} with blanks: {cause}. Write 0 for none.")
    return list(map(pack, days[whole])), tuple(compress(diary.dates, whole))
