"""A match that is played for real, a day at a time."""

from __future__ import annotations

import datetime
import os
import secrets
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.files import FilePath, require_writable
from blackwell_env._base.text import counted
from blackwell_env.display import terms_of
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.tables._dates import possible_dates
from blackwell_env.game import Game
from blackwell_env.match._draws import Lottery
from blackwell_env.planning._standing import Standing
from blackwell_env.recorded._days import days_for
from blackwell_env.registry import make_agent, make_game
from blackwell_env.sets import Past
from blackwell_env.storage._games import store_game
from blackwell_env.storage._rotas import ROTA, Ledger, changing
from blackwell_env.storage._sets import Original
from blackwell_env.typing import DataLike, GameLike


class Rota:
    """The rota in the file at ``path``. Every call reads the file anew, so several programs may use it at once."""

    def __init__(self, path: FilePath) -> None:
        self.path = Path(path).absolute()
        self._known: tuple[bytes, Ledger] | None = None
        self.game = self._read().game
        """The game as the file has it."""

    @classmethod
    def start(cls, path: FilePath, game: GameLike) -> Rota:
        """Make a new file, with a secret seed. The game must be an installed one, since the file holds no code."""
        require_new(path)
        ledger = Ledger(store_game(make_game(game)), secrets.randbits(128))
        if not Original(ledger.game.name, ledger.game.about).can_be_built:
            raise BlackwellError(
                "A rota's file holds no code, so its game must be one that can be built again from its data. Build it "
                "with make_game from a name in `blackwell list`, and give any ceilings there as target=[...]."
            )
        with changing(path):
            require_new(path)
            ledger.save(path)
        return cls(path)

    def next(self, date: datetime.date | str | None = None) -> dict[str, float]:
        """The solution for a date, by default today, as an amount for each label that is not 0.

        It is in the file before it is returned, and the same date gives the same solution ever after.
        """
        day, ledger = as_day(date), self._read()
        if day not in ledger.issued:
            with changing(self.path):
                ledger = self._read()
                if day not in ledger.issued:
                    ledger = replace(ledger, issued=ledger.issued | {day: _solution(self.game, ledger, day)})
                    ledger.save(self.path)
        return terms_of(self.game, "player").amounts(ledger.issued[day])

    def record(self, days: DataLike) -> tuple[str, ...]:
        """Take what happened from a file or a data frame with dated rows, and say what was done with them.

        A date that is recorded again is corrected. One that was never issued had no solution, and is left out.
        """
        replies, written, notes = days_for(self.game, days)
        if not written:
            raise BlackwellError("The days have no dates. Add a column date, as YYYY-MM-DD.")
        with changing(self.path):
            ledger = self._read()
            dates = _as_issued(written, ledger.issued)
            taken = {date: reply for date, reply in zip(dates, replies, strict=True) if date in ledger.issued}
            if not taken:
                raise BlackwellError(
                    f"No solution was issued for {dates[0]}, so nothing was recorded. Check the dates."
                )
            new = len(taken.keys() - ledger.recorded.keys())
            changed = sum(not np.array_equal(ledger.recorded.get(date, day), day) for date, day in taken.items())
            ledger = replace(ledger, recorded=ledger.recorded | taken)
            ledger.save(self.path)
        if others := [date for date in dates if date not in taken]:
            notes += (f"Left out {counted(len(others), 'day')} for which nothing was issued, first {others[0]}.",)
        waiting = len(ledger.issued) - len(ledger.recorded)
        return (*notes, f"Recorded {counted(new, 'new day')} and corrected {changed:,}; {waiting:,} still to come.")

    def report(self) -> Standing:
        """What the parties have borne on the recorded days, and which dates are still open."""
        ledger = self._read()
        return Standing(ledger.history(), tuple(sorted(ledger.issued.keys() - ledger.recorded.keys())))

    def _read(self) -> Ledger:
        """What the file holds now. It is unpacked only if it has changed."""
        with ROTA.reading(self.path):
            content = self.path.read_bytes()
        if self._known is None or self._known[0] != content:
            self._known = content, Ledger.load(self.path)
        return self._known[1]

    def __repr__(self) -> str:
        return f"<Rota of {self.game.name} in {self.path.name}>"


def require_new(path: FilePath) -> None:
    """Raise unless a rota can be started at ``path``."""
    require_writable(path)
    if os.path.exists(path):
        raise BlackwellError(f"{path} exists, and a rota never replaces a file. Go on with it, or give another name.")


def as_day(date: datetime.date | str | None) -> str:
    """A date as the file has it."""
    readings = possible_dates(str(datetime.date.today() if date is None else date).strip())
    if len(readings) != 1:
        raise BlackwellError(f"Cannot tell which date {str(date)!r:.40} is. Write it as YYYY-MM-DD.")
    return readings[0]


def _solution(game: Game, ledger: Ledger, day: str) -> Array:
    """What ``tight`` draws after all that has been issued. It adds up the losses, and solves nothing a second time.

    A day that is not yet recorded counts as a usual one, so that the turns go on meanwhile.
    """
    agent: Any = make_agent("tight", play_on=True)
    agent.reset(game, None, 0)
    usual, dates = _usual_day(game, ledger.recorded.values()), sorted(ledger.issued)
    agent.recall([ledger.issued[date] for date in dates], [ledger.recorded.get(date, usual) for date in dates])
    ticket = np.random.default_rng([ledger.seed, *day.encode()]).random()
    return Lottery(agent.act(), game.player).solution(ticket)


def _usual_day(game: Game, recorded: Collection[Array]) -> Array:
    """The mean of the recorded days. Before there are any, that of the past, or else an even share of a reply."""
    moves = game.adversary
    if recorded or isinstance(moves, Past):
        return np.mean(list(recorded) or moves.points, axis=0)  # type: ignore[attr-defined]
    return np.full(moves.dim, np.mean(moves.maximize(np.ones(moves.dim))))


def _as_issued(written: Sequence[str], issued: Collection[str]) -> list[str]:
    """The dates as the file has them. Where the day or the month could come first, the issued dates decide."""
    choices = [possible_dates(cell) for cell in written]
    if not all(choices):
        raise BlackwellError(f"{written[choices.index([])]!r:.40} is no date. Write each as YYYY-MM-DD.")
    day_first, month_first = ([dates[at] for dates in choices] for at in (0, -1))
    fitting = [dates for dates in (day_first, month_first) if all(date in issued for date in dates)]
    if day_first != month_first and len(fitting) != 1:
        raise BlackwellError(f"In {written[0]} the day or the month could come first. Write the dates as YYYY-MM-DD.")
    dates = fitting[0] if fitting else day_first
    if repeated := [date for date, count in Counter(dates).items() if count > 1]:
        raise BlackwellError(f"Two rows have the date {repeated[0]}, so nothing was recorded. Keep one of them.")
    return dates
