"""How far the long steps of building a game are, for whoever is watching."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_WATCHER: ContextVar[Callable[[str], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Callable[[str], None]) -> Iterator[None]:
    """Pass each report that is made within the block to ``watcher``."""
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def report(step: str, done: int, total: int) -> None:
    """Say that ``done`` of the ``total`` parts of a step are done."""
    if watcher := _WATCHER.get():
        watcher(f"{step}: {done / total:.0%}" if done < total else "")
