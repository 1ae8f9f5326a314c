"""How good an action ``tight`` searches for. This decides its speed and its scale, and no part of its proof."""

from __future__ import annotations

from blackwell_env.toolkit import Array

# On large sets the last percent costs most of the search, and a new mixture costs more than a round.
_ROOM_ON_LARGE_SETS = 0.02
_FIRST_REST = 2
# On large sets, searches may take this many steps in all before any result will do that keeps the scale so far.
_FIRST_STEPS, _STEPS_A_ROUND = 400, 1


class Ambition:
    """Seek the target itself. After a search that falls short, settle for a while, and four times as long each time."""

    def __init__(self, large: bool) -> None:
        self._room = 1 + _ROOM_ON_LARGE_SETS * large
        self._large, self._steps = large, 0
        self._near = 1 - (1e-3 if large else 1e-4)
        self._rest, self._rests_until = _FIRST_REST, 0
        self._short: tuple[Array, float] | None = None

    def scale_to_seek(self, w: Array, t: int, proved: float) -> float:
        """The goal for round ``t + 1``, in which the direction is ``w`` and the scale so far is ``proved``."""
        if self._large and self._steps > _FIRST_STEPS + _STEPS_A_ROUND * t:
            return max(self._room * proved, self._short[1] if self._short else 0.0)
        if t >= self._rests_until or self._short is None:
            return self._room
        # Settling for the scale so far keeps it from rising, and so does what was managed in nearly this direction.
        direction, managed = self._short
        return max(self._room, proved, managed if w.dot(direction) > self._near else 0.0)

    def searched(self, w: Array, t: int, sought: float, reached: float, steps: int) -> None:
        """Take note of how a search ended."""
        self._steps += steps
        if reached > sought * (1 + 1e-6):
            self._short = w, reached * max(1.001, self._room**0.5)
            if t >= self._rests_until:
                self._rests_until, self._rest = t + self._rest, 4 * self._rest
