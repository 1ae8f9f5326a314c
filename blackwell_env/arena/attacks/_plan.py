"""A plan: directions to press in, and when to change."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

Direction: TypeAlias = tuple[float, ...]
"""A weight for each party's loss in units of its ceiling."""

_MOST_PARTIES_NAMED = 4
# A last change to one party is a lure if it lasts at most so many times √T rounds.
_LONGEST_STRIKE = 4


def as_direction(weights: ArrayLike) -> Direction:
    """Weights that sum to about 1, rounded so that a plan's name is short and still gives the same play."""
    shares = np.asarray(weights, np.float64)
    return tuple(float(f"{share:.3g}") for share in shares / shares.sum())


class Plan(NamedTuple):
    """The direction of the first round, and the later ones, each after the round in which it takes over."""

    first: Direction
    changes: tuple[tuple[int, Direction], ...] = ()

    def changed(self, t: int, direction: Direction) -> Plan:
        """The same plan before round ``t``, and ``direction`` from then on."""
        kept = Plan(self.first, tuple(change for change in self.changes if change[0] < t))
        latest = kept.changes[-1][1] if kept.changes else kept.first
        return kept if direction == latest else Plan(self.first, (*kept.changes, (t, direction)))

    def name(self, rounds: int) -> str:
        """The adversary that follows the plan in a match of that length."""
        if strike := self._strike(rounds):
            party, length = strike
            return f"lure(party={party}, strike={length}, bait={_written(self.first)}, per_ceiling=True)"
        later = ", ".join(f"{t}: {_written(direction)}" for t, direction in self.changes)
        then = f", then={{{later}}}" if later else ""
        return f"press(direction={_written(self.first)}{then}, per_ceiling=True)"

    def words(self, rounds: int, parties: Sequence[str]) -> str:
        """The plan as a sentence."""
        opening = f"Presses on {spoken(self.first, parties)}"
        if strike := self._strike(rounds):
            party, length = strike
            return f"{opening}, and then strikes {parties[party]} in the last {length:,} of {rounds:,} rounds."
        later = "".join(f"; from round {t:,} on {spoken(direction, parties)}" for t, direction in self.changes)
        return opening + (later or " in every round") + "."

    def _strike(self, rounds: int) -> tuple[int, int] | None:
        """The party and the number of rounds, if this plan is a lure."""
        if len(self.changes) != 1:
            return None
        ((t, direction),) = self.changes
        length = rounds - t + 1
        if np.count_nonzero(direction) > 1 or length > _LONGEST_STRIKE * math.sqrt(rounds):
            return None
        return int(np.argmax(direction)), length


def _written(direction: Direction) -> str:
    return "[" + ", ".join(f"{weight:g}" for weight in direction) + "]"


def spoken(direction: Direction, parties: Sequence[str]) -> str:
    """The parties that count in ``direction``, the heaviest first."""
    weighed = [(weight, party) for weight, party in zip(direction, parties, strict=True) if weight]
    if len(weighed) == 1:
        return f"{weighed[0][1]} alone"
    if len(set(direction)) == 1:
        return "all parties alike"
    weighed.sort(key=lambda pair: -pair[0])
    terms = [f"{party} (weight {weight:g})" for weight, party in weighed[:_MOST_PARTIES_NAMED]]
    if len(weighed) > len(terms):
        terms.append(f"{len(weighed) - len(terms)} more")
    return f"{', '.join(terms[:-1])} and {terms[-1]}"
