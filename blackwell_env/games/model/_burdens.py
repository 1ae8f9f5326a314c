"""The ``parties`` option of a model: how much each variable burdens each party, and by which driver."""

from __future__ import annotations

import difflib
import fnmatch
import numbers
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array, Indices, first
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.formats import LinearModel
from blackwell_env.formats._burdens import Burden, read_burdens
from blackwell_env.games._parties import Parties, assign_parties, in_turn
from blackwell_env.games._past import is_table

_WHAT_TO_GIVE = "Give --parties a table with the columns variable, party and amount"


class Burdens(NamedTuple):
    """The table with its patterns spelled out: an entry for each variable of each row."""

    rows: list[Burden]
    split: Parties
    """Each entry's party."""
    variables: Indices
    amounts: Array
    row_of: Indices

    def as_options(self) -> dict[str, Any]:
        """The game options that give these burdens again."""
        return {"parties": {"burdens": [list(row[:4]) for row in self.rows]}, "names": list(self.split.names)}

    def refuse_negative(self, model: LinearModel, signed: Indices) -> None:
        """Raise if a burden is on one of the variables that can be below 0."""
        if (entry := first(np.isin(self.variables, signed) & (self.amounts > 0))) is not None:
            raise BlackwellError(
                f"{self.rows[self.row_of[entry]].where}: {model.labels[self.variables[entry]]} can be negative, and so "
                "could its burden. Give it a lower bound of 0 in the model, or put the burden on other variables."
            )


def burdens_of(model: LinearModel, parties: Any, names: Sequence[str] | None) -> Burdens:
    """From a table, a mapping from patterns to parties, a party for each variable, or a number of parties."""
    rows, notes = _rows(model, parties)
    places = {label: at for at, label in enumerate(model.labels)}
    matches = [_matching(row, places) for row in rows]
    variables, row_of = np.concatenate(matches), np.repeat(np.arange(len(rows)), list(map(len, matches)))
    if model.maximise and (unpriced := next((row for row in rows if row.amount is None), None)):
        raise BlackwellError(
            f"{unpriced.where}: the model maximises, so its objective does not say what burdens whom. "
            f"{_WHAT_TO_GIVE}, with an amount in every row."
        )
    given = np.array([np.nan if row.amount is None else row.amount for row in rows])[row_of]
    amounts = np.where(np.isnan(given), model.costs[variables], given)
    if (entry := first(amounts < 0)) is not None:
        source = "its cost in the model" if np.isnan(given[entry]) else "the amount"
        raise BlackwellError(
            f"{rows[row_of[entry]].where}: {model.labels[variables[entry]]} has a negative burden, since {source} is "
            f"{amounts[entry]:g}, and the guarantee needs burdens of 0 or more. {_WHAT_TO_GIVE}, none below 0."
        )
    if not amounts.any():
        raise BlackwellError(f"No variable burdens any party: their costs or amounts are all 0. {_WHAT_TO_GIVE}.")
    order = {party: at for at, party in enumerate(dict.fromkeys(row.party for row in rows))}
    owners = np.array([order[row.party] for row in rows])[row_of]
    if names is not None and len(names) != len(order):
        raise BlackwellError(f"There are {len(order)} parties and {len(names)} names. Give one name for each.")
    split = assign_parties(owners, [""] * len(owners), names=names or list(order))
    if (blank := first(np.isnan(given))) is not None and not np.isnan(given).all():
        notes += (f"{rows[row_of[blank]].where} has no amount, so there the variable's cost counts.",)
    if (free := first(np.bincount(owners, amounts) == 0)) is not None:
        notes += (f"{split.names[free]} bears nothing, since its variables cost 0. Give them an amount.",)
    return Burdens(rows, split._replace(notes=(*notes, *split.notes)), variables, amounts, row_of)


def _rows(model: LinearModel, parties: Any) -> tuple[list[Burden], tuple[str, ...]]:
    if isinstance(parties, Mapping) and list(parties) == ["burdens"]:
        return [
            Burden(variable, party, amount, by, "parties") for variable, party, amount, by in parties["burdens"]
        ], ()
    if os.path.isfile(os.path.expanduser(parties)) if isinstance(parties, str) else is_table(parties):
        rows, notes = read_burdens(parties)
        return rows, tuple(notes)
    if isinstance(parties, Mapping) and parties:
        return [Burden(str(pattern), str(party), None, None, "parties") for pattern, party in parties.items()], ()
    labels = model.labels
    if parties is None or isinstance(parties, numbers.Real):
        labels = tuple(label for label, cost in zip(labels, model.costs, strict=True) if cost) or labels
        parties = min(2, len(labels)) if parties is None else parties
    split = assign_parties(parties, labels, split=in_turn(len(labels)))
    if len(split.names) > len(labels):
        raise BlackwellError(f"Only {len(labels)} of the model's variables cost something. Give no more parties.")
    order = np.argsort(split.owners, kind="stable")
    return [Burden(labels[at], split.names[split.owners[at]], None, None, "parties") for at in order], split.notes


def _matching(row: Burden, places: Mapping[str, int]) -> list[int]:
    """Only * and ? are wild, since brackets are part of many names."""
    if row.variable in places:
        return [places[row.variable]]
    if "*" not in row.variable and "?" not in row.variable:
        raise BlackwellError(f"{row.where}: {unknown_name('variable', row.variable, places)}")
    pattern = re.compile(fnmatch.translate(row.variable.replace("[", "[[]")))
    if found := [at for label, at in places.items() if pattern.match(label)]:
        return found
    names = list(places)
    examples = difflib.get_close_matches(row.variable, names[:20_000], cutoff=0.3) or names[:3]
    raise BlackwellError(
        f"{row.where}: the pattern {row.variable!r} matches no variable. Correct it; the model's names are such as "
        f"{', '.join(examples)}, and upper case differs from lower."
    )
