"""What a match has come to, in plain words: a line for each round, and the conclusion of a shared page."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from blackwell_env._base.arrays import Array, norm
from blackwell_env._base.text import counted
from blackwell_env.display import display_of, number, shorten
from blackwell_env.display._scale import promise, rounded_up, scale_note
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.history._warnings import within
from blackwell_env.sets import Box
from blackwell_env.view.dashboard.play._insights import Verdict

_VERDICTS = {
    "approachable": "The target is approachable: the best player would near it against any adversary.",
    "not approachable": "No player can meet this target against every adversary.",
}


def misses(scale: float) -> bool:
    """Whether an average at that scale is outside the target."""
    return not within(scale, 1)


def place(game: Game, average: Array, scale: float) -> str:
    """Where an average stands against the target, as a clause. It names no scale that a shift has made meaningless."""
    clause, score = _against_the_target(game, average, scale), display_of(game).score
    return clause if score is None else f"the {score.name} is {number(score.of(average))}, and {clause}"


def _against_the_target(game: Game, average: Array, scale: float) -> str:
    box = isinstance(game.target, Box) and not game.two_sided
    if not misses(scale):
        return "every party is within its ceiling" if box else "the average loss is inside the target"
    times = number(scale) if number(scale) != "1" else rounded_up(scale)
    if not box:
        if game.shift.any() or scale == math.inf:
            return f"the average loss is {number(norm(game.target.excess(average + game.shift)))} outside the target"
        return f"the average loss is {times} times the target"
    ceilings = game.ceilings()
    if game.shift.any() or scale == math.inf:
        excess = average - ceilings
        party = int(np.argmax(excess if game.shift.any() else excess * (ceilings == 0)))
        amount = f"{number(excess[party])} above its ceiling of {number(ceilings[party])}"
    else:
        party = int(np.argmax(average / np.where(ceilings > 0, ceilings, np.inf)))
        amount = f"{times} times its ceiling"
    return f"the average loss of “{shorten(game.parties[party], 30)}” is {amount}"


def proof(history: History, scale: float, scale_bound: float) -> str:
    """What the agent has proved, as a sentence. Nothing if it has no finite bound, or one that has failed."""
    if not within(scale, scale_bound):
        return ""
    sure = "" if history.confidence is None else f", with probability {history.confidence:.0%},"
    return f"The agent has proved{sure} that {promise(history.game, scale_bound)}."


def conclusion(histories: Sequence[History], verdict: Verdict | None) -> tuple[str, str]:
    """A headline and a paragraph on the end of the agent's match, and of its rival's."""
    own, *rivals = histories
    game = own.game
    if not len(own):
        return f"{own.agent} has not yet played a round against {own.adversary}.", ""
    scale = float(own.scales[-1])
    proved = proof(own, scale, float(own.scale_bounds[-1]))
    headline = f"After {counted(len(own), 'round')} of {own.agent} against {own.adversary}, {_ending(own, len(own))}."
    if verdict is not None and verdict.impossible and misses(scale):
        headline, sentences = f"The target is impossible. {headline}", []
    else:
        sentences = [_judgement(scale, game.guaranteed_scale, bool(proved))]
    sentences.append(proved)
    sentences += [f"With {rival.agent} in its place, {_ending(rival, len(own))}." for rival in rivals]
    sentences += [_VERDICTS.get(verdict.word, "") if verdict else "", scale_note(game)]
    return headline, " ".join(filter(None, sentences))


def _judgement(scale: float, alpha: float, bounded: bool) -> str:
    if not misses(scale):
        return "So the target is met."
    if not misses(scale / alpha):
        return f"That is within the paper's guarantee for approximate oracles: {number(alpha)} times the target."
    goal = "the target" if alpha == 1 else f"the paper's guarantee of {number(alpha)} times the target"
    return f"That is outside {goal}" + (", which an average only nears as the rounds go on." if bounded else ".")


def _ending(history: History, t: int) -> str:
    return place(history.game, history.averages_at(np.array([t]))[0], float(history.scales[t - 1]))
