"""The six algorithms as pseudocode, as the agents run them."""

from __future__ import annotations

from blackwell_env.view.dashboard._plain import Data
from blackwell_env.view.dashboard.inside._stops import Stop
from blackwell_env.view.dashboard.inside._walk import Walk

_TITLES = {
    1: "the outer loop",
    2: "the adversary learns",
    3: "the player learns",
    4: "projection by Frank-Wolfe",
    5: "descent without feasibility",
    6: "both sets have oracles",
}
# Each line stands under the kind of the event that marks it. A leading space is one level of indentation.
_OUTER = {
    "direction": "w ← the learner's direction",
    "for": "for a few earlier pairs (x, s):",
    "recall": " upper ← the most a reply gets from x",
    "test": " if upper ≤ goal: skip the search",
    "search": "(x, s) ← search by {loop}",
    "play": "play s",
    "reply": "see the reply y",
    "learn": "teach the learner the loss ℓ(x, y)",
}
_END_OF_LOOP = {
    "probe": " now and then, try to refute the target",
    "average": " (x, s) ← the means of all steps",
    "bounds": "until {done}",
}
_ADVERSARY_LEARNS = {
    "start": "start the adversary's learner, if new",
    "repeat": "repeat:",
    "propose": " y ← the learner's reply",
    "ask": " prices ← each thing's cost against y",
    "oracle": " s ← oracle(prices that are ≥ 0)",
    "answer": " x ← {answer}",
    "update": " teach the learner the gains from x{descent}",
    **_END_OF_LOOP,
}
_PLAYER_LEARNS = {
    "start": "start the player's learner, if new",
    "repeat": "repeat:",
    "propose": " (x, s) ← the learner's pair",
    "ask": " gains ← each thing's harm against x",
    "oracle": " r ← oracle(gains that are ≥ 0)",
    "answer": " y ← r, lowered where gains are < 0",
    "update": " teach the learner the prices of y{descent}",
    **_END_OF_LOOP,
}
_DESCENT = {
    "descend": "aim ← {x} + a step against the loss",
    "land": "({x}, {s}) ← project aim by Algorithm 4",
}
_PROJECTION = {
    "repeat": "repeat:",
    "ask": " prices ← {x} − aim",
    "oracle": " u ← oracle(prices)",
    "answer": " v ← u, extended to all the prices",
    "gap": " if ⟨prices, {x} − v⟩ ≤ ξ: return ({x}, {s})",
    "move": " move {x} toward v, and {s} toward u",
}
_LINES = {1: _OUTER, 2: _ADVERSARY_LEARNS, 3: _PLAYER_LEARNS, 4: _PROJECTION, 5: _DESCENT, 6: _PLAYER_LEARNS}
_CALLING_LINES = "search", "update", "land"
LETTERS = {"player": ("x", "s"), "adversary": ("y", "r")}
"""Each seat's infeasible point, and its real one."""


def call_stack(walk: Walk, stop: Stop) -> list[Data]:
    """The algorithms that are running, the outermost first. Those that wait show only the line that they wait at."""
    callers = zip((1, walk.loop or 0, 5)[: stop.depth], _CALLING_LINES, strict=False)
    stack = [_listing(walk, stop, algorithm, [line], line) for algorithm, line in callers]
    own = stop.event.algorithm
    unused = set() if walk.goal is not None else {"for", "recall", "test"}
    if walk.game.scenario == "exact":
        unused.add("oracle")
    return [*stack, _listing(walk, stop, own, [line for line in _LINES[own] if line not in unused], stop.line)]


def _listing(walk: Walk, stop: Stop, algorithm: int, lines: list[str], marked: str) -> Data:
    scenario, (x, s) = walk.game.scenario, LETTERS[stop.seat]
    words = {
        "loop": f"Algorithm {walk.loop}" if walk.loop else "the inner loop",
        "done": "N steps are taken" if walk.goal is None else "upper ≤ goal, or the steps run out",
        "answer": "s ← the cheapest move" if scenario == "exact" else "s, raised where prices are < 0",
        "descent": ", by Algorithm 5" if scenario == "both" else "",
    }
    return {
        "title": f"Algorithm {algorithm}: {_TITLES[algorithm]}",
        "lines": [_LINES[algorithm][line].format(x=x, s=s, **words) for line in lines],
        "marked": lines.index(marked) if marked in lines else None,
    }
