"""A stop as the data of the four pictures. web/inside/types.js gives their shapes."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.seats import SEATS
from blackwell_env.view.dashboard._plain import Data, plain, text
from blackwell_env.view.dashboard.frames._frames import Frames
from blackwell_env.view.dashboard.inside._listing import LETTERS
from blackwell_env.view.dashboard.inside._stops import Stop
from blackwell_env.view.dashboard.inside._walk import MOST_ROWS, Walk
from blackwell_env.view.scene import HalfSpace

# For each of the two regions, so that a step still answers at once behind a slow oracle.
_REGION_SECONDS = 0.1
_MOST_CHART_POINTS = 200


def pictures(walk: Walk, at: int, frames: Frames) -> Data:
    """What is drawn at the stop numbered ``at``."""
    stop = walk.stops[at]
    return {
        "losses": _losses(walk, at, frames),
        "moves": {seat: frames.picture.marks(seat, move) for seat, move in zip(SEATS, _moves(stop), strict=True)},
        "bars": _weights(walk, stop) if _is_about_w(stop) else _coordinates(walk, stop, frames),
        "chart": _gaps(walk, at) if stop.depth > 1 else _bounds(walk, at),
    }


def _moves(stop: Stop) -> list[Array | None]:
    """Each seat's real point, or the solution that has just come back."""
    answer = stop.event.values["solution"] if stop.event.kind in ("oracle", "answer") and stop.depth == 3 else None
    return [answer if seat == stop.seat and answer is not None else stop.points[seat].real for seat in SEATS]


def _losses(walk: Walk, at: int, frames: Frames) -> Data:
    stop, game = walk.stops[at], walk.game
    half_space = HalfSpace(walk.w, walk.level, "agent") if walk.w.any() else None
    s, x, reply = stop.points["player"].real, stop.points["player"].infeasible, stop.points["adversary"].real
    apart = s is not None and x is not None and not np.allclose(s, x)

    def region(point: Array | None) -> list[list[float]]:
        return [] if point is None else plain(frames.reach(point, half_space, _REGION_SECONDS))

    bounds = stop.event.values
    return {
        "halfSpace": half_space and {"w": plain(walk.w), "level": walk.level},
        "real": region(s),
        "infeasible": region(x if apart else None),
        "loss": None if s is None or reply is None else plain(game.loss(s, reply) - game.shift),
        **{name: plain(walk.weighed(bounds[name])) if name in bounds else None for name in ("upper", "lower")},
    }


def _is_about_w(stop: Stop) -> bool:
    return stop.event.kind == "learn" or all(vector is None for vector in stop.points[stop.seat])


def _weights(walk: Walk, stop: Stop) -> Data:
    learnt = stop.event.kind == "learn"
    w = walk.factor * stop.event.values["w"] if learnt else walk.w
    rows = np.sort(np.argsort(-np.abs(w), kind="stable")[:MOST_ROWS])
    return {
        "title": "The next direction" if learnt else "The direction",
        "seat": None,
        "count": w.size,
        "labels": [text(walk.game.parties[i]) for i in rows],
        "headings": ["weight in w", ""],
        "prices": plain(w[rows]),
    }


def _coordinates(walk: Walk, stop: Stop, frames: Frames) -> Data:
    seat, held = stop.seat, stop.points[stop.seat]
    rows, terms = walk.rows[seat], frames.picture.terms[seat]
    prices = "gain" if seat == "adversary" and stop.event.algorithm != 4 else "price"
    return {
        "title": f"The {seat}'s points",
        "seat": seat,
        "count": terms.moves.dim,
        "labels": [text(terms.labels[i]) for i in rows.tolist()],
        "headings": [prices, "left open" if terms.rule == "protection" else text(terms.words.state)],
        "letters": [*LETTERS[seat], "u" if stop.event.kind == "oracle" else "v"],
        **{name: plain(vector[rows]) for name, vector in held._asdict().items() if vector is not None},
    }


def _bounds(walk: Walk, at: int) -> Data:
    """The upper and the lower bound at each test so far."""
    tests = [place for place, stop in enumerate(walk.stops) if stop.event.kind in ("test", "bounds")]
    latest = [walk.stops[place] for place in tests if place <= at][-1:]

    def series(name: str) -> list[tuple[int, float]]:
        found = ((count, walk.stops[place].event.values) for count, place in enumerate(tests, 1) if place <= at)
        return [(count, walk.weighed(values[name])) for count, values in found if name in values]

    passed = bool(latest) and walk.passes(latest[0])
    return {
        "title": "Bounds on ⟨w, loss⟩",
        "verdict": "certified" if passed else "",
        "across": "test",
        "count": len(tests),
        "level": {"name": "edge", "value": walk.level},
        "series": {"upper": _thinned(series("upper")), "lower": _thinned(series("lower"))},
    }


def _gaps(walk: Walk, at: int) -> Data:
    """Frank-Wolfe's gap at each step so far of the projection in hand."""
    start = next(place for place in range(at, -1, -1) if walk.stops[place].event.kind == "descend")
    end = next(place for place in range(start, len(walk.stops)) if walk.stops[place].event.kind in ("land", "cut"))
    tests = {place: walk.stops[place].event.values for place in range(start, end) if walk.stops[place].line == "gap"}
    gaps = [(count, values["gap"]) for count, (place, values) in enumerate(tests.items(), 1) if place <= at]
    epsilon = next((values["epsilon"] for values in tests.values()), 0.0)
    return {
        "title": "Frank-Wolfe's gap",
        "verdict": "near enough" if gaps and gaps[-1][1] <= epsilon else "",
        "across": "step",
        "count": len(tests),
        "level": {"name": "ξ", "value": epsilon},
        "series": {"gap": _thinned(gaps)},
    }


def _thinned(points: list[tuple[int, float]]) -> list[list[float]]:
    """Evenly spaced points, with the latest among them."""
    return plain(points[:: -(1 + len(points) // _MOST_CHART_POINTS)][::-1])
