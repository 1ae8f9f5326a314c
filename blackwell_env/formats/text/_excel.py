"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import csv
import io
import warnings
from typing import Any

from blackwell_env.errors import BlackwellError
from blackwell_env.formats.text._doubt import Doubt

_MOST_CELLS = 5_000_000


class SeveralSheets(Doubt):
    """No sheet was chosen among ``sheets``, which has the CSV of each."""

    sheets: dict[str, str]


def sheet_as_csv(data: bytes, sheet: str | None, notes: list[str]) -> str:
    """One sheet, with a line for each row; or for "all", each sheet below its name."""
    sheets = _filled_sheets(data)
    listed = ", ".join(map(repr, sheets))[:200]
    if not sheets:
        raise BlackwellError("the Excel workbook is empty. Give a file that holds an instance.")
    if sheet is None and len(sheets) > 1:
        doubt = SeveralSheets(
            f"the Excel workbook has the sheets {listed}. Choose one with --format sheet=NAME, "
            "or give --format sheet=all if each is one party's table of losses.",
            {name: f"sheet={_typable(name)}" for name in sheets},
        )
        doubt.sheets = sheets
        raise doubt
    chosen = next((name for name in sheets if sheet is None or _typable(name).lower() == _typable(sheet).lower()), None)
    if chosen is not None:
        notes.append(f"Read the sheet {chosen!r} of an Excel workbook.")
        return sheets[chosen]
    if sheet != "all":
        raise BlackwellError(f"the Excel workbook has no sheet {sheet!r}. Choose from {listed}.")
    return "\n".join(f"# {name}\n{text}" for name, text in sheets.items())


def _typable(name: str) -> str:
    """A sheet's name as the format option can hold it, in which a comma starts the next setting."""
    return " ".join(name.replace(",", " ").split())


def _filled_sheets(data: bytes) -> dict[str, str]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and extensions, which are not read.
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = {sheet.title: _as_csv(sheet) for sheet in workbook.worksheets if sheet.sheet_state == "visible"}
    return {name: text for name, text in sheets.items() if text.strip(",\n")}


def _as_csv(sheet: Any) -> str:
    # Some programs write a wrong size, and openpyxl would cut the sheet to it.
    sheet.reset_dimensions()
    rows, width = [], 0
    for row in sheet.iter_rows(values_only=True):
        rows.append(row)
        width = max(width, len(row))
        if width * len(rows) > _MOST_CELLS:
            raise BlackwellError(f"the sheet {sheet.title!r} has over {_MOST_CELLS:,} cells. Save it as CSV.")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows((*row, *[None] * (max(width, 2) - len(row))) for row in rows)
    return text.getvalue()
