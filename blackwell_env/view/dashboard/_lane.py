"""One agent's match, with the reasons for each round, which a history does not keep."""

from __future__ import annotations

import copy
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from blackwell_env._arrays import Array
from blackwell_env._packing import pack, unpack
from blackwell_env.convex import ExactSet
from blackwell_env.game import Game
from blackwell_env.history import History, OracleCalls
from blackwell_env.match import Match
from blackwell_env.mixture import Mixture
from blackwell_env.registry import make_adversary
from blackwell_env.round import Round
from blackwell_env.sets import CountedOracle
from blackwell_env.strategy import Agent, Reasoning
from blackwell_env.view.dashboard._setup import Setup, Upload, title
from blackwell_env.view.figures._scene import COARSE, Scene

_KEPT = 3
# Decomposing a point takes time that grows with the square of its length.
_MOST_DECOMPOSED = 300


class Heaviest(NamedTuple):
    """A mixture's size and its heaviest solutions, packed."""

    size: int
    parts: list[tuple[float, bytes]]

    @classmethod
    def of(cls, mixture: Mixture) -> Heaviest:
        return cls(len(mixture), [(weight, pack(atom)) for weight, atom in mixture.heaviest(_KEPT)])


class Note(NamedTuple):
    """Why a round went as it did. Nothing in it is as long as a move, so that long matches stay small."""

    reasoning: Reasoning
    calls: OracleCalls
    questions: dict[str, list[tuple[int, float]]]
    """For each seat's oracle that was called, the greatest entries of its last question."""
    heaviest: Heaviest | None
    infeasible_total: Array | None
    """The losses that the paper's infeasible points would have had so far."""


class Lane:
    """A match in play, or with ``match=None`` a saved run."""

    def __init__(self, history: History, match: Match | None = None) -> None:
        self.history, self.match = history, match
        self.notes: list[Note] = []
        self._latest: tuple[Mixture, Heaviest] | None = None

    @classmethod
    def start(cls, game: Game, agent: Any, setup: Setup) -> Lane:
        """A new match of ``agent``."""
        match = Match(game, _own(agent), _own(setup.adversary), setup.rounds, setup.seed)
        match.history.agent, match.history.adversary = title("agent", agent), title("adversary", setup.adversary)
        return cls(match.history, match)

    def commit(self, action: Array | None) -> Array:
        """The move for the coming round: the agent's, or ``action`` if the player's seat is the user's."""
        assert self.match is not None
        if self.match.agent is None and action is not None:
            self.match.commit(action)
        return self.match.action

    def step(self, reply: Array | None) -> None:
        """Finish the round, with the adversary's reply or with the user's."""
        match = self.match
        assert match is not None
        if reply is not None and match.adversary is not None:
            with suppress(Exception):  # the adversary is overruled, and asked only so that it sees every round
                match.adversary.reply(match.action, match.position)
        self.notes.append(self._note(match, match.step(reply)))

    def scene(self, t: int) -> Scene:
        """The pictures' view of round ``t``."""
        scene, note = Scene.of(self.history, t, COARSE), self.note(t)
        if note is None:
            return scene
        total = note.infeasible_total
        above = None if total is None else total / t - self.history.game.shift
        # An agent that has no direction is shown with none, where a scene by itself would lend it Blackwell's.
        w = np.zeros(len(self.history.game.parties)) if note.reasoning.w is None else note.reasoning.w
        return replace(scene, w=w, level=note.reasoning.level, infeasible_average=above)

    def note(self, t: int) -> Note | None:
        """The reasons for round ``t``, unless it was played elsewhere."""
        return self.notes[t - 1] if 0 < t <= len(self.notes) else None

    def solutions(self, t: int) -> tuple[int, list[tuple[float, Array]]]:
        """The size of round ``t``'s mixture, and its heaviest solutions with their weights."""
        note, moves = self.note(t), self.history.game.player
        decompose = moves.decompose if moves.dim <= _MOST_DECOMPOSED else Mixture.pure
        size, parts = (note and note.heaviest) or Heaviest.of(decompose(self.history.moves(t)[0]))
        return size, [(weight, unpack(atom, moves.dim)) for weight, atom in parts]

    def _note(self, match: Match, played: Round) -> Note:
        game, total = match.game, None
        before = self.notes[-1].infeasible_total if self.notes else 0.0
        if played.infeasible is not None and before is not None:
            total = before + game.loss(played.infeasible, played.reply)
        questions = {
            seat: [(int(i), float(question[i])) for i in np.argsort(-question)[:_KEPT]]
            for seat, calls in played.oracle_calls._asdict().items()
            if calls and match.agent and (question := _question(match.agent, seat)) is not None
        }
        # A point of an exact set can be decomposed later, for the one round that is looked at.
        heaviest = None if isinstance(game.player, ExactSet) else self._heaviest(played.mixture)
        return Note(played.reasoning._replace(infeasible=None), played.oracle_calls, questions, heaviest, total)

    def _heaviest(self, mixture: Mixture) -> Heaviest:
        if self._latest is None or self._latest[0] is not mixture:
            self._latest = mixture, Heaviest.of(mixture)
        return self._latest[1]


def _question(agent: Agent, seat: str) -> Array | None:
    moves = getattr(agent.seat, seat)
    return np.asarray(moves.question) if isinstance(moves, CountedOracle) and moves.question is not None else None


def _own(strategy: Any) -> Any:
    """A strategy for one match alone, since rivals, branches and Undo keep several matches alive."""
    if isinstance(strategy, Upload):
        with strategy.on_disk() as path:
            return make_adversary(path)
    try:
        return copy.deepcopy(strategy)
    except Exception:  # it then serves the newest match, and the engine says so if an older one goes on
        return strategy
