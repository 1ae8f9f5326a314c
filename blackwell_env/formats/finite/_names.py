"""Whether the first row and the first column of a table of losses hold names, also where these are numbers."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from blackwell_env.formats.finite._blocks import Block, header_row
from blackwell_env.formats.finite._cells import is_entry
from blackwell_env.formats.tables._grid import Grid, split_names
from blackwell_env.formats.tables._header import has_quoted_names
from blackwell_env.formats.text._numbers import is_running
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table, column_name

ACTIONS = re.compile(
    r"(?:my|our|own|row)?(?:action|row|strategy|strategies|move|choice|option|alternative|decision)s?\d?"
)
ROW_NAMES = re.compile(rf"{ACTIONS.pattern}|id|index|name|label|no|nr|unnamed0|year|round|i|expert|arm|player[1a]?")
_MAY_BE_A_HEADER = "Line {} was read as an action; if it is a header, give --format header=yes."


def as_grid(source: Source, block: Block) -> Grid:
    """A block's matrix and names. Where numbers might be names, the user is told, or asked."""
    body, at = block.body, header_row(block)
    if source.switch("header") is False:
        at = None
    elif at is None and block.heading and block.heading.widths[-1] > 2 and not block.heading.row(-1)[0]:
        raise source.error(
            block.heading.lines[-1],
            f"the header has {block.heading.widths[-1]} cells and the rows have {body.usual_width()}. Make them equal, "
            "and write a pair of numbers in one cell as (3, 3).",
        )
    source.note_skipped(np.delete(block.heading.lines, [] if at is None else [at]), "a title")
    if at is not None:
        rows = [block.heading.row(at), *body]
        body = Table.of(rows, [block.heading.lines[at], *body.lines], body.separator)
    header = at is not None or (len(body) > 1 and _has_numbered_header(source, body))
    rownames = source.switch("rownames")
    if rownames is None:
        _refuse_names_within(source, body, header)
        rownames = _has_row_names(source, body.row(0) if header else [], body[1:] if header else body)
    return split_names(source, replace(body, caption=[]), header=header, rownames=rownames)


def _refuse_names_within(source: Source, table: Table, header: bool) -> None:
    for at, name in enumerate(table.row(0) if header else ()):
        if at and name.lower() in ("action", "id", "index", "name") and is_running(table[1:].column(at)):
            raise source.error(
                table.lines[0],
                f"the column {quoted(name)} seems to number the rows. Move it to the front, or give "
                "--format rownames=no if it holds losses.",
            )


def _has_numbered_header(source: Source, table: Table) -> bool:
    if (chosen := source.switch("header")) is not None:
        return chosen
    top, below, line = table.row(0), table[1:], table.lines[0]
    firsts = below.column(0)
    if not is_entry(top[0]):
        is_corner = ROW_NAMES.fullmatch(column_name(top[0])) or "\\" in top[0]
        return bool(is_corner) or top[1:] == firsts or (not top[0] and not any(map(is_entry, firsts)))
    if len(top) == below.usual_width() - 1 and is_running(top) and (is_running(firsts) or not is_entry(firsts[0])):
        return True
    if not is_running(top) or len(top) < 2 or not table.separator:
        return False
    if top[0] == "1":
        if len(top) == len(below) > 2:
            source.notes.append(_MAY_BE_A_HEADER.format(line))
        return False
    # This is the header that pandas gives to columns without names, or else a row like any other.
    decimals = all("." in cell for cell in below.cells()[0])
    if decimals or len(top) == len(below) > 2:
        source.notes.append(f"Line {line} was taken for a header; if it is an action, give --format header=no.")
        return True
    if len(top) == len(table) or len(below) > len(top) == 2:
        source.notes.append(_MAY_BE_A_HEADER.format(line))
        return False
    readings = {"the header that pandas writes": "header=yes", "an action's losses": "header=no"}
    raise source.doubt(line, f"the row {quoted(source.line(line).strip())}", readings)


def _has_row_names(source: Source, header: list[str], body: Table) -> bool:
    firsts, width = body.column(0), body.usual_width()
    if width < 2:
        return False
    if 2 * sum(map(is_entry, firsts)) < len(firsts):
        return True
    if len(header) == width and is_running(header):
        return False
    corner = column_name(header[0]) if header else ""
    if header and (not header[0] or len(header) == width - 1 or re.search(r"[\\/]", header[0])):
        return True
    # "action 1" heads a column of losses if "action 2" stands beside it.
    alone = header and corner.rstrip("01") != column_name(header[-1]).rstrip("0123456789")
    if alone and (ROW_NAMES.fullmatch(corner) or all(map(is_entry, header[1:]))) and len(set(firsts)) == len(firsts):
        return not is_entry(header[0])
    decimals = is_running(firsts) and not header and all("." in cell for cell in body.shifted(1).cells()[0])
    if (decimals and len(firsts) > 1 and width > 2) or has_quoted_names(source, body):
        return True
    if not is_running(firsts) or width < 3 or len(firsts) < (2 if header and firsts[0] == "1" else 3):
        return False
    if len(firsts) == width - 1 or (alone and len(firsts) != width):
        readings = {"the numbers of the rows": "rownames=yes", "a reply's losses": "rownames=no"}
        raise source.doubt(body.lines[0], "the first column", readings)
    source.notes.append("The first column was read as losses; if it numbers the rows, give --format rownames=yes.")
    return False
