"""Which row of an edge list is its header, and which columns hold an edge's ends and weight."""

from __future__ import annotations

import re

from blackwell_env.formats.graphs._edges import WEIGHTS
from blackwell_env.formats.text._grid import is_generic
from blackwell_env.formats.text._numbers import all_numbers, is_number, is_running
from blackwell_env.formats.text._records import Records, below_header, has_quoted_names
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import (
    MOST_TITLE_ROWS,
    SAMPLE_ROWS,
    Table,
    column_name,
    find_column,
)

_NOUN = r"(?:node|vertex)?(?:id|name|label)?"
_FROM = re.compile(rf"(?:source|src|from|start|tail|origin){_NOUN}|(?:node|vertex)(?:from|a|u)|u|i")
_TO = re.compile(rf"(?:target|tgt|dst|dest|destination|to|end|head){_NOUN}|(?:node|vertex)(?:to|b|v)|v|j")
_USUAL_ENDS = ({"source", "target"}, {"from", "to"})
# What the two ends of an edge are called in people's tables.
_ROLE = re.compile(
    r"(?:from|to|source|target|src|dst|first|second|left|right|home|away)?"
    r"(?:who|whom|person|people|friend|sender|receiver|recipient|user|follower|followee|followed|author|coauthor|actor|"
    r"movie|film|character|gene|protein|parent|child|name|id|airport|city|town|station|country|team|player|winner|loser|"
    r"ego|alter|caller|callee|citing|cited|paper|employee|manager|student|course|member|group|item|product|customer|"
    r"buyer|seller|exporter|importer|node|vertex|neighbou?r|partner|contact|subject|object|interaction|relation|word|page|link|row|col|"
    r"column|var|level|von|nach|quelle|ziel|origen|destino|origine)?(?:id|name)?(?<=...)[ab12xy]?"
)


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


def names_an_edge(table: Table) -> bool:
    """Whether a row above the numbers names the two ends of an edge."""
    return any(map(edge_columns, table[: min(table.title_rows(), MOST_TITLE_ROWS)]))


def split_header(source: Source, table: Table) -> Records:
    """The column names, if any, and the rows below them."""
    table = table.without_margin()
    at, is_header = find_header(source, table[:SAMPLE_ROWS])
    source.note_skipped(table.lines[:at], "a title")
    if not is_header:
        named = len(table.caption) == table.usual_width() and edge_columns(table.caption)
        return Records(source, table.caption if named else [], table[at:])
    if at + 1 == len(table):
        raise source.error(table.lines[at], "there are no edges below the header. Add one edge a line.")
    usual = any(ends <= set(map(column_name, table.row(at))) for ends in _USUAL_ENDS)
    if not usual and not {"header", "source"} & source.settings.keys():
        source.notes.append(
            f"Line {table.lines[at]} was taken for a header; if it is an edge, give --format header=no."
        )
    return below_header(source, table[at:])


def find_header(source: Source, table: Table) -> tuple[int, bool]:
    """The first row below any titles, and whether it is a header."""
    top, width, wanted = list(table[:MOST_TITLE_ROWS]), table.usual_width(), source.switch("header")
    given = {
        column_name(name) for end in ("source", "target") if not (name := source.settings.get(end, "1")).isdecimal()
    }
    named = next((at for at, row in enumerate(top) if given and given <= set(map(column_name, row))), None)
    if named is None:
        named = next((at for at in range(len(top)) if _names_the_ends(table, at)), None)
    if named is not None:
        return named, wanted is not False
    at = next((at for at, row in enumerate(top) if not _is_title(source, row, table[at + 1 :], width)), 0)
    if wanted is None:
        return at, bool(given) or _is_header(top[at], table[at + 1 :])
    return at, wanted


