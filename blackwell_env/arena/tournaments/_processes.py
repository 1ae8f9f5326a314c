"""Matches on this machine's cores.

A worker is a process with a pipe of its own. In a shared pool, one that dies takes the others' matches with it.
"""

from __future__ import annotations

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterator, Mapping
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from multiprocessing.reduction import ForkingPickler
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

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
        _kill_group(self.process.pid)
        self.process.kill()  # it may not have a group of its own yet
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
    _allow_processes(pipe)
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
    _kill_group(os.getpid())
    os._exit(1)


def _allow_processes(pipe: Any) -> None:
    """Let a strategy start processes from this worker, as it can from the user's script."""
    # The parent still sees a daemon, and ends it on exit. Python only refuses a daemon children lest they outlive it.
    multiprocessing.current_process().daemon = False
    if hasattr(os, "setpgid"):
        os.setpgid(0, 0)
        os.register_at_fork(after_in_child=pipe.close)  # or the parent would not see the pipe close if this dies
    ForkingPickler.reducer_override = _script_by_value  # type: ignore[method-assign]


def _script_by_value(pickler: object, thing: Any) -> Any:
    """A worker has not run the user's script, so its processes cannot find that script's functions by name."""
    if isinstance(thing, type | FunctionType) and thing.__module__ == "__main__":
        return pickle.loads, (cloudpickle.dumps(thing),)
    return NotImplemented


def _kill_group(worker: int | None) -> None:
    """End a worker with all that it has started, on systems with groups of processes."""
    if worker is not None and hasattr(os, "killpg"):
        with suppress(OSError):
            os.killpg(worker, signal.SIGKILL)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
