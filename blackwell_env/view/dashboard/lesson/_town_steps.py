"""The last steps: moves that are too hard to find, and what an approximation algorithm can still promise."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.text import counted
from blackwell_env.display import number
from blackwell_env.view.dashboard._page_names import ARENA, BOARD
from blackwell_env.view.dashboard.lesson._farm_steps import ROUNDING
from blackwell_env.view.dashboard.lesson._farms import quiet_farms
from blackwell_env.view.dashboard.lesson._step import Feedback, Score, Slider, Step
from blackwell_env.view.dashboard.lesson._towns import (
    TAXES,
    fewest_guards,
    scales_of_plans,
    towns,
    unguarded_roads,
    village,
)
from blackwell_env.view.dashboard.play._setup import Setup

_CITY = 300
_GUARDED = "<target>✓ Every road is guarded.</target>"


class TooManyMoves(Step):
    name = "cover"
    title = "Too many moves"
    shows = ("problem",)
    seat = "player"

    _guards: frozenset[int] = frozenset()
    """The student's own, which are kept while the map shows the shortcut's."""
    _shortcut_shown = False

    def setup(self) -> Setup:
        return Setup(village(), agent="constant", adversary="constant")

    def text(self) -> list[str]:
        crossings = village().player.dim
        return [
            "Blackwell's rule has to find the safest move, every night. With two farms that was easy. "
            "In a village it can mean solving puzzles like this one.",
            "Every road needs a <player>guard</player> on the crossing at one end, or at both. "
            "Such a choice is called a <b>vertex cover</b>.",
            f"These {crossings} crossings give {2**crossings:,} ways to post guards. For a city with {_CITY}, "
            f"that number has {len(str(2**_CITY))} digits. Nobody knows a way to find the best quickly on every map.",
        ]

    def goal(self) -> str:
        return "Click on crossings until every road has a guard. Use as few guards as you can."

    def buttons(self) -> list[str]:
        return ["Clear the map", "Back to my guards" if self._shortcut_shown else "Try a shortcut"]

    def start(self) -> None:
        super().start()
        self._guards = frozenset()
        self._show(shortcut=False)

    def press(self, button: int) -> None:
        if button:
            self._show(shortcut=not self._shortcut_shown)
        else:
            self.start()

    def pick(self, thing: int) -> bool:
        """A click on the shortcut's map only brings the student's own back."""
        if not self._shortcut_shown and 0 <= thing < village().player.dim:
            self._guards ^= {thing}
        self._show(shortcut=False)
        return True

    def remark(self) -> str:
        if self._shortcut_shown:
            return f"These are the shortcut's {number(fewest_guards('approx').sum())} guards, and not yours."
        bare = unguarded_roads(self._guards)
        return _GUARDED if not bare else f"<adversary>{counted(bare, 'road')}</adversary> without a guard"

    def score(self) -> Score:
        return Score("Guards", str(len(self._guards)), number(fewest_guards("exact").sum()), -len(self._guards))

    def outcome(self) -> Feedback | None:
        yours, best, quick = len(self._guards), fewest_guards("exact").sum(), fewest_guards("approx").sum()
        text = (
            "On big maps we take a shortcut, an <b>approximation algorithm</b>. It is quick, and it never costs more "
            f"than {number(village().guaranteed_scale)} times the best. That factor is called <b>α</b> (alpha). "
            f"On this map the shortcut posts {number(quick)} guards."
        )
        if unguarded_roads(self._guards):
            return Feedback(False, "Can you beat the shortcut?", text) if self._shortcut_shown else None
        if yours == best:
            return Feedback(True, f"{yours} guards is the best there is.", text)
        return Feedback(None, f"{yours} will do, and the best is {number(best)}.", text)

    def ending(self) -> tuple[Feedback, Score] | None:
        return None if unguarded_roads(self._guards) else super().ending()

    def _show(self, shortcut: bool) -> None:
        assert self.session.draft is not None
        guards = np.flatnonzero(fewest_guards("approx")).tolist() if shortcut else sorted(self._guards)
        self._shortcut_shown, self.session.draft = shortcut, self.session.draft.choosing(guards)


class ThePrice(Step):
    name = "price"
    title = "The price of a shortcut"
    nights = nights_a_press = 10
    in_sight = 2.3, 2.3
    _answer = 0
    _AT_OR_BELOW = 2

    @property
    def _alpha(self) -> str:
        return number(self.session.game.guaranteed_scale)

    def setup(self) -> Setup:
        return Setup(quiet_farms(), agent="paper", adversary="constant", rounds=self.nights)

    def start(self) -> None:
        super().start()
        self.shows = ("plane",)

    def text(self) -> list[str]:
        return [
            "What can you still promise, if a shortcut finds your moves? Take the simplest case, with no fox at all.",
            f"The best move costs each farm {number(self.session.game.ceilings().max())} egg. "
            "That one point, <target>S</target>, is the target.",
            f"But you get your moves only from a shortcut with α = {self._alpha}. "
            f"It may hand you any move that costs up to {self._alpha} times the best.",
        ]

    def goal(self) -> str:
        return "Say where you can promise that the dot will end. Then see what one such shortcut does."

    def buttons(self) -> list[str]:
        return ["Exactly at S", f"Exactly at {self._alpha} × S", f"At or below {self._alpha} × S"]

    def press(self, button: int) -> None:
        self._answer = button
        if button == self._AT_OR_BELOW:  # the dashed box would give the answer away
            self.shows = "plane", "scaled target"
        super().press(button)

    def remark(self) -> str:
        return f"Your promise: <b>{self.buttons()[self._answer]}</b>" if self.night else "The dot will end…"

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        game, end = self.session.game, self.session.history.averages[-1]
        point, alpha = game.ceilings(), game.guaranteed_scale
        kept = [np.allclose(end, point), np.allclose(end, alpha * point), game.scale(end) <= alpha][self._answer]
        text = (
            "This shortcut doubles one loss and leaves the other alone, "
            f"so the dot stays at ({number(end[0])}, {number(end[1])})."
        )
        if not kept:
            return Feedback(False, "That promise is broken.", f"{text} Try one that no such shortcut can break.")
        text += (
            " But nobody minds losing less. So the promise becomes the <target>dashed box</target>: "
            "α times the target, and everything below it. That is its <b>downward closure</b>."
        )
        return Feedback(True, "That promise holds.", text)

    def ending(self) -> tuple[Feedback, Score] | None:
        outcome = self.outcome()
        return outcome and (outcome, Score(self.buttons()[self._answer], "–", "–", 0))


class BeTheAdversary(Step):
    name = "attack"
    title = "Now you attack"
    shows = "problem", "plane", "scaled target"
    in_sight = TAXES, TAXES
    nights, nights_a_press = 100, 20
    value = 80

    def setup(self) -> Setup:
        return Setup(towns(), agent="paper", adversary=lambda guards: self._taxes(guards), rounds=self.nights)

    def text(self) -> list[str]:
        return [
            "Dan Garber and Mhna Massalha found an algorithm that needs only the shortcut. If the green box is "
            "approachable, it approaches the <target>dashed box</target>, "
            f"which is {number(towns().guaranteed_scale)} times the target. Try to beat it.",
            "It posts <player>guards</player> in two towns, some for part of the night. Hill town owns the round "
            f"crossings, and Lake town the square ones. Each night you <adversary>tax</adversary> {TAXES} crossings, "
            "and a town pays 1 for each whole guard that it has there.",
        ]

    def goal(self) -> str:
        return f"Choose which town to go after. Can you have the dot outside the dashed box on night {self.nights}?"

    def buttons(self) -> list[str]:
        return [f"Attack for {self.nights_a_press} nights"]

    def slider(self) -> Slider:
        return Slider("Your aim", f"Hill {100 - self.value}%", f"Lake {self.value}%", stride=10)

    def score(self) -> Score:
        scale = float(self.session.history.scales[self.night - 1]) if self.night else 0.0
        yours, best = self._multiple(scale) if self.night else "–", self._multiple(max(scales_of_plans(self.nights)))
        return Score("The dot, as a multiple of the target", yours, best, scale, rival="Computer")

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        history, alpha, score = self.session.history, number(towns().guaranteed_scale), self.score()
        bound = (
            f"As it played, the algorithm proved that the dot could be at most {history.scale_bounds[-1]:.2f} times "
            f"the target tonight. As the nights go on, that limit falls toward {alpha}."
        )
        if history.scales[-1] > towns().guaranteed_scale + ROUNDING:
            return Feedback(True, f"You are outside, at {score.yours} times the target.", bound)
        text = (
            f"You reached {score.yours} times the target, and the best of {len(scales_of_plans(self.nights))} plans "
            f"that the computer tried reaches {score.best}. {bound}"
        )
        return Feedback(None, "The algorithm holds.", text)

    @staticmethod
    def _multiple(scale: float) -> str:
        """With the digits that show a dot outside the dashed box to be outside."""
        alpha, digits = towns().guaranteed_scale, 2
        while scale > alpha + ROUNDING and round(scale, digits) <= alpha:
            digits += 1
        return f"{scale:.{digits}f}"

    def _taxes(self, guards: Array) -> Array:
        """The taxes that cost the towns most, each weighed as the slider says."""
        game = towns()
        return game.adversary.maximize(np.array([100 - self.value, self.value]) @ game.loss.given_action(guards))


class YourTurn(Step):
    name = "end"
    title = "That is approachability"
    scored = False
    shows = "plane", "scaled target", "half-space", "reach"
    in_sight = TAXES, TAXES
    speed = "gradual"
    pages = BOARD, ARENA
    """Where the buttons lead."""

    @property
    def running(self) -> bool:
        return not self.session.matches.over

    def setup(self) -> Setup:
        return Setup(towns(), agent="paper", adversary="press", rounds=300)

    def text(self) -> list[str]:
        return [
            "<b>The game.</b> A <player>player</player> steers several average losses into a <target>target</target>, "
            "against an <adversary>adversary</adversary> who sees each move. "
            "Each loss belongs to a <b>party</b>, such as a farm.",
            "<b>The rule.</b> Mix your moves, and keep each round's loss in one <edge>half-space</edge>.",
            "<b>The price.</b> With an approximation algorithm, you approach α times the target, or below. "
            "The multiple that you really reach is your <b>scale</b>.",
        ]

    def goal(self) -> str:
        return (
            "Save your score card. Then play either seat in the sandbox, on tours, cuts or a file of your own. "
            "In the arena, set the algorithms against each other, or train an attacker."
        )

    def buttons(self) -> list[str]:
        return ["Open the sandbox", "Open the arena"]

    def remark(self) -> str:
        return f"Garber and Massalha's algorithm under attack, in round {self.night:,}"
