"""Edge lists: one edge a row, with or without a header. KONECT's files are such lists below a banner."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env._base.arrays import Array, Indices, first
from blackwell_env._base.text import counted
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.graphs._edge_columns import EdgeColumns, choose_columns, edge_records
from blackwell_env.formats.graphs._edges import file_graph, number_labels, two_sides
from blackwell_env.formats.problems import Graph
from blackwell_env.formats.tables._header import shape
from blackwell_env.formats.tables._records import Records
from blackwell_env.formats.tables._roles import LIKELY, NAMED, settle
from blackwell_env.formats.text._numbers import all_numbers, is_number, is_running, reals
from blackwell_env.formats.text._source import Source, look_alike, quoted
from blackwell_env.formats.text._table import Table, column_name

KONECT_BANNER = re.compile(
    r"\A\s*% ?(sym|asym|bip)(?:[ \t,;]+(?:multi|dynamic|\w*(?:weighted|signed|positive))\w*)?[ \t,;]*$"
    r"(?:\s*% ?(\d{1,15})[ \t,;]+\d+[ \t,;]+\d+)?",
    re.MULTILINE,
)
_PEOPLE = re.compile("user|customer|author|actor|student|person|member|worker", re.IGNORECASE)
_THINGS = re.compile("(?:movie|film|item|product|book|song|paper|course|event|group|job|task|project)(?:id)?")
_MOST_CHECKED = 200_000
_DICT_WEIGHT = re.compile(r"""["']weight["']\s*:\s*(?:np\.\w+\()?([^,})]*)""")


def read_edge_list(source: Source, table: Table) -> Graph:
    return _graph(edge_records(source, table), bool(source.switch("bipartite")))


def read_konect(source: Source, table: Table) -> Graph:
    """Rows "U V [WEIGHT [TIME]]". Under the banner "% bip", each column numbers its own vertices."""
    banner = KONECT_BANNER.match(source.text)
    if banner and banner[2] and len(table) < int(banner[2]):
        source.notes.append(
            f"The banner announces {int(banner[2]):,} edges and the file has {len(table):,}, so it may be truncated."
        )
    if banner and "dynamic" in banner[0]:
        source.notes.append("The graph changes over time; every edge that it ever had was kept, with the weight 1.")
        table = table.cut(2)
    bipartite = source.switch("bipartite")
    return _graph(edge_records(source, table), bool(banner and banner[1] == "bip") if bipartite is None else bipartite)


def _graph(records: Records, bipartite: bool) -> Graph:
    source, body = records.source, records.body
    columns = choose_columns(records)
    ends = body.block(columns[:2])
    _check_rows(records, ends)
    if "bipartite" not in source.settings and records.header:
        _refuse_two_kinds(records, columns)
    if bipartite:
        labels, places, attributes = two_sides(ends[:, 0].tolist(), ends[:, 1].tolist())
        pairs = places.reshape(2, -1).T
    else:
        (labels, pairs), attributes = number_labels(ends.ravel().tolist(), source), {}
        _note_odd_labels(source, labels)
    if not records.header:
        settle(source, "header", _header_lead(body, columns, pairs), f"line {body.lines[0]}", "a header", "an edge")
    if len(pairs) > 1 and np.equal(*pairs.T).all() and "source" not in source.settings:
        cause = "every row joins a vertex to itself, which makes no graph. Name the columns of an edge's ends"
        raise source.error(records.line, f"{cause}, as in --format source=1,target=3.")
    weights = None if columns.weight is None else _weights(records, columns.weight)
    return file_graph(source, labels, pairs, weights, body.lines, attributes)


def _check_rows(records: Records, ends: np.ndarray) -> None:
    source, body = records.source, records.body
    remedy = "" if records.header else " If each line lists a vertex's neighbours, give --format adjlist."
    if (at := first(~np.logical_and(*ends.astype(bool).T))) is not None:
        text = quoted(source.line(body.lines[at]).strip())
        cause = f"the row {text} does not name two vertices. Complete or remove it{source.if_cut(body.lines[at])}."
        raise source.error(body.lines[at], cause + remedy)
    records.require_width("edge", remedy)


def _refuse_two_kinds(records: Records, columns: EdgeColumns) -> None:
    """User 1 is not film 1, although person 1 may be friend 1."""
    u, v = (records.header[end] for end in columns[:2])
    differ = bool(_THINGS.fullmatch(column_name(u))) != bool(_THINGS.fullmatch(column_name(v)))
    if differ and _PEOPLE.search(f"{u} {v}") and records.column(columns.u).overlap(records.column(columns.v)):
        readings = {"two different vertices": "bipartite", "one vertex": "bipartite=no"}
        raise records.source.doubt(records.line, f"a label in both {quoted(u)} and {quoted(v)}", readings)


def _header_lead(body: Table, columns: EdgeColumns, pairs: Indices) -> float:
    """A header in unknown words makes an edge that touches no other, and pandas puts "0,1" above numbers."""
    row = body.row(0)
    if not all_numbers([row[columns.u], row[columns.v]]):
        degrees = np.bincount(pairs.ravel())
        is_apart = (degrees[pairs] == 1).all(axis=1)
        if len(pairs) < 3 or not is_apart[0]:
            return -NAMED
        is_alike = shape(row[columns.u]) == shape(body[1:2].column(columns.u)[0])
        # In a graph with more edges than vertices, chance seldom makes the first row the only one of its kind.
        return 0 if len(pairs) > len(degrees) and is_apart.sum() == 1 and not is_alike else -LIKELY
    if len(pairs) < 2 or not body.separator or body.caption or row[0] != "0" or not is_running(row):
        return -NAMED
    # A list that a program has sorted starts with this edge, goes on from it, and does not repeat it.
    in_order = (np.diff(pairs[:, 0]) >= 0).all() and np.isin(pairs[0], pairs[1:]).all()
    return -LIKELY if not in_order or (pairs[0] == pairs[1]).all() else -NAMED


def _note_odd_labels(source: Source, labels: tuple[str, ...]) -> None:
    """Point out likely slips, each of which makes a vertex of its own."""
    labels = labels[:_MOST_CHECKED]
    odd = [label for label in labels if not label.isdecimal()]
    words = [label for label in odd if not is_number(label)]
    if words and 4 * len(words) <= len(labels):
        source.notes.append(f"Most labels are numbers, but {quoted(words[0])} was read as a vertex too.")
    if not words and 2 * sum(not label.lstrip("-").isdecimal() for label in odd) > len(labels):
        source.notes.append(
            f"Numbers such as {quoted(odd[0])} were read as vertices. Coordinates are for the game tour, "
            "and losses for matrix."
        )
    if missing := [label for label in words if label in ("NA", "NaN", "nan", "None", "NULL", "null", "#N/A")]:
        source.notes.append(f"{quoted(missing[0])} was read as a vertex; if it marks a missing one, remove its rows.")
    source.notes.extend(look_alike(words, "Labels"))


def _weights(records: Records, column: int) -> Array:
    source, body = records.source, records.body
    cells = body.column(column)
    if cells[0].startswith("{"):
        found = {cell: _dict_weight(cell) for cell in set(cells)}
        cells = list(map(found.__getitem__, cells))
    try:
        weights = reals(source, cells, body.lines, "edge's weight")
    except BlackwellError as error:
        if records.header or "--format" in str(error):
            raise
        raise BlackwellError(
            f"{error} If the column holds no weights, give --format weight=none, adjlist or sif."
        ) from None
    if zeros := int((weights == 0).sum()):
        source.notes.append(f"Kept {counted(zeros, 'edge')} of weight 0; remove such rows if they stand for no edge.")
    return weights


def _dict_weight(cell: str) -> str:
    """The weight in the attributes that networkx writes after an edge."""
    if not (cell.startswith("{") and cell.endswith("}")):
        return cell
    found = _DICT_WEIGHT.search(cell)
    return found[1].strip() if found else "1"
