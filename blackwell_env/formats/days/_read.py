"""A table of days as an array, with no game at hand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env.formats.days._rounds import Diary, read_diary
from blackwell_env.formats.days._wanted import Wanted
from blackwell_env.formats.text._sheets import sheets_of, the_one_that_fits
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._split import MOST_CELLS


@dataclass(frozen=True, eq=False)
class Days:
    """An amount for each day and thing."""

    names: tuple[str, ...]
    values: Array
    """A row for each day and a column for each name, with nan where the table gives no amount."""
    dates: tuple[str, ...] | None
    """As `History.dates` has them, from the earliest on; None if the table has none."""
    notes: tuple[str, ...]
    where: tuple[str, ...]
    """Where each day stands, as "FILE, line N"."""


def read_days(table: object, labels: Sequence[str] = (), *, ignore_others: bool = False) -> Days:
    """The days in a file, a data frame or a list of dicts. The table may be wide, long or on its side.

    Args:
        labels: the names that are wanted, in their order. Without them, every column of amounts is read.
        ignore_others: whether the table may have amounts under names that are not among the labels.
    """
    sheets, wanted = sheets_of(table), Wanted(labels, ignore_others=ignore_others)

    def read(sheet: Source) -> tuple[str, Diary]:
        diary = read_diary(sheet, wanted)
        if not diary.amounts:
            raise sheet.error(None, "the table has no rows. Add a row for each day.")
        if len(sheets) > 1 and not diary.dates:
            raise sheet.error(None, "the table has no dates, by which the days are told from other sheets. Add them.")
        sheet.require_room(len(diary.amounts) * len(diary.names), 4 * MOST_CELLS, "amounts for its days and names")
        return sheet.name, diary

    (name, diary), notes = the_one_that_fits(sheets, read, "the days")
    values = np.full((len(diary.amounts), len(diary.names)), np.nan)
    for row, amounts in zip(values, diary.amounts, strict=True):
        row[list(amounts)] = list(amounts.values())
    where = tuple(f"{name}, line {line}" for line in diary.rows.lines)
    return Days(tuple(labels) or tuple(diary.names), values, diary.dates or None, tuple(notes), where)
