"""Which columns of a knapsack list hold an item's name, value and weight."""

from __future__ import annotations

import re

from blackwell_env._base.arrays import first
from blackwell_env.formats.text._numbers import all_numbers, is_running
from blackwell_env.formats.text._records import Records
from blackwell_env.formats.text._source import Source, quoted
from blackwell_env.formats.text._table import column_name, find_column, listed

CAPACITIES = ("capacity", "maxweight", "weightlimit", "budget", "limit")
_VALUES = ("value", "values", "profit", "profits", "price", "v", "p")
_WEIGHTS = ("weight", "weights", "size", "w")
# Names that settle a column only where the usual ones do not.
_OTHER_VALUES = (
    *("benefit", "benefits", "utility", "worth", "gain", "reward", "revenue", "return", "npv", "score", "points"),
    *("val", "prices", "wert", "nutzen", "valeur", "valor", "valore"),
)
_OTHER_WEIGHTS = ("mass", "wt", "kg", "volume", "sizes", "gewicht", "poids", "peso", "cost", "costs")
_LABELS = ("name", "label", "item", "id")


def named_columns(row: list[str]) -> tuple[int, int] | None:
    """The columns that a header names as the value and the weight, in the usual words."""
    value, weight = find_column(row, _VALUES), find_column(row, _WEIGHTS)
    return None if value is None or weight is None else (value, weight)


def names_both(row: list[str]) -> bool:
    """Whether a header names the value and the weight, in any words."""
    return None not in (find_column(row, _VALUES + _OTHER_VALUES), find_column(row, _WEIGHTS + _OTHER_WEIGHTS))


def names_a_column(source: Source, row: list[str]) -> bool:
    chosen = [column_name(source.settings[name]) for name in ("value", "weight") if name in source.settings]
    return find_column(row, (*chosen, *_VALUES, *_WEIGHTS, *_OTHER_VALUES, *_OTHER_WEIGHTS)) is not None


def is_solution(row: list[str], items: int) -> bool:
    """Whether ``row`` is a choice of items, which some collections append."""
    return len(row) == items and set(row) <= {"0", "1"}


def item_columns(records: Records) -> tuple[int | None, int, int]:
    """The columns of the label, the value and the weight."""
    source, body = records.source, records.body
    odd = (body.widths > records.width) | (body.widths < (2 if records.header else max(records.width, 2)))
    if (at := first(odd)) is not None:
        text, line = quoted(" ".join(body.row(at))), body.lines[at]
        raise source.error(line, f"expected an item like the others, not {text}. Correct it{source.if_cut(line)}.")
    if not records.header and not {"value", "weight"} & source.settings.keys():
        return _unnamed_columns(records)
    value, weight = (
        _find(records, "value", _VALUES + _OTHER_VALUES),
        _find(records, "weight", _WEIGHTS + _OTHER_WEIGHTS),
    )
    if value is None or weight is None or value == weight:
        value, weight = _by_exclusion(records, value, None if value == weight else weight)
    label = records.label_column(_LABELS, (value, weight))
    return None if label is not None and records.is_index(label) and records.is_numeric(label) else label, value, weight


def _find(records: Records, setting: str, names: tuple[str, ...]) -> int | None:
    """The column with one of ``names``, or else the only one with such a word, as in item_value and weight_kg."""
    found = records.find(setting, names)
    words = (set(re.findall(r"[a-z]{2,}", name.lower())) for name in records.header)
    others = [at for at, parts in enumerate(words) if not parts.isdisjoint(names) and records.is_numeric(at)]
    return others[0] if found is None and len(others) == 1 else found


def _by_exclusion(records: Records, value: int | None, weight: int | None) -> tuple[int, int]:
    """If one of the two columns is known, and just one other column holds numbers, it is the other."""
    source = records.source
    taken = (value, weight, find_column(records.header, _LABELS), find_column(records.header, CAPACITIES))
    left = [
        at for at in range(records.width) if at not in taken and records.is_numeric(at) and not records.is_index(at)
    ]
    known = weight if value is None else value
    # Beside another word for the value, a price is what uses up the budget.
    if len(left) == 1 and value is not None and find_column(records.header[left[0] :][:1], _OTHER_VALUES) is not None:
        if column_name(records.header[value]) == "price":
            value, weight = None, value
        else:
            left, known = [value, *left], None
    if len(left) == 1 and known is not None:
        source.notes.append(f"Column {records.name(left[0])} was read as the {'value' if value is None else 'weight'}.")
        return (left[0], known) if value is None else (known, left[0])
    if len(left) == 2 and known is None:
        one, other = map(records.name, left)
        readings = {"the values": f"value={one},weight={other}", "the weights": f"value={other},weight={one}"}
        raise source.doubt(records.body.lines[0] - 1, f"the column {one}", readings)
    raise source.error(
        records.body.lines[0] - 1,
        f"cannot tell which of the columns {listed(records.header)} hold the values and the weights. "
        "Name them with --format value=COLUMN,weight=COLUMN.",
    )


def _unnamed_columns(records: Records) -> tuple[int | None, int, int]:
    body, width = records.body, records.width
    if width == 2:
        return None, 0, 1
    # Without names, only a first column of words or of row numbers is safely a label.
    firsts = body.column(0)
    indexed = is_running(firsts) or not all_numbers(firsts[:1])
    if indexed and (width == 3 or (width == 4 and is_solution(body.column(3), len(firsts)))):
        return 0, 1, 2
    raise records.source.error(
        body.lines[0],
        f"an item has {width} cells. Add a header that names the value and the weight, or give their columns, as in "
        "--format value=2,weight=3.",
    )
