"""Edge lists: one edge a row, with or without a header."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from blackwell_env._arrays import Array, Indices
from blackwell_env.formats._edges import file_graph, number_labels
from blackwell_env.formats._numbers import all_numbers, is_number, reals
from blackwell_env.formats._source import Source, quoted
from blackwell_env.formats._table import Table, column_name, find_column
from blackwell_env.formats.problems import Graph

_NOUN = r"(?:node|vertex)?(?:id|name|label)?"
_FROM = re.compile(rf"(?:source|src|from|start|tail|origin){_NOUN}|(?:node|vertex)(?:from|a|u)|u|i")
_TO = re.compile(rf"(?:target|tgt|dst|dest|destination|to|end|head){_NOUN}|(?:node|vertex)(?:to|b|v)|v|j")
_USUAL_ENDS = ({"source", "target"}, {"from", "to"})
_WEIGHTS = ("weight", "weights", "edgeweight", "w", "wt", "value", "cost", "capacity", "distance", "length", "strength")
_DICT_WEIGHT = re.compile(r"""["']weight["']\s*:\s*(?:np\.\w+\()?([^,})]*)""")
_MAX_TITLE_ROWS = 20
_MAX_UNNAMED_COLUMNS = 4


@dataclass(frozen=True)
class _Columns:
    u: int
    v: int
    weight: int | None
    width: int


def read_edge_list(source: Source, table: Table) -> Graph:
    header, body = _split_header(source, table)
    if not body.rows:
        raise source.error(table.lines[-1], "there are no edges below the header. Add one edge a line.")
    columns = _named_columns(source, header, body) if header else _unnamed_columns(source, body)
    _check_rows(source, body, columns)
    labels, pairs = number_labels([row[at] for row in body.rows for at in (columns.u, columns.v)])
    if not header and len(pairs) > 2 and not all_numbers(body.rows[0][:2]) and _stands_alone(pairs):
        source.notes.append(
            f"Line {body.lines[0]} was read as an edge; if it is a header, name its columns source and target."
        )
    _note_odd_labels(source, labels)
    weights = None if columns.weight is None else _weights(source, body, columns.weight)
    return file_graph(source, labels, pairs, weights, body.lines)


def _stands_alone(pairs: Indices) -> bool:
    """Whether the first edge touches no other."""
    return not np.isin(pairs[0], pairs[1:]).any()


def _note_odd_labels(source: Source, labels: tuple[str, ...]) -> None:
    """Point out likely slips, each of which makes a vertex of its own."""
    words = [label for label in labels if not is_number(label)]
    if words and 4 * len(words) <= len(labels):
        source.notes.append(f"Most labels are numbers, but {quoted(words[0])} was read as a vertex too.")
    seen: dict[str, str] = {}
    for label in words:
        twin = seen.setdefault(" ".join(unicodedata.normalize("NFKC", label).casefold().rstrip(".").split()), label)
        if twin != label:
            source.notes.append(f"Labels that look alike, such as {quoted(twin)} and {quoted(label)}, were kept apart.")
            return


def _split_header(source: Source, table: Table) -> tuple[list[str], Table]:
    """The column names, if any, and the rows below them."""
    top = table.rows[:_MAX_TITLE_ROWS]
    at = next((at for at in range(len(top)) if _is_header(table, at)), None)
    if at is None:
        width = table.usual_width()
        at = next((at for at, row in enumerate(top) if not _is_title(row, table.after(at + 1), width)), 0)
        if not _heads_numbers(top[at], table.after(at + 1)):
            source.note_skipped(table.lines[:at], "a title")
            named = len(table.caption) == width and edge_columns(table.caption)
            return table.caption if named else [], table.after(at)
    source.note_skipped(table.lines[:at], "a title")
    header, body = top[at], table.after(at + 1)
    if not any(ends <= set(map(column_name, header)) for ends in _USUAL_ENDS):
        source.notes.append(f"Line {table.lines[at]} was taken for a header.")
    if header in body.rows:
        repeats = [line for line, row in zip(body.lines, body.rows, strict=True) if row == header]
        source.note_skipped(repeats, "the header again")
        body = body.without(set(repeats))
    return header, body


def edge_columns(header: list[str]) -> tuple[int, int] | None:
    """The columns that a header names as the two ends of an edge."""
    names = [column_name(cell) for cell in header[:100]]
    starts = [at for at, name in enumerate(names) if _FROM.fullmatch(name)]
    stops = [at for at, name in enumerate(names) if _TO.fullmatch(name)]
    # These come first because in "start, end, source, target" the first two are dates.
    if "source" in names and "target" in names:
        return names.index("source"), names.index("target")
    if starts and stops:
        return starts[0], stops[0]
    for at, name in enumerate(names):
        if name[:1].isalpha() and name.endswith("1") and name[:-1] + "2" in names:
            return at, names.index(name[:-1] + "2")
    return None


def _is_header(table: Table, at: int) -> bool:
    """Whether a row names an edge's ends. "u v" and "node1 node2" are edges where other labels are like them."""
    row = table.rows[at]
    ends = edge_columns(row)
    if ends is None or any(map(is_number, row)):
        return False
    below = table.after(at + 1)
    # "From Oslo to Rome" is a title.
    if below.rows and table.separator is None and len(row) > below.usual_width():
        return False
    names = {row[end] for end in ends}
    labels = {cells[end] for cells in table.rows if cells != row for end in ends if end < len(cells)}
    if set(map(column_name, names)) in _USUAL_ENDS:
        return not names <= labels
    if any(len(above) == len(row) for above in table.rows[:at]) and not all_numbers(below.column(ends[0])):
        return False
    shapes = set(map(_shape, names))
    return not any(_shape(label) in shapes for label in labels if not is_number(label))


def _shape(label: str) -> str:
    """What a label has in common with its fellows: being one letter, being numbered, or nothing."""
    return "letter" if len(label) == 1 else "numbered" if label[-1:].isdigit() else f"={label}"


def _is_title(row: list[str], below: Table, width: int) -> bool:
    if all_numbers(row[:2]) or not below.rows:
        return False
    if len(row) == width:
        # It is a title only if a header follows.
        return all(_heads_numbers(words, below.after(1)) for words in (row, below.rows[0]))
    labels = {cell for cells in below.rows for cell in cells[:2]}
    return not any(cell in labels and not is_number(cell) for cell in row[:2])


def _heads_numbers(row: list[str], below: Table) -> bool:
    """Whether ``row`` has only words, none of them a label, and one of them above a column of numbers."""
    sample = below.rows[:_MAX_TITLE_ROWS]
    if not sample or any(map(is_number, row)):
        return False
    numeric = any(all(all_numbers(cells[at : at + 1]) for cells in sample) for at in range(min(len(row), 3)))
    return numeric and {cell for cells in below.rows for cell in cells[:2]}.isdisjoint(row[:2])


def _named_columns(source: Source, header: list[str], body: Table) -> _Columns:
    weight = find_column(header, _WEIGHTS)
    # An unnamed first column is a data frame's index.
    others = [at for at, name in enumerate(header) if name and at != weight]
    ends = edge_columns(header)
    if ends is None and (len(others) < 2 or len(others) > 3 or (len(others) == 3 and weight is not None)):
        raise source.error(
            body.lines[0] - 1,
            f"cannot tell which of the columns {quoted(', '.join(header))} hold an edge's ends. "
            "Name them source and target.",
        )
    u, v = ends or others[:2]
    if ends is None and len(others) == 3 and all_numbers(body.column(others[2])):
        weight = others[2]
        source.notes.append(f"Column {quoted(header[weight])} was read as the weight.")
    if ignored := [quoted(header[at]) for at in others if at not in (u, v, weight)]:
        source.notes.append(f"Ignored these columns: {', '.join(ignored[:10])}.")
    return _Columns(u, v, weight, len(header))


def _unnamed_columns(source: Source, body: Table) -> _Columns:
    width = body.usual_width()
    start = next((at for at in range(width) if any(body.column(at))), 0)
    if width - start > _MAX_UNNAMED_COLUMNS or _is_adjacency_matrix(body.rows):
        raise source.error(
            body.lines[0],
            f"rows of {width} cells like these are not an edge list. Write one edge a line, or add a header with the "
            "columns source and target. A matrix of losses is for the games matrix and regret.",
        )
    weighted = width - start > 2
    if weighted and body.separator and not any(is_number(cell) or "{" in cell for cell in body.column(start + 2)):
        weighted = False
    if width - start > 2 + weighted:
        source.notes.append(f"Ignored all but the first {2 + weighted} columns.")
    return _Columns(start, start + 1, start + 2 if weighted else None, max(width, 2))


def _is_adjacency_matrix(rows: list[list[str]]) -> bool:
    if len(rows) < 3 or any(len(row) != len(rows) for row in rows):
        return False
    return all(row[at] == "0" for at, row in enumerate(rows)) and rows == [*map(list, zip(*rows, strict=True))]


def _check_rows(source: Source, body: Table, columns: _Columns) -> None:
    u, v, least = columns.u, columns.v, max(columns.u, columns.v) + 1
    for line, row in zip(body.lines, body.rows, strict=True):
        if len(row) < least or not row[u] or not row[v]:
            cause = "does not name two vertices. Complete or remove it; the file may be truncated"
        elif len(row) > columns.width:
            cause = (
                f"has {len(row)} cells where {columns.width} are expected. Give every edge the same columns, "
                "and put quotation marks round a label that contains the separator"
            )
        else:
            continue
        raise source.error(line, f"the row {quoted(source.lines[line - 1].strip())} {cause}.")


def _weights(source: Source, body: Table, column: int) -> Array:
    cells = body.column(column)
    if cells[0].startswith("{"):
        cells = [_dict_weight(cell) for cell in cells]
    return reals(source, cells, body.lines, "edge's weight")


def _dict_weight(cell: str) -> str:
    """The weight in the attributes that networkx writes after an edge."""
    if not (cell.startswith("{") and cell.endswith("}")):
        return cell
    found = _DICT_WEIGHT.search(cell)
    return found[1].strip() if found else "1"
