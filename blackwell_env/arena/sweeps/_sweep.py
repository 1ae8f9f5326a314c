"""One agent in matches of several lengths."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from pathlib import Path

from blackwell_env._base.arrays import as_count
from blackwell_env.arena._callbacks import CountDone
from blackwell_env.arena.sweeps._rates import Sweep
from blackwell_env.arena.tournaments._contest import Contest, check_workers, play_all
from blackwell_env.arena.tournaments._entrants import Entrants, made_sides
from blackwell_env.errors import BlackwellError
from blackwell_env.registry import DEFAULT_GAME
from blackwell_env.typing import AdversaryLike, AgentLike, FilePath, GameLike


def sweep(
    game: GameLike = DEFAULT_GAME,
    agent: AgentLike = "paper",
    rounds: Iterable[int] = (100, 1000, 10_000),
    *,
    adversaries: Entrants[AdversaryLike] = ("press", "lure", "greedy"),
    seeds: int = 1,
    draw: bool = False,
    out: FilePath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: CountDone | None = None,
) -> Sweep:
    """Measure an agent's rates: its worst distance, its bound and its oracle calls, against the number of rounds.

    Args:
        rounds: two or more lengths. Each is a match of its own, since both seats may plan by the length.
        adversaries: each plays at each length, and the worst counts.
        out: a folder with a tournament's folder for each length. A later call plays only what is missing, also if it
            adds lengths.
        seeds, draw, workers, scheduler, progress: as for :func:`tournament`.
    """
    given = [rounds] if isinstance(rounds, numbers.Real | str) else rounds
    lengths = sorted({as_count(length, "A number of rounds", 1) for length in given})
    if len(lengths) < 2:
        raise BlackwellError("A slope needs two or more numbers of rounds. Give several, such as 100,1000,10000.")
    seeds, workers = as_count(seeds, "The number of seeds", 1), check_workers(workers, scheduler)
    sides = made_sides([game], [agent], adversaries)
    # The longest matches start first, so that no worker is left with one at the end.
    contests = [
        Contest(sides, seeds, length, bool(draw), None if out is None else Path(out, f"rounds-{length}"))
        for length in reversed(lengths)
    ]
    for folder in () if out is None else Path(out).glob("rounds-*"):
        contests[0].require_same_entrants(folder)
    (built,) = sides["games"].values()
    return Sweep(built, play_all(contests, workers, scheduler, progress)[::-1])
