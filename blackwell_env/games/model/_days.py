"""A model's adversary: taxes on variables, or days like those of a past."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Indices
from blackwell_env._base.text import counted
from blackwell_env.display._amounts import EVERY_DAY
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.days._read import read_days
from blackwell_env.formats.days._wanted import Wanted, loosely
from blackwell_env.games._past import as_past, is_kept, is_table
from blackwell_env.games.model._burdens import Burdens
from blackwell_env.recorded._days import days_of
from blackwell_env.sets import Budget, ExactSet


class Replies(NamedTuple):
    """The adversary's set, the names of its coordinates, and the coordinate that multiplies each burden."""

    moves: ExactSet
    labels: Sequence[str]
    columns: Indices
    notes: tuple[str, ...]


def taxed_variables(burdens: Burdens, labels: Sequence[str], budget: float) -> Replies:
    """Up to ``budget`` variables, whose burdens then count."""
    unused = ("The drivers count only with --past FILE. Without it, the adversary taxes a few variables.",)
    notes = unused if any(row.driver for row in burdens.rows) else ()
    return Replies(Budget(len(labels), budget), labels, burdens.variables, notes)


def past_days(burdens: Burdens, labels: Sequence[str], past: Any) -> Replies:
    """A burden with no driver follows the column of its variable's name, and stays the same if there is none."""
    spellings: dict[str, str] = {}  # a column is found whatever its case, so two spellings are one driver
    named = [row.driver and spellings.setdefault(loosely(row.driver), row.driver) for row in burdens.rows]
    stated = [named[row] for row in burdens.row_of]
    own = [labels[variable] for variable in burdens.variables]
    if not is_table(past) and not is_kept(past):
        raise BlackwellError("A model's past has a named column for each driver. Give a file or a data frame.")
    columns = Wanted(past["names"] if is_kept(past) else () if all(stated) else read_days(past).names)
    drivers = [driver or (name if name in columns else EVERY_DAY) for driver, name in zip(stated, own, strict=True)]
    places = {driver: at for at, driver in enumerate(dict.fromkeys(drivers))}
    if list(places) == [EVERY_DAY]:
        raise BlackwellError(
            "No burden depends on the past. Add a column driver to the table of burdens, with the past's column by "
            f"which each burden grows, or call the past's columns after the variables, such as {own[0]}."
        )
    days, dates, notes = (past["values"], past["dates"], ()) if is_kept(past) else days_of(list(places), past)
    moves, notes = as_past(days, len(places), dates, notes)
    if steady := drivers.count(EVERY_DAY):
        notes += (f"{counted(steady, 'burden has', 'burdens have')} no driver, and count the same on every day.",)
    return Replies(moves, list(places), np.array([places[driver] for driver in drivers]), notes)
