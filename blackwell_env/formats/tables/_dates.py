"""Dates as people and programs write them, and the order that they give to rows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from blackwell_env._base.text import counted
from blackwell_env.formats.text._source import Lines, Source, quoted

_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.IGNORECASE)
_DAY_NAME = re.compile(r"(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\.?", re.IGNORECASE)
_CLOCK = re.compile(r"[ T,]+(\d\d?):(\d\d)(?::(\d\d)[.\d]*)? ?([ap]m)? ?(?:Z|UTC|[-+]\d\d:?\d\d)?$", re.IGNORECASE)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR, _DAY, _SHORT_YEAR = r"(?P<year>[12]\d{3})", r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<year>\d\d|[12]\d{3})"
_NUMBER, _NAME = r"(?P<month>\d\d?)", rf"(?P<month>{'|'.join(_MONTHS)})[a-zé]{{0,6}}"
# A spreadsheet shows January 2025 as Jan-25. Some people write the 25th of January so.
_SHORT_MONTH = re.compile(rf"(?P<month>{'|'.join(_MONTHS)})(?:-| ?')(?P<year>\d\d)")
_LAYOUTS = [
    re.compile(layout)
    for layout in (
        rf"{_YEAR}[-/.]{_NUMBER}[-/.]{_DAY}",
        rf"{_YEAR}[-/](?P<month>\d\d)",
        rf"{_DAY}[-/.]{_NUMBER}[-/.]{_SHORT_YEAR}",
        rf"{_NUMBER}[-/]{_DAY}[-/]{_SHORT_YEAR}",
        rf"{_DAY}[-/. ]+{_NAME}[-/., ]+{_SHORT_YEAR}",
        rf"{_NAME}[-. ]+{_DAY}[-, ]+{_YEAR}",
        rf"{_NAME}[-. ]+{_YEAR}",
        _SHORT_MONTH,
    )
]
_DIGITS = re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)")
# A spreadsheet counts days from this one. Five digits that start with 2 to 6 are the years 1954 to 2091.
_FIRST_DAY, _SERIAL = datetime(1899, 12, 30), re.compile(r"[2-6]\d{4}(?:\.0)?")
# As in POSIX, the years 69 to 99 are of the last century.
_LAST_SHORT_YEAR = 68
# Months differ in length by less than this, and a missing row makes a step of twice the usual one.
_GAP = 1.5


def is_date(cell: str) -> bool:
    return any(map(str.isdigit, cell[-6:])) and any(_parsed(cell, layout) for layout in _LAYOUTS)


def are_weekdays(cells: Sequence[str]) -> bool:
    return any(cells) and all(_DAY_NAME.fullmatch(cell) for cell in cells if cell)


def possible_dates(cell: str) -> list[str]:
    """Each date that one cell could stand for, as YYYY-MM-DD: two if the day or the month could come first."""
    return list(dict.fromkeys(_spelled(moment) for layout in _LAYOUTS if (moment := _parsed(cell, layout))))


def from_number(cell: str) -> str:
    """The date that a number such as 20250303 or a spreadsheet's 45719 stands for; any other cell as it is."""
    moment = _FIRST_DAY + timedelta(float(cell)) if _SERIAL.fullmatch(cell) else _parsed(cell, _DIGITS)
    return _spelled(moment) if moment else cell


def _parsed(cell: str, layout: re.Pattern[str]) -> datetime | None:
    clock = _CLOCK.search(cell)
    found = layout.fullmatch(_WEEKDAY.sub("", _CLOCK.sub("", cell)).lower())
    if found is None:
        return None
    year, month, day = int(found["year"]), found["month"], int(found.groupdict().get("day", 1))
    hour, minute, second, half = clock.groups("0") if clock else "0000"
    hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half.lower() == "pm")
    try:
        number = int(month) if month.isdecimal() else _MONTHS.index(month) + 1
        year += 0 if year > 99 else 1900 if year > _LAST_SHORT_YEAR else 2000
        return datetime(year, number, day, hours, int(minute), int(second))
    except ValueError:
        return None


def _spelled(moment: datetime) -> str:
    return moment.isoformat(" ").removesuffix(" 00:00:00")


def in_order_of_date(source: Source, cells: Sequence[str], lines: Lines) -> tuple[list[int], list[str]]:
    """The places of the rows from the earliest on, and each row's date. Gaps and repeats get a note.

    A date is given as YYYY-MM-DD, unless its day cannot be told from its month: then it stays as it was written.
    """
    # Rows that are already in order speak for a reading, and so do dates that lie close together.
    readings = sorted(_readings(source, cells, lines), key=lambda days: (_disorder(days), max(days) - min(days)))
    if not readings:
        return list(range(len(cells))), list(cells)
    if _SHORT_MONTH.fullmatch(cells[0].lower()) and any(abs(b - a).days > 364 for a, b in pairwise(readings[0])):
        source.notes.append(f"Dates such as {quoted(cells[0])} seem to have no year, so the rows keep their order.")
        return list(range(len(cells))), list(cells)
    orders = [sorted(range(len(days))[:: -1 if _disorder(days) == 1 else 1], key=days.__getitem__) for days in readings]
    if _disorder(readings[0]) == 2 and orders[0] != orders[-1]:
        cause = f"the rows are in no order, and in {quoted(cells[0])} the day or the month could come first"
        raise source.error(lines[0], f"{cause}. Write the dates as YYYY-MM-DD.")
    dates = list(map(_spelled, readings[0])) if readings[0] == readings[-1] else list(cells)
    if _disorder(readings[0]):
        source.notes.append(f"The rows were put in order of date, from {dates[orders[0][0]]} on.")
    _note_steps(source, [(readings[0][at], dates[at]) for at in orders[0]])
    return orders[0], dates


def _readings(source: Source, cells: Sequence[str], lines: Lines) -> list[list[datetime]]:
    """The dates with the day before the month, and with the month before the day, where all can be read so."""
    readings, fault = [], 0
    for left_out in (3, 2):
        layouts = [layout for at, layout in enumerate(_LAYOUTS) if at != left_out]
        days = [next(filter(None, (_parsed(cell, layout) for layout in layouts)), None) for cell in cells]
        if None in days:
            fault = max(fault, days.index(None))
        else:
            readings.append(list(filter(None, days)))
    if not readings:
        source.notes.append(f"Line {lines[fault]} has no date like the others, but was kept. So was the order.")
    return readings


def _disorder(days: list[datetime]) -> int:
    """0 for the earliest first, 1 for the latest first, and 2 for neither."""
    return [sorted(days), sorted(days, reverse=True), days].index(days)


def _note_steps(source: Source, days: list[tuple[datetime, str]]) -> None:
    steps = [(late - early, after, before) for (early, after), (late, before) in pairwise(days)]
    if repeats := [date for step, date, _ in steps if not step]:
        source.notes.append(f"The dates have {counted(len(repeats), 'repeat')}, the first at {repeats[0]}.")
    lengths = Counter(sorted(step for step, _, _ in steps if step))
    usual = max(lengths, key=lengths.__getitem__, default=timedelta())
    if gaps := [(after, before) for step, after, before in steps if step > _GAP * usual]:
        after, before = gaps[0]
        source.notes.append(f"The dates have {counted(len(gaps), 'gap')}, the first between {after} and {before}.")
