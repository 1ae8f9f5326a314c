"""``blackwell backtest``."""

from __future__ import annotations

from typing import Annotated

import typer

from blackwell_env.cli import _typed
from blackwell_env.cli._destinations import Output, deliver, figure_output, refuse_clashes
from blackwell_env.cli._options import GameName, GameOptions, Json, Plot, Seed, takes_game_options
from blackwell_env.cli._output import say, show_result, working


@takes_game_options
def command(
    game: GameName,
    adversary: Annotated[str, typer.Option("--adversary", metavar="FILE", help="The real days, a row for each.")],
    hold: Annotated[
        int, typer.Option(parser=_typed.count, metavar="DAYS", help="Keep each solution for this many days.")
    ] = 1,
    seed: Seed = 0,
    plot: Plot = None,
    html: Annotated[str | None, typer.Option(metavar="FILE", help="Write the report as a page for a manager.")] = None,
    csv: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the table; as a workbook, if it ends in .xlsx.")
    ] = None,
    save: Annotated[str | None, typer.Option(metavar="FILE", help="Keep the rota's days as a run.")] = None,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Would a rota have helped? Play real days, beside the cheapest plan and the fairest ones in hindsight."""
    from blackwell_env._base.arrays import as_count
    from blackwell_env.formats.text._source import Source
    from blackwell_env.planning import backtest

    # Whatever can be refused is refused before the game is built, which may take a while.
    refuse_clashes([game, adversary, *options.values()], save, html, csv, plot=plot)
    as_count(hold, "The number of days to hold a solution", 1)
    Source(adversary)
    built = options.build(game)
    with working("Playing the days", 1, logged=True) as update:

        def progress(done: int, days: int) -> None:
            update(done / days, f"day {done:,} of {days:,}" if done < days else "comparing with hindsight")

        result = backtest(built, adversary, hold=hold, seed=seed, progress=progress)
    for note in result.notes:
        say(note)
    deliver(
        lambda: show_result(result, json),
        Output(save, "the run", result.history.save),
        Output(csv, "the table", result.to_csv),
        figure_output(plot, result.plot),
        Output(html, "the page", result.to_html),
    )
