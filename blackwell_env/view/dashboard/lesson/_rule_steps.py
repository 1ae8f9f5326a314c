"""The steps on Blackwell's rule and his theorem."""

from __future__ import annotations

from dataclasses import replace

from blackwell_env._base.arrays import Array
from blackwell_env.display import number
from blackwell_env.history import History
from blackwell_env.view.dashboard.lesson._farm_steps import ROUNDING, AGrudge, OnTheFarms
from blackwell_env.view.dashboard.lesson._farms import (
    EGGS,
    best_with_one_split,
    farms,
    lowest_ceiling,
    spiteful_fox,
    watch_of,
)
from blackwell_env.view.dashboard.lesson._step import Feedback, Score, Slider
from blackwell_env.view.dashboard.play._by_hand import MoveByHand
from blackwell_env.view.dashboard.play._setup import Setup
from blackwell_env.view.scene import blackwells_half_space


class TheLine(OnTheFarms):
    name = "half-space"
    title = "Blackwell's trick"
    shows = "plane", "half-space", "reach"
    seat = "player"
    _BAD_START = 100, 0, 100
    _TRIES = 5
    nights = len(_BAD_START) + _TRIES

    def text(self) -> list[str]:
        return [
            "You are off to a bad start. Here is David Blackwell's way to adapt.",
            "An <edge>arrow, w,</edge> points at the dot from the nearest point of the target. Through that point runs "
            "a <edge>gold line</edge>, square to the arrow. Its shaded side, which holds the target, "
            "is called a <b>half-space</b>.",
            "The <player>blue line</player> shows what tonight could cost, with one end for each farm that the fox "
            "might raid. A split is <b>safe</b> if both ends are in the half-space. They need not be in the box.",
        ]

    def goal(self) -> str:
        return f"Find a safe split, and play it. Do so for {self._TRIES} nights."

    def start(self) -> None:
        super().start()
        for split in self._BAD_START:
            self._hold(split)
            self.session.move()
        self._hold(self.value)

    def slide(self, value: int) -> None:
        super().slide(value)
        self._hold(value)

    def press(self, button: int) -> None:
        self.session.move()

    def remark(self) -> str:
        if self.over:
            return f"{self._TRIES} of {self._TRIES} splits played"
        count = f"Split {self.night - len(self._BAD_START) + 1} of {self._TRIES}."
        if _is_safe(watch_of(self.value), self.session.history, self.night):
            return f"{count} <target>✓ This split is safe.</target>"
        return f"{count} <adversary>✕ This split sticks out.</adversary>"

    def score(self) -> Score:
        safe = self._safe_nights(self.session.history)
        return Score("Nights with a safe split", str(safe), str(self._TRIES), safe)

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        history = self.session.history
        if (safe := self._safe_nights(history)) < self._TRIES:
            text = (
                "The gold line turns after each night, so look again each time. Lean toward the farm that is worse off."
            )
            return Feedback(False, f"{safe} of your {self._TRIES} splits were safe.", text)
        before, after = (number(history.distances[t - 1]) for t in (len(self._BAD_START), self.nights))
        text = (
            f"Wherever the fox went, he pulled the dot toward the half-space. Its distance from the target "
            f"fell from {before} eggs to {after}. Always playing safe is <b>Blackwell's rule</b>."
        )
        return Feedback(True, "Every split was safe.", text)

    def _hold(self, split: int) -> None:
        draft = self.session.draft
        assert draft is not None
        self.session.draft = MoveByHand(draft.terms).choosing([0, 1]).with_share(1, split / 100)

    def _safe_nights(self, history: History) -> int:
        nights = range(len(self._BAD_START), len(history))
        return sum(_is_safe(history.moves(t + 1)[0], history, t) for t in nights)


class ThePromise(OnTheFarms):
    name = "promise"
    title = "How much can you promise?"
    shows = "plane", "half-space", "reach"
    nights = nights_a_press = 2000
    speed = "1,000 a second"
    fox = staticmethod(spiteful_fox)
    in_sight = 60, 60
    value = 40

    def text(self) -> list[str]:
        return [
            "Blackwell proved this in 1956. If there is a safe mixture for <b>every</b> gold line, then his rule "
            "brings the dot as near to the target as you like, against <b>any</b> fox. "
            "Such a target is <b>approachable</b>.",
            "If even one line has no safe mixture, then a clever fox can keep you away for ever.",
            "Now the rule does the guarding, and you make the promise. In the sandbox its name is <b>blackwell</b>.",
        ]

    def goal(self) -> str:
        return "Find the smallest green box that is approachable."

    def setup(self) -> Setup:
        return replace(super().setup(), game=farms(self.value), agent="blackwell")

    def buttons(self) -> list[str]:
        return [f"Play {self.nights:,} nights"]

    def slider(self) -> Slider:
        return Slider("Your promise", "Promise", f"{self.value} eggs", least=10, most=45)

    def slide(self, value: int) -> None:
        super().slide(value)
        self.start()

    def watch(self) -> Array | None:
        return self.last_watch()

    def score(self) -> Score:
        kept = self.over and self.value >= lowest_ceiling()
        yours, merit = (str(self.value), -self.value) if kept else ("–", -EGGS)
        best = yours if kept and self.value == lowest_ceiling() else "?"
        return Score("The promise that is approached, in eggs", yours, best, merit)

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        lowest, worse = lowest_ceiling(), number(self.worse)
        if self.value > lowest:
            text = "The rule brings the dot as near to that box as you like. It could do so for a smaller one."
            return Feedback(False, f"{self.value} is approachable.", text)
        if self.value < lowest:
            text = (
                f"The fox can always take {2 * lowest} eggs a night, and your promises leave room for only "
                f"{2 * self.value}. No guard can do it."
            )
            return Feedback(False, f"{self.value} is not approachable.", text)
        text = (
            f"The worse-off farm is at {worse}, and the gap shrinks to nothing as the nights go on. "
            f"The best fixed mixture could only promise {number(best_with_one_split(self.fox, AGrudge.nights))}."
        )
        return Feedback(True, f"{lowest} is the limit.", text)


def _is_safe(watch: Array, history: History, t: int) -> bool:
    """Whether no raid on ``watch`` leaves Blackwell's half-space for the average after night ``t``."""
    half_space = blackwells_half_space(history.game, history.averages[t - 1])
    if half_space is None:
        return True
    return bool((half_space.w @ history.game.loss.given_action(watch)).max() <= half_space.level + ROUNDING)
