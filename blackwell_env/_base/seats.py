"""The two seats at a game."""

from typing import Literal

SeatName = Literal["player", "adversary"]
SEATS: tuple[SeatName, SeatName] = ("player", "adversary")
