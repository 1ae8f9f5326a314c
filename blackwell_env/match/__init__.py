"""The one engine. Environments, the command line, the dashboard and tournaments all play through it."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from time import perf_counter
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array, as_count, frozen
from blackwell_env._base.functions import failure
from blackwell_env._base.tracing import Event, TraceRecorder
from blackwell_env.errors import BlackwellError, NotApproachableError, Witness, not_approachable, unshifted
from blackwell_env.history import History, OracleCalls
from blackwell_env.match._draws import Chance, Lottery, as_confidence
from blackwell_env.match._referee import Referee
from blackwell_env.mixture import Mixture
from blackwell_env.recorded import RecordedAdversary
from blackwell_env.registry import (
    DEFAULT_GAME,
    AdversaryLike,
    AgentLike,
    GameLike,
    make_adversary,
    make_agent,
    make_game,
    name_of,
)
from blackwell_env.round import Round
from blackwell_env.sets import Past
from blackwell_env.strategy import Adversary, MoveLike, Position, Reasoning, generator

__all__ = ["Match"]

_NO_CALLS, _NO_REASONING = OracleCalls(0, 0), Reasoning()


class Match:
    """An agent against an adversary. After any error the match stands where it stood, and can go on.

    ``match.history`` is the run so far.

    Args:
        game: a :class:`Game` or its name.
        agent, adversary: names or objects (see :func:`make_agent`). None leaves that seat to be played by hand.
        rounds: the length of the match, or None for one without end. A file of replies may cut it short.
        seed: the same seed gives the same match. None draws one, kept in ``match.seed``.
        keep_moves: whether the history keeps actions and replies. It always keeps the losses.
        draw: play one real solution a round, drawn from the action. The adversary sees the action and not the draw.
        confidence: in drawn play, the probability with which the bound holds in all rounds at once.
        strict: refuse a reply outside the adversary's set. With False it is played as it is, and marked ``unforeseen``.
            That is the default for a game with a past, and for no other.
        trace: put the agent's steps in each ``Round.trace``. Play is the same, and the history does not keep them.
            ``match.trace`` can be changed between rounds.
    """

    def __init__(
        self,
        game: GameLike = DEFAULT_GAME,
        agent: AgentLike | None = "paper",
        adversary: AdversaryLike | None = "greedy",
        rounds: int | None = 1000,
        seed: int | None = 0,
        *,
        keep_moves: bool = True,
        draw: bool = False,
        confidence: float = 0.95,
        strict: bool | None = None,
        trace: bool = False,
    ) -> None:
        self.trace, self._recorder = bool(trace), TraceRecorder()
        self.rounds = None if rounds is None else as_count(rounds, "The number of rounds")
        self.seed = int(np.random.default_rng().integers(2**32)) if seed is None else as_count(seed, "The seed")
        confidence = as_confidence(confidence)
        self.agent = None if agent is None else make_agent(agent)
        self.adversary = None if adversary is None else make_adversary(adversary)
        self.game = make_game(game)
        self._past = self.game.adversary if isinstance(self.game.adversary, Past) else None
        self.strict = self._past is None if strict is None else bool(strict)
        if self.adversary is not None:
            self.adversary.may_leave_set = not self.strict
            _guarded("The adversary", self.adversary.reset, self.game, self.rounds, self.seed)
            if self.rounds is not None:
                self.rounds = self._last_round()
        if self.agent is not None:
            self._by_agent(self.agent.reset, self.game, self.rounds, self.seed)
        # A strategy's generator is new at every reset, so it tells whether another match has taken the object over.
        self._generators = self.agent and self.agent.seat.rng, self.adversary and self.adversary.rng
        names = name_of("agent", agent), name_of("adversary", adversary)
        self.history = History(self.game, *names, self.seed, keep_moves)
        self.history.confidence = confidence if draw else None
        if isinstance(self.adversary, RecordedAdversary):
            self.history._dates = self.adversary.dates
        self._chance = Chance(self.game, confidence, generator(self.seed, stream=2)) if draw else None
        self._lottery: Lottery | None = None
        self.position = Position(1, frozen(np.zeros(len(self.game.parties))))
        self._shifted = bool(self.game.shift.any())
        self._calls = _NO_CALLS
        self._action: Array | None = None
        self._mixture: Mixture | None = None
        self._committed = False
        self._actions = Referee(self.game.player, "The action")
        self._replies = Referee(self.game.adversary, "The reply")

    @property
    def t(self) -> int:
        """The number of rounds played."""
        return self.position.t - 1

    @property
    def done(self) -> bool:
        """Whether every round has been played."""
        return self.rounds is not None and self.position.t > self.rounds

    @property
    def draw(self) -> bool:
        """Whether one real solution is drawn from the action in each round."""
        return self._chance is not None

    @property
    def witness(self) -> Witness | None:
        """The proof that the target is not approachable, if the agent has found one and plays on."""
        return self.history.witness

    @property
    def action(self) -> Array:
        """The move that the player has committed to for the coming round. The adversary sees it."""
        if not self._committed:
            self._ask_agent()
        assert self._action is not None
        return self._action

    @property
    def mixture(self) -> Mixture:
        """That move as weights over real solutions."""
        action = self.action
        return self._lottery.mixture if self._lottery else self._mixture or self.game.player.decompose(action)

    @property
    def solution(self) -> Array:
        """In drawn play, the real solution for the coming round. Asking again gives the same one."""
        if self._chance is None:
            raise BlackwellError("Only drawn play has one solution a round. Use Match(..., draw=True).")
        if not self._committed:
            self._ask_agent()
        assert self._lottery is not None
        return self._lottery.solution(self._chance.ticket)

    def commit(self, action: MoveLike) -> None:
        """Choose the player's move by hand, in a match with ``agent=None``."""
        if self.agent is not None:
            raise BlackwellError("An agent holds the player's seat. Use Match(game, agent=None) to play it by hand.")
        self._require_open()
        self._commit(action)

    def step(self, reply: MoveLike | None = None) -> Round:
        """Play one round, with the adversary's reply or with one given by hand."""
        committed, game, agent, position = self.action, self.game, self.agent, self.position
        started = perf_counter()
        if reply is None:
            reply = _guarded("The adversary", self._seated_adversary().reply, committed, position)
        move, unforeseen = (self._replies.legal(reply), False) if self.strict else self._replies.as_it_is(reply)
        severity = self._past.severity(move) if unforeseen and self._past else None
        lottery = self._lottery
        action, mixture = (committed, self._mixture) if lottery is None else (self.solution, lottery.mixture)
        loss = game.loss(action, move)
        total = position.total + loss
        average = total / position.t
        distance, scale = game.target._measure(average, game.guaranteed_scale)

        bound, scale_bound, reasoning, calls = None, None, _NO_REASONING, _NO_CALLS
        if agent is not None:
            self._require_agent()
            if lottery is not None:
                agent.drawn = action
            self._by_agent(agent.observe, move)
            bound, reasoning, calls = agent.bound, agent.reasoning, self._new_calls()
            # An agent of the user's may have attributes of these names that mean something else.
            scale_bound = agent.scale_bound if isinstance(agent.scale_bound, float) else None
            unforeseen |= agent.certificate_beaten is True
            if isinstance(agent.witness, Witness):
                self.history.witness = unshifted(agent.witness, game.shift)
        if lottery is not None and self._chance is not None:
            needed = agent is not None and not agent.bounds_drawn_losses
            in_distance, in_scale = self._chance.close_round(lottery.deviations(game.loss, move) if needed else None)
            bound = None if bound is None else bound + in_distance / position.t
            scale_bound = None if scale_bound is None else scale_bound + in_scale / position.t
        figures = [distance, scale, bound, reasoning.proved_scale, scale_bound, unforeseen, severity, *calls]
        self.history._append(figures, (action, move, committed), mixture, loss, reasoning)
        self.position, self._committed = Position(position.t + 1, frozen(total)), False
        if self._shifted:
            loss, average = loss - game.shift, average - game.shift
        self.history.seconds += perf_counter() - started
        source = game.player if mixture is None else mixture
        return Round(
            position.t,
            action,
            move,
            loss,
            average,
            distance,
            scale,
            bound,
            calls,
            reasoning,
            source,
            scale_bound,
            unforeseen,
            self._take_trace() if self.trace else None,
        )

    def __iter__(self) -> Iterator[Round]:
        while (last := self._last_round()) is None or self.position.t <= last:
            yield self.step()

    def run(self) -> History:
        """Play the remaining rounds. A match without end plays a file's replies, and then stays open."""
        if (last := self._last_round()) is None:
            raise BlackwellError(
                "This match has no end. Give it rounds=..., or iterate over it and stop when you like."
            )
        while self.position.t <= last:
            self.step()
        return self.history

    def copy(self) -> Match:
        """An independent match that stands where this one does."""
        game = self.game
        # Moves are read-only, which a copy of them would not be.
        moves = self._action, self._mixture, self._lottery
        shared = game, game.player, game.adversary, game.loss, game.target, *moves
        return copy.deepcopy(self, {id(part): part for part in shared})

    __copy__ = copy

    def _last_round(self) -> int | None:
        """Where play stops by itself: at the match's end, or where the adversary runs out of replies."""
        ends = self.rounds, None if self.adversary is None else self.adversary.most_rounds
        return min((end for end in ends if end is not None), default=None)

    def _ask_agent(self) -> None:
        self._require_open()
        if self.agent is None:
            raise BlackwellError("The player's seat is played by hand. Call match.commit(action) first.")
        self._require_agent()
        started = perf_counter()
        try:
            action = self._by_agent(self.agent.act)
        except NotApproachableError as error:
            if not self._shifted:
                raise
            raise not_approachable(unshifted(error.witness, self.game.shift), self.game.parties) from None
        self._commit(action)
        self.history.seconds += perf_counter() - started

    def _by_agent(self, method: Callable[..., Any], *arguments: Any) -> Any:
        """As ``_guarded``, which it does not call, since a further call would show in a quick agent's rounds."""
        try:
            return self._recorder.during(method, *arguments) if self.trace else method(*arguments)
        except BlackwellError:
            raise
        except Exception as error:
            raise failure("The agent", error) from error

    def _take_trace(self) -> list[Event]:
        full, self._recorder = self._recorder, TraceRecorder()
        return full.events

    def _commit(self, action: MoveLike) -> None:
        # Agents often repeat their move, which was checked then and cannot have changed.
        if action is None or (action is not self._mixture and action is not self._action):
            point = self._actions.legal(action)
            mixture = action if isinstance(action, Mixture) else None
            if self._chance is not None and not self._has_lottery(point, mixture):
                self._lottery = Lottery(point if mixture is None else mixture, self.game.player)
            self._action, self._mixture = point, mixture
        self._committed = True

    def _has_lottery(self, point: Array, mixture: Mixture | None) -> bool:
        """Whether a bare point is the one that was last split into solutions, which may have been slow."""
        return (
            mixture is None
            and self._mixture is None
            and self._action is not None
            and np.array_equal(point, self._action)
        )

    def _new_calls(self) -> OracleCalls:
        assert self.agent is not None
        seat, before = self.agent.seat, self._calls
        now = seat.player.calls, seat.adversary.calls
        if now == before:
            return _NO_CALLS
        self._calls = OracleCalls(*now)
        return OracleCalls(now[0] - before[0], now[1] - before[1])

    def _require_open(self) -> None:
        if self.done:
            raise BlackwellError(f"The match is over after {self.rounds} rounds. Start a new one, with more rounds.")

    def _require_agent(self) -> None:
        if self.agent is not None and self.agent.seat.rng is not self._generators[0]:
            raise _taken_over("agent")

    def _seated_adversary(self) -> Adversary:
        if self.adversary is None:
            raise BlackwellError("The adversary's seat is played by hand. Call match.step(reply).")
        if self.adversary.rng is not self._generators[1]:
            raise _taken_over("adversary")
        return self.adversary

    def __repr__(self) -> str:
        return (
            f"<Match of {self.game.name}: {self.history.agent} against {self.history.adversary}, after round {self.t}>"
        )


def _guarded(role: str, method: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return method(*arguments)
    except BlackwellError:
        raise
    except Exception as error:
        raise failure(role, error) from error


def _taken_over(kind: str) -> BlackwellError:
    return BlackwellError(f"This match's {kind} has since been given to another match. Give each match its own object.")
