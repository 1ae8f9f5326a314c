"""All that a user can do on the board. The browser sends a method's name and its arguments."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from blackwell_env._base.seats import SeatName
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.text._source import Doubt
from blackwell_env.view.dashboard.board._downloads import download
from blackwell_env.view.dashboard.board._driver import Driver
from blackwell_env.view.dashboard.frames._presenter import Presenter
from blackwell_env.view.dashboard.inside._stepper import Stepper
from blackwell_env.view.dashboard.play._address import Address
from blackwell_env.view.dashboard.play._by_hand import MoveByHand
from blackwell_env.view.dashboard.play._data_file import DataFile
from blackwell_env.view.dashboard.play._insights import GameInsights
from blackwell_env.view.dashboard.play._session import Session, WitnessAdversary
from blackwell_env.view.dashboard.play._settings import Settings
from blackwell_env.view.dashboard.play._setup import Upload

_BUILDING = "Building the game"
_NAIVE = "constant"
_KEEP_PLAYING = {"speed", "theme", "infeasible", "pair", "rounds", "rival"}


class Commands:
    """Each method queues its work and returns; outside a kernel, the work is done by then.

    Args:
        publish: sets some of the board's traits.
        deliver: hands the browser a file's name and content.
    """

    def __init__(
        self,
        session: Session,
        insights: GameInsights,
        publish: Callable[[dict[str, Any]], None],
        deliver: Callable[[str, bytes], None],
    ) -> None:
        self._session, self._insights, self._deliver = session, insights, deliver
        self._settings, self._address = Settings(session), Address(session)
        self.stepper = Stepper(session)
        self.presenter = Presenter(session, self._settings, insights, self._address, self.stepper.data)
        self.driver = Driver(session, insights, self.presenter, publish)

    # Through the rounds

    def play(self) -> None:
        if self._session.matches.over:
            self.driver.submit(lambda: self._session.look_at(0), "Going back")
        self.driver.play()

    def pause(self) -> None:
        self.driver.pause()

    def step(self, by: int = 1) -> None:
        session = self._session
        self._do(lambda: session.advance(by) if by > 0 else session.look_at(session.matches.shown + by), "Playing")

    def look(self, t: int) -> None:
        self._do(lambda: self._session.look_at(t), "Looking back", latest_only=True)

    def reset(self) -> None:
        self._do(self._session.change, "Setting up the match")

    def undo(self) -> None:
        self._do(self._session.undo, "Going back")

    def branch(self) -> None:
        self._do(self._session.branch, "Playing the rounds again")

    def inside(self, how: str, **details: int) -> None:
        """Step into a round, or move within it: ``how`` names a method of :class:`Stepper`."""
        move, sliding = getattr(self.stepper, how), how == "go"
        self._do(lambda: move(**details), "Moving the slider" if sliding else "Stepping", latest_only=sliding)

    def cancel(self) -> None:
        self.driver.cancel()

    def dismiss(self) -> None:
        self.driver.say("")

    # By hand

    def seat(self, seat: SeatName | None) -> None:
        self._do(lambda: self._session.take_seat(seat), "Waiting for the agent's move")

    def pick(self, seat: SeatName | None, thing: int) -> None:
        """Take ``seat``, and put a thing into the move or take it out.

        None is the seat that the user holds by then, or else the adversary's: a click may outrun the taking of a seat.
        """

        def work() -> None:
            self._session.take_seat(seat or self._session.seat or "adversary")
            self._redraft(lambda draft: draft.toggled(thing))

        self._do(work, "Choosing")

    def write(self, text: str) -> None:
        self._edit(lambda draft: draft.choosing(draft.terms.read(text)))

    def clear(self) -> None:
        self._edit(lambda draft: MoveByHand(draft.terms))

    def add_part(self) -> None:
        self._edit(MoveByHand.with_another)

    def drop_part(self, part: int) -> None:
        self._edit(lambda draft: draft.without(part))

    def edit_part(self, part: int) -> None:
        self._edit(lambda draft: replace(draft, editing=min(part, len(draft.parts) - 1)))

    def weigh_part(self, part: int, share: float) -> None:
        self._do(lambda: self._redraft(lambda draft: draft.with_share(part, share)), "Mixing", latest_only=True)

    def hint(self) -> None:
        self._do(self._session.hint, "Finding a hint")

    def move(self) -> None:
        self._do(self._session.move, "Playing your move")

    # The target

    def drag(self, ceilings: list[float] | None) -> None:
        """Show the verdict on a box that the user has not let go of yet."""
        self._do(lambda: setattr(self.presenter, "dragged", ceilings), "Moving the target", latest_only=True)

    def aim(self, ceilings: list[float]) -> None:
        def work() -> None:
            self.presenter.dragged = None
            self._session.aim(ceilings)

        self._do(work, "Setting up the match")

    def check_longer(self) -> None:
        self.driver.submit(self._insights.ask_for_longer_check, "Checking the target")

    def play_failure(self) -> None:
        """Play against the reply that proves the target impossible."""

        def work() -> str:
            verdict = self._insights.verdict
            if verdict is None or verdict.witness is None:
                raise BlackwellError("Nothing proves this target impossible. Drag it into the hatched region first.")
            self._session.look_at(0)
            self._session.change(adversary=WitnessAdversary(verdict.witness))
            self._session.take_seat(None)
            return verdict.witness.explain(self._session.game.parties)

        self._do(work, "Setting up the match")
        self.driver.play()

    # Settings and files

    def set(self, name: str, value: Any) -> None:
        def work() -> str | None:
            if name != "format" or self._session.refused is None:
                return self._settings.apply(name, value)
            self._play_on(replace(self._session.refused, format=value.strip() or None))
            return None

        if name in _KEEP_PLAYING:
            self.driver.submit(work, "Catching up")
        else:
            self._do(work, _BUILDING)

    def restore(self, address: dict[str, str]) -> None:
        self._do(lambda: self._address.restore(address), _BUILDING)

    def upload(self, what: str, name: str, content: bytes) -> None:
        """Take a file as the game's "data", as a saved "run", or as a trained "adversary"."""
        file, session = Upload(name, content), self._session
        works: dict[str, Callable[[Upload], object]] = {
            "data": lambda file: self._play_on(DataFile(file, session.setup.game)),
            "run": session.load,
            "adversary": lambda file: session.change(adversary=file),
        }
        self._do(lambda: works[what](file), f"Reading {name}")

    def read_as(self, name: str, value: Any) -> None:
        """Read the uploaded file again, with one of its preview's controls changed."""

        def work() -> None:
            file = self._session.data_file
            if file is None:
                raise BlackwellError("There is no file to read. Upload one first.")
            match name:
                case "parties":
                    self._session.set_option(name, value)
                case "game":
                    self._play_on(file.for_game(self._settings.menus["game"].choices[value]))
                case "role":
                    self._play_on(file.with_role(*value))
                case _:
                    self._play_on(file.changed(name, value.strip()))

        self._do(work, _BUILDING)

    def discard(self) -> None:
        """Give up on a file that was refused."""
        self._do(lambda: setattr(self._session, "refused", None), "Going back")

    def built_in(self) -> None:
        def work() -> None:
            self._session.change(options={}, rival=None)
            self._session.refused = None

        self._do(work, _BUILDING)

    def find_contest(self) -> None:
        self.driver.submit(self._insights.ask_for_contest, "Looking for a contest")

    def take_contest(self) -> None:
        """Play what was suggested, beside a naive agent, so that the difference shows."""

        def work() -> None:
            if (contest := self._insights.contest) is not None:
                setup = self._session.setup
                self._session.start(replace(setup, options=contest.options, rival=setup.rival or _NAIVE), contest.game)

        self._do(work, _BUILDING)

    def save(self, suffix: str) -> None:
        self._do(lambda: self._deliver(*download(self._session, self.presenter, suffix)), "Writing the file")

    def _play_on(self, file: DataFile) -> None:
        try:
            self._session.play_on(file)
        except Doubt as doubt:
            settled = f"{file.format}," if file.format else ""
            self.driver.readings = {words: settled + more for words, more in doubt.readings.items()}
            raise
        self._insights.ask_for_contest()

    def _do(self, work: Callable[[], object], doing: str, *, latest_only: bool = False) -> None:
        self.driver.playing = False
        self.driver.submit(work, doing, latest_only=latest_only)

    def _edit(self, change: Callable[[MoveByHand], MoveByHand]) -> None:
        self._do(lambda: self._redraft(change), "Choosing")

    def _redraft(self, change: Callable[[MoveByHand], MoveByHand]) -> None:
        if self._session.draft is not None:
            self._session.draft = change(self._session.draft)
