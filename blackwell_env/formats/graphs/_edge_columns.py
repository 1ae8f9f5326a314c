"""What speaks for a column as an end of the edges or as their weight."""

from __future__ import annotations

import functools
import itertools
import operator
import re
from typing import NamedTuple

from blackwell_env.formats.graphs._edges import WEIGHTS
from blackwell_env.formats.tables._header import is_new, shape
from blackwell_env.formats.tables._records import Column, Records, split_records
from blackwell_env.formats.tables._roles import HINTED, MISFIT, NAMED, Role, cast
from blackwell_env.formats.text._numbers import all_numbers, is_number, is_running
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table, column_name, words_in

_STARTS = "source|src|from|start|tail|origin"
_STOPS = "target|tgt|dst|dest|destination|to|end|head"
_NOUN = r"(?:node|vertex)?(?:id|name|label)?"
_FROM = re.compile(rf"(?:{_STARTS}){_NOUN}|(?:node|vertex)(?:from|a|u)|u|i")
_TO = re.compile(rf"(?:{_STOPS}){_NOUN}|(?:node|vertex)(?:to|b|v)|v|j")
_OPPOSITES = re.compile(rf"(?:{_STARTS}|init|orig) (?:{_STOPS}|term)|0 1|1 2|a b|i j|u v|o d|home away| next")
# As in "fbus tbus" and "fromstop tostop".
_RUN_TOGETHER = re.compile(rf"(?:f|{_STARTS})(.{{3,}}) (?:t|{_STOPS})\1")
_USUAL_ENDS = ({"source", "target"}, {"from", "to"})
# What the two ends of an edge are called in people's tables.
_THING = re.compile(
    r"(?:from|to|source|target|src|dst|first|second|left|right|home|away)?"
    r"(?:who|whom|person|people|friend|sender|receiver|recipient|user|follower|followee|followed|author|coauthor|actor|"
    r"movie|film|character|gene|protein|parent|child|name|id|airport|city|town|station|country|team|player|winner|loser|"
    r"ego|alter|caller|callee|citing|cited|paper|employee|manager|student|course|member|group|item|product|customer|"
    r"buyer|seller|exporter|importer|node|vertex|neighbou?r|partner|contact|subject|object|interaction|relation|word|"
    r"page|link|row|col|column|var|level|von|nach|quelle|ziel|origen|destino|origine)?(?:id|name)?(?<=...)[ab12xy]?"
)
_ROW_NUMBERS = ("id", "index", "idx", "no", "nr", "n", "row", "edge", "edgeid", "link", "linkid")
_TIMES = ("date", "time", "timestamp", "datetime", "year", "since")
_FACTS = {
    *(name for name in WEIGHTS if name != "w"),
    *_TIMES,
    *("type", "kind", "category", "note", "notes", "lat", "lon", "lng"),
    *("count", "amount", "quantity", "score", "rating", "km", "miles", "hours", "minutes", "duration"),
}
"""The words for what is said about an edge."""
_MOST_UNNAMED = 4
_FACT = -3.0
"""What a column gets that seems to say something about the edge."""
_BY_PLACE = 3.0
"""What two columns side by side get for standing first. It is 1 less after columns that seem to be no ends."""


class EdgeColumns(NamedTuple):
    u: int
    v: int
    weight: int | None


def edge_columns(header: list[str]) -> tuple[int, int] | None:
    """The columns that a header names as the two ends of an edge, in so many words."""
    names = [column_name(cell) for cell in header[:100]]
    starts = [at for at, name in enumerate(names) if _FROM.fullmatch(name)]
    stops = [at for at, name in enumerate(names) if _TO.fullmatch(name)]
    # These come first because in "start, end, source, target" the first two are dates.
    for one, other in (("source", "target"), ("from", "to")):
        if one in names and other in names:
            return names.index(one), names.index(other)
    if starts and stops:
        return starts[0], stops[0]
    for at, name in enumerate(names):
        if name[:1].isalpha() and name.endswith("1") and name[:-1] + "2" in names:
            return at, names.index(name[:-1] + "2")
    return None


def _are_twins(one: str, other: str) -> bool:
    """Whether two titles differ only by a pair of opposites, as "From depot" and "To depot" do, or "A" and "B"."""
    ones, others = words_in(one), words_in(other)
    rest = " ".join("+".join(word for word in own if word not in its) for own, its in ((ones, others), (others, ones)))
    return not is_number(one) and bool(_OPPOSITES.fullmatch(rest) or _RUN_TOGETHER.fullmatch(rest))


