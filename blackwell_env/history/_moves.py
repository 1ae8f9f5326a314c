"""Where a history keeps its moves and their solutions, each once however often it is played."""

from __future__ import annotations

import heapq
from array import array
from operator import itemgetter
from typing import NamedTuple

from blackwell_env._base.arrays import Array
from blackwell_env._base.packing import pack, unpack
from blackwell_env.mixture import Mixture

MOST_SOLUTIONS = 8


class Solutions(NamedTuple):
    """What a history keeps of a mixture."""

    size: int
    """How many solutions were mixed."""
    heaviest: list[tuple[float, Array]]
    """Up to eight of them as ``(weight, solution)``, the likeliest first."""


class MoveStore:
    """One seat's distinct moves, each packed and kept once."""

    def __init__(self, dim: int, packed: list[bytes] | None = None) -> None:
        self.dim, self.packed = dim, packed or []
        self._numbers = {move: number for number, move in enumerate(self.packed)}
        self._latest: tuple[Array | None, int] = None, -1

    def add(self, move: Array) -> int:
        """The number under which ``move`` is kept."""
        if move is not self._latest[0]:
            self._latest = move, self.add_packed(pack(move))
        return self._latest[1]

    def add_packed(self, move: bytes) -> int:
        """The same for a move that is packed already."""
        if move not in self._numbers:
            self._numbers[move] = len(self.packed)
            self.packed.append(move)
        return self._numbers[move]

    def __getitem__(self, number: int) -> Array:
        return unpack(self.packed[number], self.dim)


class MixtureStore:
    """The heaviest solutions of each mixed action. The solutions themselves go among the ``actions``."""

    def __init__(self, actions: MoveStore) -> None:
        self.actions = actions
        self.starts: dict[int, int] = {}
        """For an action's number, where its record starts."""
        self.records = array("d")
        """One after another: a mixture's size, and then the number and weight of each solution that is kept."""

    def add(self, action: int, mixture: Mixture) -> None:
        """Keep ``mixture`` as the solutions of the action with that number."""
        parts = mixture._parts
        record: list[float] = [len(parts)]
        for solution, weight in heapq.nlargest(MOST_SOLUTIONS, parts.items(), key=itemgetter(1)):
            record += self.actions.add_packed(solution), weight
        self.starts[action] = len(self.records)
        self.records.fromlist(record)

    def get(self, action: int) -> Solutions | None:
        """What was kept for the action with that number."""
        if (start := self.starts.get(action)) is None:
            return None
        size = int(self.records[start])
        places = range(start + 1, start + 1 + 2 * min(size, MOST_SOLUTIONS), 2)
        return Solutions(size, [(self.records[at + 1], self.actions[int(self.records[at])]) for at in places])
