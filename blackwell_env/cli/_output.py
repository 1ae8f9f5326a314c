"""What commands print. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from typing import Any

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def plain(text: object) -> str:
    """``text`` without the control characters by which a label could steer the terminal."""
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", str(text))


def say(text: object) -> None:
    """Print a note or an error."""
    print(plain(text), file=sys.stderr)


def show(text: object = "") -> None:
    """Print a result, in what characters the terminal has."""
    encoding = sys.stdout.encoding or "utf-8"
    print(plain(text).encode(encoding, "replace").decode(encoding))


def show_json(result: Mapping[str, Any]) -> None:
    """Print one strict JSON object; a number that is not finite becomes null."""
    print(json.dumps(json.loads(json.dumps(result), parse_constant=lambda _: None)))


def show_table(rows: Iterable[Sequence[object]], header: Sequence[str] | None = None) -> None:
    """Print aligned columns. Cells are text, never markup."""
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    cells = [[Text(plain(cell)) for cell in row] for row in rows]
    names = header or [""] * max(map(len, cells), default=0)
    table = Table(
        *(Column(Text(plain(name)), overflow="fold") for name in names),
        show_header=bool(header),
        box=None,
        pad_edge=False,
    )
    for row in cells:
        table.add_row(*row)
    console = Console(width=None if sys.stdout.isatty() else 160)
    with console.capture() as capture:
        console.print(table)
    encoding = sys.stdout.encoding or "utf-8"
    for line in capture.get().splitlines():
        print(line.rstrip().encode(encoding, "replace").decode(encoding))


@contextmanager
def working(description: str, total: float | None = None) -> Iterator[Callable[..., None]]:
    """Show a progress bar, on a terminal, and keep what users' code prints out of the result.

    Yields ``update(completed, note="")``.
    """
    with redirect_stdout(sys.stderr):
        if not sys.stderr.isatty():
            yield lambda completed, note="": None
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

        words = TextColumn("{task.description}", markup=False), TextColumn("{task.fields[note]}", markup=False)
        columns = words[0], BarColumn(), TaskProgressColumn(), TimeRemainingColumn(), words[1]
        with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
            task = progress.add_task(plain(description), total=total, note="")
            yield lambda completed, note="": progress.update(task, completed=completed, note=plain(note))
