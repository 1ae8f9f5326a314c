"""What a step of the lesson is made of."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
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
    merit: float
    """Greater for a better try."""
    rival: str = "Best plan"


class Deed(NamedTuple):
    """Something that the student did after ``night`` nights: to "slide", "press" or "pick"."""

    night: int
    kind: str
    value: int


class Feedback(NamedTuple):
    """How a challenge ended, and what that teaches."""

    met: bool | None
    """Whether the goal was met; None where it was not, and that makes the step's point."""
    headline: str
    text: str


class Step(ABC):
    """One idea, and one thing to do. Its words may use the tags b, target, player, adversary and edge.

    Only ``start``, ``do`` and ``resume`` change the session, and they run as the board's jobs. The same deeds must give
    the same match, since a try is remembered by them.
    """

    name: str
    """By which links, stored progress and style sheets know it, so it never changes."""
    title: str
    scored = True
    """Whether it has a row on the score card. A step without one shows the card."""
    shows: tuple[str, ...] = ("plane",)
    """The parts of the board that it needs."""
    in_sight: tuple[float, float] | None = None
    """A loss that the plane shows from the start, so that it need not zoom out later."""
    seat: SeatName | None = None
    stepped_into: int | None = None
    """The night that is open line by line, for a step that shows "inside"."""
    nights = 0
    """The length of its match."""
    nights_a_press = 1
    speed = "20 a second"
    value = 50
    """Where the slider stands."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.deeds: list[Deed] = []
        """Those of the try in hand."""
        self.counted = False
        """Whether the lesson has counted that try."""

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
        self.deeds, self.counted = [Deed(0, "slide", self.value)], False

    def do(self, kind: str, value: int) -> None:
        """Carry out a deed of the student's, unless the step has no such control now."""
        slider, deed = self.slider(), Deed(self.night, kind, value)
        if kind == "slide" and slider is not None and slider.least <= value <= slider.most:
            if self.deeds[-1][:2] == deed[:2]:
                self.deeds.pop()
            self.deeds.append(deed)
            self.slide(value)
        elif kind == "press" and 0 <= value < len(self.buttons()) and not (self.over or self.running):
            self.deeds.append(deed)
            self.press(value)
        elif kind == "pick" and self.pick(value):
            self.deeds.append(deed)

    def resume(self, deeds: Sequence[Deed]) -> None:
        """Play a try again, at once. Nights that were still to pass when the student left it have passed."""
        self.start()
        for deed in deeds:
            if self.running:
                self.session.advance(deed.night - self.night)
            self.do(deed.kind, deed.value)
        if self.running and self.nights:
            self.session.advance(self.nights)

    def prepare(self) -> None:
        """Work out the best plan in a job, so that the page need not wait for it later."""
        self.score()

    def slide(self, value: int) -> None:
        self.value = value

    def press(self, button: int) -> None:
        """Play one night, or let the match run on for several."""
        self.session.set_rounds(min(self.night + self.nights_a_press, self.nights))
        self.session.advance()

    def pick(self, thing: int) -> bool:
        """Answer a click on a thing in the picture, and say whether it did anything."""
        return False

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

    def ending(self) -> tuple[Feedback, Score] | None:
        """What the score card may take from this try, once it has ended."""
        outcome, score = self.outcome(), self.score()
        return (outcome, score) if outcome and score else None

    def farms(self) -> Data | None:
        """What the picture of the farms shows, if the step has one."""
        return None
