"""``blackwell check``."""

from __future__ import annotations

from typing import Annotated

import typer

from blackwell_env.cli._options import GameName, GameOptions, Json, takes_game_options
from blackwell_env.cli._output import show, show_json, show_parties, working
from blackwell_env.registry import DEFAULT_GAME


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    seconds: Annotated[float, typer.Option(help="The time budget.")] = 30,
    precision: Annotated[float, typer.Option(help="Stop once the bracket is this narrow, relatively.")] = 0.005,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Prove a game's target approachable, or not. The status is 0 whatever the verdict."""
    from blackwell_env.analysis import check

    built = options.build(game)
    with working("Checking", 1) as update:
        report = check(
            built, seconds, precision, lambda used, low, high: update(used, f"scale {low:.4g} to {high:.4g}")
        )
    if json:
        show_json(report.summary())
        return
    show_parties(built, {"target": built.ceilings()})
    show()
    for line in report.assumptions:
        show(f"- {line}")
    show()
    show(report)
