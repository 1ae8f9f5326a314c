"""The amounts in a table of days: with a column for each thing, or with a column that names the things."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from blackwell_env._base.text import counted
from blackwell_env.errors import unknown_name
from blackwell_env.formats.days._layout import ASIDE, DATES, LISTS, day_records
from blackwell_env.formats.days._wanted import Wanted, is_amount
from blackwell_env.formats.tables._dates import are_weekdays, from_number, in_order_of_date, is_date
from blackwell_env.formats.tables._records import Column, Records, allow_short_rows, told_apart
from blackwell_env.formats.tables._roles import MISFIT, Role, castings, close_to_the_best
from blackwell_env.formats.tables._summaries import names_a_summary
from blackwell_env.formats.text._source import Doubt, Source, listed, quoted
from blackwell_env.formats.text._table import Table

_THINGS = ("thing", "place", "node", "vertex", "item", "set", "city", "site", "location", "name", "label", "variable")
_AMOUNTS = ("amount", "value", "weight", "share", "probability", "tax", "quantity", "count")


class Diary(NamedTuple):
    """The days of a table."""

    names: Sequence[str]
    amounts: list[dict[int, float]]
    """For each day, by the places of the names. A thing with no amount is left out."""
    rows: Table
    """Each day's first row."""
    is_named: bool = True
    """Whether the things were found by their names, and not by the order of the columns."""
    dates: tuple[str, ...] = ()


def read_diary(source: Source, wanted: Wanted) -> Diary:
    """The days, in order of date if they have dates."""
    records, time = day_records(source, wanted)
    if not records.body:
        return Diary(wanted.labels, [], records.body)
    things = _column_of_things(records, wanted, time)
    diary = _from_rows(records, wanted, things, time) if things else _from_columns(records, wanted)
    cells = diary.rows.column(time.at) if time else []
    cells = list(map(from_number, cells)) if time and time.name in DATES else cells
    if 2 * sum(map(is_date, cells[:20])) <= len(cells[:20]):
        return diary
    order, dates = in_order_of_date(source, cells, diary.rows.lines)
    amounts, rows = [diary.amounts[at] for at in order], diary.rows[np.array(order)]
    return diary._replace(amounts=amounts, rows=rows, dates=tuple(dates[at] for at in order))


def _column_of_things(records: Records, wanted: Wanted, time: Column | None) -> Column | None:
    """The column that names the things; None if the header does."""
    at = records.find("reply", LISTS)
    if at is not None and records.header[at] not in wanted:
        return records.column(at)
    if any(title in wanted for title in records.header):
        return None
    figures = [column for column in records.columns if not _is_aside(column, np.inf)]
    has_one_figure = len(figures) < 2 or any(column.name in _AMOUNTS for column in figures)

    def fit(column: Column) -> float:
        # Amounts would pass for labels that are numbers.
        if column.is_dated or (all(map(is_amount, column.values)) and set(column.words).isdisjoint(_THINGS)):
            return 3 * MISFIT
        names = [wanted.with_amount(name)[0] for cell in column.cells[:50] for name in wanted.names_in(cell)]
        known = sum(name in wanted for name in names)
        # With one name in each row and nothing that says when, it is a table of edges or of parties.
        if time is None and not column.is_numeric and all(cell in wanted for cell in column.cells):
            return 3 * MISFIT
        if 2 * known > len(names):
            return 1 + known / len(names)
        # Unknown names are still the things if they are what tells the rows of one day apart.
        days = time.cells if time and has_one_figure and len(time.values) < len(time.cells) else []
        apart = len(set(zip(days, records.body.column(column.at), strict=False)))
        return apart / len(days) if apart > len(set(days)) and (known or not wanted.labels) else 3 * MISFIT

    ranked = castings(records, [Role("reply", _THINGS, fit)])
    return ranked[0].columns[0] if ranked else None


