"""The steps inside a round, for whoever is recording them."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.arrays import frozen

# What one round's events may hold: some ten thousand of them on a small game, and a few dozen on the largest.
_MOST_BYTES = 8_000_000
# Python's own share of an event, and of each value in it or atom of a mixture.
_EVENT_BYTES, _VALUE_BYTES = 250, 120


class Event(NamedTuple):
    """One step inside a round, in ``Round.trace``. docs/step-into.md lists the kinds and their values."""

    algorithm: int
    """The number, from 1 to 6, of the paper's algorithm that took the step."""
    kind: str
    """What happened. Each counted call to an oracle is one event of kind "oracle"."""
    values: dict[str, Any]
    """The points and figures of the step, by name."""

    def __repr__(self) -> str:
        figures = (f"{name}={value:.4g}" if isinstance(value, float) else name for name, value in self.values.items())
        return f"<Algorithm {self.algorithm}, {self.kind}: {', '.join(figures)}>"


class TraceRecorder:
    """The events of one round.

    Once they fill ``_MOST_BYTES``, an event of kind "cut" follows. After it come only Algorithm 1's few steps, and the
    oracle calls without their values. Calls that are alike then share one object, and cost a place in the list each.
    """

    def __init__(self) -> None:
        self.events: list[Event] = []
        self._algorithm = 1
        self._room = _MOST_BYTES
        self._bare_calls: dict[tuple[int, str], Event] = {}

    def during(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call ``function``, and record what it notes."""
        token = _RECORDER.set(self)
        try:
            return function(*arguments)
        finally:
            _RECORDER.reset(token)

    def step(self, algorithm: int, kind: str, values: dict[str, Any]) -> None:
        self._algorithm = algorithm
        if self._room > 0 or algorithm == 1:
            self._keep(kind, values)

    def call(self, seat: str, prices: Any, solution: Any) -> None:
        """A call to an oracle, which belongs to the algorithm of the step before it."""
        if self._room > 0:
            self._keep("oracle", {"seat": seat, "prices": prices, "solution": solution})
        else:
            bare = Event(self._algorithm, "oracle", {"seat": seat})
            self.events.append(self._bare_calls.setdefault((self._algorithm, seat), bare))

    def _keep(self, kind: str, values: dict[str, Any]) -> None:
        own = {name: frozen(value.copy()) if isinstance(value, np.ndarray) else value for name, value in values.items()}
        self.events.append(Event(self._algorithm, kind, own))
        had_room = self._room > 0
        self._room -= _EVENT_BYTES + sum(map(_bytes_of, own.values()))
        if had_room and self._room <= 0:
            self.events.append(Event(self._algorithm, "cut", {}))


_RECORDER: ContextVar[TraceRecorder | None] = ContextVar("recorder", default=None)
recorder = _RECORDER.get


def note(algorithm: int, kind: str, **values: Any) -> None:
    """Put an :class:`Event` in the round's trace, if the match keeps one."""
    if (current := recorder()) is not None:
        current.step(algorithm, kind, values)


def _bytes_of(value: Any) -> int:
    if hasattr(value, "point"):  # a mixture, which shares its atoms with those that it was blended from
        return value.point.nbytes + _VALUE_BYTES * (1 + len(value))
    return _VALUE_BYTES + getattr(value, "nbytes", 0)