def names_the_ends(table: Table, at: int) -> bool:
    """Whether a row names an edge's ends. "u v" and "node1 node2" are edges where other labels are like them."""
    row, below = table.row(at), table[at + 1 :]
    # "From Oslo to Rome" is a title.
    if any(map(is_number, row)) or (below and table.separator is None and len(row) > below.usual_width()):
        return False
    is_first = not (table.widths[:at] == len(row)).any()
    if is_first and len(row) >= table.usual_width() - 1 and _names_things(row, below):
        return True
    pairs = itertools.combinations(range(len(row[:30]) if below else 0), 2)
    ends = edge_columns(row) or next(((u, v) for u, v in pairs if _are_twins(row[u], row[v])), None)
    if ends is None:
        return False
    names = {row[end] for end in ends}
    others = {cells[end] for cells in table if cells != row for end in ends if end < len(cells)}
    if set(map(column_name, names)) in _USUAL_ENDS:
        return not names <= others
    alike = set(map(shape, names)) & {shape(label) for label in others if not is_number(label)}
    return not alike and (is_first or any(map(is_number, below[:1].cells()[0])))


def _names_things(row: list[str], below: Table) -> bool:
    """Whether a row has two words such as "person" and "friend", and the labels below it are no such words."""
    if not below or sum(_THING.fullmatch(column_name(cell)) is not None for cell in row[:10]) < 2:
        return False
    labels = {column_name(label).rstrip("0123456789") for label in below.cut(10).cells()[0]}
    return is_new(row, below) and not any(map(_THING.fullmatch, labels))


def edge_records(source: Source, table: Table) -> Records:
    records = split_records(source, table, names_the_ends)
    usual = any(ends <= set(map(column_name, records.header)) for ends in _USUAL_ENDS)
    if records.header not in ([], table.caption) and not usual and not {"header", "source"} & source.settings.keys():
        source.notes.append(f"Line {records.line} was taken for a header; if it is an edge, give --format header=no.")
    return records


def choose_columns(records: Records, *, weighted: bool = False) -> EdgeColumns:
    """The columns that the user, the header or the content points to, with a note of those that are left out.

    If the edges must be ``weighted``, the one column of numbers after the ends is the weight, whatever its name.
    """
    source = records.source
    unweighted = source.settings.get("weight", "").lower() in ("none", "no")
    weight = None if unweighted else records.find("weight", WEIGHTS)
    u, v = _ends(records, weight)
    told = "source" in source.settings or edge_columns(records.header) == (u.at, v.at)
    if weight is None and not unweighted and (weighted or not told or not records.header):
        weight = _weight_after(records, v, u)
    left = records.use({"source": u.at, "target": v.at, "weight": weight})
    if 0 not in (u.at, v.at, weight) and records.columns[0].is_index:
        source.notes.append("Ignored the first column, which names or numbers the rows.")
    remedy = ""
    if weight is None and not unweighted and any(all_numbers(one.cells) and not is_running(one.cells) for one in left):
        remedy = " To use one as the weight, give --format weight=COLUMN."
    elif not told and not all(column.is_numeric for column in left):
        remedy = " If one is an end of the edges, give --format source=COLUMN,target=COLUMN."
    records.note_ignored(left, remedy)
    return EdgeColumns(u.at, v.at, weight)


def _ends(records: Records, weight: int | None) -> tuple[Column, ...]:
    source = records.source
    chosen = {records.find("source"), records.find("target")} - {None}
    if len(chosen) == 1:
        raise source.error(None, "an edge has two ends. Give two columns, as in --format source=1,target=2.")
    names = list(map(column_name, records.header))
    if not chosen and names[:2] == ["id", "label"] and len(names) > 2 and not edge_columns(records.header):
        cause = "this is a table of nodes. Give the table of edges as the data, and this one as the parties."
        raise source.error(records.line, cause)
    if records.width < 2 and not records.header:
        return records.column(0), records.column(1)  # whose emptiness is reported with its line
    fits = [_as_an_end(records, weight, column) for column in records.columns]
    start = next((at for at, fit in enumerate(fits) if fit >= 0), 0)
    roles = [Role(end, fit=lambda column: fits[column.at]) for end in ("source", "target")]
    sense = functools.partial(_by_titles if records.is_named else _by_places, records, start)
    # The more columns could be ends, the likelier it is that two share some numbers by chance.
    chance = min(sum(fit > _FACT for fit in fits) - 2.5, 4) / 4
    ends = cast(records, roles, "an edge's ends", sense, alike=True, enough=_BY_PLACE + chance)
    if not chosen and not names and records.width > _MOST_UNNAMED and ends[0].at == 0:
        raise source.error(
            records.line,
            f"rows of {records.width} cells like these are not a plain edge list. Name the columns of an edge's ends, "
            "as in --format source=1,target=2, or give --format adjacency for a matrix or adjlist for lists of "
            "neighbours. Losses are for the games matrix and regret.",
        )
    return ends


