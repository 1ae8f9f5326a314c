"""A trace as the places at which a debugger stops, each with all that is known by then."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.seats import SeatName
from blackwell_env._base.tracing import Event

DEPTHS = {1: 0, 2: 1, 3: 1, 6: 1, 5: 2, 4: 3}
"""How many algorithms stand between each one and the round."""


class SeatPoints(NamedTuple):
    """What the algorithm holds in one seat's space."""

    prices: Array | None = None
    real: Array | None = None
    """A point of the seat's set."""
    infeasible: Array | None = None
    aim: Array | None = None
    """What Algorithm 4 is projecting."""
    offer: Array | None = None
    """The oracle's latest answer to Algorithm 4."""


class Stop(NamedTuple):
    event: Event
    line: str
    """The kind of the latest event that was no oracle's call, or "oracle" for the call that an "ask" leads to."""
    points: dict[SeatName, SeatPoints]
    seat: SeatName
    """Whose points the event is about."""

    @property
    def depth(self) -> int:
        return DEPTHS[self.event.algorithm]


def stops_of(events: Sequence[Event], factor: float) -> Iterator[Stop]:
    """``factor`` takes the agent's prices to those that go with the board's ``w``."""
    points: dict[SeatName, SeatPoints] = {"player": SeatPoints(), "adversary": SeatPoints()}
    seat: SeatName = "player"
    line, asked = "", None
    for event in events:
        if event.kind == "oracle" and "solution" not in event.values:  # after a cut
            continue
        line = event.kind if event.kind != "oracle" or line == "ask" else line
        if event.algorithm in (4, 5):  # these work in the space of the learner that was last updated
            points = points | {seat: _projecting(event, points[seat])}
        else:
            seat, changes = _playing(event, points, seat, factor)
            if event.kind == "ask":
                asked = changes[seat].prices
            elif event.kind == "answer":  # to the whole question, of which the oracle heard only a part
                changes[seat] = changes[seat]._replace(prices=asked)
            points = points | changes
        yield Stop(event, line, points, seat)


def _playing(
    event: Event, points: dict[SeatName, SeatPoints], seat: SeatName, factor: float
) -> tuple[SeatName, dict[SeatName, SeatPoints]]:
    """The seat that an event of the outer or the inner loop is about, and the points that it changes."""
    values: dict[str, Any] = event.values
    if event.kind == "oracle":
        prices = None if values["prices"] is None else factor * values["prices"]
        return values["seat"], {values["seat"]: SeatPoints(prices, values["solution"])}
    changes: dict[SeatName, SeatPoints] = {}
    if "reply" in values:
        seat = "adversary"
        changes[seat] = SeatPoints(None, np.asarray(values["reply"]), values.get("y"))
    if "x" in values:
        seat = "player"
        changes[seat] = SeatPoints(None, np.asarray(values["s"]), values["x"])
    match event.kind:
        case "ask" | "update":
            seat, prices = ("player", values["prices"]) if "prices" in values else ("adversary", values["gains"])
            held = points[seat] if event.kind == "update" else SeatPoints()
            changes[seat] = held._replace(prices=factor * prices)
        case "test" | "bounds":
            seat = "player"
        case "play":
            changes["adversary"] = SeatPoints()
    return seat, changes


def _projecting(event: Event, held: SeatPoints) -> SeatPoints:
    values = event.values
    match event.kind:
        case "descend":
            return SeatPoints(held.prices, np.asarray(values["feasible"]), values["point"], values["aim"])
        case "ask":
            return held._replace(prices=values["prices"], offer=None)
        case "oracle":
            return held._replace(offer=values["solution"])
        case "answer":
            return held._replace(offer=values["v"])
        case "move" | "land":
            return SeatPoints(None, np.asarray(values["feasible"]), values["point"], held.aim)
    return held
