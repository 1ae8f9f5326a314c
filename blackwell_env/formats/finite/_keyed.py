"""Tables whose rows start with several names: a party and an action, or an action and a reply."""

from __future__ import annotations

import itertools

import numpy as np

from blackwell_env._base.arrays import first
from blackwell_env.formats.finite._blocks import Block
from blackwell_env.formats.finite._cells import cell_values, is_entry
from blackwell_env.formats.finite._signs import says_losses, says_payoffs
from blackwell_env.formats.problems import Payoffs
from blackwell_env.formats.tables._margins import ACTION
from blackwell_env.formats.tables._records import Column
from blackwell_env.formats.tables._roles import HINTED, NAMED, Role, settle
from blackwell_env.formats.text._numbers import all_numbers
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import Table

_PARTY = Role("party", ("party", "player", "agent", "table", "objective", "criterion"))
_REPLY = Role("reply", ("reply", "col", "column", "response", "state", "scenario", "opponent", "adversary"))


def key_columns(header: list[str], body: Table) -> list[str]:
    """The titles of the first columns, as far as these hold names and not losses."""
    width = body.usual_width()
    titles = header if len(header) == width else [""] * width
    columns = [Column(at, titles[at], body.column(at)) for at in range(min(width - 1, 3))]
    keys = list(itertools.takewhile(_holds_names, columns))
    is_one_table = np.ptp(body.lines) < len(body)
    if len(keys) < 2 <= len(columns) and is_one_table and _make_all_pairs(*columns[:2]):
        # Losses can make all pairs too, so words must bear it out.
        said = [says_losses(title) or says_payoffs(title) for title in titles[:3]]
        keys = columns[:2] if keys or said == [False, False, True] else keys
    return [key.title for key in keys] if keys and keys[-1].values else []


def _holds_names(column: Column) -> bool:
    """Numbers are names where they recur under a title such as "action". "state 1" heads losses, as "state 2" does."""
    is_titled = not column.title[-1:].isdigit() and any(role.naming(column.title) for role in (_PARTY, ACTION, _REPLY))
    return not any(map(is_entry, column.cells)) or (is_titled and not column.is_unique and all_numbers(column.cells))


def _make_all_pairs(one: Column, other: Column) -> bool:
    pairs = set(zip(one.cells, other.cells, strict=True))
    return len(one.cells) == len(pairs) == len(one.values) * len(other.values) > max(len(one.values), len(other.values))


def is_stacked(source: Source, header: list[str], body: Table, keys: list[str]) -> bool:
    """Whether two columns of names are the party and the action, and not the action and the reply."""
    if len(keys) > 2:
        return False
    by_titles = _PARTY.naming(keys[0]) - 2 * max(ACTION.naming(keys[0]), *map(_REPLY.naming, keys))
    # pandas gives no titles to the levels of an index.
    untitled = bool(header) and not any(keys)
    like_moves = body.usual_width() == 3 or set(body.column(0)) == set(body.column(1))
    lead = by_titles + NAMED * untitled - HINTED * like_moves
    readings = "the party and the action", "the action and the reply"
    return settle(source, "stacked", lead, "the first two columns", *readings, body.lines[0])


def by_first_column(whole: Block) -> list[tuple[str, Block]]:
    """A table for each name in the first column. An empty cell, as below a merged one, repeats the name above."""
    firsts = whole.body.block([0])[:, 0]
    names = firsts[np.maximum.accumulate(np.arange(len(firsts)) * firsts.astype(bool))]
    heading = whole.heading[whole.heading.widths > 1].shifted(1)
    return [(name, Block(heading, whole.body[names == name].shifted(1))) for name in dict.fromkeys(names)]


def from_pairs_of_moves(source: Source, header: list[str], body: Table, keys: list[str]) -> Payoffs:
    """From rows "ACTION REPLY LOSS ...", with a column for each party, or "PARTY ACTION REPLY LOSS"."""
    party = max(range(3), key=lambda at: _PARTY.naming(keys[at])) if len(keys) == 3 else None
    order = sorted(range(len(keys)), key=lambda at: (at != party, _REPLY.naming(keys[at])))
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
