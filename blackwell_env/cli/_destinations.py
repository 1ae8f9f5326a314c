"""The files that a command writes. They are checked before the work, and written after the results are printed."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from blackwell_env._base.files import UnwrittenWarning, require_distinct, require_writable, write_or_rescue
from blackwell_env.cli._output import INTERRUPTED, MISTAKE, say, working
from blackwell_env.errors import BlackwellError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from blackwell_env.history import History


Html = Annotated[
    str | None, typer.Option("--html", metavar="FILE", help="Write the run as a web page that plays without Python.")
]
Csv = Annotated[
    str | None,
    typer.Option("--csv", metavar="FILE", help="Write a row for each round; as a workbook, if it ends in .xlsx."),
]


class Output(NamedTuple):
    """A file to write, if it was asked for."""

    path: str | Path | None
    what: str
    write: Callable[[Path], object]


def figure_output(path: str | Path | None, draw: Callable[[], History | Figure | Axes]) -> Output:
    """The figure that ``draw`` makes, which is called only if there is a path."""

    def write(file: Path) -> None:
        from matplotlib.axes import Axes

        from blackwell_env.view.figures import save_figure
        from blackwell_env.view.figures._style import figure_of, one_note_on_glyphs

        with one_note_on_glyphs():
            drawn = draw()
        save_figure(figure_of(drawn) if isinstance(drawn, Axes) else drawn, file)

    return Output(path, "the figure", write)


def html_output(path: str | None, history: History, data: object = None) -> Output:
    """A run as a web page, which names the file ``data`` if the game was built from one."""

    def write(file: Path) -> None:
        from blackwell_env.view import save_html

        save_html(history, file, data_name=Path(data).name if isinstance(data, str | Path) else None)

    return Output(path, "the page", write)


def refuse_clashes(
    typed: Iterable[object], *outputs: str | None, plot: str | None = None, made: str | None = None
) -> None:
    """Raise unless each output can be written, and none is another or a file that something ``typed`` names.

    ``made`` is a folder that the command makes. It is made now if the plot is to go in it.
    """
    paths = [path for path in (*outputs, plot) if path]
    require_distinct(files_named(typed), paths)
    if made and plot and os.path.abspath(made) == os.path.dirname(os.path.abspath(plot)):
        with suppress(OSError):
            os.makedirs(made)
    for path in paths:
        require_writable(path)
    if plot:
        from blackwell_env.view.figures import require_figure_path

        require_figure_path(plot)


def files_named(typed: Iterable[object]) -> Iterator[str]:
    """Whatever may be a file in a command's arguments: FILE, FILE:COLUMN, module:Name or name(data="FILE")."""
    for text in typed:
        if isinstance(text, str):
            module = text.partition(":")[0].strip().replace(".", "/")
            yield from (text, text.rpartition(":")[0], f"{module}.py" if ":" in text else "")
            yield from files_named(quoted for _, quoted in re.findall(r"""(['"])(.*?)\1""", text))


@contextmanager
def long_work(on_ctrl_c: str, after_notes: str = "") -> Iterator[None]:
    """If the block is cut short, say what the error's notes tell of the work that is kept."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UnwrittenWarning)  # the command says it after the results
            warnings.showwarning = lambda message, *_, **__: say(message)
            yield
    except (KeyboardInterrupt, BlackwellError) as error:
        for note in getattr(error, "__notes__", ()):
            say(note + after_notes)
        if isinstance(error, BlackwellError):
            raise
        say(on_ctrl_c)
        raise typer.Exit(INTERRUPTED) from None


def deliver(print_results: Callable[[], object], *outputs: Output) -> None:
    """Print the results, and then write each file. One failure stops none of the rest, and sets the exit status."""
    try:
        print_results()
        sys.stdout.flush()
    finally:
        with warnings.catch_warnings(record=True) as caught:
            written = [_written(output) for output in outputs]
        for note in dict.fromkeys(str(warning.message) for warning in caught):
            say(note)
    if not all(written):
        raise typer.Exit(MISTAKE)


def _written(output: Output) -> bool:
    if not output.path:
        return True
    try:
        with working(f"Writing {output.what}"):
            write_or_rescue(output.path, output.write)
    except BlackwellError as error:
        news, done = f"Error: {error}", False
    except Exception as error:  # a fault in drawing must not cost the files that come after it
        news, done = f"Error: Cannot make {output.what} for {output.path}: {type(error).__name__}: {error}.", False
    else:
        news, done = f"Saved {output.what} as {output.path}.", True
    say(news)
    return done
