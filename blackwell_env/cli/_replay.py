"""``blackwell replay``."""

from __future__ import annotations

import os
from typing import Annotated

import typer

from blackwell_env._files import require_writable
from blackwell_env.cli._options import Json, Plot
from blackwell_env.cli._output import working
from blackwell_env.cli._play import report
from blackwell_env.errors import BlackwellError
from blackwell_env.history import History


def command(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A run that `--save` wrote.")],
    plot: Plot = None,
    gif: Annotated[str | None, typer.Option(metavar="FILE", help="Write the run as an animation.")] = None,
    csv: Annotated[str | None, typer.Option(metavar="FILE", help="Write a row for each round.")] = None,
    json: Json = False,
) -> None:
    """Report, plot or export a saved run."""
    for path in filter(None, (plot, gif, csv)):
        require_writable(path)
        if os.path.realpath(path) == os.path.realpath(file):
            raise BlackwellError(f"Writing {path} would replace the run itself. Give another name.")
    if plot or gif:
        from blackwell_env.view.figures import require_figure_path, save_figure, save_gif
    if plot:
        require_figure_path(plot)

    history = History.load(file)
    with working("Exporting"):
        if csv:
            history.to_csv(csv)
        if plot:
            save_figure(history, plot)
        if gif:
            save_gif(history, gif)
    report(history, json)
