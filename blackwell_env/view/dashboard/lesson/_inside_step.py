"""The step in which the student follows one night of the paper's algorithm, line by line."""

from __future__ import annotations

from blackwell_env.view.dashboard.lesson._step import Feedback, Score, Step
from blackwell_env.view.dashboard.lesson._towns import TAXES, towns
from blackwell_env.view.dashboard.play._setup import Setup

# Approachable, as the towns' own target is. With that one, no search ever meets a price below 0.
_TARGET = [TAXES * 0.55**2, TAXES * 0.45**2]


class LookInside(Step):
    name = "inside"
    title = "Look inside"
    shows = ("inside",)
    stepped_into = 8
    """The first night whose two plans differ."""
    _answer: int | None = None
    _THE_REAL_PLAN = 1

    def setup(self) -> Setup:
        return Setup(towns().with_target(_TARGET), agent="paper", adversary="greedy")

    def start(self) -> None:
        super().start()
        self._answer = None

    def text(self) -> list[str]:
        return [
            "Here is one night of that algorithm, a line at a time. It puts a <edge>price</edge> on each crossing, "
            "and asks the shortcut, which it calls the <b>oracle</b>, for cheap guards.",
            "A town with room to spare gets prices below 0, and no shortcut understands those. So the algorithm keeps "
            "two plans: the shortcut's <player>s</player>, and a made-up plan <b>x</b> with extra guards in that town.",
        ]

    def goal(self) -> str:
        return "Press “Into” until you have seen both plans among the bars. Which one does the algorithm really post?"

    def buttons(self) -> list[str]:
        return ["The dashed x", "The solid s", "Half of each"]

    def press(self, button: int) -> None:
        self._answer = button

    def remark(self) -> str:
        return "It posts…" if self._answer is None else f"Your answer: <b>{self.buttons()[self._answer]}</b>"

    def outcome(self) -> Feedback | None:
        if self._answer is None:
            return None
        if self._answer != self._THE_REAL_PLAN:
            return Feedback(False, "Nobody could post that.", "It has more than one guard on a crossing. Look again.")
        text = (
            "The plan x is <b>infeasible</b>, and serves only for the proof. The real plan s has no more guards on any "
            "crossing, so no town pays more for it. That is why the promise covers everything <b>below</b> the box."
        )
        return Feedback(True, "It proves with x, and plays s.", text)

    def ending(self) -> tuple[Feedback, Score] | None:
        if self._answer is None or (outcome := self.outcome()) is None:
            return None
        return outcome, Score(self.buttons()[self._answer], "–", "–", 0)
