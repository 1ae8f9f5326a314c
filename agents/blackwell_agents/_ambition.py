"""How hard ``tight`` searches. This decides its speed and its scale, and is no part of its proof."""

from __future__ import annotations

from blackwell_env.toolkit import Array

# On large sets the last percent costs most of the search, and a new mixture costs more than a round.
_ROOM_ON_LARGE_SETS = 0.02
# Steps that may go to searches that fall short: so many with each round, and on large sets some at the start.
_STEPS_A_ROUND, _STEPS_A_ROUND_ON_LARGE_SETS, _FIRST_STEPS = 0.2, 0.8, 600
_MODEST_STEPS = 3
# A search that stalls at once will do so again, and should not be tried every few rounds.
_LEAST_CHARGE = 20


class Ambition:
    """Seek the target itself while there are steps to spare, and otherwise settle for what has been managed."""

    def __init__(self, large: bool, most_steps: int) -> None:
        self._large, self._room = large, 1 + _ROOM_ON_LARGE_SETS * large
        self._most_steps, self._steps_in_vain = most_steps, 0
        self._short: tuple[Array, float] | None = None

    def plan(self, w: Array, t: int, proved: float) -> tuple[float, int]:
        """The scale to seek and the steps to take, after ``t`` rounds at the scale ``proved``, in direction ``w``."""
        spare = _FIRST_STEPS + _STEPS_A_ROUND_ON_LARGE_SETS * t if self._large else _STEPS_A_ROUND * t
        if self._short is None or self._steps_in_vain <= spare:
            return self._room, self._most_steps
        direction, managed = self._short
        near = w.dot(direction) > 1 - (4e-4 if self._large else 1e-4)
        return managed if near else max(self._room, min(proved, managed)), min(_MODEST_STEPS, self._most_steps)

    def searched(self, w: Array, sought: float, reached: float, steps: int) -> None:
        """Take note of how a search ended."""
        if reached > sought * (1 + 1e-6):
            self._short = w, reached * max(1.001, self._room**0.5)
            if steps > _MODEST_STEPS or sought == self._room:
                self._steps_in_vain += max(steps, _LEAST_CHARGE)
