"""The ``past`` option: the adversary's set from a table of earlier days."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import as_array
from blackwell_env._base.text import counted
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.days._read import read_days
from blackwell_env.sets import Budget, ExactSet, Past


def taxes_on(labels: Sequence[str], budget: float, past: Any) -> tuple[ExactSet, tuple[str, ...]]:
    """The moves of an adversary that taxes things, and notes: up to ``budget`` of them, or days like the ``past``."""
    if past is None:
        return Budget(len(labels), budget), ()
    if is_kept(past):
        return as_past(past["values"], len(labels), past["dates"])
    if not is_table(past):
        return as_past(past, len(labels))
    days = read_days(past, labels)
    return as_past(np.nan_to_num(days.values), len(labels), days.dates or (), days.notes)


def is_table(given: Any) -> bool:
    """Whether a value is a file, a data frame or a list of dicts, whose columns have names."""
    has_records = isinstance(given, list | tuple) and bool(given) and isinstance(given[0], Mapping)
    return has_records or isinstance(given, str | os.PathLike) or hasattr(given, "columns")


def is_kept(past: Any) -> bool:
    """Whether a past is in the form that :func:`seat_options` gives."""
    return isinstance(past, Mapping) and past.keys() == {"names", "values", "dates"}


def as_past(
    values: ArrayLike, width: int, dates: Sequence[str] = (), notes: Sequence[str] = ()
) -> tuple[Past, tuple[str, ...]]:
    """The set of these days, and what the user should know about it."""
    days = as_array(values, "The past", signed=False)
    if not days.size:
        raise BlackwellError("The past has no days. Add a row for each.")
    if days.shape[1:] != (width,):
        raise BlackwellError(
            f"The past has shape {days.shape}. Give a row for each day, with {counted(width, 'column')}, or a file or "
            "a data frame whose columns have names."
        )
    if not days.any():
        raise BlackwellError("Every amount of the past is 0. Give days on which something happened.")
    span = f", from {dates[0]} to {dates[-1]}" if dates else ""
    return Past(days, dates), (*notes, f"The adversary plays days like the past's {counted(len(days), 'day')}{span}.")


def seat_options(moves: object, labels: Sequence[str] | None) -> dict[str, Any]:
    """The game option that gives a seat's set again, if it has one."""
    if isinstance(moves, Past):
        return {"past": {"names": list(labels or ()), "values": moves.points, "dates": list(moves.dates)}}
    return {"budget": moves.budget} if hasattr(moves, "budget") else {}
