"""An adversary that replays a user's own record."""

from __future__ import annotations

import os

from blackwell_env._arrays import Array
from blackwell_env._packing import unpack
from blackwell_env.display import terms_of
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.text._source import Source
from blackwell_env.recorded._table import read_replies
from blackwell_env.strategy import Adversary, Position

__all__ = ["RecordedAdversary"]


class RecordedAdversary(Adversary):
    """Replays the replies in a CSV file, a row a round. A match ends with the last row.

    The columns are named after the things that the adversary chooses among, or stand in their order without names.
    One column called ``reply`` may list each round's things instead, with semicolons between.
    """

    def __init__(self, record: str | os.PathLike[str]) -> None:
        self._source = Source(record)
        self.record = self._source.text
        """The file's text. A tournament that is resumed sees by it whether the file has changed."""
        self.notes: tuple[str, ...] = ()
        """What was skipped or assumed in reading the file for the current game."""

    def start(self) -> None:
        source = self._source.scratch()
        replies = read_replies(source, terms_of(self.game, "adversary"))
        if not replies and self.rounds:
            raise source.error(None, "the table has no rows. Add a row for each round.")
        self._replies, self.most_rounds, self.notes = replies, len(replies), (*self._source.notes, *source.notes)

    def reply(self, action: Array, position: Position) -> Array:
        if position.t > len(self._replies):
            raise BlackwellError(
                f"{self._source.name} has no reply for round {position.t}. Add a row and start the match again, "
                "or give this one with match.step(reply)."
            )
        return unpack(self._replies[position.t - 1], self.game.adversary.dim)
