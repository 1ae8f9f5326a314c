"""Text to numbers, with errors that name the line."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from blackwell_env._base.arrays import Array, Indices, first
from blackwell_env.formats.text._source import MAX_COUNT, Doubt, Lines, Source, quoted
from blackwell_env.formats.text._workbook import UNSTORED

_NUMBER = re.compile(r"[-+−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+|/\d+)?(?<!,)", re.ASCII)
_FRACTION = re.compile(r"([-+]?\d{1,300}(?:\.\d+)?) ?/ ?(0*[1-9]\d{0,300})", re.ASCII)
# For each decimal mark, numbers whose thousands may be grouped with the other mark or a space.
_STYLES = {
    mark: re.compile(rf"[-+−]?(?:[1-9]\d{{0,2}}(?:[{group} \u202f']\d{{3}})+|\d*)(?:[{mark}]\d+)?(?:[eE][-+]?\d+)?")
    for mark, group in (".,", ",.")
}
# Whole numbers as a spreadsheet or numpy.savetxt writes them.
_WHOLE_FLOAT = re.compile(r"-?\d{1,15}\.0*|-?\d\.\d{18}e\+(?:0\d|1[0-4])", re.ASCII)
# What people and programs put in a matrix in place of a number. "nan" stands for no entry.
FILLERS = {
    **dict.fromkeys(("", "-", "–", "—", ".", "NA", "N/A", "NaN", "nan", "Inf", "inf", "∞"), "nan"),
    **dict.fromkeys(("TRUE", "True", "true", "x", "X"), "1"),
    **dict.fromkeys(("FALSE", "False", "false"), "0"),
}
MARKS = dict.fromkeys(("", "-", "no", "n", "false"), "0") | dict.fromkeys(("x", "yes", "y", "true", "✓", "✔"), "1")
"""How people tick things off, in lower case."""
# Floats hold every whole number up to here.
_EXACT = 2.0**53


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def all_numbers(cells: Sequence[str]) -> bool:
    return bool(cells) and all(map(is_number, cells))


def numbered(count: int, base: int = 1) -> tuple[str, ...]:
    return tuple(map(str, range(base, base + count)))


def plain_id(label: str) -> str:
    """A label without the ".0" that a spreadsheet or a data frame has added to a whole number."""
    if "." in label and _WHOLE_FLOAT.fullmatch(label) and float(label).is_integer():
        return str(int(float(label)))
    return label


def is_running(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or 1, as the numbers that programs give to rows and columns do."""
    return len(cells) > 0 and cells[0] in ("0", "1") and tuple(cells) == numbered(len(cells), int(cells[0]))


def is_word(cell: str) -> bool:
    if cell in FILLERS or cell == UNSTORED:
        return False
    return not is_number(cell.replace(" ", "")) and not is_number(cell.replace(",", "", 1))


def is_generic(names: Sequence[str]) -> bool:
    """Whether a program made these names up: 0, 1, 2 or V1, V2, V3."""
    return is_running([name.removeprefix("V").removeprefix("X").removeprefix("Column") for name in names])


def reals(
    source: Source, cells: Sequence[str], lines: Lines, what: str, *, signed: bool = True, mark: str | None = None
) -> Array:
    """Finite numbers, written with decimal points or decimal commas, or as fractions. ``lines`` locates each cell.

    ``mark`` is the decimal mark of cells that the caller has rewritten, for which the user's setting does not count.
    """
    mark = mark or source.settings.get("decimal")
    values = None if mark == "," else _plain(cells)
    if values is None:
        written = ["0" if _is_stored(source, cell) else cell for cell in cells]
        mark = mark or _decimal_mark(source, written, lines)
        values = np.array([localized(cell, "." if _is_stored(source, cell) else mark) for cell in cells])
    if (at := first(~np.isfinite(values))) is not None:
        found = quoted(cells[at]) if cells[at] else "missing"
        raise source.error(lines[at], f"the {what} is {found}, where a finite number is needed. Correct the line.")
    if not signed and (at := first(values < 0)) is not None:
        raise source.error(lines[at], f"the {what} is negative ({cells[at]}). It must be 0 or more.")
    return values


def integers(source: Source, cells: Sequence[str], lines: Lines, what: str) -> Indices:
    """Whole numbers, 0 or more."""
    values = reals(source, cells, lines, what, signed=False)
    if (at := first(values != np.floor(values))) is not None:
        raise source.error(lines[at], f"the {what} is {quoted(cells[at])}. It must be a whole number.")
    if (at := first(values > _EXACT)) is not None:
        raise source.error(lines[at], f"the {what} is {quoted(cells[at])}, far over the limit. Correct the line.")
    return values.astype(np.int64)


def header_count(source: Source, cell: str, line: int, things: str, *, least: int = 1, most: int = MAX_COUNT) -> int:
    """A size from a header, checked before anything of that size is allocated."""
    count = int(integers(source, [cell], [line], f"number of {things}")[0])
    if not least <= count <= most:
        raise source.error(
            line,
            f"the header announces {count:,} {things}, outside the limit of {least} to {most:,}. "
            "Correct the header, or use another instance.",
        )
    return count


def _is_stored(source: Source, cell: str) -> bool:
    """Whether the file has a cell as a number already, so that its point marks decimals whatever the text's do."""
    return source.texts is not None and cell not in source.texts and "," not in cell


def _plain(cells: Sequence[str]) -> Array | None:
    try:
        return np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        return None


def localized(cell: str, mark: str) -> float:
    """The number in a cell whose decimals follow ``mark``; nan if there is none."""
    if "/" in cell and (fraction := _FRACTION.fullmatch(cell.replace("−", "-"))):
        return float(fraction[1]) / float(fraction[2])
    if _STYLES[mark].fullmatch(cell):
        cell = re.sub(rf"[^-+\deE{mark}]", "", cell.replace("−", "-")).replace(mark, ".")
    try:
        return float(cell)
    except ValueError:
        return math.nan


def _decimal_mark(source: Source, cells: Sequence[str], lines: Lines) -> str:
    """The mark that suits every cell. Where that is in doubt it is refused: a wrong guess is out by 1000."""
    marked = (cell for cell in set(cells) if not cell.isdecimal())
    fits = {cell: tuple(mark for mark, style in _STYLES.items() if style.fullmatch(cell)) for cell in marked}
    at = next((at for at, cell in enumerate(cells) if "," in cell and fits[cell]), None)
    if at is None:
        return "."
    marks = set(_STYLES).intersection(*filter(None, set(fits.values())))
    if len(marks) == 1:
        return marks.pop()
    # Semicolons are the separator precisely where the comma is the decimal mark.
    if marks and ";" in source.line(lines[at]):
        return ","
    raise Doubt(
        f"{source.where(lines[at])}: the comma in {quoted(cells[at])} could mark decimals or thousands. "
        "Give --format decimal=comma or decimal=point, or write every number with a decimal point and no grouping.",
        {"decimals": "decimal=comma", "thousands": "decimal=point"},
    )
