"""``blackwell replay``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from blackwell_env.cli._destinations import Csv, Html, Output, deliver, figure_output, html_output, refuse_clashes
from blackwell_env.cli._options import Json, Plot
from blackwell_env.cli._report import report
from blackwell_env.errors import BlackwellError
from blackwell_env.history import History


def command(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A run that `--save` wrote.")],
    plot: Plot = None,
    html: Html = None,
    gif: Annotated[str | None, typer.Option(metavar="FILE", help="Write the run as an animation.")] = None,
    csv: Csv = None,
    solutions: Annotated[
        bool,
        typer.Option("--solutions", help="Have --csv name each round's solution and reply, as it does after --draw."),
    ] = False,
    json: Json = False,
) -> None:
    """Report, plot or export a saved run."""
    refuse_clashes([file], csv, gif, html, plot=plot)
    if gif and Path(gif).suffix.lower() != ".gif":
        raise BlackwellError(f"Cannot tell a picture's format from {gif}. End its name in .gif.")
    if solutions and not csv:
        raise BlackwellError("--solutions adds columns to the table of rounds. Add --csv FILE, or drop it.")
    history = History.load(file)
    deliver(
        lambda: report(history, json),
        Output(csv, "the rounds", lambda path: history.to_csv(path, solutions=solutions or None)),
        figure_output(plot, lambda: history),
        html_output(html, history),
        Output(gif, "the animation", lambda path: _save_gif(history, path)),
    )


def _save_gif(history: History, path: Path) -> None:
    from blackwell_env.view.figures import save_gif

    save_gif(history, path)
