"""``blackwell play``."""

from __future__ import annotations

import time
from typing import Annotated

import typer

from blackwell_env._files import require_writable
from blackwell_env._text import number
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
from blackwell_env.cli._output import say, show, show_json, show_table, working
from blackwell_env.errors import BlackwellError
from blackwell_env.history import History
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent, name_of

INTERRUPTED = 130


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    agent: AgentName = "paper",
    adversary: AdversaryName = "greedy",
    rounds: Rounds = 1000,
    seed: Seed = 0,
    plot: Plot = None,
    save: Annotated[str | None, typer.Option(metavar="FILE", help="Keep the run, for `blackwell replay`.")] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Let paper-theory start a run that it calls hopeless.")
    ] = False,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Play one match and report how it ended. Ctrl-C reports, plots and saves the rounds so far."""
    # Whatever can be refused is refused before the game is built, which may take seconds.
    if save:
        require_writable(save)
    if plot:
        from blackwell_env.view.figures import require_figure_path, save_figure

        require_figure_path(plot)
    with working("Loading the strategies"):
        player, opponent = make_agent(agent, **({"force": True} if force else {})), make_adversary(adversary)
    built = options.build(game)

    match, stopped = None, None
    try:
        with working("Playing", rounds) as update:
            match = Match(built, player, opponent, rounds, seed, keep_moves=bool(save))
            match.history.agent, match.history.adversary = name_of("agent", agent), name_of("adversary", adversary)
            due = 0.0
            for played in match:
                if (now := time.monotonic()) >= due:
                    update(played.t, f"distance {played.distance:.4f}, scale {played.scale:.3f}")
                    due = now + 0.1
    except (KeyboardInterrupt, BlackwellError) as error:
        if match is None or (isinstance(error, BlackwellError) and not (save and match.t)):
            raise
        stopped = error
        say(f"Stopped after {len(match.history):,} of {rounds:,} rounds.")

    if save:
        match.history.save(save)
        say(f"Saved the run as {save}.")
    if isinstance(stopped, BlackwellError):
        raise stopped
    if plot:
        save_figure(match.history, plot)
    report(match.history, json)
    if stopped:
        raise typer.Exit(INTERRUPTED)


def report(history: History, json: bool) -> None:
    """Print how a match ended."""
    if json:
        show_json(history.summary())
        return
    game = history.game
    show(
        f"{game.name}: {history.agent} against {history.adversary}, {len(history):,} rounds in {history.seconds:.2f} s"
    )
    if not len(history):
        return
    alpha, calls, bound, proved = (
        game.guaranteed_scale,
        history.oracle_calls,
        history.bounds[-1],
        history.proved_scales[-1],
    )
    figures = zip(game.parties, history.averages[-1], game.ceilings(), game.ceilings(alpha), strict=True)
    show()
    show_table(
        ([party, *map(number, row)] for party, *row in figures), ("party", "average loss", "target", "scaled target")
    )
    show()
    scale_note = f"1 meets the target; the guaranteed scale is {number(alpha)}"
    show_table(
        [
            ("distance", number(history.distances[-1]), "to the scaled target"),
            ("bound", number(bound), "proved by the agent" if bound >= 0 else "this agent proves nothing"),
            (
                "scale",
                number(history.scales[-1]),
                scale_note + (f", and the run proves {number(proved)}" if proved > 0 else ""),
            ),
            (
                "oracle calls",
                f"{sum(calls):,}",
                f"{calls.player:,} to the player's, {calls.adversary:,} to the adversary's",
            ),
        ]
    )
