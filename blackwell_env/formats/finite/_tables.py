"""Finite games as tables: one or several matrices, or a row for each pair of moves."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

import numpy as np

from blackwell_env.formats.finite._blocks import (
    ACTIONS,
    Block,
    as_grid,
    header_row,
    side_by_side,
    split_blocks,
    title_of,
)
from blackwell_env.formats.finite._cells import cell_values, has_pairs, is_entry, with_whole_cells
from blackwell_env.formats.finite._frame import without_frame
from blackwell_env.formats.finite._signs import as_losses, says_losses, says_payoffs
from blackwell_env.formats.problems import Payoffs
from blackwell_env.formats.text._grid import Grid, find_grid, is_word
from blackwell_env.formats.text._numbers import all_numbers, first, is_number
from blackwell_env.formats.text._records import told_apart
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table, column_name

_PARTIES = re.compile(r"party|player|agent|table|objective|criterion")
_REPLIES = re.compile(r"(?:col|column|reply|response|state|scenario|opponent|adversary)(?:action|move|strategy)?")


def read_matrix(source: Source, table: Table) -> Payoffs:
    table = without_frame(source, with_whole_cells(source, table))
    blocks = split_blocks(source, table)
    bodies = [block.body for block in blocks]
    lines = np.concatenate([body.lines for body in bodies])
    whole = Block(blocks[0].heading, Table.of([row for body in bodies for row in body], lines, table.separator))
    header = [] if (at := header_row(whole)) is None else whole.heading.row(at)
    keys = _key_columns(header, whole.body)
    words = "\n".join(map(source.line, range(1, min(whole.body.lines[0], 50))))
    if len(keys) > 1 and not _is_stacked(source, header, whole.body, keys):
        game = _from_pairs_of_moves(source, header, whole.body, keys)
    else:
        parts = _by_first_column(whole) if len(keys) > 1 else _tables(source, blocks, whole)
        game = _from_matrices(source, parts)
        # The names of the replies say nothing of what the numbers are, but the corner may.
        titles = [line for line in words.split("\n") if not header or header[-1] not in line]
        words = "\n".join(titles + header[: bool(game.actions)])
    told = "payoffs" in source.settings or says_payoffs(words) or says_losses(words)
    if game.tensor.ndim == 3 and not told:
        source.notes.append("The numbers were read as losses; if they are payoffs, give --format payoffs.")
    return as_losses(source, game, says_payoffs(words))


def is_finite_game(source: Source, table: Table) -> bool:
    """Whether a table that no game has asked for is plainly one of losses, and not a graph's."""
    if has_pairs(table) or (len(source.text) < 2**20 and has_pairs(with_whole_cells(source.scratch(), table))):
        return True
    if len(table) < 1000 and all(map(all_numbers, table)) and "/" in "".join(table.cut(2).cells()[0]):
        return True
    grid = find_grid(source, table, square=False) if len(table) < 10_000 else None
    if grid is None or grid.width < 2 or (not any(map(is_word, [grid.corner, *grid.rows])) and grid.corner):
        return False
    if ACTIONS.fullmatch(column_name(grid.corner)):
        return True
    values = grid.glance
    if grid.names_match:
        return bool((values < 0).any() or (values.diagonal().any() and not np.array_equal(values, values.T)))
    return not grid.corner and any(map(is_word, grid.rows)) and set(grid.rows).isdisjoint(grid.columns)


def _tables(source: Source, blocks: list[Block], whole: Block) -> list[tuple[str, Block]]:
    """Each party's table with its title. Blank lines part tables only if those come out alike."""
    chosen = source.switch("stacked")
    headed = any(block.heading for block in blocks[1:])
    names = {tuple(cell for cell in block.body.column(0) if not is_entry(cell)) for block in blocks}
    alike = len({len(block.body) for block in blocks}) == len(names) == 1 and len(blocks[0].body) > 1
    if len(blocks) > 1 and not (headed or alike if chosen is None else chosen):
        source.note_skipped([line for block in blocks[1:] for line in block.heading.lines], "a title or header")
        if chosen is None and max(len(block.body) for block in blocks) > 1:
            source.notes.append(f"The rows from line {blocks[1].body.lines[0]} on were read as part of the same table.")
        blocks = [whole]
    blocks = [part for block in blocks for part in side_by_side(block)]
    if len(blocks) > 1 and chosen is None:
        source.notes.append(
            f"Read {len(blocks)} tables, one for each party; if they are one, give --format stacked=no."
        )
    return [(title_of(source, block), block) for block in blocks]


def _from_matrices(source: Source, parts: list[tuple[str, Block]]) -> Payoffs:
    grids = [as_grid(source, block) for _, block in parts]
    top = grids[0]
    for grid in grids:
        _require_alike(source, grid, top)
    _note_names(source, top)
    cells = np.stack([grid.body.block(range(top.width)) for grid in grids])
    tensor = cell_values(source, cells, np.stack([grid.body.lines for grid in grids]), top.body.separator)
    titles = next(filter(_all_differ, ([title for title, _ in parts], [grid.corner for grid in grids])), [])
    return Payoffs(
        tensor if len(tensor) > 1 else tensor[0],
        parties=tuple(titles) if len(titles) == len(tensor) > 1 else None,
        actions=told_apart(source, top.rows) or None,
        replies=told_apart(source, top.columns) or None,
    )


def _all_differ(names: Sequence[str]) -> bool:
    return all(names) and len(set(names)) == len(names)


