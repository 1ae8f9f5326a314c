"""The lesson as a page: a board that shows only what a step needs, with the step's card beside it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import traitlets

from blackwell_env.view.dashboard._bundle import script, styles
from blackwell_env.view.dashboard._page_names import STEP_KEY
from blackwell_env.view.dashboard._plain import Data
from blackwell_env.view.dashboard.board._board import PARTS, Board
from blackwell_env.view.dashboard.lesson._farm_steps import AGrudge, SplitTheNight, TheFoxLooks, TwoFarms
from blackwell_env.view.dashboard.lesson._farms import farms
from blackwell_env.view.dashboard.lesson._inside_step import LookInside
from blackwell_env.view.dashboard.lesson._record import StepRecord
from blackwell_env.view.dashboard.lesson._rule_steps import TheLine, ThePromise
from blackwell_env.view.dashboard.lesson._step import Step
from blackwell_env.view.dashboard.lesson._town_steps import BeTheAdversary, ThePrice, TooManyMoves, YourTurn
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._setup import Setup

STEPS: tuple[type[Step], ...] = (
    *(TwoFarms, TheFoxLooks, SplitTheNight, AGrudge, TheLine, ThePromise),
    *(TooManyMoves, ThePrice, BeTheAdversary, LookInside, YourTurn),
)
# The board's other commands, such as Undo, could put a match under a card that is not about it.
_LEFT_TO_THE_BOARD = {"seen", "gone", "dismiss", "inside"}
_PREPARING = "Setting up the step"


class LessonPage(Board):
    """Leads through ``STEPS``.

    Args:
        sandbox: the board whose window, address and theme the lesson shares.
        open_page: shows another of the dashboard's pages.
    """

    _esm = script("lesson/web/lesson.js")
    _css = styles() + styles("lesson/web")

    card = traitlets.Dict().tag(sync=True)
    """lesson/web/types.js gives its shape."""

    def __init__(self, sandbox: Board, open_page: Callable[[str], None]) -> None:
        self._sandbox, self._open_page = sandbox, open_page
        session = Session(Setup(farms(), agent="constant", adversary="constant"))
        self._step = STEPS[0](session)
        self._records = {step.name: StepRecord() for step in STEPS}
        self._linked: str | None = None
        self._recalled = False
        super().__init__(session, PARTS, sandbox.page)
        self.commands.driver.submit(lambda: self._go(STEPS[0]), _PREPARING)

    def follow_link(self, name: str) -> None:
        """Open on the step with that name, which the window's address had before the sandbox rewrote it."""
        self._linked = name

    def _receive(self, _: object, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        submit = self.commands.driver.submit
        match message:
            case {"do": "go", "step": place}:
                submit(lambda: self._go(STEPS[place]), _PREPARING)
            case {"do": "again"}:
                submit(self._again, _PREPARING)
            case {"do": "slide", "value": value}:
                submit(lambda: self._step.do("slide", value), "Moving the slider", latest_only=True)
            case {"do": "press", "button": button} if isinstance(self._step, YourTurn):
                self._open_page(self._step.pages[button])
            case {"do": "press", "button": button}:
                submit(lambda: self._step.do("press", button), "Playing")
            case {"do": "pick", "thing": thing}:
                submit(lambda: self._step.do("pick", thing), "Choosing")
            case {"do": "recall", "stored": stored, "link": link}:
                submit(lambda: self._recall(stored, self._linked or link), _PREPARING)
            case {"do": "forget"}:
                submit(self._forget, _PREPARING)
            case {"do": "shown", "address": address}:
                self._hand_on(address)
                super()._receive(_, message | {"address": {}}, buffers)
            case {"do": name} if name in _LEFT_TO_THE_BOARD:
                super()._receive(_, message, buffers)

    def _hand_on(self, address: dict[str, str]) -> None:
        """The address with which the window was opened is for the sandbox, which must not read it again later."""
        sandbox = self._sandbox
        if address and not sandbox.views.any_yet:
            sandbox.commands.restore(address)
        sandbox.views.any_yet = True

    def _go(self, kind: type[Step]) -> None:
        """Show a step as the student left it."""
        step, record = kind(self.session), self._records[kind.name]
        self._step = step
        step.resume(record.deeds)
        step.counted = record.counted
        step.prepare()
        self._step_into()

    def _again(self) -> None:
        self._step.start()
        self._step_into()

    def _step_into(self) -> None:
        if self._step.stepped_into is not None:
            self.commands.stepper.open(self._step.stepped_into)

    def _recall(self, stored: dict[str, Any], link: str | None) -> None:
        """Take up what the first browser to show the lesson has kept. From then on the kernel knows best."""
        if self._recalled:
            return
        self._recalled = True
        self._records = {step.name: StepRecord.recalled(stored.get(f"step/{step.name}")) for step in STEPS}
        named = (step for name in (link, stored.get("place")) for step in STEPS if step.name == name)
        self._go(next(named, STEPS[0]))

    def _forget(self) -> None:
        self._records = {step.name: StepRecord() for step in STEPS}
        self._go(STEPS[0])

    def _publish(self, traits: dict[str, Any]) -> None:
        """A frame with a scene comes between two jobs, when the session can be read."""
        if "scene" in traits:
            self._let_nights_pass(self._step.running and not traits["status"]["failed"] and not self.views.all_gone)
            traits = traits | self._adapted(traits) | {"card": self._card()}
        super()._publish(traits)

    def _let_nights_pass(self, wanted: bool) -> None:
        driver = self.commands.driver
        if wanted and not driver.playing:
            driver.play()
        driver.playing = wanted

    def _adapted(self, traits: dict[str, Any]) -> dict[str, Any]:
        step, scene, menus = self._step, traits["scene"], self._sandbox.menus
        # A beginner has enough to look at without the worst case of the move in hand.
        coming = scene.get("coming") and scene["coming"] | {"loss": None, "average": None}
        return {
            "scene": scene | {"coming": coming},
            "stage": traits["stage"] | {"inSight": step.in_sight},
            "menus": traits["menus"] | {"address": menus["address"] | {STEP_KEY: step.name}, "theme": menus["theme"]},
            "hidden": [part for part in PARTS if part not in step.shows],
        }

    def _card(self) -> Data:
        step = self._step
        slider, score, outcome = step.slider(), step.score(), step.outcome()
        self._records[step.name].follow(step)
        return {
            "steps": [self._row(one) for one in STEPS],
            "step": STEPS.index(type(step)),
            "name": step.name,
            "record": self._records[step.name].stored() if self._recalled else None,
            "text": step.text(),
            "goal": step.goal(),
            "slider": slider and {**slider._asdict(), "value": step.value},
            "buttons": step.buttons(),
            "running": step.running and step.nights > 0,
            "over": step.over,
            "remark": step.remark(),
            "score": score and score._asdict(),
            "outcome": outcome and outcome._asdict(),
            "farms": step.farms(),
        }

    def _row(self, step: type[Step]) -> Data:
        record = self._records[step.name]
        mark = record.mark and record.mark._asdict()
        return {"title": step.title, "scored": step.scored, "done": record.done, "tries": record.tries, "mark": mark}
