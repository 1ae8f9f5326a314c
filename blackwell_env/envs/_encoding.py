"""What a model must remember of the environment that it was trained in."""

from __future__ import annotations

from typing import NamedTuple

from gymnasium import spaces

ACTIONS = ("directions", "mixtures", "scores", "points")
# With "mixtures", a move in a set behind an oracle blends this many of its answers.
MIXED_SOLUTIONS = 4

_ATTRIBUTE = "blackwell_layout"


class SeatEncoding(NamedTuple):
    """What a seat's observations and actions mean. The spaces cannot tell: on a simplex, two kinds have the same."""

    seat: str
    actions: str
    game: str
    shape: tuple[int, int, int]
    """That of the game's loss."""
    simultaneous: bool = False
    """Whether the adversary observes the action of the round before, and not the one that it answers."""
    hold: int = 1
    """The rounds for which each action is played."""
    exposure: bool = False
    """Whether an observation ends with each party's exposure."""

    @property
    def observed(self) -> int:
        """The length of an observation."""
        parties, action, reply = self.shape
        other = reply if self.seat == "player" else action
        first = parties if self.actions == "directions" else other
        return first + parties + 1 + (parties if self.exposure else 0)

    @property
    def action_sizes(self) -> tuple[int, ...]:
        """The lengths that an action may have. That of a mixture depends on the kind of set."""
        parties, action, reply = self.shape
        own = action if self.seat == "player" else reply
        return {"directions": (parties,), "mixtures": (own, MIXED_SOLUTIONS * (1 + own))}.get(self.actions, (own,))

    def mark(self, *own_spaces: spaces.Space) -> None:
        """Write the layout on spaces, in plain values. A model keeps its spaces, also in its file."""
        for space in own_spaces:
            setattr(space, _ATTRIBUTE, self._asdict())

    @staticmethod
    def marked_on(space: object) -> SeatEncoding | None:
        written = getattr(space, _ATTRIBUTE, None)
        return None if written is None else SeatEncoding(**written)