def _require_alike(source: Source, grid: Grid, top: Grid) -> None:
    body, width = grid.body, len(top.columns) or top.body.widths[0]
    if not width:
        raise source.error(body.lines[0], "this row has a name and no numbers. Add them.")
    if (at := first(body.widths != width)) is not None:
        cells, expected = body.widths[at] + bool(grid.rows), width + bool(grid.rows)
        raise source.error(body.lines[at], f"this row has {cells} cells and the first has {expected}. Make them equal.")
    if not grid.rows and (at := first(~np.array(list(map(is_entry, body.column(0)))))) is not None:
        found = quoted(body.row(at)[0]) if body.row(at)[0] else "missing"
        setting = "rownames=yes" if at or grid.columns else "header=yes,rownames=yes"
        cause = f"the loss is {found}. Correct the line, or give --format {setting} if these are names."
        raise source.error(body.lines[at], cause)
    named_otherwise = any(
        own and its and own != its for own, its in ((grid.rows, top.rows), (grid.columns, top.columns))
    )
    if len(body) != len(top.body) or named_otherwise:
        raise source.error(
            body.lines[0],
            "this table's rows or columns are not those of the first. Give each party the same, in the same order, "
            "or give --format stacked=no if all the rows are one table.",
        )


def _note_names(source: Source, grid: Grid) -> None:
    places = [f"line {grid.table.lines[0]}"] * bool(grid.columns) + ["the first column"] * bool(grid.rows)
    if places:
        source.notes.append(f"Read {' and '.join(places)} as the names of moves.")
    if grid.totals:
        source.notes.append(f"Skipped the totals: {grid.totals}.")


def _key_columns(header: list[str], body: Table) -> list[str]:
    """The names of the first columns, as far as these hold names and not numbers."""
    keys: list[str] = []
    for at in range(min(body.usual_width() - 1, 3)):
        name = column_name(header[at]) if len(header) == body.usual_width() else ""
        cells = body.column(at)
        known = any(pattern.fullmatch(name) for pattern in (_PARTIES, ACTIONS, _REPLIES))
        if any(map(is_entry, cells)) and not (known and len(set(cells)) < len(cells) and all(map(is_number, cells))):
            break
        keys.append(name)
    return keys if any(body.column(len(keys) - 1 if keys else 0)) else []


def _is_stacked(source: Source, header: list[str], body: Table, keys: list[str]) -> bool:
    """Whether two columns of names are the party and the action, and not the action and the reply."""
    if (chosen := source.switch("stacked")) is not None or len(keys) > 2:
        return len(keys) == 2 and bool(chosen)
    if (_PARTIES.fullmatch(keys[0]) and not _REPLIES.fullmatch(keys[1])) or (header and not any(keys)):
        return True
    if body.usual_width() == 3 or ACTIONS.fullmatch(keys[0]) or _REPLIES.fullmatch(keys[1]):
        return False
    if set(body.column(0)) == set(body.column(1)):
        return False
    readings = {"the party and the action": "stacked=yes", "the action and the reply": "stacked=no"}
    raise source.doubt(body.lines[0], "the first two columns", readings)


def _by_first_column(whole: Block) -> list[tuple[str, Block]]:
    """A table for each name in the first column. An empty cell, as below a merged one, repeats the name above."""
    firsts = whole.body.block([0])[:, 0]
    names = firsts[np.maximum.accumulate(np.arange(len(firsts)) * firsts.astype(bool))]
    heading = whole.heading[whole.heading.widths > 1].shifted(1)
    return [(name, Block(heading, whole.body[names == name].shifted(1))) for name in dict.fromkeys(names)]


def _from_pairs_of_moves(source: Source, header: list[str], body: Table, keys: list[str]) -> Payoffs:
    """From rows "ACTION REPLY LOSS ...", with a column for each party, or "PARTY ACTION REPLY LOSS"."""
    party = next((at for at, name in enumerate(keys) if _PARTIES.fullmatch(name)), 0) if len(keys) == 3 else None
    order = sorted(range(len(keys)), key=lambda at: (at != party, bool(_REPLIES.fullmatch(keys[at]))))
    rows = [tuple(row) for row in body.block(order)]
    names = [tuple(dict.fromkeys(column)) for column in zip(*rows, strict=True)]
    places = {row: at for at, row in enumerate(rows)}
    if (at := first(np.array([places[row] != at for at, row in enumerate(rows)]))) is not None:
        raise source.error(body.lines[at], f"{quoted(', '.join(rows[at]))} has a second row further down. Keep one.")
    if missing := next((row for row in itertools.product(*names) if row not in places), None):
        raise source.error(
            body.lines[-1],
            f"there is no row for {quoted(', '.join(missing))}. A finite game needs one for each pair of moves; "
            "a graph is for vertex-cover, max-cut or cover-vs-cut.",
        )
    body = body[np.array([places[row] for row in itertools.product(*names)])]
    cells = body.block(range(len(keys), body.width)).T.reshape(-1, *map(len, names[-2:]))
    lines = np.resize(body.lines, cells.shape)[..., 0]
    tensor = cell_values(source, cells, lines, body.separator)
    parties = names[0] if party is not None else tuple(header[len(keys) :])
    source.notes.append("Each row was read as an action, a reply and their losses.")
    named = len(parties) == len(tensor) > 1 and _all_differ(parties)
    return Payoffs(tensor if len(tensor) > 1 else tensor[0], None, parties if named else None, *names[-2:])