def _from_rows(records: Records, wanted: Wanted, things: Column, time: Column | None) -> Diary:
    """The days of a table that names things in its rows. Rows of one date are one day, unless they are lists."""
    source, body = records.source, records.body
    amount = _column_of_amounts(records, things, time)
    factors = np.ones(len(body)) if amount is None else wanted.amounts(source, body.column(amount.at), body.lines)
    # Where semicolons part the columns too, a list that is not quoted runs on to the end of its row.
    end = None if things.at == records.width - 1 else things.at + 1
    lists = [list(map(wanted.with_amount, wanted.names_in(";".join(row[things.at : end])))) for row in body]
    known = wanted if wanted.labels else Wanted(list(dict.fromkeys(name for row in lists for name, _ in row)))
    is_list = max(map(len, lists)) > 1 or records.find("round", ("t", "round")) not in (None, time and time.at)
    keys = list(map(str, range(len(body))))
    if time and (amount or things.name not in LISTS or not is_list):
        # A date may be written only in the first of its rows.
        for row, cell in enumerate(body.column(time.at)):
            keys[row] = cell or keys[row - 1]
        if are_weekdays(time.cells):  # They come again each week.
            keys = [str(run) for run, (_, rows) in enumerate(groupby(keys)) for _ in rows]
    days: dict[str, dict[int, float]] = {key: {} for key in keys}
    for row, line in enumerate(body.lines):
        day = days[keys[row]]
        for name, written in lists[row]:
            place = known.find(name)
            if place is None and not wanted.ignore_others:
                raise source.error(line, str(unknown_name("name", name, known.labels)))
            if place is not None and not math.isnan(factors[row]):
                value = factors[row] * wanted.amounts(source, [written], [line])[0]
                day[place] = day.get(place, 0) + value
    if time and len(days) < len(body):
        source.notes.append(f"Rows with the same {quoted(time.title or 'date')} were added up to one round.")
    return Diary(known.labels, list(days.values()), body[np.sort(np.unique(keys, return_index=True)[1])])


def _column_of_amounts(records: Records, things: Column, time: Column | None) -> Column | None:
    def fit(column: Column) -> float:
        # Beside a list, as in an exported run, other figures stand too.
        may_be = column.name in _AMOUNTS or (things.name not in LISTS and not _is_aside(column, np.inf))
        return 0 if may_be and column.at not in (things.at, time and time.at) else 3 * MISFIT

    rivals = [casting.columns[0] for casting in close_to_the_best(castings(records, [Role("amount", _AMOUNTS, fit)]))]
    if len(rivals) > 1:
        titles = listed(column.title or column.setting for column in rivals)
        raise Doubt(f'{records.source.where(records.line)}: the amounts could be in {titles}. Head one "amount".')
    if rivals and rivals[0].name != "amount":
        records.source.notes.append(f"The amounts are from the column {quoted(rivals[0].title or rivals[0].setting)}.")
    return rivals[0] if rivals else None


def _from_columns(records: Records, wanted: Wanted) -> Diary:
    """The days of a table with a column for each thing."""
    source, header, body = records.source, records.header, records.body
    if set(body.row(0)) == {"", "-"} and not body.row(0)[0]:
        raise source.error(body.lines[0], "this row could be units, or a round. Remove it, or write 0 for each dash.")
    if header and (body.widths == len(header) + 1).all():
        records = Records(source, ["", *header], body)  # R writes no name above its column of row names
    columns = list(map(records.column, range(len(records.header) or body.width)))
    if header:
        records.require_width("round")
    allow_short_rows(source, body, len(columns))
    if not wanted.labels:
        used = _with_amounts(records, columns)
        names = told_apart(source, [column.title for column in used])
        return Diary(names, _amounts(records, wanted, {column.at: place for place, column in enumerate(used)}), body)
    named = _by_label(records, columns, wanted)
    amounts = _amounts(records, wanted, named or _by_position(records, columns, wanted))
    return Diary(wanted.labels, amounts, body, bool(named))


def _amounts(records: Records, wanted: Wanted, places: dict[int, int]) -> list[dict[int, float]]:
    """Each row's amounts, given the place of each column's thing."""
    body = records.body
    table = wanted.amounts(records.source, body.block(places).ravel().tolist(), body.lines.repeat(len(places)))
    rows = (zip(places.values(), row, strict=True) for row in table.reshape(len(body), -1).tolist())
    return [{place: value for place, value in row if not math.isnan(value)} for row in rows]


