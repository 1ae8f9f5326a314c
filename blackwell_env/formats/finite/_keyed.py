"""Tables whose rows start with several names: a party and an action, or an action and a reply."""

from __future__ import annotations

import itertools
import re

import numpy as np

from blackwell_env._base.arrays import first
from blackwell_env.formats.finite._blocks import Block
from blackwell_env.formats.finite._cells import cell_values, is_entry
from blackwell_env.formats.finite._names import ACTIONS
from blackwell_env.formats.problems import Payoffs
from blackwell_env.formats.text._numbers import is_number
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table, column_name

_PARTIES = re.compile(r"party|player|agent|table|objective|criterion")
_REPLIES = re.compile(r"(?:col|column|reply|response|state|scenario|opponent|adversary)(?:action|move|strategy)?")


def key_columns(header: list[str], body: Table) -> list[str]:
    """The names of the first columns, as far as these hold names and not numbers."""
    keys: list[str] = []
    for at in range(min(body.usual_width() - 1, 3)):
        name = column_name(header[at]) if len(header) == body.usual_width() else ""
        cells = body.column(at)
        known = any(pattern.fullmatch(name) for pattern in (_PARTIES, ACTIONS, _REPLIES))
        if any(map(is_entry, cells)) and not (known and len(set(cells)) < len(cells) and all(map(is_number, cells))):
            break
        keys.append(name)
    return keys if any(body.column(len(keys) - 1 if keys else 0)) else []


def is_stacked(source: Source, header: list[str], body: Table, keys: list[str]) -> bool:
    """Whether two columns of names are the party and the action, and not the action and the reply."""
    if (chosen := source.switch("stacked")) is not None or len(keys) > 2:
        return len(keys) == 2 and bool(chosen)
    if (_PARTIES.fullmatch(keys[0]) and not _REPLIES.fullmatch(keys[1])) or (header and not any(keys)):
        return True
    if body.usual_width() == 3 or ACTIONS.fullmatch(keys[0]) or _REPLIES.fullmatch(keys[1]):
        return False
    if set(body.column(0)) == set(body.column(1)):
        return False
    readings = {"the party and the action": "stacked=yes", "the action and the reply": "stacked=no"}
    raise source.doubt(body.lines[0], "the first two columns", readings)


def by_first_column(whole: Block) -> list[tuple[str, Block]]:
    """A table for each name in the first column. An empty cell, as below a merged one, repeats the name above."""
    firsts = whole.body.block([0])[:, 0]
    names = firsts[np.maximum.accumulate(np.arange(len(firsts)) * firsts.astype(bool))]
    heading = whole.heading[whole.heading.widths > 1].shifted(1)
    return [(name, Block(heading, whole.body[names == name].shifted(1))) for name in dict.fromkeys(names)]


def from_pairs_of_moves(source: Source, header: list[str], body: Table, keys: list[str]) -> Payoffs:
    """From rows "ACTION REPLY LOSS ...", with a column for each party, or "PARTY ACTION REPLY LOSS"."""
    party = next((at for at, name in enumerate(keys) if _PARTIES.fullmatch(name)), 0) if len(keys) == 3 else None
    order = sorted(range(len(keys)), key=lambda at: (at != party, bool(_REPLIES.fullmatch(keys[at]))))
    rows = [tuple(row) for row in body.block(order)]
    names = [tuple(dict.fromkeys(column)) for column in zip(*rows, strict=True)]
    places = {row: at for at, row in enumerate(rows)}
    if (at := first(np.array([places[row] != at for at, row in enumerate(rows)]))) is not None:
        raise source.error(body.lines[at], f"{quoted(', '.join(rows[at]))} has a second row further down. Keep one.")
    if missing := next((row for row in itertools.product(*names) if row not in places), None):
        raise source.error(
            body.lines[-1],
            f"there is no row for {quoted(', '.join(missing))}. A finite game needs one for each pair of moves; "
            "a graph is for vertex-cover, max-cut or cover-vs-cut.",
        )
    body = body[np.array([places[row] for row in itertools.product(*names)])]
    cells = body.block(range(len(keys), body.width)).T.reshape(-1, *map(len, names[-2:]))
    lines = np.resize(body.lines, cells.shape)[..., 0]
    tensor = cell_values(source, cells, lines, body.separator)
    parties = names[0] if party is not None else tuple(header[len(keys) :])
    source.notes.append("Each row was read as an action, a reply and their losses.")
    named = len(set(filter(None, parties))) == len(parties) == len(tensor) > 1
    return Payoffs(tensor if len(tensor) > 1 else tensor[0], None, parties if named else None, *names[-2:])
