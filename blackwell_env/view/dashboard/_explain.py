"""A round in a few plain lines."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env.game import Game
from blackwell_env.view.dashboard._lane import Lane, Note
from blackwell_env.view.figures._scene import Scene
from blackwell_env.view.figures._style import number, shorten
from blackwell_env.view.figures._terms import Terms

_MOST_PARTIES = 5
_NO_REASONS = "A saved run keeps no reasons, so w is drawn from the nearest point. Branch plays it again, with them."
_SHIFTED = "Losses here may be negative. The scale is measured after a shift that leaves none so; go by the distance."


def standing(scene: Scene, game: Game) -> str:
    """How near the average is, in one line."""
    distance, scale, bound = scene.distances[-1], scene.scales[-1], scene.bounds[-1]
    goal = "scaled target" if game.guaranteed_scale != 1 and scale > 1 else "target"
    place = f"{'outside' if distance else 'inside'} the {goal}"
    proof = "no bound" if math.isnan(bound) else f"bound {number(bound)}"
    alpha = number(game.guaranteed_scale)
    return f"{place} · distance {number(distance)} ({proof}) · scale {number(scale)} (α = {alpha})"


def explain(lane: Lane, t: int, player: Terms, adversary: Terms) -> list[tuple[str, str]]:
    """A heading and a line for each thing that happened in round ``t``. Before the first, how to read the page."""
    game, note, lines = lane.history.game, lane.note(t), []
    if not t:
        return introduction(game)
    if note is None:
        lines.append(("Direction", _NO_REASONS))
    else:
        lines += [("Direction", _direction(note, game)), ("Oracle", _oracle(note, game, player, adversary))]
        lines += [("Certified", text) for text in _certificate(note, game)]
    if lane.history.keeps_moves:
        action, reply = lane.history.moves(t)
        loss = _by_party(game.loss(action, reply) - game.shift, game)
        lines.append(("Action", _mixture(*lane.solutions(t), player)))
        lines.append(("Reply", f"{adversary.words.state.capitalize()}: {adversary.describe(reply)}. Loss: {loss}."))
    return lines


def introduction(game: Game) -> list[tuple[str, str]]:
    """What the game asks of the player."""
    alpha = game.guaranteed_scale
    allowance = (
        f"With only approximation algorithms, the guarantee is the target scaled by α = {number(alpha)}: light green."
        if alpha != 1
        else "Both sets of moves are solved exactly, so α = 1 and the guarantee is the target itself."
    )
    return [
        ("A round", "The player commits to an action. The adversary sees it and replies. Each party takes a loss."),
        ("The aim", f"Hold each party's average loss to the target, dark green: {_by_party(game.ceilings(), game)}."),
        ("The catch" if alpha != 1 else "Oracles", allowance),
        *(("Note", note) for note in (*game.about.notes, *[_SHIFTED] * bool(game.shift.any()))),
        ("Start", "Press Play, or Step for one round with its reasons."),
    ]


def _direction(note: Note, game: Game) -> str:
    w = note.reasoning.w
    if w is None:
        return "None. This player does not steer by a direction, and certifies nothing."
    if not w.any():
        return "w = 0. No party needs protecting yet, so any action passes."
    priced = "" if game.scenario == "exact" else " What it asks the oracles follows from these weights."
    spared = " A negative weight marks a party whose recent losses left room to spare." if (w < 0).any() else ""
    return f"The agent weighs the parties' losses by w: {_by_party(w, game)}.{priced}{spared}"


def _oracle(note: Note, game: Game, player: Terms, adversary: Terms) -> str:
    weighed, sentences = note.reasoning.w is not None, []
    asks = ("player", player, "cheapest", "prices"), ("adversary", adversary, "most harmful", "gains")
    for (seat, terms, best, unit), calls in zip(asks, note.calls, strict=True):
        if calls:
            asked = f"{_count(calls, 'call')} to the {seat}'s oracle, for the {best} {terms.words.noun}"
            top = [f"{shorten(terms.labels[i])} ({number(v)})" for i, v in note.questions.get(seat, ()) if v]
            if seat in note.questions:
                asked += f". Highest {unit} in the last call: {', '.join(top) or 'all 0'}"
            sentences.append(asked + ".")
    if not sentences:
        sentences.append("No calls: both sets are exact." if game.scenario == "exact" else "No calls.")
    if steps := note.reasoning.steps:
        sentences.append(f"The inner loop took {_count(steps, 'step')}.")
    elif weighed and np.any(note.reasoning.w):
        sentences.append("An earlier action still passes the test below.")
    return " ".join(sentences)


def _certificate(note: Note, game: Game) -> list[str]:
    w, level, slack, _, proved, _ = note.reasoning
    if w is None or level is None or slack is None or not w.any():
        return []
    level -= float(w @ game.shift)
    text = f"Whatever the reply, ⟨w, loss⟩ ≤ {number(level + slack)}. The half-space ends at {number(level)}, " + (
        f"so the slack is {number(slack)}." if slack > 0 else f"with {number(-slack)} to spare."
    )
    if note.infeasible_total is not None and game.scenario in ("player", "both"):
        text += " This is the loss of the infeasible point, which lies at or above the action."
    return [text + ("" if proved is None else f" The run has proved scale {number(proved)}.")]


def _mixture(size: int, heaviest: Sequence[tuple[float, Array]], terms: Terms) -> str:
    if size == 1:
        return f"{terms.words.state.capitalize()}: {terms.describe(heaviest[0][1])}."
    parts = "; ".join(f"{weight:.0%} on {{{terms.describe(atom)}}}" for weight, atom in heaviest)
    return f"A mixture of {_count(size, terms.words.noun)}{'; the heaviest' * (size > len(heaviest))}: {parts}."


def _by_party(values: Array, game: Game) -> str:
    shown = sorted(np.argsort(-values, kind="stable")[:_MOST_PARTIES].tolist())
    rest = f", and no more for the other {len(values) - len(shown)}" if len(shown) < len(values) else ""
    return ", ".join(f"{shorten(game.parties[i])} {number(values[i])}" for i in shown) + rest


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
