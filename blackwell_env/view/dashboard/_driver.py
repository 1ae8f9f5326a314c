"""The one task that does the dashboard's work and draws its frames."""

from __future__ import annotations

import asyncio
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from blackwell_env.errors import BlackwellError
from blackwell_env.view.dashboard._matches import Stopped
from blackwell_env.view.dashboard._session import Desk

_FRAME, _LEAST_SLEEP, _ROUNDS_TIME, _PATIENCE = 1 / 25, 0.005, 0.015, 0.3
_MOST_ROUNDS_A_FRAME = 100_000


class Job(NamedTuple):
    """Work on the desk. It may return a line for the user."""

    work: Callable[[], object]
    doing: str
    """What the page says if it takes long."""
    stoppable: bool = False
    """Whether Pause ends it early."""


class Driver:
    """Takes turns: one job in a worker thread, then one frame in the kernel's thread.

    So drawing never overlaps other drawing or a round, and a slow round leaves the kernel free to hear Pause.

    Args:
        prepare: what a frame needs that may be slow; it runs in the worker after each job.
        draw: shows the desk.
        announce: shows ``playing``, ``slow`` and ``message``, and must not touch the desk.
    """

    def __init__(
        self, desk: Desk, prepare: Callable[[], None], draw: Callable[[], None], announce: Callable[[], None]
    ) -> None:
        self._desk, self._prepare, self._draw, self._announce = desk, prepare, draw, announce
        self.jobs: deque[Job] = deque()
        self.playing, self.speed = False, 20.0
        self.slow: Job | None = None
        """The job in hand, once it has taken long enough to be mentioned."""
        self.message, self.failed = "", False
        self._task: asyncio.Task[None] | None = None
        self._owed = self._clock = 0.0

    def submit(
        self, work: Callable[[], object], doing: str, *, stoppable: bool = False, latest_only: bool = False
    ) -> None:
        """Queue a job. Call it from a widget's callback, whose event loop then runs the task.

        With ``latest_only`` it replaces a job of its kind at the end of the queue, as a dragged slider wants.
        """
        if latest_only and self.jobs and self.jobs[-1].doing == doing:
            self.jobs.pop()
        self.jobs.append(Job(work, doing, stoppable))
        self._clear_message()
        self._wake()

    def follow_up(self, work: Callable[[], object], doing: str) -> None:
        """Queue a job from within a frame, and leave the message standing."""
        self.jobs.append(Job(work, doing))

    def redraw(self) -> None:
        """Ask for a frame."""
        self.submit(lambda: None, "Waiting for the agent's move", latest_only=True)

    def play(self) -> None:
        """Play rounds at ``speed`` a second until paused, or to the end of the match."""
        self.playing, self._owed, self._clock = True, 1.0, time.monotonic()
        self._clear_message()
        self._wake()

    def pause(self) -> None:
        """Stop playing, and stop a long job at its next chance."""
        self.playing = False
        self._desk.stop.set()
        self._announce()

    def _wake(self) -> None:
        if self._task is not None and not self._task.done():
            return
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:
            loop = None
        if loop is None:  # outside a kernel there is nothing to keep responsive
            asyncio.run(self._run())
        else:
            self._task = loop.create_task(self._run())

    async def _run(self) -> None:
        while self.jobs or self.playing:
            started = time.monotonic()
            if job := self.jobs.popleft() if self.jobs else self._rounds_due(started):
                await self._do(job)
            await asyncio.sleep(max(_LEAST_SLEEP, 0 if self.jobs else started + _FRAME - time.monotonic()))

    def _rounds_due(self, now: float) -> Job | None:
        self._owed = min(self._owed + self.speed * (now - self._clock), _MOST_ROUNDS_A_FRAME)
        self._clock, (count, self._owed) = now, divmod(self._owed, 1)

        def work() -> None:
            self._desk.advance(int(count), _ROUNDS_TIME)
            if self._desk.play.over:
                self.playing = False

        return Job(work, "Playing a slow round") if count else None

    async def _do(self, job: Job) -> None:
        self._desk.stop.clear()
        running = asyncio.ensure_future(asyncio.to_thread(self._work, job))
        if not (await asyncio.wait([running], timeout=_PATIENCE))[0]:
            self.slow = job
            self._announce()
        await running
        self.slow = None
        self._guarded(self._draw)
        self._announce()

    def _work(self, job: Job) -> None:
        self._guarded(job.work)
        self._guarded(self._prepare)

    def _guarded(self, work: Callable[[], object]) -> None:
        try:
            if isinstance(said := work(), str):
                self.message, self.failed = said, False
        except Stopped:
            self.message, self.failed = "Stopped. Nothing was changed.", False
        except (Exception, SystemExit) as error:  # nothing in a user's code may end the task
            self.playing, self.failed = False, True
            self.message = str(error) if isinstance(error, BlackwellError) else f"{type(error).__name__}: {error}"

    def _clear_message(self) -> None:
        self.message, self.failed = "", False
        self._announce()
