"""Files that say which party each vertex, city, set or item belongs to."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace

from blackwell_env._base.text import counted
from blackwell_env.formats._unread import refuse_binary
from blackwell_env.formats.text._numbers import is_number
from blackwell_env.formats.text._records import below_header
from blackwell_env.formats.text._sheets import sheets_of, the_one_that_fits
from blackwell_env.formats.text._source import Source, normalized, quoted
from blackwell_env.formats.text._split import read_table
from blackwell_env.formats.text._table import Table, column_name, find_column, listed, named_column

_LABELS = ("label", "id", "node", "vertex", "name", "city", "item", "set", "column", "nodeid", "vertexid")
_PARTIES = ("party", "parties", "group", "community", "class", "cluster", "team", "owner", "part", "partition")
_OTHER_PARTIES = ("modularityclass", "membership")
_MAX_TITLE_ROWS = 5


def read_parties(path: str | os.PathLike[str], labels: Sequence[str], column: str | None = None) -> list[str]:
    """The party of each of ``labels``, from a file with one party a line in order, or with a row for each label.

    ``column`` names the column of parties, or gives its place from 1, in a table that has several. In a
    workbook, the sheet that fits is found.
    """
    return parties_and_notes(path, labels, column)[0]


def parties_and_notes(
    path: str | os.PathLike[str], labels: Sequence[str], column: str | None
) -> tuple[list[str], list[str]]:
    """As `read_parties`, with a sentence for each thing that was skipped or assumed."""
    names, sheets = [normalized(str(label)).strip() for label in labels], sheets_of(path)
    parties, notes = the_one_that_fits(sheets, lambda sheet: _parties_in(sheet, names, column), "the parties")
    return parties, [f"{os.fspath(path)}: {note}" for note in notes] if len(sheets) == 1 else notes


def _parties_in(source: Source, labels: list[str], column: str | None) -> list[str]:
    refuse_binary(source)
    table, known = read_table(source).without_margin(), set(labels)
    if table.separator is None and column is None and '"' not in source.text:
        table = _rejoined(table, known)
    if column or (table.usual_width() > 1 and (table.separator or _starts_with_labels(table, known))):
        return _by_label(source, table, labels, column)
    return _in_order(source, table, len(labels))


def _rejoined(table: Table, known: set[str]) -> Table:
    """Undo the splitting at blanks inside labels and parties: a row is a known label and the rest, or one cell."""
    rows = []
    for row in table:
        cuts = (cut for cut in range(min(len(row) - 1, 20), 0, -1) if " ".join(row[:cut]) in known)
        cut = next(cuts, None)
        rows.append(row if cut is None else [" ".join(row[:cut]), " ".join(row[cut:])])
    return replace(Table.of(rows, table.lines), caption=table.caption)


def _starts_with_labels(table: Table, known: set[str]) -> bool:
    """Whether rows of several words are "label party", rather than a party such as "team 1"."""
    starts = sum(row[0] in known or row[0].isdigit() for row in table)
    return 2 * starts >= min(len(table), len(known))


def _in_order(source: Source, table: Table, count: int) -> list[str]:
    parties = [(table.separator or " ").join(row) for row in table]
    # Only a known name marks a header: to skip any other first line would shift every party by one.
    headed = next((at + 1 for at, name in enumerate(parties[:_MAX_TITLE_ROWS]) if column_name(name) in _PARTIES), 0)
    if headed and parties[headed - 1] not in parties[headed:]:
        parties = parties[headed:]
    if len(parties) != count:
        raise source.error(
            table.lines[-1],
            f"the file lists {counted(len(parties), 'party', 'parties')} for {counted(count, 'label')}. "
            'Give one party a line in order (under the header "party", or none), or rows of label,party.',
        )
    return parties


def _by_label(source: Source, table: Table, labels: list[str], column: str | None) -> list[str]:
    known = set(labels)
    header, body = _split_header(source, table, known, column)
    key, value = _columns(source, header, body, known, column)
    keys = body.column(key)
    # A table of nodes also lists those that are in no edge, and so not in an edge list.
    if header and known < set(keys):
        extra = [line for line, label in zip(body.lines, keys, strict=True) if label not in known]
        source.note_skipped(extra, "a label that the data does not have")
        body = body.without(extra)
    parties: dict[str, str] = {}
    for line, label, party in zip(body.lines, body.column(key), body.column(value), strict=True):
        if label not in known:
            examples = ", ".join(map(quoted, labels[:3]))
            raise source.error(line, f"unknown label {quoted(label)}. Use the instance's labels, such as {examples}.")
        if not party:
            raise source.error(line, f"label {quoted(label)} has no party. Write it after the label.")
        if parties.setdefault(label, party) != party:
            raise source.error(line, f"label {quoted(label)} is already in party {quoted(parties[label])}. Keep one.")
    if missing := [label for label in labels if label not in parties]:
        raise source.error(
            table.lines[-1],
            f"the file ends with no party for {counted(len(missing), 'label')}, the first being {quoted(missing[0])}. "
            "Add a row for each.",
        )
    return [parties[label] for label in labels]


def _is_header(row: list[str], known: set[str], column: str | None) -> bool:
    names = (*_PARTIES, *_LABELS, *([column_name(column)] if column and not column.isdecimal() else []))
    return len(row) > 1 and known.isdisjoint(row) and (find_column(row, names) is not None or not row[0])


def _split_header(source: Source, table: Table, known: set[str], column: str | None) -> tuple[list[str], Table]:
    """The names of the columns, if any, and the rows below them and any title."""
    top = list(table[:_MAX_TITLE_ROWS])
    start = next((at + 1 for at, row in enumerate(top) if _is_header(row, known, column)), None)
    # pandas heads a column that has no name with 0, which may be a label too.
    if top[0] == ["", "0"]:
        start = 1
    if start is None:
        start = next((at for at, row in enumerate(top) if len(row) > 1 and not known.isdisjoint(row)), 0)
        # A row with a mistyped label must not pass for a header.
        if len(table) - start < len(known):
            start = next((at for at, row in enumerate(top) if len(row) > 1), 0)
    if not start or len(top[start - 1]) < 2:
        return [] if start or find_column(table.caption, _PARTIES + _LABELS) is None else table.caption, table[start:]
    records = below_header(source, table[start - 1 :])
    return records.header, records.body


def _columns(source: Source, header: list[str], body: Table, known: set[str], column: str | None) -> tuple[int, int]:
    """The column of labels and the column of parties."""
    value = find_column(header, _PARTIES) if column is None else named_column(source, column, header, body.width)
    named = find_column(header, _LABELS)
    columns = [at for at in range(min(body.width, 100)) if at != value]
    key = max(columns, key=lambda at: (len(known.intersection(body.column(at))), at == named), default=0)
    if value is not None:
        return key, value
    others = [at for at in columns if at != key and any(body.column(at))]
    if (
        len(others) == 1
        and {find_column(header, ["id"]), find_column(header, ["label"])} == {key, *others}
        and _names_each(body, others[0])
    ):
        raise source.error(body.lines[0] - 1, "the table only names the things. Add a column headed party.")
    if len(others) < 2 or not (body.separator or header):
        return key, others[0] if others else key + 1
    usual = find_column(header, _OTHER_PARTIES)
    able = [usual] if usual is not None else [at for at in others if header and _can_be_parties(body.column(at))]
    names = [header[at] if at < len(header) and header[at] else str(at + 1) for at in able or others]
    if len(able) != 1:
        raise source.error(
            body.lines[body.widths.argmax()],
            f"there are more than two columns, and the parties could be in {listed(names)}. Name one, as in "
            f"--parties {os.path.basename(source.path)}:{names[0]}, or head it party.",
        )
    source.notes.append(f"The parties are from the column {quoted(names[0])}.")
    return key, able[0]


def _names_each(body: Table, column: int) -> bool:
    return len(set(body.column(column))) == len(body) > 2


def _can_be_parties(cells: list[str]) -> bool:
    """Whether a column puts the things in groups: it is full, its values recur, and they are no measurements."""
    measured = any(is_number(cell) and not cell.removesuffix(".0").lstrip("-").isdecimal() for cell in cells)
    return all(cells) and 1 < len(set(cells)) < len(cells) and not measured
