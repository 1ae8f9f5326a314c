"""A workbook's sheets as CSV, through calamine.

This file is run as a program, with the workbook on its standard input. calamine ends its whole process when it cannot
have the memory that it asks for, which one stray cell in a far corner can bring about, so it gets a process of its own.
"""

from __future__ import annotations

import contextlib
import csv
import datetime
import io
import json
import re
import struct
import sys
import zipfile
from typing import Any

UNSTORED = "#FORMULA!"
"""What stands in for a formula whose value the workbook does not hold."""

_MOST_CELLS = 5_000_000
# Half of the 4 GB within which any file is read.
_MOST_MEMORY = 2**31
_FORMULA = re.compile(rb"<((?:\w+:)?)c\b([^>]*)>\s*<\1f\b(?:[^>]*/>|[^<]*</\1f>)\s*(?:<\1v ?/>|<\1v>([^<]*)</\1v>)?")
_TYPE = re.compile(rb' t="\w*"')
_ERROR = "#VALUE!"
_ODS_ERROR = re.compile(rb'<table:table-cell [^<>]*calcext:value-type="error"[^<>]*?(?=/?>)')
_ODS_VALUE = re.compile(rb' (?:office|calcext):(?:value-type|value|string-value)="[^"]*"')
_ODS_AS_TEXT = f' office:value-type="string" office:string-value="{_ERROR}"'.encode()
# Records of an .xls file: the start of a sheet, and an error as a constant or as a formula's value, with its cell.
_XLS_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_XLS_CONSTANT = re.compile(rb"\x05\x02\x08\x00(....)..[\x00-\x2b]\x01", re.DOTALL)
_XLS_FORMULA = re.compile(rb"\x06\x00.\x00(....)..\x02\x00[\x00-\x2b]...\xff\xff", re.DOTALL)


def _main() -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with contextlib.suppress(ImportError, ValueError):  # Not every system has these limits, or lets them be set.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    data = sys.stdin.buffer.read()
    is_zipped = data.startswith(b"PK")
    workbook = CalamineWorkbook.from_filelike(_with_faults_as_text(data) if is_zipped else io.BytesIO(data))
    worksheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    errors = {} if is_zipped else dict(enumerate(map(_errors_in_xls, data.split(_XLS_SHEET)[1:])))
    sheets = {
        sheet.name: _as_csv(workbook.get_sheet_by_name(sheet.name), errors.get(at, []))
        for at, sheet in enumerate(worksheets)
        if sheet.visible == SheetVisibleEnum.Visible
    }
    json.dump(sheets, sys.stdout)


def _errors_in_xls(sheet: bytes) -> list[tuple[int, ...]]:
    """The row and column of each error, which calamine gives as an empty cell."""
    return [struct.unpack("<HH", cell) for cell in _XLS_CONSTANT.findall(sheet) + _XLS_FORMULA.findall(sheet)]


def _with_faults_as_text(data: bytes) -> io.BytesIO:
    """The workbook with text for each error and each formula without a value. calamine would give empty cells."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: archive.read(name) for name in archive.namelist()}
    # XlsxWriter stores 0 for every formula, and asks for all to be worked out on opening.
    pending = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
    with zipfile.ZipFile(patched := io.BytesIO(), "w") as copy:
        for name, part in parts.items():
            if name.startswith("xl/worksheets/"):
                part = _with_formulas_marked(part, pending).replace(b' t="e"', b' t="str"')
            elif name == "content.xml":
                part = _ODS_ERROR.sub(lambda cell: _ODS_VALUE.sub(b"", cell[0]) + _ODS_AS_TEXT, part)
            copy.writestr(name, part)
    patched.seek(0)
    return patched


def _with_formulas_marked(sheet: bytes, pending: bool) -> bytes:
    if b"</f>" not in sheet and b":f>" not in sheet:
        return sheet
    stand_ins = pending and all(value in (b"", b"0") for _, _, value in _FORMULA.findall(sheet))

    def marked(cell: re.Match[bytes]) -> bytes:
        prefix, attributes, value = cell.groups()
        if (value or b't="str"' in attributes) and not stand_ins:
            return cell[0]
        return b'<%bc%b t="str"><%bv>%b</%bv>' % (prefix, _TYPE.sub(b"", attributes), prefix, UNSTORED.encode(), prefix)

    return _FORMULA.sub(marked, sheet)


def _as_csv(sheet: Any, errors: list[tuple[int, ...]]) -> tuple[str, list[str]]:
    """A line for each row, and the cells that are stored as text."""
    if sheet.start is None:
        return "", []
    if (sheet.end[0] + 1) * (sheet.end[1] + 1) > _MOST_CELLS:
        sys.exit(f"the sheet {sheet.name!r} has over {_MOST_CELLS:,} cells")
    rows = sheet.to_python(skip_empty_area=False)
    for top, left in errors:
        if top < len(rows) and left < len(rows[0]):
            rows[top][left] = _ERROR
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < len(rows[0]):
            value = rows[top][left]
            # Words that span columns are a title or a heading, which is said once.
            span = 1 if isinstance(value, str) and len(value) > 1 else min(right + 1, len(rows[0])) - left
            for row in rows[top : bottom + 1]:
                row[left : left + span] = [value] * span
    texts = {cell.strip() for row in rows for cell in row if isinstance(cell, str)}
    # A last empty cell keeps a sheet of one column from being split at its blanks.
    padding = [""] if len(rows[0]) == 1 else []
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows([*map(_plain, row), *padding] for row in rows)
    return text.getvalue(), sorted(texts)


def _plain(cell: object) -> object:
    """A cell as the workbook keeps it. calamine gives a whole number as a float, and a day without its midnight."""
    if type(cell) is datetime.date:
        return datetime.datetime.combine(cell, datetime.time())
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**63 else cell


if __name__ == "__main__":
    _main()
