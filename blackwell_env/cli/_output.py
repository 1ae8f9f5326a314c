"""What commands print. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import codecs
import json
import re
import sys
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, Protocol

from blackwell_env._base.text import number
from blackwell_env.display import party_titles
from blackwell_env.display._parties import shown_parties
from blackwell_env.game import Game

MISTAKE, INTERRUPTED = 2, 130
"""Exit statuses."""

_SECONDS_BETWEEN_LOGS = 5
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_STAND_INS = {"−": "-", "–": "-", "×": "x", "·": "*", "≤": "<=", "≥": ">=", "√": "sqrt ", "∞": "inf", "ℓ": "l"}
_STAND_INS |= {"α": "alpha", "β": "beta", "δ": "delta", "Σ": "sum ", "⟨": "<", "⟩": ">", "→": "->", "↓": "-down"}


def write_in_any_encoding() -> None:
    """Have standard output and error spell out the symbols that their encoding lacks, and never raise for one."""
    codecs.register_error("blackwell-spell-out", _spell_out)
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="blackwell-spell-out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _STAND_INS.get(character, unaccented or "?"), error.start + 1


def plain(text: object) -> str:
    """``text`` without the control characters by which a label could steer the terminal."""
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", str(text))


def say(text: object) -> None:
    """Print a note or an error. A log on a full disk is no reason to stop."""
    with suppress(OSError):
        print(plain(text), file=sys.stderr)


def show(text: object = "") -> None:
    """Print a result."""
    print(plain(text))


def show_json(result: Mapping[str, Any]) -> None:
    """Print one strict JSON object; a number that is not finite becomes null."""
    print(json.dumps(json.loads(json.dumps(result), parse_constant=lambda _: None)))


class _Summarised(Protocol):
    def summary(self) -> Mapping[str, Any]: ...


def show_result(result: _Summarised, json: bool) -> None:
    """Print a result in words, or its summary as JSON."""
    if json:
        show_json(result.summary())
    else:
        show(result)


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
    for line in capture.get().splitlines():
        print(line.rstrip())


def show_parties(game: Game, columns: Mapping[str, Iterable[float]]) -> None:
    """Print a row of figures for each party. A name that ends in a digit gets a colon, to keep it from the figures."""
    titles = [f"{title}:" if title[-1:].isdigit() else title for title in party_titles(game)]
    figures = (map(number, column) for column in columns.values())
    show_table(zip(titles[: len(shown_parties(game))], *figures, strict=False), ("party", *columns))


@contextmanager
def working(description: str, total: float | None = None, *, logged: bool = False) -> Iterator[Callable[..., None]]:
    """Show a progress bar, on a terminal, and keep what users' code prints out of the result.

    Yields ``update(completed, note="")``. Work that is ``logged`` also writes its note to a log now and then.
    """
    with redirect_stdout(sys.stderr):
        if not sys.stderr.isatty():
            yield _now_and_then(description) if logged else lambda completed, note="": None
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

        words = TextColumn("{task.description}", markup=False), TextColumn("{task.fields[note]}", markup=False)
        columns = words[0], BarColumn(), TaskProgressColumn(), TimeRemainingColumn(), words[1]
        with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
            task = progress.add_task(plain(description), total=total, note="")
            yield lambda completed, note="": progress.update(task, completed=completed, note=plain(note))


def _now_and_then(description: str) -> Callable[..., None]:
    last = time.monotonic()

    def update(completed: float, note: str = "") -> None:
        nonlocal last
        if note and time.monotonic() - last >= _SECONDS_BETWEEN_LOGS:
            last = time.monotonic()
            say(f"{description}: {note}")

    return update
