"""A table of replies, as people keep one: with a column for each thing, or with a column that names the things."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.packing import pack
from blackwell_env._base.text import counted
from blackwell_env.display import Terms
from blackwell_env.errors import unknown_name
from blackwell_env.formats.tables._dates import from_number, in_order_of_date, is_date
from blackwell_env.formats.tables._records import Column, Records, allow_short_rows
from blackwell_env.formats.tables._roles import HINTED, MISFIT, Role, castings, close_to_the_best
from blackwell_env.formats.tables._summaries import names_a_summary
from blackwell_env.formats.text._source import Doubt, Source, listed, quoted
from blackwell_env.recorded._header import ASIDE, LISTS, TIMES, reply_records
from blackwell_env.recorded._names import Naming, amounts, is_amount, named_move, names_in, namings_of

_THINGS = ("thing", "place", "node", "vertex", "item", "set", "city", "site", "location", "name", "label", "variable")
_AMOUNTS = ("amount", "value", "weight", "share", "probability", "tax", "quantity", "count")
_TIME = Role("time", TIMES, lambda column: 3 * HINTED if column.is_dated else 0 if column.name in TIMES else 2 * MISFIT)
_ROUNDING = 0.02

Rounds = Iterator[tuple[int, Array]]
"""Each round's first row, and its reply."""


def read_replies(source: Source, terms: Terms, strict: bool) -> tuple[list[bytes], tuple[str, ...]]:
    """Each round's reply, packed, and the rounds' dates if there are any. If ``strict``, each must be legal."""
    namings = namings_of(terms)
    records, time = _timed(reply_records(source, namings), namings[0])
    if not records.body:
        return [], ()
    things = _column_of_things(records, namings)
    rounds = _from_rows(records, namings, things, time) if things else _from_columns(records, namings)
    rows, replies = [], []
    legal: dict[bytes, bytes] = {}
    for row, point in rounds:
        if terms.rule == "mix" and 1e-9 < abs(point.sum() - 1) <= _ROUNDING:
            point = point / point.sum()  # probabilities that were rounded, such as three times 0.33
        reply = pack(point)
        if reply not in legal and (strict or point.min() < 0) and (reason := terms.moves._violation(point)):
            remedy = ", or give --no-strict (strict=False) to play it as it is" if point.min() >= 0 else ""
            cause = f"this {_noun(terms)} is not allowed: {reason}. Correct the row{remedy}."
            raise source.error(records.body.lines[row], cause)
        rows.append(row)
        replies.append(legal.setdefault(reply, reply))
    cells = records.body[np.array(rows)].column(time.at) if time else []
    cells = list(map(from_number, cells)) if time and time.name in TIMES[:3] else cells
    if 2 * sum(map(is_date, cells[:20])) <= len(cells[:20]):
        return replies, ()
    order, dates = in_order_of_date(source, cells, records.body.lines[rows])
    return [replies[at] for at in order], tuple(dates[at] for at in order)


def _noun(terms: Terms) -> str:
    """What a row stands for. A finite game calls it a column, which would be taken for one of the file's."""
    return "reply" if terms.rule == "mix" else terms.words.noun


def _timed(records: Records, parts: Naming) -> tuple[Records, Column | None]:
    """The column that says when, and the records without the remarks and totals that stand in it."""
    ranked = [casting.columns[0] for casting in castings(records, [_TIME])]
    time = next((column for column in ranked if column.title not in parts), None)
    if time and time.is_dated:
        body = records.body
        cells = zip(body.column(time.at), body.widths, strict=True)
        remarks = np.array([(width == 1 and not is_date(cell)) or names_a_summary(cell) for cell, width in cells])
        remarks &= body.block([time.at])[:, 0].astype(bool)
        records.source.note_skipped(body.lines[remarks], "a remark or a total")
        records = Records(records.source, records.header, body[~remarks])
    return records, time


def _column_of_things(records: Records, namings: Sequence[Naming]) -> Column | None:
    """The column that names what was chosen; None if the header does."""
    at = records.find("reply", LISTS)
    if at is not None and records.header[at] not in namings[0]:
        return records.column(at)
    if any(title in parts for title in records.header for parts in namings):
        return None

    def fit(column: Column) -> float:
        names = [name for cell in column.cells[:50] for name in names_in(cell, namings)]
        known = max(sum(parts.with_amount(name) is not None for name in names) for parts in namings)
        # Amounts would pass for labels that are numbers.
        told = not all(map(is_amount, column.values)) or not set(column.words).isdisjoint(_THINGS)
        return known / len(names) if told and 2 * known > len(names) else 3 * MISFIT

    ranked = castings(records, [Role("reply", _THINGS, fit)])
    return ranked[0].columns[0] if ranked else None


