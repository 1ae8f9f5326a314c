"""The table that says which party each variable of a model burdens."""

from __future__ import annotations

import re
from typing import NamedTuple

from blackwell_env.formats._parties import PARTIES
from blackwell_env.formats.tables._records import split_records
from blackwell_env.formats.tables._roles import MISFIT, Role, cast, named_by
from blackwell_env.formats.text._numbers import reals
from blackwell_env.formats.text._sheets import sheets_of, the_one_that_fits
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._split import read_table

_VARIABLE = Role("variable", ("variable", "variables", "var", "pattern"))
_AMOUNT = Role("amount", ("amount", "burden", "coefficient"))
_DRIVER = Role("driver", ("driver", "series"))
# A pattern such as "*_north" would pass for a comment.
_STARRED = re.compile(r'^\*[^\s,;|"]*(?=[,;|\t])', re.MULTILINE)


class Burden(NamedTuple):
    """One row of the table. The variable may be a pattern."""

    variable: str
    party: str
    amount: float | None
    driver: str | None
    where: str
    """Where the row stands, as "FILE, line N"."""


def read_burdens(table: object) -> tuple[list[Burden], list[str]]:
    """The rows of a file, a data frame or a list of dicts, and a sentence for each thing that was skipped."""
    return the_one_that_fits(sheets_of(table), _burdens_in, "the burdens")


def _burdens_in(source: Source) -> list[Burden]:
    source = source.rewritten(_STARRED.sub(r'"\g<0>"', source.text))
    records = split_records(source, read_table(source), lambda table, at: named_by(table.row(at), [_VARIABLE]))
    header, body = records.header, records.body
    if not named_by(header, [_VARIABLE]) or records.width < 2:
        raise source.error(records.line, "expected the columns variable and party. Head the table with those names.")
    records.require_width("variable")
    found = {role.setting: at for role in (_VARIABLE, _AMOUNT, _DRIVER) for at in named_by(header, [role])}
    parties = Role("party", PARTIES, lambda column: 3 * MISFIT * (column.is_index or column.at in found.values()))
    found["party"] = cast(records, [parties], "the parties", remedy="Head one party.")[0].at
    records.note_ignored(records.use(found))
    cells = {role: body.column(at) for role, at in found.items()}
    for role in ("variable", "party"):
        if "" in cells[role]:
            raise source.error(body.lines[cells[role].index("")], f"the {role} is missing. Fill it in.")
    written = cells.get("amount", [""] * len(body))
    amounts = reals(source, [cell or "0" for cell in written], body.lines, "amount").tolist()
    drivers = cells.get("driver", [""] * len(body))
    rows = zip(cells["variable"], cells["party"], written, amounts, drivers, body.lines, strict=True)
    return [
        Burden(variable, party, amount if is_given else None, driver or None, source.where(line))
        for variable, party, is_given, amount, driver, line in rows
    ]
