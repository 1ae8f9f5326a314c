"""``blackwell play``."""

from __future__ import annotations

import math
import time
from functools import partial
from typing import Annotated

import typer

from blackwell_env.cli import _typed
from blackwell_env.cli._destinations import Csv, Html, Output, deliver, figure_output, html_output, refuse_clashes
from blackwell_env.cli._matches import Draw
from blackwell_env.cli._options import (
    AdversaryName,
    AgentName,
    GameName,
    GameOptions,
    Json,
    Plot,
    Rounds,
    Seed,
    takes_game_options,
)
from blackwell_env.cli._output import INTERRUPTED, MISTAKE, say, working
from blackwell_env.cli._report import report
from blackwell_env.display import display_of
from blackwell_env.errors import BlackwellError
from blackwell_env.history import History
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent, name_of

_CONFIDENCE_HELP = "With --draw, the probability with which the bound holds in all rounds at once; 0.95 by default."
_STRICT_HELP = "With --no-strict or --past, a reply outside the adversary's set is played, and counted as unforeseen."
_PLAY_ON_HELP = "Let paper, tight or blackwell play on after it has refuted the target. It then claims no bound."


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    agent: AgentName = "paper",
    adversary: AdversaryName = "greedy",
    rounds: Rounds = 1000,
    seed: Seed = 0,
    plot: Plot = None,
    html: Html = None,
    csv: Csv = None,
    save: Annotated[str | None, typer.Option(metavar="FILE", help="Keep the run, for `blackwell replay`.")] = None,
    draw: Draw = False,
    confidence: Annotated[float | None, typer.Option(parser=_typed.number, metavar="P", help=_CONFIDENCE_HELP)] = None,
    play_on: Annotated[bool, typer.Option("--play-on", help=_PLAY_ON_HELP)] = False,
    strict: Annotated[bool | None, typer.Option("--strict/--no-strict", help=_STRICT_HELP)] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Let paper-theory start a run that it calls hopeless.")
    ] = False,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Play one match and report how it ended. Ctrl-C reports, plots and saves the rounds so far."""
    # Whatever can be refused is refused before the game is built, which may take seconds.
    if confidence is not None and not draw:
        raise BlackwellError("--confidence is about drawn play. Add --draw, or drop it.")
    refuse_clashes([game, agent, adversary, *options.values()], save, html, csv, plot=plot)
    with working("Loading the strategies"):
        flags = {name: True for name, given in {"force": force, "play_on": play_on}.items() if given}
        player, opponent = make_agent(agent, **flags), make_adversary(adversary)
    built = options.build(game)
    with working("Starting the match"):
        chance = 0.95 if confidence is None else confidence
        match = Match(
            built,
            player,
            opponent,
            rounds,
            seed,
            keep_moves=bool(save or html or (csv and draw) or (plot and display_of(built).score)),
            draw=draw,
            confidence=chance,
            strict=strict,
        )
    for note in getattr(opponent, "notes", ()):
        say(note)
    history = match.history
    history.agent, history.adversary = name_of("agent", agent), name_of("adversary", adversary)
    saved_run, stopped = Output(save, "the run", history.save), False
    try:
        _play(match)
    except KeyboardInterrupt:
        say(f"Stopped after {len(history):,} of {match.rounds:,} rounds.")
        stopped = True
    except BlackwellError as error:
        if not (save and match.t):
            raise
        say(f"Stopped after {len(history):,} of {match.rounds:,} rounds.")
        deliver(partial(say, f"Error: {error}"), saved_run)
        raise typer.Exit(MISTAKE) from None

    table, figure = Output(csv, "the rounds", history.to_csv), figure_output(plot, lambda: history)
    deliver(lambda: report(history, json), saved_run, table, figure, html_output(html, history, options.get("data")))
    if stopped:
        raise typer.Exit(INTERRUPTED)
    if _is_trivial(history):
        say("The game is trivial: no play can leave the scaled target. `blackwell suggest` looks for a contest.")


def _play(match: Match) -> None:
    with working("Playing", match.rounds) as update:
        due = 0.0
        for played in match:
            if (now := time.monotonic()) >= due:
                update(
                    played.t,
                    f"distance {played.distance:.4f}" + f", scale {played.scale:.3f}" * (played.scale < math.inf),
                )
                due = now + 0.1


def _is_trivial(history: History) -> bool:
    """Whether no play at all can leave the scaled target. The proof is sought only if this match never did."""
    if not len(history) or history.distances.any():
        return False
    from blackwell_env.analysis import is_trivial

    with working("Checking whether the game is a contest"):
        return is_trivial(history.game)
