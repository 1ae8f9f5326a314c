"""What speaks for a column as an item's name, value or weight."""

from __future__ import annotations

from blackwell_env._base.arrays import first
from blackwell_env.formats.tables._records import Column, Records
from blackwell_env.formats.tables._roles import MISFIT, NAMED, Role, cast, named_by, of_numbers
from blackwell_env.formats.text._numbers import is_running
from blackwell_env.formats.text._source import quoted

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


def _as_a_figure(column: Column) -> float:
    return MISFIT if column.name in (*_LABELS, *CAPACITIES) else of_numbers(column)


_USUAL_ROLES = Role("value", _VALUES), Role("weight", _WEIGHTS)
_ROLES = Role("value", _VALUES + _OTHER_VALUES, _as_a_figure), Role("weight", _WEIGHTS + _OTHER_WEIGHTS, _as_a_figure)


def named_columns(row: list[str]) -> list[int]:
    """The columns that a header names as the value and the weight, in the usual words."""
    return named_by(row, _USUAL_ROLES, NAMED - 1)


def names_both(row: list[str]) -> bool:
    """Whether a header names the value and the weight, in any words."""
    return bool(named_by(row, _ROLES, NAMED - 1))


def names_either(row: list[str]) -> bool:
    return any(named_by(row, [role], NAMED - 1) for role in _ROLES)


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
    value, weight = cast(records, _ROLES, "the values and the weights", _as_a_price)
    label = records.label_column(_LABELS, (value.at, weight.at))
    numbers_the_rows = label is not None and records.column(label).is_index and records.column(label).is_numeric
    return None if numbers_the_rows else label, value.at, weight.at


def _as_a_price(value: Column, weight: Column) -> float:
    """Beside another word for the value, a price is what uses up the budget."""
    return NAMED - 2 if weight.name == "price" and value.name in _VALUES + _OTHER_VALUES else 0


def _unnamed_columns(records: Records) -> tuple[int | None, int, int]:
    body, width = records.body, records.width
    if width == 2:
        return None, 0, 1
    # Without names, only a first column of words or of row numbers is safely a label.
    indexed = is_running(body.column(0)) or not records.columns[0].is_numeric
    if indexed and (width == 3 or (width == 4 and is_solution(body.column(3), len(body)))):
        return 0, 1, 2
    raise records.source.error(
        body.lines[0],
        f"an item has {width} cells. Add a header that names the value and the weight, or give their columns, as in "
        "--format value=2,weight=3.",
    )
