"""Matches that go round by round side by side, and can be looked back on and branched."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from blackwell_env._arrays import Array
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.registry import available, name_of
from blackwell_env.strategy import Position
from blackwell_env.view.dashboard._lane import Lane
from blackwell_env.view.dashboard._setup import Setup


class Stopped(Exception):
    """The user stopped a long piece of work, which has changed nothing."""


class Play:
    """A lane for the agent, and one for its rival if it has one. ``shown`` is the round that is looked at."""

    def __init__(self, setup: Setup, lanes: list[Lane]) -> None:
        self.setup, self.lanes = setup, lanes
        self.shown = self.played

    @classmethod
    def start(cls, setup: Setup, game: Game) -> Play:
        """New matches."""
        return cls(setup, [Lane.start(game, agent, setup) for agent in setup.agents])

    @classmethod
    def of_saved(cls, history: History, setup: Setup) -> Play:
        """A saved run. Names in a file load no code: a strategy that is not installed leaves ``setup``'s in place."""
        agent = history.agent if history.agent in available("agent") else setup.agent
        agent = None if history.agent == name_of("agent", None) else agent
        adversary = history.adversary if history.adversary in available("adversary") else setup.adversary
        rounds = max(setup.rounds, len(history))
        return cls(Setup(history.game, {}, agent, adversary, rounds, history.seed), [Lane(history)])

    @property
    def history(self) -> History:
        """The agent's rounds."""
        return self.lanes[0].history

    @property
    def game(self) -> Game:
        return self.history.game

    @property
    def played(self) -> int:
        """The rounds that every lane has played. After an error one lane may be a round ahead."""
        return min(len(lane.history) for lane in self.lanes)

    @property
    def over(self) -> bool:
        """Whether the round shown is the last of the match."""
        return self.shown >= self.setup.rounds

    @property
    def live(self) -> bool:
        """Whether the next round can be played without a branch."""
        return self.shown == self.played and self.lanes[0].match is not None

    def step(self, action: Array | None = None, reply: Array | None = None) -> None:
        """Play a round in every lane. Without an action, a player by hand repeats the last one."""
        t = self.played
        if self.setup.agent is None and action is None:
            if not t:
                raise BlackwellError("The player's seat is yours. Choose your first move under “Play it yourself”.")
            action = self.history.moves(t)[0]
        waiting = [lane for lane in self.lanes if len(lane.history) == t]
        # Every agent commits before any round is played, so that one that fails leaves the lanes level.
        for lane in waiting:
            lane.commit(action)
        for lane in waiting:
            lane.step(reply)
        self.shown = t + 1

    def coming_action(self) -> Array | None:
        """The move that the agent has committed to after the round shown, if that is known."""
        if self.over or self.setup.agent is None:
            return None
        if self.shown < len(self.history):
            return self.history.moves(self.shown + 1)[0]
        match = self.lanes[0].match
        return None if match is None else match.action

    def position(self) -> Position:
        """Where the agent's match stands after the round shown."""
        return Position(self.shown + 1, (self.history.losses[: self.shown] + self.game.shift).sum(axis=0))

    def branch(self, stopped: Callable[[], bool], adversary: object = None) -> Play:
        """New matches that have had the same replies up to the round shown, and go on from there.

        Playing the rounds again needs no copy of the agent for each of them, and serves for saved runs too.
        """
        setup = self.setup if adversary is None else replace(self.setup, adversary=adversary)
        branch = Play.start(setup, self.game)
        for t in range(1, self.shown + 1):
            if stopped():
                raise Stopped
            for old, new in zip(self.lanes, branch.lanes, strict=True):
                action, reply = old.history.moves(t)
                new.commit(action)
                new.step(reply)
        for old, new in zip(self.lanes, branch.lanes, strict=True):
            before, after = old.history.adversary, new.history.adversary
            if self.shown:
                new.history.adversary = before if before.split(", then ")[-1] == after else f"{before}, then {after}"
        branch.shown = self.shown
        return branch
