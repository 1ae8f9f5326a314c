"""``blackwell sweep``."""

from __future__ import annotations

from typing import Annotated

import typer

from blackwell_env.cli import _typed
from blackwell_env.cli._destinations import figure_output, refuse_clashes
from blackwell_env.cli._matches import Draw, Names, Scheduler, Seeds, Workers, deliver_standings, playing
from blackwell_env.cli._options import AgentName, GameName, GameOptions, Json, Plot, takes_game_options
from blackwell_env.cli._output import show_result
from blackwell_env.registry import DEFAULT_GAME


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    agent: AgentName = "paper",
    rounds: Annotated[str, typer.Option(metavar="T,T", help="The lengths of the matches.")] = "100,1000,10000",
    adversaries: Names = "press,lure,greedy",
    seeds: Seeds = 1,
    draw: Draw = False,
    plot: Plot = None,
    out: Annotated[str | None, typer.Option(metavar="DIR", help="Keep the matches. The same command resumes.")] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Measure an agent's rates against the number of rounds.

    It fits a slope to the worst distance, the bound and the oracle calls, and prints the paper's rates beside them.
    """
    from blackwell_env.arena import sweep
    from blackwell_env.arena.tournaments._entrants import by_name

    try:
        lengths = {_typed.count(length) for length in rounds.replace(",", " ").split()}
    except typer.BadParameter as error:
        raise typer.BadParameter(error.message, param_hint="--rounds") from None
    opponents = by_name("adversary", adversaries)
    refuse_clashes([game, agent, *opponents.values(), *options.values()], plot=plot, made=out)
    built = options.build(game)
    with playing(len(lengths) * len(opponents) * seeds, out) as update:
        rates = sweep(
            built,
            agent,
            lengths,
            adversaries=opponents,
            seeds=seeds,
            draw=draw,
            out=out,
            workers=workers,
            scheduler=scheduler,
            progress=update,
        )
    deliver_standings(rates.tournaments, lambda: show_result(rates, json), figure_output(plot, rates.plot))
