"""``blackwell inspect``."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from blackwell_env._base.progress import watching
from blackwell_env.cli._options import Format, Json
from blackwell_env.cli._output import show, show_json, show_table, working


def command(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A graph, cities, a set system, a knapsack or losses.")],
    format: Format = None,
    solve: Annotated[bool, typer.Option("--solve", help="Run the oracle on the file's own weights.")] = False,
    game: Annotated[
        str | None,
        typer.Option(help="The game to read the file for, and to solve it as. By default the content suggests one."),
    ] = None,
    oracle: Annotated[str | None, typer.Option(help="approx, exact or worst; for cuts also gw.")] = None,
    ratio: Annotated[float | None, typer.Option(help="The ratio of --oracle worst, or of the knapsack's.")] = None,
    json: Json = False,
) -> None:
    """Say what a file holds and what was dropped in reading it; with --solve, also what the oracle makes of it."""
    from blackwell_env.errors import BlackwellError
    from blackwell_env.formats import Graph, read
    from blackwell_env.formats._read import read_any

    if not solve and (oracle, ratio) != (None, None):
        raise BlackwellError("--oracle and --ratio say how to solve the file. Add --solve, or drop them.")
    kind = None
    if game is not None:
        from blackwell_env.games import profile_of

        kind = profile_of(game).reads
    with working("Reading") as update, watching(lambda step: update(0, step)):
        # The solver has its own words for a file that does not suit the game.
        reading = read_any(file, format, kind) if solve else read(file, format, kind=kind)
    facts: dict[str, Any] = {"kind": reading.kind, "format": reading.format, **reading.sizes}
    attributes = getattr(reading.problem, "attributes", {})
    if attributes or isinstance(reading.problem, Graph):
        facts["attributes"] = list(attributes)
    if solve:
        from blackwell_env.games._solve import solve_alone

        with working("Solving"):
            facts |= solve_alone(reading, game, oracle or "approx", ratio)._asdict()
    if json:
        show_json(facts | {"notes": list(reading.notes)})
        return
    show_table((name.replace("_", " "), _cell(value)) for name, value in facts.items())
    for note in reading.notes:
        show(note)


def _cell(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(value) or "none"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
