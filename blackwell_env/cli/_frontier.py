"""``blackwell frontier``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import numpy as np
import typer

from blackwell_env._base.text import number
from blackwell_env.cli._destinations import deliver, figure_output, refuse_clashes
from blackwell_env.cli._options import GameName, GameOptions, Json, Plot, takes_game_options
from blackwell_env.cli._output import show, show_json, show_table, working
from blackwell_env.registry import DEFAULT_GAME

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from blackwell_env._base.arrays import Array
    from blackwell_env.analysis import Frontier

_MOST_ROWS = 11


@takes_game_options
def command(
    game: GameName = DEFAULT_GAME,
    pair: Annotated[str, typer.Option(metavar="A,B", help="The two parties, by name or by number from 0.")] = "0,1",
    seconds: Annotated[float, typer.Option(help="The time budget.")] = 10,
    precision: Annotated[float, typer.Option(help="Stop once the frontier is known this closely, relatively.")] = 0.005,
    plot: Plot = None,
    json: Json = False,
    *,
    options: GameOptions,
) -> None:
    """Show what one party's ceiling costs another. Any further parties stay at their ceilings."""
    from blackwell_env.analysis import frontier

    refuse_clashes([game, *options.values()], plot=plot)
    built = options.build(game)
    parties = [int(name) if name.isdecimal() else name for name in map(str.strip, pair.split(","))]
    with working("Tracing the frontier", 1) as update:
        found = frontier(built, parties, seconds, precision, lambda used, gap: update(used, f"within {gap:.1%}"))
    deliver(lambda: show_json(found.summary()) if json else _report(found), figure_output(plot, lambda: _drawn(found)))


def _drawn(found: Frontier) -> Axes:
    from blackwell_env.view.figures._frontier import plot_frontier

    return plot_frontier(found)


def _report(found: Frontier) -> None:
    show(found)
    if not len(found.approachable):
        return
    first, second = (found.game.parties[party] for party in found.parties)
    known = np.vstack((found.approachable, found.fixed))[:, found.parties[0]]
    least, most = known.min(), known.max()
    # Closer together at the strict end, where the frontier is steep.
    ceilings = np.unique(least + (most - least) * np.linspace(0, 1, _MOST_ROWS) ** 2)
    rows = (
        [
            number(ceiling),
            *(_least(boxes[:, found.parties], ceiling) for boxes in (found.outer, found.approachable, found.fixed)),
        ]
        for ceiling in ceilings
    )
    show()
    show(f"For each ceiling of {first}, the ceiling of {second}:")
    show_table(rows, (first, "is impossible below", "is approachable at", "needs no adapting at"))
    show()
    target = ", ".join(map(number, found.game.ceilings()))
    show(f"The game's own ceilings, {target}, are {found.verdict(found.game.ceilings())}.")


def _least(corners: Array, ceiling: float) -> str:
    """The second ceiling that goes with a first one, on the line through ``corners``."""
    reached = len(corners) and ceiling >= corners[0, 0] - 1e-9 * abs(ceiling)
    if not reached:
        return "none"
    least = float(np.interp(ceiling, *corners.T))
    return number(least if abs(least) > 1e-11 * np.abs(corners).max() else 0.0)
