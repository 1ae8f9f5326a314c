"""The last steps: moves that are too hard to find, and what an approximation algorithm can still promise."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.text import counted
from blackwell_env.display import number
from blackwell_env.view.dashboard._page_names import ARENA, BOARD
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
from blackwell_env.view.dashboard.play._by_hand import MoveByHand
from blackwell_env.view.dashboard.play._setup import Setup

_CITY = 300
_GUARDED = "<target>✓ Every road is guarded.</target>"


class TooManyMoves(Step):
    title = "Too many moves"
    shows = ("problem",)
    seat = "player"

    @property
    def _draft(self) -> MoveByHand:
        assert self.session.draft is not None
        return self.session.draft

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
        return ["Clear the map", "Try a shortcut"]

    def press(self, button: int) -> None:
        self.session.draft = self._draft.choosing(np.flatnonzero(fewest_guards("approx")).tolist() if button else [])

    def remark(self) -> str:
        bare = unguarded_roads(self._draft.choice)
        return _GUARDED if not bare else f"<adversary>{counted(bare, 'road')}</adversary> without a guard"

    def score(self) -> Score:
        return Score("Guards", str(len(self._draft.choice)), number(fewest_guards("exact").sum()))

    def outcome(self) -> Feedback | None:
        if self._draft.objection():
            return None
        yours, best, quick = len(self._draft.choice), fewest_guards("exact").sum(), fewest_guards("approx").sum()
        text = (
            "On big maps we take a shortcut, an <b>approximation algorithm</b>. It is quick, and it never costs more "
            f"than {number(village().guaranteed_scale)} times the best. That factor is called <b>α</b> (alpha). "
            f"On this map the shortcut posts {number(quick)} guards."
        )
        if yours == best:
            return Feedback(True, f"{yours} guards is the best there is.", text)
        return Feedback(None, f"{yours} will do, and the best is {number(best)}.", text)


class ThePrice(Step):
    title = "The price of a shortcut"
    nights = nights_a_press = 10
    in_sight = 2.3, 2.3
    _answer = 0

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
        self._answer, self.shows = button, ("plane", "scaled target")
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
            f"This shortcut doubles one loss and leaves the other alone, so the dot stays at ({number(end[0])}, "
            f"{number(end[1])}). But nobody minds losing less. So the promise becomes the <target>dashed box</target>: "
            "α times the target, and everything below it. That is its <b>downward closure</b>."
        )
        return Feedback(True, "That promise holds.", text) if kept else Feedback(None, "That promise is broken.", text)


class BeTheAdversary(Step):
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
            "approachable, it approaches the <target>dashed box</target>. Try to beat it.",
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
        yours = f"{self.session.history.scales[self.night - 1]:.2f}" if self.night else "–"
        best = f"{max(scales_of_plans(self.nights)):.2f}"
        return Score("The dot, as a multiple of the target", yours, best, rival="Computer")

    def outcome(self) -> Feedback | None:
        if not self.over:
            return None
        history, scales = self.session.history, scales_of_plans(self.nights)
        bound = (
            f"As it played, the algorithm proved that the dot could be at most {number(history.bounds[-1])} outside, "
            "and that margin shrinks to nothing as the nights go on."
        )
        if history.distances[-1] > 0:
            return Feedback(True, f"You are outside, but only by {number(history.distances[-1])}.", bound)
        text = f"The best of {len(scales)} plans that the computer tried reaches {max(scales):.2f}. {bound}"
        return Feedback(None, "The algorithm holds.", text)

    def _taxes(self, guards: Array) -> Array:
        """The taxes that cost the towns most, each weighed as the slider says."""
        game = towns()
        return game.adversary.maximize(np.array([100 - self.value, self.value]) @ game.loss.given_action(guards))


class YourTurn(Step):
    title = "That is approachability"
    shows = "problem", "plane", "scaled target", "half-space", "reach"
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
            "In the sandbox, play either seat on tours, cuts, knapsacks or a file of your own. "
            "In the arena, set the algorithms against each other, or train an attacker."
        )

    def buttons(self) -> list[str]:
        return ["Open the sandbox", "Open the arena"]

    def remark(self) -> str:
        return f"Garber and Massalha's algorithm under attack, in round {self.night:,}"