def _names_the_ends(table: Table, at: int) -> bool:
    """Whether a row names an edge's ends. "u v" and "node1 node2" are edges where other labels are like them."""
    row, below = table.row(at), table[at + 1 :]
    ends = edge_columns(row)
    if ends is None or any(map(is_number, row)):
        return False
    # "From Oslo to Rome" is a title.
    if below and table.separator is None and len(row) > below.usual_width():
        return False
    names = {row[end] for end in ends}
    labels = {cells[end] for cells in table if cells != row for end in ends if end < len(cells)}
    if set(map(column_name, names)) in _USUAL_ENDS:
        return not names <= labels
    if (table.widths[:at] == len(row)).any() and not all_numbers(below.column(ends[0])):
        return False
    shapes = set(map(_shape, names))
    return not any(_shape(label) in shapes for label in labels if not is_number(label))


def _shape(label: str) -> str:
    """What a label has in common with its fellows: being one letter, being numbered, or nothing."""
    return "letter" if len(label) == 1 else "numbered" if label[-1:].isdigit() else f"={label}"


def _is_title(source: Source, row: list[str], below: Table, width: int) -> bool:
    if all_numbers(row[:2]) or not below or _is_made_up(row, below):
        return False
    if len(row) == width:
        # It is a title only if a header follows.
        return all(_heads_numbers(words, below[1:]) for words in (row, below.row(0)))
    # R's header leaves out the column of the rows' numbers.
    named = _has_roles(row) or find_column(row, WEIGHTS) is not None or below.separator == "\t"
    if len(row) == width - 1 > 1 and is_running(below.column(0)) and (named or has_quoted_names(source, below)):
        return False
    labels = set(below.block((0, 1)).ravel())
    return not any(cell in labels and not is_number(cell) for cell in row[:2])


def _is_header(row: list[str], below: Table) -> bool:
    if not below:
        return False
    if _heads_numbers(row, below) or _is_made_up(row, below):
        return True
    labels = set(below.cut(10).cells()[0])
    if any(map(is_number, row)) or not labels.isdisjoint(filter(None, row)):
        return False
    # An empty corner stands above a data frame's index.
    if not row[0] and any(below.column(0)):
        return True
    return _has_roles(row) and not any(_ROLE.fullmatch(column_name(label).rstrip("0123456789")) for label in labels)


def _has_roles(row: list[str]) -> bool:
    return sum(_ROLE.fullmatch(column_name(cell)) is not None for cell in row[:10]) >= 2


def _is_made_up(row: list[str], below: Table) -> bool:
    """Whether ``row`` is the names that pandas (0, 1) or R (V1, V2) give to columns that have none."""
    names = row if row[0] else row[1:]
    if len(names) < 2 or not is_generic(names) or below.usual_width() not in (len(row), len(names) + 1):
        return False
    if not row[0]:
        return any(below.column(0))
    if not is_number(row[0]):
        stem = row[0].rstrip("01")
        return not any(re.fullmatch(rf"{stem}\d+", cell) for cell in below.cut(3).cells()[0])
    return row[0] == "0" and _is_no_edge(row, below)


def _is_no_edge(row: list[str], below: Table) -> bool:
    """Whether "0,1" or "0,1,2" is too unlike the rows below it to be an edge."""
    ends = below.block((0, 1) if below.usual_width() == len(row) else (1, 2))
    labels = set(ends.ravel())
    if labels.isdisjoint("01") and 2 * sum(map(is_number, labels)) < len(labels):
        return True
    if not below.separator or below.caption:
        return False
    # Vertices that are numbered from 0 go on with 2, and the edge 0-1 has one weight.
    if (len(below) > 2 and labels.isdisjoint("0123")) or (len(row) > 2 and ends[0].tolist() == ["0", "1"]):
        return True
    columns = [below.column(at) for at in range(min(len(row), 4))]
    return any(all("." in cell for cell in cells) and any(cell.endswith(".0") for cell in cells) for cells in columns)


def _heads_numbers(row: list[str], below: Table) -> bool:
    """Whether ``row`` has only words, none of them a label, and one of them above a column of numbers."""
    if not below or any(map(is_number, row)):
        return False
    numeric = any(all_numbers(below[:MOST_TITLE_ROWS].column(at)) for at in range(min(len(row), 10)))
    return numeric and set(below.block((0, 1)).ravel()).isdisjoint(row[:2])
