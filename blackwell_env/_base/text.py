"""Results as text."""

from __future__ import annotations

import math
from collections.abc import Sequence


def finite(value: float | None) -> float | None:
    """A figure as strict JSON holds it: None if it is absent or infinite."""
    return float(value) if value is not None and math.isfinite(value) else None


def number(value: float | None) -> str:
    """A figure for people."""
    return "none" if value is None or math.isnan(value) else f"{value:.4g}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """``count`` with its noun: "1 edge", "2 edges"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def aligned(rows: Sequence[Sequence[object]]) -> str:
    """Rows of cells as columns of text."""
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def _cell(value: object) -> str:
    return number(value) if value is None or isinstance(value, float) else str(value)
