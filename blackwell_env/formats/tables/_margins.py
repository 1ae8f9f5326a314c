"""What speaks for names in the first row and the first column of a matrix, where names may be numbers too.

Each score is the lead of names over entries. Above `MISFIT` they may be names, if that is what makes a square.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from blackwell_env.formats.tables._header import has_quoted_names
from blackwell_env.formats.tables._roles import HINTED, LIKELY, NAMED, Role
from blackwell_env.formats.text._numbers import is_running, is_word
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._table import Table, column_name

_MOVES = ("action", "row", "strategy", "move", "choice", "option", "alternative", "decision")
ACTION = Role("action", (*_MOVES, "strategies", *(f"{name}s" for name in _MOVES)))
_KEYS = re.compile("id|index|name|label|no|nr|unnamed0|year|round|i|expert|arm|player[1a]?")


def is_corner(cell: str) -> bool:
    """Whether a cell says what the rows are, as "id", "my move" and "stock\\demand" do."""
    return bool(ACTION.naming(cell) or _KEYS.fullmatch(column_name(cell)) or "\\" in cell)


def header_lead(table: Table, is_name: Callable[[str], bool] = is_word) -> float:
    top, below = table.row(0), table[1:]
    if not below or not top:
        return -NAMED
    firsts = below.column(0)
    has_names = all(map(is_name, firsts))
    if not top[0] or is_name(top[0]):
        if is_corner(top[0]) or top[1:] == firsts or (has_names and not top[0]):
            return NAMED
        # "Oslo,1,2" above "Rome,3,4" is a row like the others.
        if has_names:
            return -LIKELY if is_running(top[1:]) and len(top) > 3 else -NAMED
        return -HINTED if len(set(top)) == len(top) else -NAMED
    # R leaves out the corner.
    if (below.widths == len(top) + 1).all() and len(set(top)) == len(top):
        return NAMED if is_running(top) and (is_running(firsts) or has_names) else -HINTED
    if not is_running(top):
        return -NAMED
    makes_a_square = len(top) == len(below) > 2
    if len(top) < 2 or not table.separator or top[0] == "1":
        return -LIKELY if makes_a_square else -HINTED
    # This is the header that pandas gives to columns without names, or else a row like any other.
    if makes_a_square or _are_decimals(below):
        return LIKELY
    return -LIKELY if len(top) == len(table) or len(below) > len(top) == 2 else 0


def row_names_lead(source: Source, header: list[str], body: Table, is_name: Callable[[str], bool] = is_word) -> float:
    firsts, width = body.column(0), body.usual_width()
    if width < 2:
        return -NAMED
    if 2 * sum(map(is_name, firsts)) > len(firsts):
        return NAMED
    if header and (not header[0] or len(header) == width - 1 or re.search(r"[\\/]", header[0])):
        return NAMED
    # "action 1" heads a column of entries if "action 2" stands beside it.
    alone = bool(header) and column_name(header[0]).rstrip("01") != column_name(header[-1]).rstrip("0123456789")
    distinct = len(set(firsts)) == len(firsts)
    if alone and distinct and is_name(header[0]) and (is_corner(header[0]) or not any(map(is_name, header[1:]))):
        return NAMED
    if not is_running(firsts) or is_running(header):
        possible = any(map(is_name, firsts)) or is_running(firsts) or (header and distinct and is_name(header[0]))
        return NAMED if has_quoted_names(source, body) else -HINTED if possible else -NAMED
    if has_quoted_names(source, body) or (not header and len(body) > 1 < width - 1 and _are_decimals(body.shifted(1))):
        return NAMED
    if width < 3 or len(firsts) < (2 if header and firsts[0] == "1" else 3):
        return -HINTED
    return 0 if len(firsts) == width - 1 or (alone and len(firsts) != width) else -LIKELY


def _are_decimals(table: Table) -> bool:
    """Whether all numbers have a point, as those of a data frame have, unlike the numbers of its rows and columns."""
    return all("." in cell for cell in table[:100].cells()[0])
