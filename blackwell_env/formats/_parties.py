"""Files that say which party each vertex, city, set or item belongs to."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from blackwell_env._base.text import counted
from blackwell_env.errors import BlackwellError
from blackwell_env.formats._unread import refuse_binary
from blackwell_env.formats.tables._labels import Labels
from blackwell_env.formats.tables._records import Column, Records, below_header
from blackwell_env.formats.tables._roles import HINTED, MISFIT, NAMED, Role, castings, close_to_the_best
from blackwell_env.formats.tables._summaries import without_summaries
from blackwell_env.formats.text._sheets import every_sheet, the_one_that_fits
from blackwell_env.formats.text._source import Source, listed, quoted
from blackwell_env.formats.text._split import read_table
from blackwell_env.formats.text._table import Table, column_name, find_column

_LABELS = ("label", "id", "node", "vertex", "name", "city", "item", "set", "column", "nodeid", "vertexid")
PARTIES = ("party", "parties", "group", "community", "class", "cluster", "team", "owner", "part", "partition")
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
    names, sheets = Labels(labels), every_sheet(Source(path, {"party": column} if column else {}))
    parties, notes = the_one_that_fits(sheets, lambda sheet: _parties_in(sheet, names, column), "the parties")
    return parties, [f"{os.fspath(path)}: {note}" for note in notes] if len(sheets) == 1 else notes


def party_columns(sheet: Source, labels: Sequence[str]) -> dict[str, int]:
    """The titles of the columns that put all of ``labels`` into groups, with the number of groups in each."""
    known, found = Labels(labels), {}
    with suppress(BlackwellError):
        records = _records(sheet.scratch(), read_table(sheet.scratch()).without_margin(), known, None)
        key = max(records.columns, key=lambda column: _share(known, column))
        for column in records.columns:
            with suppress(BlackwellError):
                groups = Column(column.at, column.title, _by_label(records, known, key.at, column.at))
                if column.title and groups.makes_groups:
                    found[column.title] = len(groups.values)
    return found


def _parties_in(source: Source, known: Labels, column: str | None) -> list[str]:
    refuse_binary(source)
    table = read_table(source).without_margin()
    if table.separator is None and column is None and '"' not in source.text:
        table = _rejoined(table, known)
    if column or (table.usual_width() > 1 and (table.separator or _starts_with_labels(table, known))):
        records = _records(source, table, known, column)
        return _by_label(records, known, *_columns(records, known))
    return _in_order(source, table, len(known.labels))


def _rejoined(table: Table, known: Labels) -> Table:
    """Undo the splitting at blanks inside labels and parties: a row is a known label and the rest, or one cell."""
    rows = []
    for row in table:
        cuts = (cut for cut in range(min(len(row) - 1, 20), 0, -1) if " ".join(row[:cut]) in known)
        cut = next(cuts, None)
        rows.append(row if cut is None else [" ".join(row[:cut]), " ".join(row[cut:])])
    return replace(Table.of(rows, table.lines), caption=table.caption)


def _starts_with_labels(table: Table, known: Labels) -> bool:
    """Whether rows of several words are "label party", rather than a party such as "team 1"."""
    starts = sum(row[0] in known or row[0].isdigit() for row in table)
    return 2 * starts >= min(len(table), len(known.labels))


def _in_order(source: Source, table: Table, count: int) -> list[str]:
    parties = [(table.separator or " ").join(row) for row in table]
    # Only a known name marks a header: to skip any other first line would shift every party by one.
    headed = next((at + 1 for at, name in enumerate(parties[:_MAX_TITLE_ROWS]) if column_name(name) in PARTIES), 0)
    if headed and parties[headed - 1] not in parties[headed:]:
        parties = parties[headed:]
    if len(parties) != count:
        raise source.error(
            table.lines[-1],
            f"the file lists {counted(len(parties), 'party', 'parties')} for {counted(count, 'label')}. "
            'Give one party a line in order (under the header "party", or none), or rows of label,party.',
        )
    return parties


def _by_label(records: Records, known: Labels, key: int, value: int) -> list[str]:
    source, body, labels = records.source, records.body, known.labels
    names = body.column(key)
    places = list(map(known.find, names))
    # A table of nodes also lists those that are in no edge, and so not in an edge list.
    lists_more = records.header and len(set(places)) > len(set(labels))
    parties: dict[int, str] = {}
    for line, name, place, party in zip(body.lines, names, places, body.column(value), strict=True):
        if place is None and not lists_more:
            examples = ", ".join(map(quoted, labels[:3]))
            raise source.error(line, f"unknown label {quoted(name)}. Use the instance's labels, such as {examples}.")
        if place is not None and not party:
            raise source.error(line, f"label {quoted(name)} has no party. Write it after the label.")
        if place is not None and parties.setdefault(place, party) != party:
            raise source.error(line, f"label {quoted(name)} is already in party {quoted(parties[place])}. Keep one.")
    source.note_skipped(body.lines[[place is None for place in places]], "a label that the data does not have")
    if missing := [label for label in labels if known.places[label] not in parties]:
        raise source.error(
            body.lines[-1],
            f"the file ends with no party for {counted(len(missing), 'label')}, the first being {quoted(missing[0])}. "
            "Add a row for each.",
        )
    return [parties[known.places[label]] for label in labels]


def _records(source: Source, table: Table, known: Labels, column: str | None) -> Records:
    """The rows start where the labels do, unless a row above names the columns."""
    names = (*PARTIES, *_LABELS, *([column_name(column)] if column and not column.isdecimal() else []))
    top = {at: row for at, row in enumerate(table[:_MAX_TITLE_ROWS]) if len(row) > 1}
    labelled = [at for at, row in top.items() if any(cell in known for cell in row)]
    for at, row in top.items():
        is_named = at not in labelled and (find_column(row, names) is not None or not row[0])
        # A row with a mistyped label must not pass for a header.
        is_above_all = [at + 1] == labelled[:1] and len(table) - at > len(set(known.labels))
        # pandas heads a column that has no name with 0, which may be a label too.
        if is_named or is_above_all or row == ["", "0"]:
            return below_header(source, table, at, known)
    header = table.caption if find_column(table.caption, names) is not None else []
    return Records(source, header, without_summaries(source, table[min(top, default=0) :], known))


def _share(known: Labels, column: Column) -> float:
    return sum(cell in known for cell in column.values) / min(len(known.labels), len(column.cells) or 1)


def _columns(records: Records, known: Labels) -> tuple[int, int]:
    """The column of labels and the column of parties."""
    source = records.source
    roles = (
        Role("thing", fit=lambda column: 3 * NAMED * _share(known, column) + (column.name in _LABELS) / 10),
        Role("party", fit=lambda column: _as_parties(records, column)),
    )
    ranked = castings(records, roles)
    if not ranked:
        return 0, 1  # whose emptiness is reported with its line
    key, value = ranked[0].columns
    if "party" in source.settings or value.name in PARTIES:
        return key.at, value.at
    others = [casting for casting in ranked if casting.columns[0].at == key.at]
    if len(others) == 1 and {key.name, value.name} == {"id", "label"} and value.is_unique and len(value.cells) > 2:
        raise source.error(records.line, "the table only names the things. Add a column headed party.")
    rivals = [casting.columns[1] for casting in close_to_the_best(others)]
    if len(rivals) > 1 and (records.body.separator or records.header):
        names = [column.title or column.setting for column in rivals]
        raise source.error(
            records.body.lines[0],
            f"there are more than two columns, and the parties could be in {listed(names)}. Name one, as in "
            f"--parties {os.path.basename(source.path)}:{names[0]}, or head it party.",
        )
    if len(others) > 1 and records.header:
        source.notes.append(f"The parties are from the column {quoted(value.title)}.")
    return key.at, value.at


def _as_parties(records: Records, column: Column) -> float:
    """A title counts only as a whole: "team size" names no teams."""
    if column.name in PARTIES + _OTHER_PARTIES:
        return NAMED - (PARTIES + _OTHER_PARTIES).index(column.name) / 10
    return HINTED * (bool(records.header) and column.makes_groups) if column.values else MISFIT