def _from_rows(records: Records, namings: Sequence[Naming], things: Column, time: Column | None) -> Rounds:
    """The rounds of a table that names things in its rows. Rows of one date are one round, unless they are lists."""
    source, body = records.source, records.body
    amount = _column_of_amounts(records, things, time)
    factors = np.ones(len(body)) if amount is None else amounts(source, body.column(amount.at), body.lines)
    # Where semicolons part the columns too, a list that is not quoted runs on to the end of its row.
    end = None if things.at == records.width - 1 else things.at + 1
    names = [names_in(";".join(row[things.at : end]), namings) for row in body]
    is_list = max(map(len, names)) > 1 or records.find("round", ("t", "round")) not in (None, time and time.at)
    keys = list(map(str, range(len(body))))
    if time and (amount or things.name not in LISTS or not is_list):
        # A date may be written only in the first of its rows.
        for row, cell in enumerate(body.column(time.at)):
            keys[row] = cell or keys[row - 1]
    rounds: dict[str, list[int]] = {}
    for row, key in enumerate(keys):
        rounds.setdefault(key, []).append(row)
    if time and len(rounds) < len(body):
        source.notes.append(f"Rows with the same {quoted(time.title or 'date')} were added up to one round.")
    for rows in rounds.values():
        entries = [(body.lines[row], name, factors[row]) for row in rows for name in names[row]]
        yield rows[0], named_move(source, entries, namings)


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


def _from_columns(records: Records, namings: Sequence[Naming]) -> Rounds:
    """The rounds of a table with a column for each part of a reply."""
    source, header, body = records.source, records.header, records.body
    parts = max(namings, key=lambda parts: sum(title in parts for title in header))
    if set(body.row(0)) == {"", "-"} and not body.row(0)[0]:
        raise source.error(body.lines[0], "this row could be units, or a round. Remove it, or write 0 for each dash.")
    if header and (body.widths == len(header) + 1).all():
        records = Records(source, ["", *header], body)  # R writes no name above its column of row names
    columns = list(map(records.column, range(len(records.header) or body.width)))
    if header:
        records.require_width("round")
    allow_short_rows(source, body, len(columns))
    places = _by_label(records, columns, parts)
    used = list(places) or _by_position(records, columns, parts.terms)
    table = amounts(source, body.block(used).ravel().tolist(), body.lines.repeat(len(used))).reshape(-1, len(used))
    return enumerate(parts.move(dict(zip(places.values(), row, strict=True))) if places else row for row in table)


def _by_label(records: Records, columns: Sequence[Column], parts: Naming) -> dict[int, int]:
    """For each column that names a part of the move, that part. There are none if the columns go by position."""
    source, moves = records.source, parts.terms.moves
    places = {column.at: place for column in columns if (place := parts.find(column.title)) is not None}
    others = [column for column in columns if column.at not in places]
    unknown = [column.title for column in others if not _is_aside(column, moves.ceilings.max())]
    counting = [title for title in records.header if title.isdecimal()] == [str(i) for i in range(moves.dim)]
    if not places or (unknown and counting):
        return {}
    if unknown:
        cause = unknown_name("column", unknown[0], parts.labels)
        raise source.error(records.line, f"{cause} Correct its name, or remove it.")
    if twice := [place for place, count in Counter(places.values()).items() if count > 1]:
        raise source.error(records.line, f"two columns are called {quoted(parts.labels[twice[0]])}. Remove one.")
    if skipped := listed(column.title for column in others if column.title != "index" and not column.is_dated):
        source.notes.append(f"Not part of the replies: {skipped}.")
    return places


def _by_position(records: Records, columns: Sequence[Column], terms: Terms) -> list[int]:
    source, dim = records.source, terms.moves.dim
    if len(columns) != dim or any(
        column.is_dated or (ASIDE.fullmatch(column.name) and column.name[1:]) for column in columns
    ):
        columns = [column for column in columns if not _is_aside(column, terms.moves.ceilings.max())]
    examples = ", ".join(map(quoted, terms.labels[:3]))
    if len(columns) != dim:
        raise source.error(
            None,
            f"the table has {counted(len(columns), 'column')} of numbers, and a {_noun(terms)} has {dim:,}. Give "
            f'them all, or name the columns (such as {examples}), or list the names in a column called "reply".',
        )
    if not _are_numbered([column.title for column in columns]) and not _are_numbered(terms.labels):
        raise Doubt(
            f"{source.where(records.line)}: the columns {listed(column.title for column in columns)} are not the "
            f"game's. Call them as it does (such as {examples}), or remove the header if they stand in its order."
        )
    if records.header:
        source.notes.append("The columns' names are not the game's, so the columns were taken in order.")
    return [column.at for column in columns]


def _are_numbered(names: Sequence[str]) -> bool:
    """Whether the names differ only in their numbers, as y0 and y1 do, and so say nothing but an order."""
    return len({re.sub(r"\d+", "", name) for name in names}) == 1


def _is_aside(column: Column, highest: float) -> bool:
    """Whether a column holds dates, remarks, totals or a count of the rounds, which rises above any amount."""
    filled = list(filter(None, column.cells))
    if column.is_index and (column.at == 0 or not filled):
        return True
    if ASIDE.fullmatch(column.name) or names_a_summary(column.title) or 2 * sum(map(is_amount, filled)) < len(filled):
        return True
    counts = [int(cell) for cell in filled if cell.isdecimal() and len(cell) < 19]
    return len(counts) == len(column.cells) > 1 and bool((np.diff(counts) > 0).all()) and counts[-1] > highest
