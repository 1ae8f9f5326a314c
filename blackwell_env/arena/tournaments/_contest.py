"""Matches to be played, wherever they run and wherever their outcomes are kept. Tournaments and sweeps share this."""

from __future__ import annotations

import math
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing, nullcontext
from pathlib import Path
from typing import Any

import cloudpickle

from blackwell_env._base.arrays import as_count
from blackwell_env._base.files import Rescued, Unwritable, UnwrittenWarning, rescue
from blackwell_env._base.text import counted
from blackwell_env.arena._callbacks import CountDone
from blackwell_env.arena._identity import strategy_fingerprint
from blackwell_env.arena._old_games import as_it_was, stored_fingerprint
from blackwell_env.arena.tournaments._cluster import connect, local_code_by_value, on_cluster
from blackwell_env.arena.tournaments._folder import CSV, Folder, pairings
from blackwell_env.arena.tournaments._one_match import MatchResult, Pairing, PickledMatch, revision_of
from blackwell_env.arena.tournaments._processes import on_processes
from blackwell_env.arena.tournaments._standings import Standings
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.typing import FilePath

_MOST_MATCHES = 1_000_000


class Contest:
    """Each agent against each adversary on each game, for some seeds and one number of rounds."""

    def __init__(
        self, sides: Mapping[str, Mapping[str, Any]], seeds: int, rounds: int, draw: bool, out: FilePath | None
    ) -> None:
        if (count := math.prod(map(len, sides.values())) * seeds) > _MOST_MATCHES:
            raise BlackwellError(f"That makes {count:,} matches, and the limit is {_MOST_MATCHES:,}. Take fewer seeds.")
        self._folder = None if out is None else Folder(out)
        if self._folder is not None:
            sides = {**sides, "games": _as_they_were(sides["games"], self._folder)}
        fingerprints = {side: {name: _fingerprint(part) for name, part in made.items()} for side, made in sides.items()}
        self._sides = sides
        self._settings: dict[str, Any] = {**fingerprints, "seeds": seeds, "rounds": rounds, "draw": draw}
        self.unwritten: list[str] = []
        self.outcomes: dict[Pairing, MatchResult] = {}

    def tasks(self) -> dict[Pairing, PickledMatch]:
        """A task for each match."""
        games, agents, adversaries = (
            {name: _pickled(name, part) for name, part in self._sides[side].items()}
            for side in ("games", "agents", "adversaries")
        )
        rounds, draw = self._settings["rounds"], self._settings["draw"]
        return {
            match: PickledMatch(
                games[match.game], agents[match.agent], adversaries[match.adversary], rounds, match.seed, draw
            )
            for match in pairings(self._settings)
        }

    def require_same_entrants(self, other: FilePath) -> None:
        """Raise if the folder ``other`` holds a tournament that differs from this one in more than its rounds."""
        Folder(other).require_same({name: value for name, value in self._settings.items() if name != "rounds"})

    def resume(self) -> None:
        """Claim the folder, and take over the matches in it that ended well."""
        if self._folder is not None:
            self._folder.claim(self._settings)
            kept = self._folder.outcomes()
            ours = (pairing for pairing in pairings(self._settings) if pairing in kept)
            self.outcomes = {pairing: kept[pairing] for pairing in ours if kept[pairing].error is None}
            self._warn_of_revisions(self._folder)

    def _warn_of_revisions(self, folder: Folder) -> None:
        now = {name: revision_of(agent) for name, agent in self._sides["agents"].items()}
        outdated = Counter(match.agent for match, kept in self.outcomes.items() if kept.revision != now[match.agent])
        for agent, count in outdated.items():
            warnings.warn(
                f"{folder.path} holds {counted(count, 'match', 'matches')} of an earlier version of {agent}, which "
                "played differently. They are kept as they are. Name a new folder to play them with today's.",
                stacklevel=5,
            )

    def record(self, pairing: Pairing, outcome: MatchResult) -> None:
        """Keep a finished match."""
        self.outcomes[pairing] = outcome
        if self._folder is not None:
            try:
                self._folder.write(pairing, outcome)
            except Unwritable as error:
                self._move_elsewhere(error, self._folder)

    def standings(self) -> Standings:
        """The results, whose table is written to the folder."""
        standings = Standings(self._settings, self.outcomes)
        while self._folder is not None:
            try:
                standings.to_csv(self._folder.path / CSV)
                break
            except Unwritable as error:
                self._move_elsewhere(error, self._folder)
        standings.folder = None if self._folder is None else self._folder.path
        standings.unwritten = tuple(self.unwritten)
        return standings

    def _move_elsewhere(self, error: Unwritable, full: Folder) -> None:
        """Go on in a copy of the folder on another disk, or else in memory alone."""
        news = error if self.unwritten else rescue(error, full.path.resolve().name or "tournament", self._write_all)
        self._folder = Folder(news.path) if isinstance(news, Rescued) else None
        self.unwritten.append(str(news) + (" That folder has every match, and resumes." if self._folder else ""))

    def _write_all(self, path: Path) -> None:
        folder = Folder(path)
        folder.claim(self._settings)
        for pairing, outcome in self.outcomes.items():
            folder.write(pairing, outcome)


