"""A rota's file: its game, its secret seed, the solution for each date, and the days that have been recorded."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array, as_count
from blackwell_env._base.files import FilePath, Unwritable, require_writable
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.history._moves import MoveStore
from blackwell_env.match._again import played_again
from blackwell_env.registry import available
from blackwell_env.storage._archive import Format, read_archive, write_archive
from blackwell_env.storage._games import restore_game
from blackwell_env.storage._runs import load_run, restore_packed, store_packed

ROTA = Format("rota", 1)

# Another command holds the file for as long as its solves take.
_WAIT_SECONDS = 900


@dataclass(frozen=True, eq=False)
class Ledger:
    """What a rota's file holds. The game stays as it was first stored, whichever release writes the file."""

    stored_game: Mapping[str, Any]
    seed: int = field(repr=False)
    issued: dict[str, Array] = field(default_factory=dict)
    recorded: dict[str, Array] = field(default_factory=dict)

    @cached_property
    def game(self) -> Game:
        return restore_game(self.stored_game)

    def history(self) -> History:
        """The recorded days, in order of date. It does not hold the seed."""
        dates = sorted(self.recorded)
        solutions, replies = ([moves[date] for date in dates] for moves in (self.issued, self.recorded))
        return played_again(self.game, solutions, replies, dates)

    def save(self, path: FilePath) -> None:
        """Replace the file in one step. Call it within :func:`changing`."""
        days = {"issued": _store_days(self.issued), "recorded": _store_days(self.recorded)}
        write_archive(path, ROTA, {"game": self.stored_game, "seed": self.seed, **days}, secret=True)

    @staticmethod
    def load(path: FilePath) -> Ledger:
        with ROTA.reading(path):
            stored = read_archive(path, ROTA)
            ledger = Ledger(stored["game"], as_count(stored["seed"], "The seed"))
            ledger.issued.update(_restore_days(stored["issued"], ledger.game.player.dim))
            ledger.recorded.update(_restore_days(stored["recorded"], ledger.game.adversary.dim))
            if ledger.recorded.keys() - ledger.issued.keys():
                raise ValueError("a day is recorded that was never issued")
            return ledger


def load_history(path: FilePath) -> History:
    """A saved run, or the days of a rota."""
    return Ledger.load(path).history() if ROTA.is_in(path) else load_run(path)


def saved_history(game: object) -> History | None:
    """The rounds that stand in the place of a game: a history, or a file that has no game's name."""
    if isinstance(game, History):
        return game
    is_file = isinstance(game, str) and os.path.isfile(game) and game not in available("game")
    return load_history(game) if is_file or isinstance(game, os.PathLike) else None  # type: ignore[arg-type]


@contextmanager
def changing(path: FilePath) -> Iterator[None]:
    """Have the file alone. The system lets go of the lock when a process is killed."""
    from filelock import FileLock, Timeout

    require_writable(path)
    file = Path(os.path.realpath(path))
    lock = FileLock(file.with_name(f".{file.name}.lock"))
    try:
        lock.acquire(_WAIT_SECONDS)
    except Timeout:
        raise BlackwellError(f"Another command has held {path} for a long time. Let it end, or stop it.") from None
    except OSError as error:
        raise Unwritable(f"Cannot lock {path}: {error.strerror or error}. Nothing was changed.") from error
    try:
        yield
        for draft in file.parent.glob(f".{glob.escape(file.name[:50])}.????????.part"):  # of a command that was killed
            with suppress(OSError):
                draft.unlink()
    finally:
        lock.release()


def _store_days(moves: Mapping[str, Array]) -> dict[str, Any]:
    store = MoveStore(0)
    numbers = np.array([store.add(move) for move in moves.values()], np.int64)
    return {"dates": list(moves), "numbers": numbers, "moves": store_packed(store)}


def _restore_days(stored: Mapping[str, Any], dim: int) -> dict[str, Array]:
    store = restore_packed(dim, stored["moves"], stored["numbers"])
    moves = [store[number] for number in range(len(store.packed))]
    return {str(date): moves[at] for date, at in zip(stored["dates"], stored["numbers"].tolist(), strict=True)}
