"""One agent's match, in which the user may make either move."""

from __future__ import annotations

import inspect
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.copies import copy_for_a_thread, own_strategy
from blackwell_env._base.seats import SEATS
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.match import Match
from blackwell_env.mixture import Mixture
from blackwell_env.registry import available, find, make_adversary, make_agent
from blackwell_env.round import Round
from blackwell_env.sets import CountedOracle
from blackwell_env.strategy import Agent, MoveLike
from blackwell_env.view.dashboard.play._setup import Setup, Upload, title

Move = Mixture | Array
Questions = dict[str, list[tuple[int, float]]]
"""For each seat's oracle that was called, the greatest entries of its last question."""

_ENTRIES_KEPT = 3
_spares: WeakKeyDictionary[Game, Game | str] = WeakKeyDictionary()


class Contestant:
    """A match in play, or with ``match=None`` a saved run. It keeps the two reasons that a history does not."""

    def __init__(self, history: History, match: Match | None = None) -> None:
        self.history, self.match = history, match
        self.agent_name, self.adversary_name = history.agent, history.adversary
        self.questions: dict[int, Questions] = {}
        self._agent = match.agent if match else None
        self._infeasible_totals: list[Array] = []

    @classmethod
    def start(cls, game: Game, agent: Any, setup: Setup, horizon: int) -> Contestant:
        """A new match of ``agent``. The strategies are told ``horizon``, and the match may still go on after it."""
        match = Match(game, _Relievable(own_agent(agent)), _own(setup.adversary), horizon, setup.seed, draw=setup.draw)
        match.rounds = None
        match.history.agent, match.history.adversary = title("agent", agent), title("adversary", setup.adversary)
        return cls(match.history, match)

    def commit(self, action: Move | None = None) -> Array:
        """The move for the coming round: the user's ``action``, or else the agent's."""
        match, agent = self.match, self._agent
        assert match is not None and isinstance(agent, _Relievable)
        if action is not None:
            match.agent = None
            match.commit(action)
        elif match.agent is None:
            match.commit(agent.act())  # in place of any move of the user's that an error left standing
            match.agent = agent
        return match.action

    def step(self, reply: Move | None = None) -> None:
        """Finish the round, with the user's ``reply`` or else the adversary's."""
        match, agent = self.match, self._agent
        assert match is not None and match.adversary is not None and isinstance(agent, _Relievable)
        if reply is not None:
            with suppress(Exception):  # the adversary is overruled, and asked only so that it sees every round
                match.adversary.reply(match.action, match.position)
        played = match.step(reply)
        agent.relieved |= match.agent is None
        self._note(played, agent)

    def infeasible_average(self, t: int) -> Array | None:
        """The average loss that the paper's infeasible points would have had after round ``t``."""
        if not 0 < t <= len(self._infeasible_totals):
            return None
        return self._infeasible_totals[t - 1] / t - self.history.game.shift

    def _note(self, played: Round, agent: Agent) -> None:
        totals = self._infeasible_totals
        if played.infeasible is not None and len(totals) == played.t - 1:
            totals.append(self.history.game.loss(played.infeasible, played.reply) + (totals[-1] if totals else 0))
        for seat, calls in zip(SEATS, played.oracle_calls, strict=True):
            oracle = getattr(agent.seat, seat)
            if calls and isinstance(oracle, CountedOracle) and oracle.question is not None:
                question = np.asarray(oracle.question)
                greatest = np.argpartition(-question, min(_ENTRIES_KEPT, question.size) - 1)[:_ENTRIES_KEPT]
                entries = sorted(((int(i), float(question[i])) for i in greatest), key=lambda entry: -entry[1])
                self.questions.setdefault(played.t, {})[seat] = entries


class _Relievable(Agent):
    """An agent that can sit out rounds. Its proofs are about its own rounds, so it then stops reporting them."""

    def __init__(self, agent: Agent) -> None:
        self._agent = agent
        self._waiting: MoveLike | None = None
        self.relieved = False

    def reset(self, game: Game, rounds: int | None = None, seed: int | None = 0) -> None:
        self._agent.reset(game, rounds, seed)
        self._report()

    def act(self) -> MoveLike:
        if self._waiting is None:
            self._waiting = self._agent.act()
        self._report()
        return self._waiting

    def observe(self, reply: Array) -> None:
        if self.drawn is not None:
            self._agent.drawn = self.drawn
        self._agent.observe(reply)
        self._waiting = None
        self._report()

    def _report(self) -> None:
        agent = self._agent
        self.seat, self.witness = agent.seat, agent.witness
        self.reasoning = agent.reasoning._replace(proved_scale=None) if self.relieved else agent.reasoning
        self.bound, self.scale_bound = (None, None) if self.relieved else (agent.bound, agent.scale_bound)
        self.certificate_beaten, self.bounds_drawn_losses = agent.certificate_beaten, agent.bounds_drawn_losses


def own_agent(agent: Any) -> Agent:
    """An agent that is chosen by name plays on when it finds the target impossible, so that the failure can be seen."""
    if isinstance(agent, str) and agent in available("agent"):
        made, _ = find("agent", agent)
        if isinstance(made, type) and "play_on" in inspect.signature(made).parameters:
            return make_agent(agent, play_on=True)
    return make_agent(_own(agent))


def keep_spare(game: Game) -> None:
    """Copy ``game`` while no round is being played. Its copies are made from that spare, which nobody plays."""
    _spares[game] = _copied(game)


def own_game(game: Game) -> Game:
    """A copy for work in another thread. A game without a spare must be one that only this thread uses."""
    source = _spares.get(game, game)
    own = source if isinstance(source, str) else _copied(source)
    if isinstance(own, str):
        raise BlackwellError(
            f"This needs a copy of the game beside the one in play, and the game cannot be copied: {own}. "
            "Keep solvers and open files in an oracle's function, and not in a set."
        )
    return own


def _copied(game: Game) -> Game | str:
    """The copy, or why there is none."""
    try:
        return copy_for_a_thread(game, game.loss, game.about)
    except Exception as error:
        return str(error)


def _own(strategy: Any) -> Any:
    """A strategy for one match alone, since rivals, branches and Undo keep several matches alive."""
    if isinstance(strategy, Upload):
        with strategy.on_disk() as path:
            return make_adversary(path)
    return own_strategy(strategy)
