"""What the commands that play many matches share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from blackwell_env.cli import _typed
from blackwell_env.cli._destinations import Output, deliver, long_work
from blackwell_env.cli._output import MISTAKE, say, working

if TYPE_CHECKING:
    from blackwell_env.arena import Standings

Names = Annotated[str, typer.Option(metavar="A,B", help="Names with commas between, in any form that `play` takes.")]
Seeds = Annotated[
    int, typer.Option(parser=_typed.count, metavar="K", help="Each pairing plays the first K seeds, from 0 up.")
]
Draw = Annotated[
    bool, typer.Option("--draw", help="Play one real solution a round, drawn from the mixture unseen by the adversary.")
]
Episode = Annotated[int, typer.Option(min=1, metavar="T", help="The most rounds in an episode of training.")]
Damage = Annotated[str, typer.Option(help="What counts as harm: scale or distance.")]
Effort = Annotated[
    float, typer.Option(parser=_typed.number, metavar="X", help="A multiple of the search's usual budget of work.")
]
Workers = Annotated[int | None, typer.Option(min=1, metavar="N", help="Local processes; by default one for each core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Play on this Dask cluster instead.")]


@contextmanager
def playing(matches: int, out: str | None) -> Iterator[Callable[..., None]]:
    """Show the progress of that many matches, and after Ctrl-C say how to go on."""
    advice = "The same command resumes." if out else "With --out DIR the finished matches are kept."
    with long_work(f"Stopped. {advice}"), working("Playing", matches) as update:
        yield update


def deliver_standings(tournaments: Iterable[Standings], print_results: Callable[[], object], *outputs: Output) -> None:
    """As :func:`deliver`, and then say which folders stopped taking results."""
    notes = [note for standings in tournaments for note in standings.unwritten]
    try:
        deliver(print_results, *outputs)
    finally:
        for note in notes:
            say(f"Error: {note}")
    if notes:
        raise typer.Exit(MISTAKE)
