"""The controls that move through the rounds."""

from __future__ import annotations

from collections.abc import Callable

import ipywidgets as widgets

from blackwell_env.view.dashboard._driver import Driver
from blackwell_env.view.dashboard._session import Desk
from blackwell_env.view.dashboard._widgets import Controls, button, field, row

_SPEEDS = {f"{speed:,} a second": float(speed) for speed in (1, 5, 20, 100, 1000)} | {"flat out": 1e9}


class Transport(Controls):
    """Play, Step, Reset, the speed and the timeline."""

    def __init__(self, desk: Desk, driver: Driver) -> None:
        self._desk, self._driver = desk, driver
        self._play = button("Play", self._play_or_pause).add_class("bw-play")
        self._steps = [
            button("Step", lambda: self._act(desk.advance, "Playing a slow round"), "One round"),
            button("+10", lambda: self._act(lambda: desk.advance(10), "Playing slow rounds"), "Ten rounds"),
        ]
        reset = button("Reset", lambda: self._act(desk.change, "Setting up the match"), "Start this match again")
        self._undo = button(
            "Undo", lambda: self._act(desk.undo, "Going back"), "Back to before the last reset or change"
        )
        self._branch = button("Branch", lambda: self._act(desk.branch, "Playing the rounds again"), "Play on from here")
        speed = field(widgets.Dropdown, "Speed", 175, "Rounds a second", options=_SPEEDS, value=driver.speed)
        self.on_change(speed, lambda value: setattr(driver, "speed", value))
        self._timeline = widgets.IntSlider(description="Round", max=0, layout={"flex": "1 1 260px"})
        self.on_change(self._timeline, self._scrub)
        self.widget = row(self._play, *self._steps, reset, self._undo, speed, self._timeline, self._branch)

    def announce(self) -> None:
        """Show whether there is anything to pause."""
        playing, slow = self._driver.playing, self._driver.slow
        self._play.description = "Pause" if playing or (slow and slow.stoppable) else "Play"

    def show(self) -> None:
        """Set the controls to the round shown."""
        play, timeline = self._desk.play, self._timeline
        if (timeline.max, timeline.value) != (play.played, play.shown):
            # A continuous slider reports its own redrawing as a drag, which would arrive late and rewind the match.
            with self.syncing(), timeline.hold_sync():
                timeline.continuous_update, timeline.max, timeline.value = False, play.played, play.shown
            timeline.continuous_update = True
        for control in (self._play, *self._steps):
            control.disabled = play.over
        self._branch.disabled, self._undo.disabled = play.live, self._desk.previous is None

    def _play_or_pause(self) -> None:
        if self._play.description == "Pause":
            self._driver.pause()
            self._driver.redraw()  # a paused page shows more than a playing one
        else:
            self._driver.play()

    def _act(self, work: Callable[[], object], doing: str) -> None:
        self._driver.playing = False
        self._driver.submit(work, doing, stoppable=True)

    def _scrub(self, t: int) -> None:
        self._driver.playing = False
        self._driver.submit(lambda: self._desk.look_at(t), "Looking back", latest_only=True)
