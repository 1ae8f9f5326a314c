"""The task that does the board's work and sends its frames."""

from __future__ import annotations

import asyncio
import time
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.frames._presenter import Presenter
from blackwell_env.view.dashboard.frames._wording import in_page_words
from blackwell_env.view.dashboard.play._insights import BackgroundJob, GameInsights
from blackwell_env.view.dashboard.play._jobs import JobControl, Stopped
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._settings import SPEEDS

_FRAME, _LEAST_SLEEP, _ROUNDS_TIME, _PATIENCE = 1 / 62, 0.001, 0.008, 0.3
_MOST_ROUNDS_A_FRAME, _MOST_UNSEEN_FRAMES, _READABLE_SPEED = 100_000, 24, 3


class Job(NamedTuple):
    """Work on the session. It may return a line for the user."""

    work: Callable[[], object]
    doing: str
    """What the page says if it takes long."""


class Driver:
    """Takes turns: a job and the data of its frame in a worker thread, then the sending in the kernel's thread.

    So a slow round leaves the kernel free to hear Pause. Background jobs run beside the others, one at a time.

    Args:
        publish: sets some of the board's traits.
    """

    def __init__(
        self, session: Session, insights: GameInsights, presenter: Presenter, publish: Callable[[dict[str, Any]], None]
    ) -> None:
        self._session, self._insights, self._presenter, self._publish = session, insights, presenter, publish
        self.playing = False
        self.frames_sent = 0
        self.frames_seen: int | None = None
        """What the browser last reported. Play waits for it, so a hidden page plays nothing unseen."""
        self.readings: dict[str, str] = {}
        """While the message is a doubt about a file, the format for each of its readings."""
        self._jobs: deque[Job] = deque()
        self._slow: Job | None = None
        self._background: tuple[BackgroundJob, JobControl] | None = None
        self._message, self._failed = "", False
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._owed = self._clock = 0.0
        self._closed = False

    def submit(self, work: Callable[[], object], doing: str, *, latest_only: bool = False) -> None:
        """Queue a job. Call it from a widget's callback, whose event loop then runs the task.

        With ``latest_only`` it replaces a job of its kind at the end of the queue, as a dragged slider wants.
        """
        if latest_only and self._jobs and self._jobs[-1].doing == doing:
            self._jobs.pop()
        self._jobs.append(Job(work, doing))
        self.say("")
        self._wake()

    def redraw(self) -> None:
        """Ask for a frame, and leave the message standing."""
        if not self._jobs:
            self._jobs.append(Job(lambda: None, "Waiting for the agent's move"))
        self._wake()

    def play(self) -> None:
        """Play rounds at the chosen speed until paused, or to the end of the match."""
        self.playing, self._owed, self._clock = True, 1.0, time.monotonic()
        self.say("")
        self._wake()

    def pause(self) -> None:
        """Stop after the round in hand."""
        if self.playing:
            self.playing = False
            self._announce()
            self.redraw()

    def cancel(self) -> None:
        """Stop the slow work that the page is showing."""
        if self._slow is not None:
            self.playing = False
            self._session.progress.cancelled = True
        elif self._background is not None and self._background[0].asked:
            self._insights.forget_request()
            self._background[1].cancelled = True
            self._announce()

    def say(self, message: str, failed: bool = False) -> None:
        """Put a line on the page, or with an empty one take it away."""
        self._message, self._failed, self.readings = message, failed, {}
        self._announce()

    def close(self) -> None:
        """Stop all work for good."""
        self._closed, self.playing, self._session.progress.cancelled = True, False, True
        self._jobs.clear()
        if self._background is not None:
            self._background[1].cancelled = True

    async def settled(self) -> None:
        """Wait until there is nothing left to do."""
        while running := [task for task in self._tasks.values() if not task.done()]:
            await asyncio.gather(*running)

    def _wake(self) -> None:
        if self._closed or ("jobs" in self._tasks and not self._tasks["jobs"].done()):
            return
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:
            loop = None
        if loop is None:  # outside a kernel there is nothing to keep responsive
            asyncio.run(self._run_to_the_end())
        else:
            self._tasks["jobs"] = loop.create_task(self._run())

    async def _run_to_the_end(self) -> None:
        self._wake()
        await self.settled()

    async def _run(self) -> None:
        due = 0.0
        while self._jobs or self.playing:
            started = time.monotonic()
            due = max(due, started - _FRAME) + _FRAME  # a sleep that overruns is made up for by the next
            if job := self._jobs.popleft() if self._jobs else self._rounds_due(started):
                await self._do(job)
            if self.playing and not self._jobs:
                await asyncio.sleep(max(_LEAST_SLEEP, due - time.monotonic()))
            else:
                due = 0.0

    @property
    def _speed(self) -> float:
        """Rounds a second. The gradual speed starts slowly enough to follow, and then gathers pace."""
        return SPEEDS.get(self._session.preferences.speed) or 0.6 + self._session.matches.shown / 2.5

    def _rounds_due(self, now: float) -> Job | None:
        waited, self._clock = now - self._clock, now
        if self.frames_seen is not None and self.frames_sent - self.frames_seen > _MOST_UNSEEN_FRAMES:
            return None
        count, self._owed = divmod(min(self._owed + self._speed * waited, _MOST_ROUNDS_A_FRAME), 1)

        def work() -> None:
            self._session.advance(int(count), _ROUNDS_TIME)
            if self._session.matches.over:
                self.playing = False

        return Job(work, "Playing a slow round") if count else None

    async def _do(self, job: Job) -> None:
        self._session.progress = JobControl()
        running = asyncio.ensure_future(asyncio.to_thread(self._work, job))
        while not (await asyncio.wait([running], timeout=_PATIENCE))[0]:
            self._slow = job
            self._announce()
        self._slow = None
        if not self._closed:
            self.frames_sent += 1
            self._follow_insights()
            self._publish(running.result() | {"status": self._status()})

    def _work(self, job: Job) -> dict[str, Any]:
        if isinstance(said := self._guarded(job.work), str):
            self._message, self._failed = said, False
        brisk = self.playing and self._speed > _READABLE_SPEED
        # If the agent cannot make its coming move, the rest of the page must still be shown.
        return self._guarded(lambda: self._presenter.traits(brisk)) or self._guarded(self._briskly) or {}

    def _briskly(self) -> dict[str, Any]:
        return self._presenter.traits(brisk=True)

    def _guarded(self, work: Callable[[], Any]) -> Any:
        try:
            return work()
        except Stopped:
            self._message, self._failed = "Cancelled. Nothing was changed.", False
        except (Exception, SystemExit) as error:  # nothing in a user's code may end the task
            self.playing = False
            self._message, self._failed = in_page_words(error, self._session.game), True
        return None

    def _follow_insights(self) -> None:
        wanted = self._insights.wanted()
        if self._background is not None:
            job, progress = self._background
            progress.cancelled |= wanted is None or wanted.key != job.key
        elif wanted is not None:
            self._background = wanted, JobControl()
            self._tasks["background"] = asyncio.ensure_future(self._run_background(*self._background))

    async def _run_background(self, job: BackgroundJob, progress: JobControl) -> None:
        running = asyncio.ensure_future(asyncio.to_thread(job.work, progress))
        while not (await asyncio.wait([running], timeout=_PATIENCE))[0]:
            self._announce()
        self._background, error = None, running.exception()
        if job.asked and not progress.cancelled:
            self._insights.forget_request()
            self.say(in_page_words(error or running.result() or "", self._session.game), error is not None)
        self.redraw()

    def _announce(self) -> None:
        if not self._closed:
            self._publish({"status": self._status()})

    def _status(self) -> Data:
        work = None
        if self._slow is not None:
            work = _under_way(self._slow.doing, self._session.progress)
        elif self._background is not None and self._background[0].asked and not self._background[1].cancelled:
            work = _under_way(self._background[0].doing, self._background[1])
        return {
            "playing": self.playing,
            "speed": self._speed if self.playing else 0,
            "frame": self.frames_sent,
            "work": work,
            "message": text(self._message),
            "failed": self._failed,
            "readings": [[text(words), text(format)] for words, format in self.readings.items()],
        }


def _under_way(doing: str, progress: JobControl) -> Data:
    return {"doing": text(doing), "step": text(progress.step), "share": progress.share}
