"""``blackwell rota``."""

from __future__ import annotations

from typing import Annotated

import typer

from blackwell_env.cli._destinations import Csv, Html, Output, deliver, figure_output, html_output, refuse_clashes
from blackwell_env.cli._options import GameName, GameOptions, Json, Plot, takes_game_options
from blackwell_env.cli._output import say, show, show_json, show_result, show_table, working

File = Annotated[str, typer.Argument(metavar="FILE", help="The rota's one file.")]

command = typer.Typer(
    help="Take fair turns for real: issue a solution for each date, and record what happened.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


@command.command("start")
@takes_game_options
def start(file: File, game: GameName, json: Json = False, *, options: GameOptions) -> None:
    """Make a new rota. The file holds the game, its data and a secret seed."""
    from blackwell_env.planning._rota import Rota, require_new

    require_new(file)
    show_result(Rota.start(file, options.build(game)).report(), json)
    say(f"Started {file}. `blackwell rota next` issues a day's solution.")


@command.command("next")
def next_solution(
    file: File,
    date: Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help="By default today.")] = None,
    json: Json = False,
) -> None:
    """Issue the solution for a date. Asking again gives the same one."""
    from blackwell_env.display import terms_of
    from blackwell_env.planning._rota import Rota, as_day

    day, rota = as_day(date), Rota(file)
    with working("Solving"):
        solution = rota.next(day)
    if json:
        show_json({"date": day, "solution": solution})
        return
    words = terms_of(rota.game, "player").words
    listed = f", by what is {words.state}" if words.rule == "protection" else ""
    show(f"The {words.noun} for {day}{listed}:" if solution else f"The {words.noun} for {day} is empty.")
    show_table((label, f"{amount:.10g}") for label, amount in solution.items())


@command.command("record")
def record(
    file: File,
    days: Annotated[str, typer.Argument(metavar="DAYS", help="A table with a dated row for each day.")],
    json: Json = False,
) -> None:
    """Record what happened. Days may come late or out of order, and a date that comes again is corrected."""
    from blackwell_env.planning import Rota

    *notes, outcome = Rota(file).record(days)
    for note in notes:
        say(note)
    if json:
        show_json({"outcome": outcome, "notes": notes})
    else:
        show(outcome)


@command.command("report")
def report(file: File, plot: Plot = None, html: Html = None, csv: Csv = None, json: Json = False) -> None:
    """Say what each party has borne so far, and which dates are still to be recorded."""
    from blackwell_env.planning import Rota

    refuse_clashes([file], csv, html, plot=plot)
    with working("Adding up the days"):
        standing = Rota(file).report()
    history = standing.history
    outputs = Output(csv, "the days", history.to_csv), figure_output(plot, lambda: history), html_output(html, history)
    deliver(lambda: show_result(standing, json), *outputs)
