"""Files that say which party each vertex, city, set or item belongs to."""

from __future__ import annotations

import os
from collections.abc import Sequence

from blackwell_env.formats._source import Source, counted, normalized, quoted
from blackwell_env.formats._table import Table, column_name, find_column, read_table

_LABELS = ("label", "id", "node", "vertex", "name", "city", "item", "set", "column", "nodeid", "vertexid")
_PARTIES = ("party", "parties", "group", "community", "class", "cluster", "team", "owner", "part", "partition")
_MAX_TITLE_ROWS = 5


def read_parties(path: str | os.PathLike[str], labels: Sequence[str]) -> list[str]:
    """The party of each of ``labels``, from a file with one party a line in order, or with ``label,party`` rows."""
    source = Source(path)
    table = read_table(source)
    labels = [normalized(str(label)).strip() for label in labels]
    known = set(labels)
    if table.separator is None:
        table = _rejoined(table, known)
    if table.usual_width() > 1 and (table.separator or _starts_with_labels(table, known)):
        return _by_label(source, table, labels)
    return _in_order(source, table, len(labels))


def _rejoined(table: Table, known: set[str]) -> Table:
    """Undo the splitting at blanks inside labels and parties: a row is a known label and the rest, or one cell."""
    rows = []
    for row in table.rows:
        cuts = (cut for cut in range(min(len(row) - 1, 20), 0, -1) if " ".join(row[:cut]) in known)
        cut = next(cuts, None)
        rows.append(row if cut is None else [" ".join(row[:cut]), " ".join(row[cut:])])
    return Table(table.lines, rows, None, table.caption)


def _starts_with_labels(table: Table, known: set[str]) -> bool:
    """Whether rows of several words are "label party", rather than a party such as "team 1"."""
    starts = sum(row[0] in known or row[0].isdigit() for row in table.rows)
    return 2 * starts >= min(len(table.rows), len(known))


def _in_order(source: Source, table: Table, count: int) -> list[str]:
    parties = [(table.separator or " ").join(row) for row in table.rows]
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


def _by_label(source: Source, table: Table, labels: list[str]) -> list[str]:
    known = set(labels)
    body, key, value = _layout(source, table, known)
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


def _is_header(row: list[str], known: set[str]) -> bool:
    return len(row) > 1 and known.isdisjoint(row) and find_column(row, _PARTIES + _LABELS) is not None


def _layout(source: Source, table: Table, known: set[str]) -> tuple[Table, int, int]:
    """The rows below any title and header, the column of labels and the column of parties."""
    top = table.rows[:_MAX_TITLE_ROWS]
    start = next((at + 1 for at, row in enumerate(top) if _is_header(row, known)), None)
    if start is None:
        start = next((at for at, row in enumerate(top) if len(row) > 1 and not known.isdisjoint(row)), 0)
        # A row with a mistyped label must not pass for a header.
        if len(table.rows) - start < len(known):
            start = next((at for at, row in enumerate(top) if len(row) > 1), 0)
    header, body = top[start - 1] if start else table.caption, table.after(start)
    value, named = find_column(header, _PARTIES), find_column(header, _LABELS)
    columns = [at for at in range(min(max(map(len, body.rows), default=0), 100)) if at != value]
    key = max(columns, key=lambda at: (len(known.intersection(body.column(at))), at == named), default=0)
    if value is not None:
        return body, key, value
    others = [at for at in columns if at != key and any(body.column(at))]
    if len(others) > 1 and body.separator:
        line = body.lines[max(range(len(body.rows)), key=lambda at: len(body.rows[at]))]
        raise source.error(line, "there are more than two columns. Add a header that names one of them party.")
    return body, key, others[0] if others else key + 1
