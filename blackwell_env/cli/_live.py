"""``blackwell live``."""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from blackwell_env.cli._matches import Draw
from blackwell_env.cli._options import AdversaryName, AgentName, GameName, GameOptions, Rounds, Seed, takes_game_options
from blackwell_env.cli._output import say, show, working
from blackwell_env.errors import BlackwellError
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    agent: AgentName = "paper",
    adversary: AdversaryName = "greedy",
    rounds: Rounds = 1000,
    seed: Seed = 0,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes a free port.")] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    draw: Draw = False,
    lesson: Annotated[bool, typer.Option("--lesson", help="Open on the ten-minute lesson for newcomers.")] = False,
    *,
    options: GameOptions,
) -> None:
    """Watch and play a game in the browser, or open the file of a rota or a saved run. Ctrl-C stops the server."""
    from blackwell_env.storage._rotas import saved_history

    # The page builds its own match. This one is built so that a mistake is met here, and not there.
    with working("Loading the strategies"):
        strategies = make_agent(agent), make_adversary(adversary)
    if saved_history(game) is None:
        Match(options.build(game), *strategies, rounds, seed)
    elif options:
        raise BlackwellError(f"{game} holds its own game, which takes no options. Drop --{next(iter(options))}.")

    from blackwell_env.view.dashboard._server import serve

    arguments = {"game": game, "agent": agent, "adversary": adversary, "rounds": rounds, "seed": seed, "draw": draw}
    serve(arguments | options | {"lesson": lesson}, port, not no_browser, _announce)


def _announce(address: str) -> None:
    say("The dashboard is at this address. Ctrl-C stops it.")
    show(address)
    sys.stdout.flush()
