"""The cells of a finite game's table: a number each, or a number for each party."""

from __future__ import annotations

import re

import numpy as np

from blackwell_env._base.arrays import Array, Indices, first
from blackwell_env.formats.tables._roles import LIKELY, NAMED, settle
from blackwell_env.formats.text._numbers import is_number, reals
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._split import read_table
from blackwell_env.formats.text._table import Cells, Table

_NUMBER = r"[-+−]?[\d./]{1,40}"
_BRACKETED = re.compile(rf"\( ?({_NUMBER}(?: ?[,;] ?{_NUMBER})+) ?\)")
_BETWEEN_BLANKS = re.compile(rf"(?<!\S){_NUMBER},{_NUMBER}(?!\S)")
_INSIDE = re.compile(r"\s*[,;:|]\s*|\s+")
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}(?:[,. ]\d{3})+(?:[.,]\d+)?")
_NO_FRACTION = re.compile(r"[-−]?\d+/(?:[01]|[-−]\d+)|0/\d+")
_SMALL_PAIR = re.compile(r"[-−]?\d{1,2},(?:0|[1-9]\d?)")


def with_whole_cells(source: Source, table: Table) -> Table:
    """The table split again, if the commas in "(3, 3)", or in "3,3" between blanks, were taken to part cells."""
    text, bracketed = _BRACKETED.subn(lambda found: ":".join(_INSIDE.split(found[1])), source.text)
    if bracketed > 1:
        return read_table(source.rewritten(text))
    guessed = table.separator == "," and table.width > 2 and "separator" not in source.settings
    if guessed and len(_BETWEEN_BLANKS.findall(source.text)) == source.text.count(","):
        return read_table(source, "\t" if "\t" in source.text else " ")
    return table


def is_entry(cell: str) -> bool:
    """Whether a cell holds a number or several."""
    return is_number(cell) or all(map(is_number, _parts(cell.replace(" / ", "/")))) or bool(_GROUPED.fullmatch(cell))


def is_name(cell: str) -> bool:
    return not is_entry(cell)


def has_pairs(table: Table) -> bool:
    """Whether the last rows end in cells of several numbers, written so that they are no decimal fractions."""
    cells = [cell for row in table[-2:] for cell in row[-2:]]
    several = all(is_entry(cell) and len(_parts(cell)) > 1 and not _GROUPED.fullmatch(cell) for cell in cells)
    return several and (table.separator == "," or not all(map(is_number, cells))) and not table.caption


def cell_values(source: Source, cells: Cells, lines: Indices, separator: str | None) -> Array:
    """The numbers in tables of ``cells``, shape (tables, rows, columns), with a table for each number in a cell."""
    flat, lines = cells.ravel().tolist(), np.broadcast_to(lines[..., None], cells.shape).ravel()
    if not _holds_pairs(source, cells, lines, separator):
        return reals(source, flat, lines, "loss").reshape(cells.shape)
    parts = [_parts(cell) for cell in flat]
    if source.switch("pairs") and all(len(found) == 1 for found in parts):
        parts = [cell.split("/") for cell in flat]
    if (at := first(np.array([len(found) != len(parts[0]) for found in parts]))) is not None:
        cause = f"the cell {quoted(flat[at])} does not hold {len(parts[0])} numbers as the first does. Make them alike."
        raise source.error(lines[at], cause)
    values = reals(source, [part for found in parts for part in found], lines.repeat(len(parts[0])), "loss")
    return np.moveaxis(values.reshape(*cells.shape, -1), -1, 1).reshape(-1, *cells.shape[1:])


def _parts(cell: str) -> list[str]:
    cell = cell.strip("()[] ")
    # "1,5; 2" is two numbers, the first with a decimal comma.
    return re.split(r"\s*[;:|]\s*", cell) if re.search("[;:|]", cell) else _INSIDE.split(cell)


def _holds_pairs(source: Source, cells: Cells, lines: Indices, separator: str | None) -> bool:
    if "decimal" in source.settings:
        return bool(source.switch("pairs"))
    cell = str(cells.flat[0])
    subject = f"a cell such as {quoted(cell)}"
    other = "a fraction" if "/" in cell else "one with a decimal comma"
    return settle(source, "pairs", _pairs_lead(cells, separator), subject, "two parties' numbers", other, lines[0])


def _pairs_lead(cells: Cells, separator: str | None) -> float:
    flat = cells.ravel()
    if all("/" in cell for cell in flat) and any(map(_NO_FRACTION.fullmatch, flat)):
        return 0
    if not all(len(_parts(cell)) > 1 and " / " not in cell for cell in flat) or all(map(_GROUPED.fullmatch, flat)):
        return -NAMED
    if not all(map(is_number, flat)):
        return NAMED
    if not all(map(_SMALL_PAIR.fullmatch, flat)):
        return -NAMED
    pairs = np.array([cell.replace("−", "-").split(",") for cell in flat], np.int64).reshape(*cells.shape, 2)
    return NAMED if _is_a_known_kind(pairs) else -LIKELY * (separator == ";")


def _is_a_known_kind(pairs: Indices) -> bool:
    """Whether the pairs make a symmetric or a constant-sum game, which decimal fractions would not do by chance."""
    own, other = pairs[..., 0], pairs[..., 1]
    if own.size < 4 or len(np.unique(own)) < 2 or len(np.unique(other)) < 2:
        return False
    return np.array_equal(own, other.swapaxes(1, 2)) or np.ptp(own + other) == 0
