"""How slow work tells how far it has got, and hears that it is no longer wanted."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from blackwell_env._base.progress import watching

_Value = TypeVar("_Value")


class Stopped(Exception):
    """The user stopped a long piece of work, which has changed nothing."""


class JobControl:
    """The ``progress`` callback of slow work. Another thread may read ``share``, and cancel."""

    def __init__(self) -> None:
        self.share: float | None = None
        self.step = ""
        """What the work says that it is doing now."""
        self.cancelled = False

    def __call__(self, share: float | None = None, step: object = "", *_: object) -> None:
        self.share, self.step = share, step if isinstance(step, str) else ""
        if self.cancelled:
            raise Stopped

    def wait_for(self, work: Callable[[], _Value]) -> _Value:
        """The result of work that takes no callback. If it is cancelled it ends unseen, so it must change nothing."""
        result: Future[_Value] = Future()

        def run() -> None:
            try:
                with watching(lambda step: self(None, step)):
                    result.set_result(work())
            except BaseException as error:
                result.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        while not wait([result], timeout=0.05).done:
            self(None, self.step)
        return result.result()
