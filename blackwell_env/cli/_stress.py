"""``blackwell stress``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from blackwell_env.cli import _typed
from blackwell_env.cli._destinations import Output, deliver, figure_output, long_work, refuse_clashes
from blackwell_env.cli._matches import Damage, Effort, Episode
from blackwell_env.cli._options import AgentName, GameName, GameOptions, Json, Plot, Rounds, Seed, takes_game_options
from blackwell_env.cli._output import show_result, working
from blackwell_env.registry import DEFAULT_GAME

_STEPS_HELP = "The rounds of training in all. With 0 there is only the search over plans, which needs no torch."
_SAVE_HELP = (
    "Keep the attacker, for --adversary, and the worst run, for `blackwell replay`, in one file. "
    "Training goes on from it if it exists."
)


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    agent: AgentName = "paper",
    algo: Annotated[str, typer.Option(help="ppo or sac.")] = "ppo",
    steps: Annotated[int, typer.Option(parser=_typed.count, metavar="N", help=_STEPS_HELP)] = 50_000,
    actions: Annotated[
        str, typer.Option(help="What the attacker chooses: directions (works best), scores or mixtures.")
    ] = "scores",
    effort: Effort = 1.0,
    rounds: Rounds = 1000,
    episode: Episode = 200,
    damage: Damage = "scale",
    seeds: Annotated[int, typer.Option(min=1, metavar="K", help="The fresh seeds on which each adversary plays.")] = 5,
    seed: Seed = 0,
    plot: Plot = None,
    save: Annotated[str | None, typer.Option(metavar="FILE", help=_SAVE_HELP)] = None,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Find an agent's worst adversary.

    It searches over plans, then trains an attacker, and looks for a distance or a scale above the agent's bound. The
    status is 0 whatever is found.
    """
    from blackwell_env.arena import stress
    from blackwell_env.arena.attacks._report import refuse_to_erase_attacker

    refuse_clashes([game, agent, *options.values()], save, plot=plot)
    built = options.build(game)
    advice = " To go on, repeat the command with that file as --save."
    with long_work("Stopped.", after_notes=advice), working("Attacking", 1) as update:
        searching = 0.2 if steps else 1.0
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
            actions=actions,
            effort=effort,
            checkpoint=save,
            search_progress=lambda share, words: update(searching * share, words),
            progress=lambda done, words: update(searching + (1 - searching) * done / steps, f"training, {words}"),
        )

    def keep(path: Path) -> None:
        refuse_to_erase_attacker(path, report.policy)  # another training may have taken the file meanwhile
        report.save(path)

    kept = Output(save, "the attacker and the worst run" if steps else "the worst run", keep)
    deliver(lambda: show_result(report, json), kept, figure_output(plot, report.plot))
