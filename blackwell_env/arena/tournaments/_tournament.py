"""Tournaments: games × agents × adversaries × seeds."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing, nullcontext
from typing import Any

import cloudpickle

from blackwell_env._arrays import as_count
from blackwell_env.arena._identity import strategy_fingerprint
from blackwell_env.arena._progress import Progress
from blackwell_env.arena.tournaments._cluster import connect, local_code_by_value, on_cluster
from blackwell_env.arena.tournaments._folder import CSV, Folder, pairings
from blackwell_env.arena.tournaments._outcome import Pairing, Task
from blackwell_env.arena.tournaments._processes import on_processes
from blackwell_env.arena.tournaments._standings import Standings
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent, make_game, name_of
from blackwell_env.storage._archive import FilePath
from blackwell_env.storage._games import game_fingerprint

_MOST_MATCHES = 1_000_000


def tournament(
    games: Any = DEFAULT_GAME,
    agents: Any = ("paper", "tight", "leader"),
    adversaries: Any = ("greedy", "switching", "random"),
    *,
    seeds: int = 3,
    rounds: int = 1000,
    out: FilePath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Standings:
    """Play every agent against every adversary on every game, with the seeds from 0 to ``seeds − 1``.

    A match that fails becomes a row with its error, and the rest go on.

    Args:
        games, agents, adversaries: each a list of what :class:`Match` takes, a mapping from your own names to
            those, or names with commas between.
        out: a folder that keeps each match as it ends. The same call again plays those that are missing or failed.
        workers: the number of processes; by default one for each core. With 1 the matches run in this process.
        scheduler: the address of a Dask scheduler, to play on its workers instead. It needs the ``cluster`` extra.
        progress: called with the number of finished matches and a few words.
    """
    sizes = {"seeds": as_count(seeds, "The number of seeds", 1), "rounds": as_count(rounds, "The number of rounds", 1)}
    if workers is not None:
        workers = as_count(workers, "The number of workers", 1)
        if scheduler is not None:
            raise BlackwellError("A cluster has its own workers. Give workers or a scheduler, not both.")
    sides = {
        "agents": _made("agent", agents, make_agent),
        "adversaries": _made("adversary", adversaries, make_adversary),
        "games": _made("game", games, make_game),  # last, since a game may take seconds to build
    }
    settings = {side: {name: _fingerprint(part) for name, part in made.items()} for side, made in sides.items()} | sizes
    folder = None if out is None else Folder(out)
    with nullcontext() if scheduler is None else local_code_by_value():
        tasks = _tasks(sides, settings)

    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(closing(connect(scheduler)))
        outcomes = {}
        if folder is not None:
            folder.claim(settings)
            kept = folder.outcomes()
            outcomes = {pairing: kept[pairing] for pairing in tasks if pairing in kept and kept[pairing].error is None}
        tasks = {pairing: task for pairing, task in tasks.items() if pairing not in outcomes}
        finished = on_processes(tasks, workers) if client is None else on_cluster(tasks, client)
        for pairing, outcome in stack.enter_context(closing(finished)):
            if folder is not None:
                folder.write(pairing, outcome)
            outcomes[pairing] = outcome
            if progress is not None:
                progress(len(outcomes), f"{pairing.game}: {pairing.agent} against {pairing.adversary}")

    standings = Standings(settings, outcomes)
    if folder is not None:
        standings.to_csv(folder.path / CSV)
    return standings


def by_name(kind: str, given: Any) -> dict[str, Any]:
    """The games, agents or adversaries that were given, each under the name that the results give it."""
    if isinstance(given, Mapping):
        names, members = list(map(str, given)), list(given.values())
    else:
        members = _split(given) if isinstance(given, str) else list(given) if isinstance(given, Iterable) else [given]
        short = [_name(kind, member) for member in members]
        # Policy files with one name in different folders go by their paths.
        names = [
            str(member) if short.count(name) > 1 and isinstance(member, str | os.PathLike) else name
            for name, member in zip(short, members, strict=True)
        ]
    if not members:
        raise BlackwellError(f"The tournament has no {kind}. Name at least one.")
    for name in names:
        if names.count(name) > 1:
            raise BlackwellError(
                f"The {kind} {name!r} is there twice. Drop one, or in Python give a mapping from names of your own."
            )
    return dict(zip(names, members, strict=True))


def _split(text: str) -> list[str]:
    """Names with commas between. A comma in brackets, as in ``switching(first=4, growth=3)``, belongs to its name."""
    names, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth <= 0:
            names.append("")
        else:
            names[-1] += character
    return [name.strip() for name in names if name.strip()]


def _name(kind: str, member: Any) -> str:
    if kind == "game":
        return member.name if isinstance(member, Game) else str(member)
    return name_of(kind, member)


def _made(kind: str, given: Any, make: Callable[[Any], Any]) -> dict[str, Any]:
    return {name: make(member) for name, member in by_name(kind, given).items()}


def _fingerprint(part: Any) -> str:
    return game_fingerprint(part) if isinstance(part, Game) else strategy_fingerprint(part)


def _tasks(sides: Mapping[str, Mapping[str, Any]], settings: Mapping[str, Any]) -> dict[Pairing, Task]:
    if (count := math.prod(map(len, sides.values())) * settings["seeds"]) > _MOST_MATCHES:
        raise BlackwellError(f"That makes {count:,} matches, and the limit is {_MOST_MATCHES:,}. Take fewer seeds.")
    games, agents, adversaries = (
        {name: _pickled(name, part) for name, part in sides[side].items()}
        for side in ("games", "agents", "adversaries")
    )
    return {
        match: Task(
            games[match.game], agents[match.agent], adversaries[match.adversary], settings["rounds"], match.seed
        )
        for match in pairings(settings)
    }


def _pickled(name: str, part: Any) -> bytes:
    try:
        return cloudpickle.dumps(part)
    except Exception as error:
        raise BlackwellError(
            f"Each match gets its own copy of {name}, which cannot be pickled: {error}. "
            "Open files, locks and solvers when play starts, and not in the constructor."
        ) from error
