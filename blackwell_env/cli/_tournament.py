"""``blackwell tournament``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from blackwell_env._base.files import require_distinct
from blackwell_env.cli._destinations import figure_output, files_named
from blackwell_env.cli._matches import Draw, Names, Scheduler, Seeds, Workers, deliver_standings, playing
from blackwell_env.cli._options import GameOptions, Json, Rounds, takes_game_options
from blackwell_env.cli._output import say, show_result
from blackwell_env.registry import DEFAULT_GAME

_ADVERSARIES = "greedy,switching,random"


@takes_game_options
def command(
    games: Names = DEFAULT_GAME,
    agents: Names = "paper,tight,leader",
    adversaries: Names = _ADVERSARIES,
    seeds: Seeds = 3,
    rounds: Rounds = 1000,
    draw: Draw = False,
    out: Annotated[
        str | None, typer.Option(metavar="DIR", help="Keep the matches, a CSV and figures. The same command resumes.")
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Play agents against adversaries, and rank the agents.

    Every agent plays every adversary on every game, and is judged by its worst. A failed match is a row with its error.
    """
    from blackwell_env.arena import tournament
    from blackwell_env.arena.tournaments._entrants import by_name
    from blackwell_env.arena.tournaments._folder import CSV, CURVES, HEAT_MAP

    boards, players, opponents = by_name("game", games), by_name("agent", agents), by_name("adversary", adversaries)
    if out is not None:
        typed = [*boards.values(), *players.values(), *opponents.values(), *options.values()]
        require_distinct(files_named(typed), [Path(out, name) for name in (CSV, HEAT_MAP, CURVES)])
    built = {name: options.build(name) for name in boards}
    with playing(len(built) * len(players) * len(opponents) * seeds, out) as update:
        standings = tournament(
            built,
            players,
            opponents,
            seeds=seeds,
            rounds=rounds,
            draw=draw,
            out=out,
            workers=workers,
            scheduler=scheduler,
            progress=update,
        )

    def print_results() -> None:
        show_result(standings, json)
        if adversaries == _ADVERSARIES:
            say("These adversaries can flatter an agent. For a sterner test, add press and lure to --adversaries.")
        if standings.folder is not None:
            say(f"Saved the table as {standings.folder / CSV}.")

    folder = standings.folder
    figures = (
        figure_output(folder and folder / HEAT_MAP, standings.plot_heat_map),
        figure_output(folder and folder / CURVES, standings.plot_curves),
    )
    deliver_standings([standings], print_results, *figures)
