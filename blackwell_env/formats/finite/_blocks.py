"""A sheet's separate tables, one for each party, and the words that stand above each."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from blackwell_env.formats.finite._cells import is_entry, is_name
from blackwell_env.formats.tables._grid import Grid, split_names
from blackwell_env.formats.tables._margins import header_lead, row_names_lead
from blackwell_env.formats.tables._roles import NAMED, settle
from blackwell_env.formats.text._numbers import is_running
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import MARKERS, Table

_TITLE = re.compile(r"(?:player|party|table|matrix|agent|loss|losses|payoffs?|game)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Block:
    """Rows of words, and the rows of numbers below them."""

    heading: Table
    body: Table


def split_blocks(source: Source, table: Table) -> list[Block]:
    """The runs of numbers that blank lines, comments or rows of words part, from top to bottom."""
    width = table.usual_width()
    words = [_is_heading(table, at, width) for at in range(len(table))]
    blocks, start, top = [], 0, None
    for at in range(len(table) + 1):
        ends = at == len(table) or words[at] or table.lines[at] > table.lines[at - 1] + 1
        if top is not None and ends:
            blocks.append(Block(table[start:top], table[top:at]))
            start, top = at, None
        if top is None and at < len(table) and not words[at]:
            top = at
    if not blocks:
        raise source.error(table.lines[0], "found no row of numbers. Give a matrix of losses, one action a row.")
    for line, cells in zip(table.lines[start:], table.widths[start:], strict=True):
        if cells == width > 1 and table.separator:
            raise source.error(line, "this row has no number. Correct it, or remove it.")
    source.note_skipped(table.lines[start:], "a remark")
    return blocks


def _is_heading(table: Table, at: int, width: int) -> bool:
    row = table.row(at)
    if not any(map(is_entry, row)):
        return True
    if not row[0]:
        below_names = at > 0 and table.widths[at - 1] == len(row) and not any(map(is_entry, table.row(at - 1)))
        return is_running(row[1:]) and len(row) > 2 and not below_names
    if is_entry(row[0]):
        return False
    # "Player 1" is a title, and so is any short row at the top. Further down, a short row is a mistake.
    return (len(row) < width and at == 0) or bool(_TITLE.fullmatch(row[0]) and (len(row) < width or len(row) == 2))


def side_by_side(block: Block) -> list[Block]:
    """The tables that empty columns part, from left to right."""
    body = block.body
    filled = np.append(body.block(range(body.width)).astype(bool).any(axis=0), False)
    edges = np.flatnonzero(np.diff(filled, prepend=False)).reshape(-1, 2)
    if len(edges) < 2 or len(set(np.diff(edges).ravel())) > 1:
        return [block]
    return [Block(*(_columns(part, start, stop) for part in (block.heading, body))) for start, stop in edges]


def _columns(table: Table, start: int, stop: int) -> Table:
    rows = [row[start:stop] for row in table]
    rows = [row[: max((at + 1 for at, cell in enumerate(row) if cell), default=0)] for row in rows]
    part = Table.of(rows, table.lines, table.separator)
    return part[part.widths > 0]


def header_row(block: Block) -> int | None:
    """Which row of the heading names the columns. R leaves out the name of the first."""
    width = block.body.usual_width()
    firsts = block.body.column(0)
    named = not all(map(is_entry, firsts)) or (is_running(firsts) and len(firsts) > 1)
    fits = (width, width - 1) if named and width > 2 else (width,)
    heading = block.heading
    rows = (at for at in reversed(range(len(heading))) if heading.widths[at] in fits and heading.row(at)[-1])
    found = [at for at in rows if not _TITLE.fullmatch(heading.row(at)[0]) or heading.separator]
    # A row that repeats itself holds units.
    return next((at for at in found if len(set(heading.row(at)) - {""}) > 1), found[0] if found else None)


def as_grid(source: Source, block: Block) -> Grid:
    """A block's matrix and names. Where numbers might be names, the user is told, or asked."""
    table, heading = block.body, block.heading
    at = None if source.switch("header") is False else header_row(block)
    if at is None and "header" not in source.settings and heading and heading.widths[-1] > 2 and not heading.row(-1)[0]:
        raise source.error(
            heading.lines[-1],
            f"the header has {heading.widths[-1]} cells and the rows have {table.usual_width()}. Make them equal, "
            "and write a pair of numbers in one cell as (3, 3).",
        )
    source.note_skipped(np.delete(heading.lines, [] if at is None else [at]), "a title")
    if at is not None:
        table = Table.of([heading.row(at), *table], [heading.lines[at], *table.lines], table.separator)
    lead = header_lead(table, is_name) if at is None else NAMED
    headed = len(table) > 1 and settle(source, "header", lead, f"line {table.lines[0]}", "a header", "an action")
    header, body = (table.row(0), table[1:]) if headed else ([], table)
    for place, name in enumerate(header if source.switch("rownames") is None else ()):
        if place and name.lower() in ("action", "id", "index", "name") and is_running(body.column(place)):
            cause = f"the column {quoted(name)} seems to number the rows. Move it to the front"
            raise source.error(table.lines[0], f"{cause}, or give --format rownames=no if it holds losses.")
    lead = row_names_lead(source, header, body, is_name)
    named = settle(source, "rownames", lead, "the first column", "the rows' numbers", "losses", body.lines[0])
    return split_names(source, replace(table, caption=[]), header=headed, rownames=named)


def title_of(source: Source, block: Block) -> str:
    """The words that stand above a table and are not its header, or else the comment just above it."""
    header = header_row(block)
    titles = [" ".join(filter(None, row)) for at, row in enumerate(block.heading) if at != header]
    line = (block.heading or block.body).lines[0]
    above = source.line(line - 1).strip() if line > 1 else ""
    comment = above.lstrip("".join(MARKERS)) if above.startswith(MARKERS) else ""
    return (titles[-1] if titles else comment).strip(" :=,;")
