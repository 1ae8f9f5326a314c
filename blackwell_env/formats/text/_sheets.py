"""Finding a table of parties or replies in a workbook that holds other things too."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TypeVar

from blackwell_env.errors import BlackwellError
from blackwell_env.formats.text._excel import SeveralSheets
from blackwell_env.formats.text._source import Source, quoted

Content = TypeVar("Content")

_MOST_FAULTS_TOLD = 12


def sheets_of(path: str | os.PathLike[str]) -> list[Source]:
    """A source for each sheet of a workbook that has several, and otherwise the file's only one."""
    try:
        return [Source(path)]
    except SeveralSheets as workbook:
        sheets = {name: Source(path, data=text.encode()) for name, text in workbook.sheets.items()}
    for name, sheet in sheets.items():
        sheet.name = f"{sheet.path}, sheet {quoted(name)}"
    return list(sheets.values())


def the_one_that_fits(
    sheets: Sequence[Source], read: Callable[[Source], Content], what: str
) -> tuple[Content, list[str]]:
    """What ``read`` makes of the sheet that it accepts, with the notes on that sheet. Several must agree."""
    fitting, faults = [], []
    for sheet in sheets:
        trial = sheet.scratch()
        try:
            fitting.append((trial, read(trial), [*sheet.notes, *trial.notes]))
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
