"""Text to numbers, with errors that name the line."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from blackwell_env._arrays import Array, Indices
from blackwell_env.formats._source import MAX_COUNT, Source, quoted

_NUMBER = re.compile(r"[-+−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?(?<!,)", re.ASCII)
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2},\d{3}")
# Floats hold every whole number up to here.
_EXACT = 2.0**53


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def all_numbers(cells: Sequence[str]) -> bool:
    return bool(cells) and all(map(is_number, cells))


def reals(source: Source, cells: Sequence[str], lines: Sequence[int], what: str, *, signed: bool = True) -> Array:
    """Finite numbers, written with decimal points or decimal commas. ``lines`` locates each cell."""
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        values = np.array([_lenient(cell) for cell in cells])
        _check_commas(source, cells, lines)
    if (at := first(~np.isfinite(values))) is not None:
        found = quoted(cells[at]) if cells[at] else "missing"
        raise source.error(lines[at], f"the {what} is {found}, where a finite number is needed. Correct the line.")
    if not signed and (at := first(values < 0)) is not None:
        raise source.error(lines[at], f"the {what} is negative ({cells[at]}). It must be 0 or more.")
    return values


def integers(source: Source, cells: Sequence[str], lines: Sequence[int], what: str) -> Indices:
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


def first(flags: np.ndarray) -> int | None:
    """The position of the first true flag."""
    return int(flags.argmax()) if flags.any() else None


def _lenient(cell: str) -> float:
    return float(cell.replace(",", ".").replace("−", "-")) if is_number(cell) else math.nan


def _check_commas(source: Source, cells: Sequence[str], lines: Sequence[int]) -> None:
    """Refuse commas that may group thousands: a wrong guess is out by a factor of 1000."""
    commas = [at for at, cell in enumerate(cells) if "," in cell and is_number(cell)]
    if not commas:
        return
    at = commas[0]
    mixed = any("." in cell for cell in cells)
    # Semicolons are the separator precisely where the comma is the decimal mark.
    unclear = ";" not in source.lines[lines[at] - 1] and all(_THOUSANDS.fullmatch(cells[i]) for i in commas)
    if mixed or unclear:
        raise source.error(
            lines[at],
            f"the comma in {quoted(cells[at])} could mark decimals or thousands. "
            "Write every number with a decimal point and no grouping.",
        )