def _with_amounts(records: Records, columns: Sequence[Column]) -> list[Column]:
    """The columns that hold amounts, whatever they are called."""
    empty = [column for column in columns if not any(records.body.column(column.at))]
    used = [column for column in columns if column not in empty and not _is_aside(column, np.inf)]
    if not used:
        raise records.source.error(records.line, "no column holds amounts. Give a column of numbers for each thing.")
    if titles := listed(column.title for column in empty):
        records.source.notes.append(f"Left out these columns, which are empty: {titles}.")
    _note_aside(records, [column for column in columns if column not in used and column not in empty])
    return used


def _by_label(records: Records, columns: Sequence[Column], wanted: Wanted) -> dict[int, int]:
    """For each column that names a thing, the thing's place. There are none if the columns go by position."""
    source = records.source
    places = {column.at: place for column in columns if (place := wanted.find(column.title)) is not None}
    others = [column for column in columns if column.at not in places]
    filled = [column for column in others if any(records.body.column(column.at))]
    unknown = [column.title for column in filled if not _is_aside(column, wanted.highest)]
    counting = [title for title in records.header if title.isdecimal()] == list(map(str, range(len(wanted.in_order))))
    if not places or (counting and any(column.title.isdecimal() for column in others)):
        return {}
    if unknown and not wanted.ignore_others:
        cause = unknown_name("column", unknown[0], wanted.labels)
        raise source.error(records.line, f"{cause} Correct its name, or remove it.")
    if twice := [place for place, count in Counter(places.values()).items() if count > 1]:
        raise source.error(records.line, f"two columns are called {quoted(wanted.labels[twice[0]])}. Remove one.")
    _note_aside(records, others)
    return places


def _note_aside(records: Records, columns: Sequence[Column]) -> None:
    if skipped := listed(column.title for column in columns if column.title != "index" and not column.is_dated):
        records.source.notes.append(f"Not read as amounts: {skipped}.")


def _by_position(records: Records, columns: Sequence[Column], wanted: Wanted) -> dict[int, int]:
    source, count = records.source, len(wanted.in_order)
    examples = ", ".join(map(quoted, wanted.in_order[:3]))
    if wanted.ignore_others:
        raise source.error(records.line, f"no column has a name such as {examples}. Head the columns with those names.")
    if len(columns) != count or any(
        column.is_dated or (ASIDE.fullmatch(column.name) and column.name[1:]) for column in columns
    ):
        columns = [column for column in columns if not _is_aside(column, wanted.highest)]
    if len(columns) != count:
        raise source.error(
            None,
            f"the table has {counted(len(columns), 'column')} of numbers, and a {wanted.noun} has {count:,}. Give "
            f'them all, or name the columns (such as {examples}), or list the names in a column called "reply".',
        )
    if not _are_numbered([column.title for column in columns]) and not _are_numbered(wanted.in_order):
        raise Doubt(
            f"{source.where(records.line)}: the columns {listed(column.title for column in columns)} are not the "
            f"game's. Call them as it does (such as {examples}), or remove the header if they stand in its order."
        )
    if records.header:
        source.notes.append("The columns' names are not the game's, so the columns were taken in order.")
    return {column.at: place for place, column in enumerate(columns)}


def _are_numbered(names: Sequence[str]) -> bool:
    """Whether the names differ only in their numbers, as y0 and y1 do, and so say nothing but an order."""
    return len({re.sub(r"\d+", "", name) for name in names}) == 1


def _is_aside(column: Column, highest: float) -> bool:
    """Whether a column holds dates, remarks, totals or a count of the rounds, which rises above any amount."""
    filled = [cell for cell in column.cells if cell not in Wanted.missing]
    if column.is_index and (column.at == 0 or not filled):
        return True
    if ASIDE.fullmatch(column.name) or names_a_summary(column.title) or 2 * sum(map(is_amount, filled)) < len(filled):
        return True
    counts = [int(cell) for cell in filled if cell.isdecimal() and len(cell) < 19]
    return len(counts) == len(column.cells) > 1 and bool((np.diff(counts) > 0).all()) and counts[-1] > highest
