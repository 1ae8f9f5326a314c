"""``blackwell inspect``."""

from __future__ import annotations

import shlex
import sys
from contextlib import redirect_stdout
from typing import Annotated, Any

import typer

from blackwell_env._base.progress import watching
from blackwell_env.cli import _typed
from blackwell_env.cli._options import Format, Json
from blackwell_env.cli._output import show, show_json, show_table, working
from blackwell_env.options import OPTIONS, SHARE

_MOST_COLUMNS = 10


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A graph, cities, a set system, a knapsack, losses or a model.")
    ],
    format: Format = None,
    solve: Annotated[bool, typer.Option("--solve", help="Run the oracle on the file's own weights.")] = False,
    game: Annotated[
        str | None,
        typer.Option(help="The game to read the file for, and to solve it as. By default the content suggests one."),
    ] = None,
    oracle: Annotated[str | None, typer.Option(help="approx, exact or worst; for cuts also gw.")] = None,
    ratio: Annotated[float | None, typer.Option(help="The ratio of --oracle worst, or of the knapsack's.")] = None,
    gap: Annotated[
        float | None, typer.Option(parser=_typed.for_flag(SHARE.parse), metavar="X", help=OPTIONS["gap"].help)
    ] = None,
    json: Json = False,
) -> None:
    """Say what a file holds, how its columns were read and what was dropped; with --solve, what the oracle finds."""
    from blackwell_env.errors import BlackwellError
    from blackwell_env.formats import Graph
    from blackwell_env.formats._read import look_into, of_kind
    from blackwell_env.games._options import as_gap
    from blackwell_env.view.scene._preview import party_offers, table_preview

    if gap is not None:
        ratio = 1 / (1 - as_gap(gap))
    if not solve and (oracle, ratio) != (None, None):
        raise BlackwellError("--oracle, --ratio and --gap say how to solve the file. Add --solve, or drop them.")
    kind = None
    if game is not None:
        from blackwell_env.games import profile_of

        kind = profile_of(game).reads
    with working("Reading") as update, watching(lambda step: update(0, step)):
        reading, findings = look_into(file, format, kind)
    table = table_preview(findings)
    if isinstance(reading, BlackwellError):
        with redirect_stdout(sys.stderr):
            _show_rows(table)
        raise reading
    if not solve:  # the solver has its own words for a file that does not suit the game
        of_kind(reading, kind, file)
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
    for offer in party_offers(file, reading, findings):
        show(f"{offer}: --parties {shlex.quote(offer.option(file))}")
    _show_rows(table)


def _show_rows(table: dict[str, Any] | None) -> None:
    """Print a table's first rows, with each column's role above them."""
    if table is None:
        return
    show()
    rows = [["role", *(role or "-" for role in table["roles"])]] if any(table["roles"]) else []
    rows += [["header", *table["header"]]] if table["header"] else []
    rows += [[f"line {line}", *row] for line, row in zip(table["lines"], table["rows"], strict=True)]
    show_table(row[: _MOST_COLUMNS + 1] for row in rows)
    if table["width"] > _MOST_COLUMNS:
        show(f"There are {table['width']:,} columns in all.")
    show()


def _cell(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(value) or "none"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
