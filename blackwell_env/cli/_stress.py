"""``blackwell stress``."""

from __future__ import annotations

from typing import Annotated

import typer

from blackwell_env._files import require_writable
from blackwell_env.cli._options import AgentName, GameName, GameOptions, Json, Plot, Rounds, Seed, takes_game_options
from blackwell_env.cli._output import say, show, show_json, working
from blackwell_env.cli._play import INTERRUPTED
from blackwell_env.errors import BlackwellError
from blackwell_env.registry import DEFAULT_GAME

_SAVE_HELP = (
    "Keep the attacker, for --adversary, and the worst run, for `blackwell replay`, in one file. "
    "Training goes on from it if it exists."
)


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    agent: AgentName = "paper",
    algo: Annotated[str, typer.Option(help="ppo or sac.")] = "ppo",
    steps: Annotated[int, typer.Option(min=1, metavar="N", help="The rounds of training in all.")] = 50_000,
    rounds: Rounds = 1000,
    episode: Annotated[int, typer.Option(min=1, metavar="T", help="The most rounds in an episode of training.")] = 200,
    damage: Annotated[str, typer.Option(help="What the attacker is paid for: scale or distance.")] = "scale",
    seeds: Annotated[int, typer.Option(min=1, metavar="K", help="The fresh seeds on which each adversary plays.")] = 5,
    seed: Seed = 0,
    plot: Plot = None,
    save: Annotated[str | None, typer.Option(metavar="FILE", help=_SAVE_HELP)] = None,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Train an attacker, and look for a distance above the agent's bound. The status is 0 whatever is found."""
    from blackwell_env.arena import stress

    if save is not None:
        require_writable(save)
    if plot:
        from blackwell_env.view.figures import require_figure_path, save_figure

        require_figure_path(plot)
    built = options.build(game)
    try:
        with working("Training", steps) as update:
            report = stress(
                built,
                agent,
                algo=algo,
                steps=steps,
                rounds=rounds,
                episode=episode,
                damage=damage,
                seeds=seeds,
                seed=seed,
                checkpoint=save,
                progress=update,
            )
    except (KeyboardInterrupt, BlackwellError) as error:
        for note in getattr(error, "__notes__", ()):
            say(f"{note} To go on, repeat the command with that file as --save.")
        if isinstance(error, BlackwellError):
            raise
        raise typer.Exit(INTERRUPTED) from None

    if save is not None:
        report.save(save)
        say(f"Saved the attacker and the worst run as {save}.")
    if plot:
        save_figure(report.plot(), plot)
    if json:
        show_json(report.summary())
    else:
        show(report)
