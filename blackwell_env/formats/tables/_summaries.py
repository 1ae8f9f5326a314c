"""The rows and columns of totals and means that people add to a table."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence

import numpy as np

from blackwell_env.formats.text._numbers import is_word, localized
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import SAMPLE_ROWS, Cells, Table, words_in

_TOTALS = {"total", "totals", "subtotal", "sum", "summe", "gesamt", "insgesamt", "totale", "totaal", "somme", "suma"}
_MEANS = {"average", "averages", "avg", "mean", "mittelwert", "durchschnitt", "moyenne", "promedio", "all", "overall"}
_TOTALS_OR_BOTH = {*_TOTALS, "all", "overall"}
_OTHERS = {"min", "minimum", "max", "maximum", "median", "count", "std", "stdev", "sd"}
_PLAIN_TOTAL = re.compile(rf"(?:grand ?|sub-)?(?:{'|'.join(_TOTALS)})\W*", re.IGNORECASE)
# A mean is often rounded to a digit or two.
_ROUNDING = 0.05


def names_a_summary(cell: str) -> bool:
    """Whether a cell is like "Total", "Daily average" or "Max". A place or a move may be called so too."""
    words = set(words_in(cell))
    return len(words) < 5 and not words.isdisjoint(_TOTALS | _MEANS | _OTHERS)


def summing_up(names: Sequence[str], cells: Cells) -> list[int]:
    """The rows of ``cells`` that have a summary's name, and hold the sums or the means of the other rows."""
    named = np.array(list(map(names_a_summary, names)), bool)
    if not named.any() or len(names) - named.sum() < 2:
        return []
    values = np.vectorize(lambda cell: localized(cell.replace(",", "."), "."), [float])(cells)
    totals, counts = np.nansum(values[~named], 0), np.isfinite(values[~named]).sum(0).clip(1)
    means = [totals / counts, totals / (~named).sum()]  # with empty cells left out, or counted as 0

    def agrees(at: int) -> bool:
        words, given = set(words_in(names[at])), np.isfinite(values[at])
        is_total = words & _TOTALS_OR_BOTH and np.allclose(values[at, given], totals[given])
        is_mean = words & _MEANS and any(np.allclose(values[at, given], mean[given], _ROUNDING) for mean in means)
        return bool(given.any() and (is_total or is_mean))

    return list(filter(agrees, np.flatnonzero(named).tolist()))


def without_summaries(source: Source, body: Table, labels: Container[str] | None = None) -> Table:
    """Without the rows that have a summary's name and otherwise only numbers.

    Such a row goes if it is plainly a total, or if its numbers bear its name out. Where the things' ``labels`` are
    known, it goes unless it is one of them.
    """
    start = max(len(body) - SAMPLE_ROWS, 0)
    names, rows = {}, []
    for at, row in enumerate(body[start:], start):
        name, *rest = [*filter(None, row), ""]
        if names_a_summary(name) and not any(map(is_word, rest)):
            names[at] = name
            # In the midst of full rows, "Total" may well be a firm.
            stands_apart = at == len(body) - 1 or not all(row) or name.lower().startswith("sub")
            if (stands_apart and _PLAIN_TOTAL.fullmatch(name)) if labels is None else name not in labels:
                rows.append(at)
    if len(rows) < len(names) and labels is None:
        rows += summing_up([names.get(at, "") for at in range(len(body))], body.block(range(body.width)))
    if not 0 < len(set(rows)) < len(body):
        return body
    source.note_skipped(np.unique(body.lines[rows]), "a total or a mean")
    return body[np.delete(np.arange(len(body)), rows)]
