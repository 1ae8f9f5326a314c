"""Why each step is taken, in one sentence, and where the paper says so."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.seats import SeatName
from blackwell_env._base.text import counted
from blackwell_env.convex import ExactSet
from blackwell_env.display import Terms, number
from blackwell_env.view.dashboard.frames._wording import briefly, by_party
from blackwell_env.view.dashboard.inside._listing import LETTERS
from blackwell_env.view.dashboard.inside._stops import Stop
from blackwell_env.view.dashboard.inside._walk import Walk

# The two texts of the paper number their results differently.
_ORACLE = "Definition 3 (published: 4)"
_EXTENDED = "Lemma 1 (published: 9)"
_SADDLE = "Definition 6 (published: 10)"
_CONDITION = "Theorem 1 (published: 3)"
_RESULTS = {
    1: "Theorem 4 (published: 11)",
    2: "Lemma 3 (published: 13)",
    3: "Lemma 4 (published: 15)",
    4: "Lemma 5 (published: 17)",
    5: "Lemma 6 (published: 18)",
    6: "Lemma 7 (published: 25)",
}
_SOURCES = {"oracle": _ORACLE, "answer": _EXTENDED, "recall": _SADDLE, "test": _SADDLE, "probe": _CONDITION, "cut": ""}
_LONGEST_MOVE = 50


def source_of(stop: Stop) -> str:
    """The result of the paper that a step rests on."""
    return _SOURCES.get(stop.event.kind, _RESULTS[stop.event.algorithm])


def reason_for(walk: Walk, stop: Stop, terms: dict[SeatName, Terms]) -> str:
    """What the step does, and why."""
    if stop.event.kind == "cut":
        return "The trace is full, so the rest of this search is not shown."
    if stop.event.kind == "oracle":
        return _call(stop, terms[stop.seat])
    if stop.depth == 0:
        return _outer(walk, stop, terms)
    return _inner(walk, stop, terms[stop.seat]) if stop.depth == 1 else _projection(stop)


def _call(stop: Stop, terms: Terms) -> str:
    found, ratio = _named(stop.event.values["solution"], terms), number(terms.moves.ratio)
    answer = f"The {stop.seat}'s oracle returns a {terms.words.noun} ({found})"
    if stop.line == "start":
        return f"{answer}, which gives the learner a place to begin."
    if stop.line == "probe":
        return f"{answer}, and nothing costs less than 1/{ratio} of it against the mean reply."
    if stop.line != "oracle":
        return f"{answer}, and that reply's gain divided by the ratio {ratio} is an upper bound for every reply."
    if stop.seat == "player":
        return f"{answer}, which costs at most {ratio} times as much as the cheapest."
    return f"{answer}, which gains at least {ratio} times as much as the best."


def _outer(walk: Walk, stop: Stop, terms: dict[SeatName, Terms]) -> str:
    values, edge = stop.event.values, number(walk.level)
    upper = number(walk.weighed(values.get("upper", 0.0)))
    match stop.event.kind:
        case "direction" if not walk.w.any():
            return "The learner's direction w is still 0, so any action will do: the next round has more to show."
        case "direction":
            return (
                f"The learner weighs the parties by w = ({by_party(walk.w, walk.game)}), so the round needs a point x "
                f"from which no reply gets a weighted loss beyond the half-space's edge, at {edge}."
            )
        case "recall":
            return "An earlier pair is tried first, since the proof needs only a pair that passes, however it is found."
        case "test":
            return _verdict(walk, stop, f"No reply gets more than {upper} from x", "this pair will not do")
        case "search" if walk.goal is None:
            return f"Algorithm {walk.loop} plays the zero-sum game of w for all its {values['most_steps']:,} steps."
        case "search":
            return (
                f"Algorithm {walk.loop} plays the zero-sum game of w, until no reply can get more than the goal of "
                f"{number(walk.goal or 0.0)}, which is the edge and a small slack."
            )
        case "play":
            played = "x itself" if np.allclose(values["x"], values["s"]) else "s, which lies below x and loses no more"
            return f"No reply gets more than {upper} from x, and the edge is at {edge}; the agent plays {played}."
        case "reply":
            found, got = _named(values["reply"], terms["adversary"]), number(walk.weighed(values["weighed"]))
            return f"The adversary replies ({found}), and gets a weighted loss of {got} from x."
    return (
        f"The learner turns to w = ({by_party(walk.factor * values['w'], walk.game)}), toward the parties that lost "
        "more than the target allows; its regret and the slacks together bound the distance."
    )


def _inner(walk: Walk, stop: Stop, terms: Terms) -> str:
    values, seat = stop.event.values, stop.seat
    learner = "adversary" if stop.event.algorithm == 2 else "player"
    match stop.event.kind:
        case "start":
            return f"A new learner takes the {learner}'s side, and the other side will answer each of its moves."
        case "propose":
            return f"The {learner}'s learner proposes {LETTERS[seat][0]}, from all that it has been taught so far."
        case "ask":
            return _question(stop, terms)
        case "answer":
            return _extension(walk, stop)
        case "update":
            way = "gained the most" if seat == "adversary" else "cost the least"
            return f"The learner steps toward what would have {way}, and as its regret shrinks the bounds close in."
        case "probe":
            return "If the mean reply forced more than the target allows, it would prove the target impossible."
        case "average":
            return "One step may be easy to exploit, but the mean of all is as good as the learner's regret is small."
    upper, lower = (number(walk.weighed(values[name])) for name in ("upper", "lower"))
    bounds = (
        f"After {counted(values['steps'], 'step')}, no reply gets more than {upper} from x, and the adversary's mean "
        f"gets at least {lower} from every point of αX"
    )
    return f"{bounds}." if walk.goal is None else _verdict(walk, stop, bounds, "there is no certificate yet")


def _question(stop: Stop, terms: Terms) -> str:
    prices = stop.points[stop.seat].prices
    assert prices is not None
    what, best = ("prices", "cheapest") if stop.seat == "player" else ("gains", "most harmful")
    asking = f"The other side's move and w make these {what}, for which the {best} {terms.words.noun} is wanted"
    if (prices < 0).any() and not isinstance(terms.moves, ExactSet):
        return f"{asking}; an approximation algorithm takes none below 0, so those go to it as 0."
    return f"{asking}."


def _extension(walk: Walk, stop: Stop) -> str:
    held, (x, s) = stop.points[stop.seat], LETTERS[stop.seat]
    assert held.real is not None and held.infeasible is not None
    if walk.game.scenario == "exact":
        return "The player's set is exact, so it gives the cheapest move for any prices, and x is s."
    if np.array_equal(held.real, held.infeasible):
        return f"Nothing was below 0, so the oracle heard the whole question, and {x} is {s} itself."
    if stop.seat == "player":
        return "The infeasible point x is s, raised where prices are below 0, and so as cheap as any point of αX."
    return "The infeasible point y is r, lowered where gains are below 0, and so as harmful as any point of αY."


def _projection(stop: Stop) -> str:
    values, (x, s) = stop.event.values, LETTERS[stop.seat]
    scaled, side = ("αX", "below") if stop.seat == "player" else ("αY", "above")
    match stop.event.kind:
        case "descend":
            return f"A gradient step leads from {x} to the aim, which must be projected, with only an oracle to do it."
        case "land":
            return f"Up to ξ, {x} is as near as the aim to every point of {scaled}, which is all that descent needs."
        case "ask":
            return f"The oracle is asked for a corner in the way from {x} to the aim, by the prices {x} − aim."
        case "answer":
            return f"The answer u is extended to a point v, which is as cheap at these prices as any point of {scaled}."
        case "gap":
            gap, most = number(values["gap"]), number(values["epsilon"])
            if values["gap"] <= values["epsilon"]:
                return f"The gap of {gap} is within ξ = {most}, so no point of {scaled} is much nearer to the aim."
            return f"The gap of {gap} is above ξ = {most}, so moving toward v brings {x} nearer to the aim."
    return f"Both points go {values['share']:.0%} of the way, {x} to v and {s} to u, so {s} stays real and {side} {x}."


def _verdict(walk: Walk, stop: Stop, bounds: str, otherwise: str) -> str:
    outcome = "the certificate passes" if walk.passes(stop) else otherwise
    return f"{bounds}; the goal is {number(walk.goal or 0.0)}, so {outcome}."


def _named(move: Array, terms: Terms) -> str:
    return f"{terms.words.state}: {briefly(terms.describe(move), _LONGEST_MOVE)}"
