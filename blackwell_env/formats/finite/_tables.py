"""Finite games from tables: the layout is found, and each party's matrix is read."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from blackwell_env._base.arrays import first
from blackwell_env.formats.finite._blocks import Block, as_grid, header_row, side_by_side, split_blocks, title_of
from blackwell_env.formats.finite._cells import cell_values, has_pairs, is_entry, with_whole_cells
from blackwell_env.formats.finite._frame import without_frame
from blackwell_env.formats.finite._keyed import by_first_column, from_pairs_of_moves, is_stacked, key_columns
from blackwell_env.formats.finite._signs import as_losses, says_losses, says_payoffs
from blackwell_env.formats.problems import Payoffs
from blackwell_env.formats.tables._grid import Grid, find_grid
from blackwell_env.formats.tables._margins import ACTION
from blackwell_env.formats.tables._records import told_apart
from blackwell_env.formats.text._numbers import all_numbers, is_word
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table


def read_matrix(source: Source, table: Table) -> Payoffs:
    table = without_frame(source, with_whole_cells(source, table))
    blocks = split_blocks(source, table)
    bodies = [block.body for block in blocks]
    lines = np.concatenate([body.lines for body in bodies])
    whole = Block(blocks[0].heading, Table.of([row for body in bodies for row in body], lines, table.separator))
    header = [] if (at := header_row(whole)) is None else whole.heading.row(at)
    keys = key_columns(header, whole.body)
    if len(keys) > 1 and not is_stacked(source, header, whole.body, keys):
        game, replies = from_pairs_of_moves(source, header, whole.body, keys), []
    else:
        game = _from_matrices(source, by_first_column(whole) if len(keys) > 1 else _tables(source, blocks, whole))
        replies = header[bool(game.actions) :]
    # The titles and the corner may say what the numbers are. The names of the replies do not.
    words = "\n".join(map(source.line, range(1, min(whole.body.lines[0], 50))))
    for name in replies[:100]:
        words = re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", "", words)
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
    if ACTION.naming(grid.corner):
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
    sides = (grid.rows, top.rows), (grid.columns, top.columns)
    if len(body) != len(top.body) or any(own and its and own != its for own, its in sides):
        raise source.error(
            body.lines[0],
            "this table's rows or columns are not those of the first. Give each party the same, in the same order, "
            "or give --format stacked=no if all the rows are one table.",
        )


def _note_names(source: Source, grid: Grid) -> None:
    places = [f"line {grid.table.lines[0]}"] * bool(grid.columns) + ["the first column"] * bool(grid.rows)
    if places:
        source.notes.append(f"Read {' and '.join(places)} as the names of moves.")
    grid.report()