def check_workers(workers: int | None, scheduler: str | None) -> int | None:
    """The number of workers, if it is given and makes sense."""
    if workers is not None and scheduler is not None:
        raise BlackwellError("A cluster has its own workers. Give workers or a scheduler, not both.")
    return None if workers is None else as_count(workers, "The number of workers", 1)


def play_all(
    contests: Sequence[Contest], workers: int | None, scheduler: str | None, progress: CountDone | None
) -> list[Standings]:
    """Play the matches that the contests still lack, all on one set of workers."""
    with nullcontext() if scheduler is None else local_code_by_value():
        tasks = {(contest, pairing): task for contest in contests for pairing, task in contest.tasks().items()}
    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(closing(connect(scheduler)))
        for contest in contests:
            contest.resume()
        tasks = {
            (contest, pairing): task for (contest, pairing), task in tasks.items() if pairing not in contest.outcomes
        }
        finished = on_processes(tasks, workers) if client is None else on_cluster(tasks, client)
        try:
            for (contest, pairing), outcome in stack.enter_context(closing(finished)):
                contest.record(pairing, outcome)
                if progress is not None:
                    done = sum(len(each.outcomes) for each in contests)
                    progress(done, f"{pairing.game}: {pairing.agent} against {pairing.adversary}")
        except BaseException as error:
            for note in (note for contest in contests for note in contest.unwritten):
                error.add_note(note)
            raise
    results = [contest.standings() for contest in contests]
    for note in (note for standings in results for note in standings.unwritten):
        warnings.warn(note, UnwrittenWarning, stacklevel=3)
    return results


def _as_they_were(games: Mapping[str, Game], folder: Folder) -> dict[str, Game]:
    """The games as they were when the folder's matches were played."""
    kept = dict(games)
    for name, fingerprint in folder.games().items():
        if name in games and (old := as_it_was(games[name], fingerprint)):
            kept[name] = old.game
            warnings.warn(
                f"{folder.path} was begun on {name} when {old.difference}, and goes on with that one. "
                "Name a new folder to play on today's.",
                stacklevel=4,
            )
    return kept


def _fingerprint(part: Any) -> str:
    return stored_fingerprint(part, part) if isinstance(part, Game) else strategy_fingerprint(part)


def _pickled(name: str, part: Any) -> bytes:
    try:
        return cloudpickle.dumps(part)
    except Exception as error:
        raise BlackwellError(
            f"Each match gets its own copy of {name}, which cannot be pickled: {error}. "
            "Open files, locks and solvers when play starts, and not in the constructor."
        ) from error
