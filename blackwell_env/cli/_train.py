"""``blackwell train``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from blackwell_env._base.text import number
from blackwell_env.cli import _typed
from blackwell_env.cli._destinations import deliver, figure_output, long_work, refuse_clashes
from blackwell_env.cli._matches import Damage, Effort, Episode
from blackwell_env.cli._options import GameName, GameOptions, Json, Plot, Rounds, Seed, takes_game_options
from blackwell_env.cli._output import say, show, show_json, show_table, working
from blackwell_env.game import Game
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME

if TYPE_CHECKING:
    from blackwell_env.arena import Policy

_AGAINST_HELP = (
    "The strategy in the other seat. Repeat the flag for several. By default an attacker meets paper, and a player a "
    "population of strong adversaries."
)
_SAVE_HELP = "The policy file, by default attacker.policy or player.policy. Training goes on from it if it exists."


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    seat: Annotated[str, typer.Option(help="adversary trains an attacker, and player an agent.")] = "adversary",
    against: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_AGAINST_HELP)] = None,
    actions: Annotated[
        str, typer.Option(help="What the policy chooses: directions, mixtures or scores.")
    ] = "directions",
    algo: Annotated[str, typer.Option(help="ppo or sac.")] = "ppo",
    steps: Annotated[int, typer.Option(parser=_typed.count, metavar="N", help="The rounds of training.")] = 50_000,
    effort: Effort = 1.0,
    rounds: Rounds = 1000,
    episode: Episode = 200,
    damage: Damage = "scale",
    seed: Seed = 0,
    plot: Plot = None,
    save: Annotated[str | None, typer.Option(metavar="FILE", help=_SAVE_HELP)] = None,
    tensorboard: Annotated[
        str | None, typer.Option(metavar="DIR", help="Log the training there, for TensorBoard.")
    ] = None,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Train a policy for either seat, and test it: an attacker in a match, and a player under the search over plans."""
    from blackwell_env.arena import train

    save = save or ("player.policy" if seat == "player" else "attacker.policy")
    refuse_clashes([game, *(against or ()), *options.values()], save, plot=plot)
    built = options.build(game)
    advice = " To go on, repeat the command with that file as --save."
    with long_work("Stopped.", after_notes=advice):
        with working("Training", steps) as update:
            policy = train(
                built,
                against[0] if against and len(against) == 1 else against or None,
                seat=seat,
                actions=actions,
                algo=algo,
                steps=steps,
                rounds=min(episode, rounds),
                damage=damage,
                seed=seed,
                checkpoint=save,
                progress=update,
                eval_rounds=rounds,
                tensorboard=tensorboard,
            )
        say(f"Saved the policy as {save}.")
        tests = _tested(policy, built, against or ["paper"], rounds, seed, effort)

    def report() -> None:
        if json:
            settings = {name: policy.settings[name] for name in ("seat", "actions", "algo", "damage", "seed")}
            rows = [dict(zip(("against", "scale", "distance"), test, strict=True)) for test in tests]
            facts = {"game": built.name, "guaranteed_scale": built.guaranteed_scale, "policy": save}
            show_json(facts | settings | {"steps": policy.steps, "rounds": rounds, "tests": rows})
            return
        show(f"{built.name}: the {seat} for {rounds:,} rounds, after {policy.steps:,} steps with {actions}\n")
        header = "worst plan found" if seat == "player" else "against", "scale", "distance"
        show_table([(name, number(scale), number(distance)) for name, scale, distance in tests], header)

    deliver(report, figure_output(plot, policy.plot))


def _tested(
    policy: Policy, game: Game, agents: list[str], rounds: int, seed: int, effort: float
) -> list[tuple[str, float, float]]:
    """Each opponent's name, with the final scale and distance."""
    from blackwell_env.arena import search_plans

    with working("Testing", 1) as update:
        if policy.seat == "player":
            damage = policy.settings["damage"]
            worst = search_plans(
                game, policy, rounds=rounds, damage=damage, seed=seed, effort=effort, progress=update
            ).best
            return [(worst.name, worst.scale, worst.distance)]
        played = (Match(game, agent, policy, rounds, seed, keep_moves=False).run() for agent in agents)
        return [(history.agent, float(history.scales[-1]), float(history.distances[-1])) for history in played]
