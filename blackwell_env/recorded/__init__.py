"""An adversary that replays a user's own record."""

from __future__ import annotations

import os

from blackwell_env._base.arrays import Array
from blackwell_env._base.packing import unpack
from blackwell_env._base.text import counted
from blackwell_env.display import terms_of
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.text._sheets import every_sheet, the_one_that_fits
from blackwell_env.formats.text._source import Source
from blackwell_env.recorded._days import read_for
from blackwell_env.strategy import Adversary, Position

__all__ = ["RecordedAdversary"]


class RecordedAdversary(Adversary):
    """Replays the replies in a CSV file, a row a round. A match ends with the last row.

    The columns are named after the things that the adversary chooses among, or stand in their order without names.
    One column may name the things instead: a row for each, or a list with semicolons between. Dates put the rounds
    in order. In a workbook, the sheet that fits the game is found.
    """

    def __init__(self, record: str | os.PathLike[str]) -> None:
        self._sheets = every_sheet(Source(record))
        self.record = "\n".join(sheet.text for sheet in self._sheets)
        """The file's text. A tournament that is resumed sees by it whether the file has changed."""
        self.notes: tuple[str, ...] = ()
        """What was skipped or assumed in reading the file for the current game."""
        self.dates: tuple[str, ...] = ()
        """Each round's date, if the file has dates."""

    def start(self) -> None:
        (self._replies, self.dates), notes = the_one_that_fits(self._sheets, self._read, "the replies")
        if self.rounds is not None and (unused := len(self._replies) - self.rounds) > 0:
            notes.append(
                f"The match ends after {counted(self.rounds, 'round')}, so {counted(unused, 'row')} of the replies "
                f"went unused. Give --rounds {len(self._replies)} to play them all."
            )
        self.most_rounds, self.notes = len(self._replies), tuple(notes)

    def _read(self, source: Source) -> tuple[list[bytes], tuple[str, ...]]:
        replies, dates = read_for(source, terms_of(self.game, "adversary"), strict=not self.may_leave_set)
        if not replies and self.rounds:
            raise source.error(None, "the table has no rows. Add a row for each round.")
        return replies, dates

    def reply(self, action: Array, position: Position) -> Array:
        if position.t > len(self._replies):
            raise BlackwellError(
                f"{self._sheets[0].path} has no reply for round {position.t}. Add a row and start the match again, "
                "or give this one with match.step(reply)."
            )
        return unpack(self._replies[position.t - 1], self.game.adversary.dim)
