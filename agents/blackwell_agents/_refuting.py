"""What an agent does when it proves its target impossible."""

from __future__ import annotations

from blackwell_env import Seat, Witness
from blackwell_env.toolkit import Array, not_approachable, witness_for


class Refuter:
    """Raises at the first witness against the target or, with ``play_on``, keeps it.

    The agent measures each party's loss in ``units``, and the witness is in the user's own.
    """

    def __init__(self, seat: Seat, play_on: bool = False, units: Array | float = 1.0) -> None:
        self._seat, self._play_on, self._units = seat, play_on, units
        self.witness: Witness | None = None

    def consider(self, direction: Array, reply: Array, forced: float, allowed: float) -> None:
        """Take note that ``reply`` forces ``forced`` in a direction in which the target allows ``allowed``."""
        if self.witness is not None or forced <= allowed:
            return
        if witness := witness_for(direction / self._units, reply, forced, allowed):
            if not self._play_on:
                raise not_approachable(witness, self._seat.parties)
            self.witness = witness
