"""Tables for spreadsheets."""

from __future__ import annotations

import codecs
import csv
import itertools
import math
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from blackwell_env._base.files import FilePath, atomic_write
from blackwell_env.errors import BlackwellError

# What a sheet of Excel holds.
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767


def write_csv(path: FilePath, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write a table as CSV, or as a workbook if the name ends in .xlsx. An absent figure is an empty cell."""
    write = _write_workbook if Path(path).suffix.lower() == ".xlsx" else _write_text
    with atomic_write(path) as stream:
        write(stream, itertools.chain([header], rows))


def _write_text(stream: BinaryIO, rows: Iterable[Iterable[object]]) -> None:
    """Excel takes a file for UTF-8 only by a byte-order mark. Plain ASCII needs none, which spares scripts."""
    with tempfile.TemporaryFile() as draft:
        csv.writer(codecs.getwriter("utf-8")(draft, "replace")).writerows(map(_as_text, row) for row in rows)
        draft.seek(0)
        if not all(map(bytes.isascii, draft)):
            stream.write(codecs.BOM_UTF8)
        draft.seek(0)
        shutil.copyfileobj(draft, stream)


def _as_text(value: object) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else value
    # A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value


def _write_workbook(stream: BinaryIO, rows: Iterable[Iterable[object]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Results")
    sheet.freeze_panes = "A2"

    def cell(value: object) -> object:
        if isinstance(value, float) and not math.isfinite(value):
            return None if math.isnan(value) else str(value)
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value).encode(errors="replace").decode())
        text.data_type = "s"  # whatever it starts with
        return text

    try:
        for row in _within_limits(rows):
            sheet.append(list(map(cell, row)))
    finally:
        workbook.save(stream)  # which also removes the sheet's temporary file


def _within_limits(rows: Iterable[Iterable[object]]) -> Iterator[list[object]]:
    for count, row in enumerate(map(list, rows), 1):
        longest = max((len(cell) for cell in row if isinstance(cell, str)), default=0)
        if count > _MOST_ROWS or len(row) > _MOST_COLUMNS or longest > _LONGEST_TEXT:
            raise BlackwellError(
                f"A sheet holds {_MOST_ROWS:,} rows of {_MOST_COLUMNS:,} cells, each of up to {_LONGEST_TEXT:,} "
                f"characters, and row {count:,} of this table goes beyond that. End the name in .csv."
            )
        yield row