def _as_an_end(records: Records, weight: int | None, column: Column) -> float:
    """What speaks against a column by itself."""
    if column.is_index or column.at == weight or (records.header and not column.values):
        return MISFIT
    if not records.is_named:
        # A date stands before two ends of one kind, or else is an end itself.
        kinds = {other.is_numeric for other in records.columns[column.at + 1 : column.at + 3]}
        return _FACT * (column.is_dated and len(kinds) == 1)
    if column.is_dated or column.is_measured or not _FACTS.isdisjoint(column.words):
        return _FACT
    if column.is_unique and (column.name in _ROW_NUMBERS or column.words[-1:] in (["id"], ["no"])):
        return -1.5
    return -0.5 * (not all(column.cells) or len(column.values) == 1 or _counts_rows(records, column))


def _counts_rows(records: Records, column: Column) -> bool:
    """Whether a column counts up, and not because the edges make a path."""
    following = records.body[: len(column.cells)].column(column.at + 1)
    return len(column.cells) > 3 and is_running(column.cells) and column.cells[1:] != following[:-1]


def _by_cells(u: Column, v: Column) -> float:
    """What the cells say for two columns: ends are mostly labels of one kind, some of which are in both."""
    loops = sum(map(operator.eq, u.cells, v.cells)) / len(u.cells)
    are_words = not any(column.is_numeric or column.is_dated for column in (u, v))
    kinship = 2 + HINTED * (u.overlap(v) > 0) if are_words else u.overlap(v)
    return kinship - NAMED * loops**2


def _by_titles(records: Records, start: int, u: Column, v: Column) -> float:
    is_fact = u.is_dated or u.is_measured or not _FACTS.isdisjoint(u.words)
    is_named = edge_columns(records.header) == (u.at, v.at) and u.cells != v.cells
    if is_named and ({u.name, v.name} in _USUAL_ENDS or not is_fact):
        return 3 * NAMED
    things = [name for name in (u.name, v.name) if _THING.fullmatch(name) or name.endswith("id")]
    nouns = 2 * (len(things) == 2 and set(things).isdisjoint(_ROW_NUMBERS))
    is_first = all(column.is_index for column in records.columns[: u.at])
    place = _BY_PLACE if is_first else _BY_PLACE - 1 if u.at <= start else 0.5
    return _by_cells(u, v) + HINTED * _are_twins(u.title, v.title) + nouns + place * (v.at == u.at + 1)


def _by_places(records: Records, start: int, u: Column, v: Column) -> float:
    """Without names the ends come first, unless the row's own number or name stands before them."""
    if v.at != u.at + 1 or u.at > start + 1:
        return 3 * MISFIT
    before = records.columns[start]
    if u.at <= start or records.source.switch("rownames") is not None:
        return _BY_PLACE * (u.at <= start)
    if not u.is_numeric and not v.is_numeric:
        return 2 * _BY_PLACE * (is_running(before.cells) or u.overlap(v) > 0) * (not before.overlap(u))
    if not _counts_rows(records, before) or not all(map(str.isdecimal, v.cells)):
        return 0
    # A vertex is seldom joined to itself, but a row's number may well be that of its vertex.
    if any(map(operator.eq, before.cells, u.cells)) and not any(map(operator.eq, u.cells, v.cells)):
        return _BY_PLACE + 1
    note = "The first column was read as a vertex; if it numbers the rows, give --format rownames=yes."
    records.source.notes.append(note)
    return 0


def _weight_after(records: Records, v: Column, u: Column) -> int | None:
    """The column after the ends, if it is a weight."""
    later = [column for column in records.columns[v.at + 1 :] if column.values and column.at != u.at]
    if not later or later[0].at != v.at + 1:
        return None
    column = later[0]
    if not records.header:
        # Between blanks a third word is more likely half of a label, and must be reported.
        numeric = not records.body.separator or any(is_number(cell) or "{" in cell for cell in column.cells)
        return column.at if numeric else None
    numbers_the_edge = column.name in _ROW_NUMBERS and is_running(column.cells)
    if len(later) > 1 or not all_numbers(column.cells) or column.name in _TIMES or numbers_the_edge:
        return None
    records.source.notes.append(f"Column {quoted(column.title)} was read as the weight.")
    return column.at
