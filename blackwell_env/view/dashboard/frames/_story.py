"""A round in four short captions, one for each step of Blackwell's argument, and the details behind them."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, norm
from blackwell_env._base.text import counted
from blackwell_env.display import Terms, number, shorten, terms_of
from blackwell_env.display._scale import scale_note
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.strategy import Reasoning
from blackwell_env.view.dashboard.frames._wording import at_scale, briefly, by_party
from blackwell_env.view.dashboard.play._contestant import Questions
from blackwell_env.view.scene import HalfSpace, Scene
from blackwell_env.view.scene._geometry import folded

_SOLUTIONS_NAMED = 3
_NO_REASONS = "This run was saved without its reasons, so the half-space shown is the one that Blackwell's rule gives."


def introduction(game: Game) -> list[str]:
    """The four steps of any round."""
    goal = "the target" if game.guaranteed_scale == 1 else f"the target scaled by α = {number(game.guaranteed_scale)}"
    return [
        "The player weighs the parties by a direction w. It gives a half-space that holds the whole target.",
        "The player commits to an action. The blue region is every loss that a reply to it could cause.",
        "The adversary sees the action and replies. That picks one loss from the region.",
        f"The loss pulls the average. While regions stay in their half-spaces, the average nears {goal}.",
    ]


class Narrator:
    """Tells the rounds of one game. If its target is ``impossible``, the scenes' distances are to the target itself."""

    def __init__(self, game: Game, impossible: bool = False) -> None:
        self._game, self._impossible = game, impossible
        self._player, self._adversary = terms_of(game, "player"), terms_of(game, "adversary")

    def captions(self, history: History, scene: Scene) -> list[str]:
        """The direction, the action, the reply and the average of a round that has been played."""
        reasoning = history.reasoning(scene.t)
        direction = self.direction(history, scene.t, scene.half_space, scene.before, reasoning)
        if scene.action is None or scene.reply is None:
            action, reply = "This run did not keep its moves.", ""
        else:
            action = f"{self._mixture(history, scene)} {self.region(scene.half_space, scene.reach, reasoning)}"
            chosen = briefly(self._adversary.describe(scene.reply))
            reply = f"{self._adversary.words.state.capitalize()}: {chosen}. "
        assert scene.loss is not None
        whose = f"The drawn {self._player.words.noun}'s loss" if history.draw else "The loss"
        reply += f"{whose} is ({by_party(scene.loss, self._game)})."
        if scene.unforeseen:
            reply += " This reply is unforeseen: it lies outside the adversary's set."
        date = history.dates[scene.t - 1] if history.dates else ""
        return [direction, action, f"{date}. {reply}" if date else reply, self._pull(scene)]

    def direction(
        self, history: History, t: int, half_space: HalfSpace | None, before: Array | None, reasoning: Reasoning | None
    ) -> str:
        """Where the ``w`` of round ``t`` comes from."""
        if reasoning is not None and reasoning.free:
            return "Every party has room for the worst that this round can do, so the agent needs no half-space."
        steers = reasoning is not None and reasoning.w is not None
        if half_space is None:
            if steers or before is None:
                return "No party needs protecting now, so there is no half-space and any action will do."
            return "The average meets the target, so Blackwell's rule asks for nothing this round."
        weights = f"w = ({by_party(half_space.w, self._game)})"
        if half_space.source != "agent":
            return f"Blackwell's rule asks for {weights}, which points from the {half_space.source} to the average."
        if before is None:
            return f"The agent takes {weights} to begin with."
        return f"The agent takes {weights}{self._why(half_space.w, before, history.proved_scales[t - 2])}"

    def region(self, half_space: HalfSpace | None, reach: Array | None, reasoning: Reasoning | None) -> str:
        """Whether the losses that the adversary could cause stay in the half-space."""
        if reasoning is not None and reasoning.free:
            return "It uses that room to lose less on an ordinary day, like the mean of the replies so far."
        if half_space is None or reach is None:
            return ""
        worst, level = float((reach @ half_space.w).max()), half_space.level
        figures = f"⟨w,\N{NO-BREAK SPACE}loss⟩ reaches {number(worst)}, and the edge is at {number(level)}"
        if worst <= level + 1e-7 * norm(half_space.w) * float(np.abs(reach + self._game.shift).max()):
            found = "" if self._game.scenario in ("exact", "player") else " found"
            return f"Every reply{found} stays in the half-space: {figures}."
        if half_space.source == "agent" and reasoning is not None and reasoning.slack is not None:
            if worst <= level + reasoning.slack * (1 + 1e-6):
                return f"The region crosses the edge by a slack, which the bound counts: {figures}."
            if (half_space.w < 0).any():
                return f"The region crosses the edge only by losing less where w is negative: {figures}."
        return f"The region sticks out of the half-space: {figures}."

    def details(self, history: History, scene: Scene, questions: Questions) -> list[tuple[str, str]]:
        """A heading and a line for each thing that the captions leave out."""
        reasoning, lines = history.reasoning(scene.t), []
        if reasoning is None:
            lines.append(("Reasons", _NO_REASONS))
        else:
            lines.append(("Oracle", self._oracle(history, scene.t, reasoning, questions)))
            lines += [("Certified", text) for text in self._certificate(scene.half_space, reasoning)]
        if history.keeps_moves and scene.reply is not None:
            size, heaviest = history.solutions(scene.t)
            for weight, atom in heaviest[:_SOLUTIONS_NAMED]:
                lines.append((f"{weight:.0%} of the action", f"{self._player.describe(atom)}."))
            if size > _SOLUTIONS_NAMED:
                lines.append(("The rest", f"{_solutions(size - _SOLUTIONS_NAMED, self._player)}, each less likely."))
            if history.draw and scene.action is not None:
                luck = f"The region is the mixture's, and the bound holds with probability {history.confidence:.0%}."
                lines.append(("Drawn", f"{self._player.describe(scene.action)}. {luck}"))
            lines.append(("Reply", f"{self._adversary.describe(scene.reply)}."))
        return lines

    def notes(self) -> list[str]:
        """What the user should know about the game."""
        return [*self._game.about.notes, *filter(None, [scale_note(self._game)])]

    def _why(self, w: Array, before: Array, aim: float) -> str:
        """Only what can be seen to be so. ``aim`` is the multiple of the target that the agent aims at, or nan."""
        game, alpha = self._game, self._game.guaranteed_scale
        point, aims = before + game.shift, not np.isnan(aim)
        for scale in (1.0, alpha, aim) if aims else (1.0, alpha):
            excess = folded(game, game.target.excess(point, scale))
            if norm(excess) > 1e-9 * norm(point) and excess @ w > (1 - 1e-6) * norm(excess) * norm(w):
                source = "target" if scale == 1 else "scaled target" if scale == alpha else f"target × {number(scale)}"
                return f", which points from the {source} to the average."
        units = game.target.ceilings
        if aims and (w > 0).all() and (units > 0).all() and np.argmax(w * units) == np.argmax(point / units):
            return ". Measured in ceilings, every party counts, and the highest counts most."
        spared = " Below 0 means room to spare." if (w < 0).any() and not game.two_sided else ""
        return f". It learns w from all past rounds, not from the nearest point.{spared}"

    def _mixture(self, history: History, scene: Scene) -> str:
        size, words = history.solutions(scene.t).size, self._player.words
        if size == 1:
            return f"One {words.noun}."
        return f"{'Drawn from a' if history.draw else 'A'} mixture of {_solutions(size, self._player)}."

    def _pull(self, scene: Scene) -> str:
        pull = "The first loss is the average." if scene.t == 1 else f"It moves 1/{scene.t:,} of the way to the loss."
        distance, scale = scene.distances[-1], scene.scales[-1]
        goal = "target" if self._game.guaranteed_scale == 1 or scale <= 1 or self._impossible else "scaled target"
        place = f"{number(distance)} outside the {goal}" if distance > 0 else f"inside the {goal}"
        return f"{pull} It is now {place}, {at_scale(self._game, scale)}."

    def _oracle(self, history: History, t: int, reasoning: Reasoning, questions: Questions) -> str:
        sentences = []
        asks = ("player", self._player, "cheapest", "prices"), ("adversary", self._adversary, "most harmful", "gains")
        for (seat, terms, best, unit), calls in zip(asks, history.calls(t), strict=True):
            if calls:
                sentences.append(f"{counted(calls, 'call')} to the {seat}'s oracle, for the {best} {terms.words.noun}.")
            if seat in questions:
                top = [f"{shorten(terms.labels[i])} ({number(value)})" for i, value in questions[seat] if value]
                sentences.append(f"Highest {unit} in the last call: {', '.join(top) or 'all 0'}.")
        if not sentences:
            sentences.append("No calls: both sets are exact." if self._game.scenario == "exact" else "No calls.")
        if reasoning.steps:
            sentences.append(f"The inner loop took {counted(reasoning.steps, 'step')}.")
        elif reasoning.w is not None and reasoning.w.any() and not reasoning.free:
            sentences.append("An earlier action still passes the test below.")
        return " ".join(sentences)

    def _certificate(self, half_space: HalfSpace | None, reasoning: Reasoning) -> list[str]:
        slack = reasoning.slack
        if half_space is None or half_space.source != "agent" or slack is None:
            return []
        level = half_space.level
        margin = f"so the slack is {number(slack)}" if slack > 0 else f"with {number(-slack)} to spare"
        text = f"Whatever the reply, ⟨w, loss⟩ ≤ {number(level + slack)}. The edge is at {number(level)}, {margin}."
        if reasoning.proved_scale is None and self._game.scenario != "exact":
            text += " The paper's agent proves this of an infeasible point, which lies at or above its action."
        return [text]


def _solutions(count: int, terms: Terms) -> str:
    return counted(count, terms.words.noun, terms.words.plural)
