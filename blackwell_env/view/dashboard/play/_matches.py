"""Matches that go round by round side by side, and can be looked back on and branched."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from blackwell_env._base.arrays import Array
from blackwell_env._base.seats import SEATS, SeatName
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.registry import available, name_of
from blackwell_env.strategy import Position
from blackwell_env.view.dashboard.play._contestant import Contestant, Move
from blackwell_env.view.dashboard.play._jobs import JobControl
from blackwell_env.view.dashboard.play._setup import Setup

_BY_HAND = name_of("agent", None)


class HandMove(NamedTuple):
    """A move of the user's."""

    seat: SeatName
    move: Move


class Matches:
    """The agent's match, and its rival's if it has one. ``shown`` is the round that is looked at."""

    def __init__(self, setup: Setup, contestants: list[Contestant], horizon: int) -> None:
        self.setup, self.contestants = setup, contestants
        self.shown = self.played
        self.by_hand: dict[int, HandMove] = {}
        self.horizon = horizon
        """The number of rounds that the strategies were told."""
        self._hand_counts = dict.fromkeys(SEATS, 0)

    @classmethod
    def start(cls, setup: Setup, game: Game, horizon: int | None = None) -> Matches:
        """New matches."""
        horizon = setup.rounds if horizon is None else horizon
        contestants = [Contestant.start(game, agent, setup, horizon) for agent in setup.agents]
        match = contestants[0].match
        assert match is not None and match.adversary is not None
        if (replies := match.adversary.most_rounds) is not None:
            setup = replace(setup, rounds=min(setup.rounds, replies))
        return cls(setup, contestants, horizon)

    @classmethod
    def of_saved(cls, history: History, setup: Setup) -> Matches:
        """A saved run. Names in a file load no code: a strategy that is not installed leaves ``setup``'s in place."""
        agent = history.agent if history.agent in available("agent") else setup.agent
        adversary = history.adversary if history.adversary in available("adversary") else setup.adversary
        rounds = max(setup.rounds, len(history))
        saved = Setup(history.game, {}, agent, adversary, rounds, history.seed, draw=history.draw)
        return cls(saved, [Contestant(history)], len(history))

    @property
    def history(self) -> History:
        """The agent's rounds."""
        return self.contestants[0].history

    @property
    def game(self) -> Game:
        return self.history.game

    @property
    def played(self) -> int:
        """The rounds that every match has had. After an error one may be a round ahead."""
        return min(len(contestant.history) for contestant in self.contestants)

    @property
    def over(self) -> bool:
        """Whether the round shown is the last of the match."""
        return self.shown >= self.setup.rounds

    @property
    def live(self) -> bool:
        """Whether the next round can be played without a branch."""
        return self.shown == self.played and self.contestants[0].match is not None

    def step(self, hand: HandMove | None = None) -> None:
        """Play a round in every match. A reply by hand goes to all of them, and an action to the first."""
        t = self.played
        waiting = [contestant for contestant in self.contestants if len(contestant.history) == t]
        # Every agent commits before any round is played, so that one that fails leaves the matches level.
        for contestant in waiting:
            contestant.commit(_move_in("player", hand) if contestant is self.contestants[0] else None)
        for contestant in waiting:
            contestant.step(_move_in("adversary", hand))
        self.shown = t + 1
        self._credit(hand)

    def coming_action(self) -> Array | None:
        """The move that the agent has committed to after the round shown, if that is known."""
        if self.over:
            return None
        if self.shown < len(self.history):
            return self.history.committed(self.shown + 1) if self.history.keeps_moves else None
        return self.contestants[0].commit() if self.live else None

    def position(self) -> Position:
        """Where the agent's match stands after the round shown."""
        return Position(self.shown + 1, (self.history.losses[: self.shown] + self.game.shift).sum(axis=0))

    def branch(self, t: int, progress: JobControl, adversary: Any = None) -> Matches:
        """New matches that have had the same replies up to round ``t``, and go on from there.

        Playing the rounds again needs no copy of the agent for each of them, and serves for saved runs too.
        """
        setup = self.setup if adversary is None else replace(self.setup, adversary=adversary)
        branch = Matches.start(setup, self.game, self.horizon)
        for old, new in zip(self.contestants, branch.contestants, strict=True):
            if t and old.adversary_name.split(", then ")[-1] != new.adversary_name:
                new.adversary_name = f"{old.adversary_name}, then {new.adversary_name}"
            elif t:
                new.adversary_name = old.adversary_name
        # A saved run's agent may be one that is not installed here; its actions then stand as they were.
        absent = self.contestants[0].agent_name != branch.contestants[0].agent_name
        for again in range(1, t + 1):
            progress(again / t)
            hand = HandMove("player", self.history.committed(again)) if absent else self.by_hand.get(again)
            for old, new in zip(self.contestants, branch.contestants, strict=True):
                new.commit(_move_in("player", hand) if old is self.contestants[0] else None)
                new.step(old.history.moves(again)[1])
            branch.shown = again
            branch._credit(hand)
        return branch

    def set_rival(self, rival: Any, progress: JobControl) -> None:
        """Compare with another agent, which first plays as many rounds as have been played; None for nobody."""
        setup, contestants = replace(self.setup, rival=rival), self.contestants[:1]
        if rival is not None:
            contestants.append(newcomer := Contestant.start(self.game, rival, setup, self.horizon))
            for t in range(1, self.played + 1):
                progress(t / self.played)
                newcomer.step(_move_in("adversary", self.by_hand.get(t)))
        self.setup, self.contestants = setup, contestants

    def name_seats(self, taken: SeatName | None = None) -> None:
        """Have the history say who has played each seat. Before the first round, ``taken`` is the user's."""
        first = self.contestants[0]
        names = []
        for seat, name in zip(SEATS, (first.agent_name, first.adversary_name), strict=True):
            count = self._hand_counts[seat]
            alone = count == self.played and (count or seat == taken)
            names.append(_BY_HAND if alone else f"{name} and {_BY_HAND}" if count else name)
        self.history.agent, self.history.adversary = names

    def _credit(self, hand: HandMove | None) -> None:
        if hand is not None:
            self.by_hand[self.shown] = hand
            self._hand_counts[hand.seat] += 1
        self.name_seats()


def _move_in(seat: SeatName, hand: HandMove | None) -> Move | None:
    return hand.move if hand is not None and hand.seat == seat else None
