"""``blackwell tournament``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from blackwell_env.cli._options import GameOptions, Json, Rounds, takes_game_options
from blackwell_env.cli._output import say, show, show_json, working
from blackwell_env.cli._play import INTERRUPTED
from blackwell_env.registry import DEFAULT_GAME

Names = Annotated[str, typer.Option(metavar="A,B", help="Names with commas between, in any form that `play` takes.")]


@takes_game_options
def command(
    games: Names = DEFAULT_GAME,
    agents: Names = "paper,tight,leader",
    adversaries: Names = "greedy,switching,random",
    seeds: Annotated[int, typer.Option(min=1, metavar="K", help="Each pairing plays the seeds from 0 to K − 1.")] = 3,
    rounds: Rounds = 1000,
    out: Annotated[
        str | None, typer.Option(metavar="DIR", help="Keep the matches, a CSV and figures. The same command resumes.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Local processes; by default one for each core.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Play on this Dask cluster instead.")] = None,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Play every agent against every adversary on every game. A match that fails is a row with its error."""
    from blackwell_env.arena import tournament
    from blackwell_env.arena.tournaments._folder import CSV, CURVES, HEAT_MAP
    from blackwell_env.arena.tournaments._tournament import by_name

    players, opponents = by_name("agent", agents), by_name("adversary", adversaries)
    built = {name: options.build(name) for name in by_name("game", games)}
    try:
        with working("Playing", len(built) * len(players) * len(opponents) * seeds) as update:
            standings = tournament(
                built,
                players,
                opponents,
                seeds=seeds,
                rounds=rounds,
                out=out,
                workers=workers,
                scheduler=scheduler,
                progress=update,
            )
    except KeyboardInterrupt:
        say("Stopped. " + ("The same command resumes." if out else "With --out DIR the finished matches are kept."))
        raise typer.Exit(INTERRUPTED) from None

    if out is not None:
        from blackwell_env.view.figures import save_figure

        with working("Drawing"):
            save_figure(cast(Any, standings.plot_heat_map().figure), Path(out, HEAT_MAP))
            save_figure(standings.plot_curves(), Path(out, CURVES))
        say(f"Wrote {CSV}, {HEAT_MAP} and {CURVES} in {out}.")
    if json:
        show_json(standings.summary())
    else:
        show(standings)
