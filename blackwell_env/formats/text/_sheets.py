"""The sheets of a workbook: the one that the user chose, or the one that holds the parties or the replies."""

from __future__ import annotations

import csv
import io
import json
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from blackwell_env.errors import BlackwellError
from blackwell_env.formats.text import _workbook
from blackwell_env.formats.text._source import Doubt, Source, listed, quoted
from blackwell_env.formats.text._unpack import MAX_BYTES, too_large, workbook_type

Content = TypeVar("Content")

_MOST_FAULTS_TOLD = 12


def sheets_in(source: Source) -> dict[str, Source]:
    """A source for each sheet that has content, by its name. Any other file has no sheets."""
    suffix = workbook_type(source.data)
    if suffix is None:
        return {}
    child = subprocess.run([sys.executable, "-P", _workbook.__file__], input=source.data, capture_output=True)
    if child.returncode:
        said = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        if child.returncode != 1 or "MemoryError" in said:
            said = "it is damaged, or needs over 2 GB of memory"
        cause = f"cannot read this Excel or OpenDocument workbook ({said.rpartition('Error: ')[2][:150]})"
        raise source.error(None, f"{cause}. Remove any stray cell far from the table, or save the table as CSV.")
    if len(child.stdout) > 2 * MAX_BYTES:
        raise source.error(None, too_large())
    sheets = {name: source.holding(*sheet) for name, sheet in json.loads(child.stdout).items() if sheet[0].strip(",\n")}
    if not sheets:
        raise source.error(None, "the workbook is empty. Give a file that holds an instance.")
    if suffix == "ods":
        source.notes.append("A cell that is merged with the one above is read as empty. Save as .xlsx if there is any.")
    return sheets


def chosen_sheet(source: Source) -> Source:
    """The sheet that the settings name, or the only one; for "all", each sheet below its name."""
    sheets, wanted = sheets_in(source), source.settings.get("sheet")
    if not sheets:
        return source
    source.report.sheets = {name: _typable(name) for name in sheets}
    if wanted is None and len(sheets) > 1:
        raise Doubt(
            f"{source.name}: the workbook has the sheets {listed(sheets)}. Choose one with --format sheet=NAME, "
            "or give --format sheet=all if each is one party's table of losses.",
            {name: f"sheet={_typable(name)}" for name in sheets},
        )
    for name, sheet in sheets.items():
        if wanted is None or _typable(name).lower() == _typable(wanted).lower():
            source.report.sheet = name
            source.notes.append(f"Read the sheet {name!r} of a workbook.")
            return sheet
    if wanted != "all":
        raise source.error(None, f"the workbook has no sheet {wanted!r}. Choose from {listed(sheets)}.")
    texts = [text for sheet in sheets.values() for text in sheet.texts or ()]
    return source.holding("\n".join(f"# {name}\n{sheet.text}" for name, sheet in sheets.items()), texts)


def _typable(name: str) -> str:
    """A sheet's name as the format option can hold it, in which a comma starts the next setting."""
    return " ".join(name.replace(",", " ").split())


@contextmanager
def minding_formulas(sheet: Source) -> Iterator[None]:
    """Blame a failure on the formulas without a value, if the sheet has any, and otherwise note them."""
    if _workbook.UNSTORED not in (sheet.texts or ()):
        yield
        return
    where = sheet.where(sheet.line_at(sheet.text.find(_workbook.UNSTORED)))
    try:
        yield
    except BlackwellError as fault:
        raise BlackwellError(
            f"{where}: a formula has no stored value, as in a workbook that a program wrote. Open it in a spreadsheet "
            f"and save it again. (As it is, the reading ends with: {str(fault).partition(': ')[2]})"
        ) from None
    sheet.notes.append(f"{where} has a formula with no stored value, in a cell that is not used.")


def every_sheet(source: Source) -> list[Source]:
    """The sheets of a workbook, each named in messages if there are several; or else the file itself."""
    sheets = sheets_in(source)
    if len(sheets) > 1:
        for name, sheet in sheets.items():
            sheet.name = f"{sheet.path}, sheet {quoted(name)}"
    return list(sheets.values()) or [source]


def sheets_of(table: Any) -> list[Source]:
    """As `every_sheet`, for the path of a file, a data frame or a list of dicts."""
    if hasattr(table, "to_csv"):
        return [Source("the data frame", {"separator": ","}, table.to_csv().encode(errors="replace"))]
    if not isinstance(table, list | tuple) or not table or not all(isinstance(row, Mapping) for row in table):
        return every_sheet(Source(table))
    writer = csv.DictWriter(text := io.StringIO(), list({name: None for row in table for name in row}))
    writer.writeheader()
    writer.writerows(table)
    return [Source("the list of rows", {"separator": ","}, text.getvalue().encode(errors="replace"))]


def the_one_that_fits(
    sheets: Sequence[Source], read: Callable[[Source], Content], what: str
) -> tuple[Content, list[str]]:
    """What ``read`` makes of the sheet that it accepts, with the notes on that sheet. Several must agree."""
    fitting, faults = [], []
    for sheet in sheets:
        trial = sheet.scratch()
        try:
            with minding_formulas(trial):
                content = read(trial)
            fitting.append((trial, content, [*sheet.notes, *trial.notes]))
        except BlackwellError as fault:
            if len(sheets) == 1:
                raise
            faults.append(f"\n- {fault}")
    if not fitting:
        raise BlackwellError(
            f"No sheet holds {what}. Correct the one that should:{''.join(faults[:_MOST_FAULTS_TOLD])}"
        )
    (sheet, content, notes), *others = fitting
    rival = next((other for other, found, _ in others if found != content), None)
    if rival is not None:
        raise BlackwellError(f"Both {sheet.name} and {rival.name} could hold {what}. Save one as a file of its own.")
    if len(sheets) > 1:
        notes.insert(0, f"Read {what} from {sheet.name}.")
    return content, notes
