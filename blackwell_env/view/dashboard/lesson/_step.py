"""What a step of the lesson is made of."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

from blackwell_env._base.seats import SeatName
from blackwell_env.view.dashboard._plain import Data
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._setup import Setup


class Slider(NamedTuple):
    """A step's one slider, with the words at its two ends."""

    label: str
    left: str
    right: str
    least: int = 0
    most: int = 100
    stride: int = 5


class Score(NamedTuple):
    """The student's figure so far, beside the best plan's."""

    label: str
    yours: str
    best: str
    rival: str = "Best plan"


class Feedback(NamedTuple):
    """How a challenge ended, and what that teaches."""

    met: bool | None
    """Whether the goal was met; None where it was not, and that makes the step's point."""
    headline: str
    text: str


class Step(ABC):
    """One idea, and one thing to do. Its words may use the tags b, target, player, adversary and edge.

    Only ``start``, ``slide`` and ``press`` change the session, and they run as the board's jobs.
    """

    title: str
    shows: tuple[str, ...] = ("plane",)
    """The parts of the board that it needs."""
    in_sight: tuple[float, float] | None = None
    """A loss that the plane shows from the start, so that it need not zoom out later."""
    seat: SeatName | None = None
    nights = 0
    """The length of its match."""
    nights_a_press = 1
    speed = "20 a second"
    value = 50
    """Where the slider stands."""

    def __init__(self, session: Session) -> None:
        self.session = session

    @property
    def night(self) -> int:
        """The number of nights that have been played."""
        return self.session.matches.shown

    @property
    def over(self) -> bool:
        return 0 < self.nights <= self.night

    @property
    def running(self) -> bool:
        """Whether nights are still to pass by themselves."""
        return self.nights_a_press > 1 and self.night > 0 and not self.session.matches.over

    def start(self) -> None:
        """Set the match up, for the first try or for another."""
        session, setup = self.session, self.setup()
        session.take_seat(None)
        session.start(setup, setup.build_game())
        session.take_seat(self.seat)
        session.preferences.speed = self.speed

    def prepare(self) -> None:
        """Work out the best plan in a job, so that the page need not wait for it later."""
        self.score()

    def slide(self, value: int) -> None:
        self.value = value

    def press(self, button: int) -> None:
        """Play one night, or let the match run on for several."""
        self.session.set_rounds(min(self.night + self.nights_a_press, self.nights))
        self.session.advance()

    @abstractmethod
    def setup(self) -> Setup:
        """The match."""

    @abstractmethod
    def text(self) -> list[str]:
        """A few short paragraphs."""

    @abstractmethod
    def goal(self) -> str:
        """The one thing to do."""

    @abstractmethod
    def buttons(self) -> list[str]:
        """What there is to press."""

    def slider(self) -> Slider | None:
        return None

    def remark(self) -> str:
        """A line on how things stand."""
        return f"{self.night:,} of {self.nights:,} nights played"

    def score(self) -> Score | None:
        return None

    def outcome(self) -> Feedback | None:
        """None until the challenge has ended."""
        return None

    def farms(self) -> Data | None:
        """What the picture of the farms shows, if the step has one."""
        return None
