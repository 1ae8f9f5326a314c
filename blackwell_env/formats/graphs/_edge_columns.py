"""Which columns of an edge list hold an edge's ends and its weight."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Sequence
from typing import NamedTuple

from blackwell_env.errors import BlackwellError
from blackwell_env.formats.graphs._edge_header import edge_columns
from blackwell_env.formats.graphs._edges import WEIGHTS
from blackwell_env.formats.text._numbers import all_numbers, is_number, is_running
from blackwell_env.formats.text._records import Records, has_quoted_names
from blackwell_env.formats.text._source import quoted
from blackwell_env.formats.text._table import chosen_column, column_name, listed

_ROW_NUMBERS = ("", "id", "index", "idx", "no", "nr", "n", "row", "edge", "edgeid")
_TIMES = ("date", "time", "timestamp", "datetime", "year", "since")
_MOST_UNNAMED = 4
_MOST_COMPARED = 20


class Columns(NamedTuple):
    u: int
    v: int
    weight: int | None


def choose_columns(records: Records, *, weighted: bool = False) -> Columns:
    """The columns that the user, the header or the content points to, with a note of those that are left out.

    If the edges must be ``weighted``, the one column of numbers after the ends is the weight, whatever its name.
    """
    source, header = records.source, records.header
    unweighted = source.settings.get("weight", "").lower() in ("none", "no")
    weight = None if unweighted else records.find("weight", WEIGHTS)
    ends = _chosen_ends(records) or edge_columns(header)
    u, v = ends or (_named_ends(records, weight) if header else _unnamed_ends(records))
    left = [at for at in range(records.width) if at not in (u, v, weight) and not records.is_index(at)]
    if weight is None and not unweighted and (ends is None or weighted or not header) and v + 1 in left:
        weight = _weight_after(records, v, left)
    if 0 not in (u, v, weight) and records.is_index(0):
        source.notes.append("Ignored the first column, which names or numbers the rows.")
    if left := [at for at in left if at != weight]:
        _note_ignored(records, left, needs_weight=weight is None and not unweighted, guessed=ends is None)
    return Columns(u, v, weight)


def _note_ignored(records: Records, columns: Sequence[int], *, needs_weight: bool, guessed: bool) -> None:
    samples = [records.sample(at) for at in columns[:_MOST_COMPARED]]
    remedy = ""
    if needs_weight and any(all_numbers(cells) and not is_running(cells) for cells in samples):
        remedy = " To use one as the weight, give --format weight=COLUMN."
    elif guessed and not all(map(all_numbers, samples)):
        remedy = " If one is an end of the edges, give --format source=COLUMN,target=COLUMN."
    names = listed(records.header[at] for at in columns if records.header)
    records.source.notes.append(
        f"Ignored these columns: {names or ', '.join(map(records.name, columns[:10]))}.{remedy}"
    )


def shares_labels(records: Records, first: int, second: int) -> bool:
    """Whether two columns have a label in common, as the two ends of edges mostly do."""
    ones, others = records.sample(first), records.sample(second)
    return ones != others and not set(filter(None, ones)).isdisjoint(others)


def _chosen_ends(records: Records) -> tuple[int, int] | None:
    source = records.source
    u, v = (chosen_column(source, end, records.header, records.width) for end in ("source", "target"))
    if u is None and v is None:
        return None
    if u is None or v is None or u == v:
        raise source.error(None, "an edge has two ends. Give two columns, as in --format source=1,target=2.")
    return u, v


def _weight_after(records: Records, v: int, left: Sequence[int]) -> int | None:
    """The column after the ends, if it is a weight."""
    cells = records.sample(v + 1)
    if not records.header:
        # Between blanks a third word is more likely half of a label, and must be reported.
        numeric = not records.body.separator or any(is_number(cell) or "{" in cell for cell in cells)
        return v + 1 if numeric else None
    if len([at for at in left if at > v]) > 1 or not all_numbers(cells):
        return None
    name = column_name(records.header[v + 1])
    if name in _TIMES or (name in _ROW_NUMBERS and is_running(cells)):
        return None
    records.source.notes.append(f"Column {quoted(records.header[v + 1])} was read as the weight.")
    return v + 1


def _named_ends(records: Records, weight: int | None) -> tuple[int, int]:
    """The ends under a header that does not name them in any usual way."""
    header = records.header
    others = [at for at in range(len(header)) if at != weight and not records.is_index(at)]
    if len(others) == 2:
        return others[0], others[1]
    if len(others) < 2:
        raise _unclear(records)
    if list(map(column_name, header[:2])) == ["id", "label"]:
        cause = "this is a table of nodes. Give the table of edges as the data, and this one as the parties."
        raise records.source.error(records.body.lines[0] - 1, cause)
    first = others[0]
    counts_rows = column_name(header[first]) in _ROW_NUMBERS and is_running(records.sample(first))
    words = [at for at in others[:_MOST_COMPARED] if not records.is_numeric(at)]
    pairs = [pair for pair in itertools.combinations(words, 2) if shares_labels(records, *pair)]
    if len(pairs) == 1:
        return pairs[0]
    describes_edge = column_name(header[first]) in _ROW_NUMBERS + _TIMES or is_running(records.sample(first))
    if describes_edge and not pairs and first in words[:-2]:
        words = words[1:]
    if len(words) == 2 and words[1] == words[0] + 1 and (first in words or describes_edge):
        return words[0], words[1]
    if len(others) == 3 and counts_rows and weight is not None:
        return others[1], others[2]
    if len(others) == 3 and counts_rows:
        raise _either_pair(records, others)
    if len(others) == 3 and weight is None and not pairs:
        return first, others[1]
    raise _unclear(records)


def _unnamed_ends(records: Records) -> tuple[int, int]:
    body, width = records.body, records.width
    if width > 2 and _starts_with_row_numbers(records):
        return 1, 2
    if width > _MOST_UNNAMED:
        raise records.source.error(
            body.lines[0],
            f"rows of {width} cells like these are not a plain edge list. Name the columns of an edge's ends, as in "
            "--format source=1,target=2, or give --format adjacency for a matrix or adjlist for lists of "
            "neighbours. Losses are for the games matrix and regret.",
        )
    return 0, 1


def _starts_with_row_numbers(records: Records) -> bool:
    """Whether a number, or a date, stands before an edge's ends in each row, where no header tells."""
    source = records.source
    if (chosen := source.switch("rownames")) is not None:
        return chosen
    firsts, seconds, thirds = map(records.sample, range(3))
    if not records.is_numeric(1) and not records.is_numeric(2) and not shares_labels(records, 0, 1):
        return is_running(firsts) or shares_labels(records, 1, 2)
    if has_quoted_names(source, records.body) and len(set(firsts)) == len(firsts):
        return True
    is_path = firsts[1:] == seconds[:-1]
    if not is_running(firsts) or len(firsts) < 4 or is_path or not all(map(str.isdecimal, thirds)):
        return False
    # A vertex is seldom joined to itself, but a row's number may well be that of its vertex.
    if any(map(operator.eq, firsts, seconds)) and not any(map(operator.eq, seconds, thirds)):
        readings = {"the rows' own numbers": "rownames=yes", "an end of each edge": "rownames=no"}
        raise source.doubt(records.body.lines[0], "the first column", readings)
    source.notes.append("The first column was read as a vertex; if it numbers the rows, give --format rownames=yes.")
    return False


def _either_pair(records: Records, columns: Sequence[int]) -> BlackwellError:
    first, second, third = map(records.name, columns)
    readings = {
        "the rows' own numbers": f"source={second},target={third}",
        "an end of each edge": f"source={first},target={second}",
    }
    return records.source.doubt(records.body.lines[0] - 1, f"the column {quoted(records.header[columns[0]])}", readings)


def _unclear(records: Records) -> BlackwellError:
    return records.source.error(
        records.body.lines[0] - 1,
        f"cannot tell which of the columns {listed(records.header)} hold an edge's ends. Name them, as in "
        "--format source=COLUMN,target=COLUMN, or give --format adjacency for a matrix or adjlist for lists of "
        "neighbours.",
    )
