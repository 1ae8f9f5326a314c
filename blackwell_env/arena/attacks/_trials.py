"""Matches of named adversaries against copies of one agent, and the work that they take."""

from __future__ import annotations

import copy
import inspect
from collections.abc import Callable
from typing import NamedTuple

from blackwell_env.arena._work import Prices
from blackwell_env.game import Game
from blackwell_env.history._warnings import overshoot
from blackwell_env.match import Match
from blackwell_env.registry import make_adversary, make_agent
from blackwell_env.typing import AgentLike

_WORK_BETWEEN_REPORTS = 100_000


class Trial(NamedTuple):
    """One adversary's match against a copy of the agent."""

    name: str
    """What ``--adversary`` and :class:`Match` take. With the same rounds and seed it gives this match again."""
    words: str
    """What the adversary does, as a sentence."""
    scale: float
    """The scale at the end of the match."""
    distance: float
    """The distance at the end of the match."""
    overshoot: float
    """The most by which the distance, or else the scale, passed its bound: 0 if neither did, nan without a bound."""


class Sparring:
    """Plays the adversary's seat from outside the match, so that a copy of a match can go on under another adversary.

    ``report`` is called now and then during a match, and may raise.
    """

    def __init__(self, game: Game, agent: AgentLike, rounds: int, seed: int, report: Callable[[], object]) -> None:
        self.opening = Match(game, copy.deepcopy(make_agent(agent)), None, rounds, seed, keep_moves=False)
        self._game, self._rounds, self._report, self._prices = game, rounds, report, Prices(game)
        self.spent = self._reported = 0.0

    def trial(self, name: str, words: str | None = None, start: Match | None = None) -> Trial:
        """How the match ends if that adversary takes over from a copy of ``start``, by default from the first round."""
        match = (start or self.opening).copy()
        self.play(match, name, until=self._rounds)
        history, words = match.history, words or self._words_for(name)
        return Trial(name, words, float(history.scales[-1]), float(history.distances[-1]), overshoot(history))

    def play(self, match: Match, name: str, until: int) -> None:
        """Let that adversary play ``match`` up to the round ``until``."""
        adversary, before = make_adversary(name), None
        adversary.reset(self._game, self._rounds, match.seed)
        while match.t < until:
            action = match.action
            played = match.step(adversary.reply(action, match.position))
            self.spent += self._prices.of(played, new_action=action is not before)
            before = action
            if self.spent > self._reported + _WORK_BETWEEN_REPORTS:
                self._reported = self.spent
                self._report()

    def _words_for(self, name: str) -> str:
        adversary = make_adversary(name)
        if isinstance(party := getattr(adversary, "party", None), int):
            return f"Does the most harm to {self._game.parties[party]} in every round."
        return (inspect.getdoc(adversary) or "").partition("\n")[0]
