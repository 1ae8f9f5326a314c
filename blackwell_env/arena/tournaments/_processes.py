"""Matches on this machine's cores.

A worker is a process with a pipe of its own. In a shared pool, one that dies takes the others' matches with it.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterator, Mapping
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from types import ModuleType
from typing import Any

from blackwell_env.arena.tournaments._one_match import Key, MatchResult, PickledMatch, play


def on_processes(
    tasks: Mapping[Key, PickledMatch], workers: int | None
) -> Generator[tuple[Key, MatchResult], None, None]:
    """Each task's outcome, as it finishes. With ``workers=1`` the matches are played in this process."""
    if workers == 1:
        yield from ((key, play(*task)) for key, task in tasks.items())
        return
    waiting, most = deque(tasks), workers or _cores()
    idle: list[_Worker] = []
    busy: dict[Any, tuple[_Worker, Key]] = {}
    lost: set[Key] = set()
    try:
        while waiting or busy:
            while waiting and len(busy) < most:
                worker, key = idle.pop() if idle else _Worker(), waiting.popleft()
                busy[worker.pipe] = worker, key
                with suppress(OSError):  # a dead worker shows when its pipe is read
                    worker.pipe.send(tasks[key])
            for pipe in wait(list(busy)):
                worker, key = busy.pop(pipe)
                if outcome := worker.receive():
                    idle.append(worker)
                    yield key, outcome
                elif key in lost:
                    yield key, MatchResult(error=f"Its process died twice, with status {worker.process.exitcode}.")
                else:
                    lost.add(key)
                    waiting.append(key)
    finally:
        for worker in [*idle, *(worker for worker, _ in busy.values())]:
            worker.stop()


class _Worker:
    def __init__(self) -> None:
        # Forking is unsafe once a solver or torch has started threads.
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with _without_main():
            self.process.start()
        theirs.close()

    def receive(self) -> MatchResult | None:
        """The outcome of the latest task, or None if the process has died."""
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            self.process.join(1)
            self.stop()
            return None

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


@contextmanager
def _without_main() -> Iterator[None]:
    """Keep a new process from running the user's script again. What the script defines travels with the tasks."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    os.dup2(2, 1)  # what a strategy prints must stay out of the result
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            outcome = play(*pipe.recv())
            sys.stdout.flush()
            pipe.send(outcome)


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
