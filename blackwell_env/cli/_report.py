"""How a match ended, as `play` and `replay` print it."""

from __future__ import annotations

import math

from blackwell_env._base.text import counted, number
from blackwell_env.cli._output import show, show_json, show_parties, show_table
from blackwell_env.display._scale import promise, rounded_up, scale_note
from blackwell_env.history import History
from blackwell_env.history._warnings import breach_of, within


def report(history: History, json: bool) -> None:
    """Print how a match ended."""
    if json:
        show_json(history.summary())
        return
    game, rounds = history.game, counted(len(history), "drawn round" if history.draw else "round")
    show(f"{game.name}: {history.agent} against {history.adversary}, {rounds} in {history.seconds:.2f} s")
    if not len(history):
        return
    targets = {"target": game.ceilings(), "scaled target": game.ceilings(game.guaranteed_scale)}
    if game.two_sided:
        highest, opposite = game.ceilings().reshape(2, -1)
        targets = {"target from": 0.0 - opposite, "to": highest}
    show()
    show_parties(game, {"average loss": history.averages[-1], **targets})
    show()
    show_table(_figures(history))
    for remark in filter(None, (scale_note(game), *history.warnings, _refutation(history))):
        show()
        show(remark)


def _figures(history: History) -> list[tuple[str, str, str]]:
    game, calls, scale_bound = history.game, history.oracle_calls, history.scale_bounds[-1]
    scale, about = history.scales[-1], f"1 meets the target; the guaranteed scale is {number(game.guaranteed_scale)}"
    rows = [
        *((name, number(value), "") for name, value in history.scores.items()),
        ("distance", number(history.distances[-1]), "to the scaled target"),
        ("bound", number(history.bounds[-1]), _about_bound(history)),
        ("scale", number(scale), about) if scale < math.inf else ("scale", "none", promise(game, scale)),
    ]
    if 0 <= scale_bound < math.inf:
        held = within(scale, scale_bound)
        rows.append(("scale bound", rounded_up(scale_bound), promise(game, scale_bound) if held else "it did not hold"))
    spent = f"{calls.player:,} to the player's, {calls.adversary:,} to the adversary's"
    return [*rows, ("oracle calls", f"{sum(calls):,}", spent)]


def _about_bound(history: History) -> str:
    if not history.bounds[-1] >= 0:
        return "this agent proves nothing" if history.witness is None else "none is claimed for a refuted target"
    breach = breach_of(history)
    if history.distances[-1] > history.bounds[-1] and breach and breach.name == "distance":
        return "it did not hold"
    return "proved by the agent" + (f", with probability {100 * history.confidence:g}%" if history.confidence else "")


def _refutation(history: History) -> str:
    if history.witness is None:
        return ""
    return f"The target is not approachable, and the agent played on. {history.witness.explain(history.game.parties)}"
