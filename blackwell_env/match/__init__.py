"""The one engine. Environments, the command line, the dashboard and tournaments all play through it."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from math import nan
from time import perf_counter
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array, as_count, frozen
from blackwell_env._base.functions import failure
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import BlackwellError, NotApproachableError, Witness, not_approachable, unshifted
from blackwell_env.history import History, OracleCalls
from blackwell_env.match._draws import Chance, Lottery, as_confidence
from blackwell_env.mixture import Mixture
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
from blackwell_env.strategy import Adversary, MoveLike, Position, Reasoning, generator

__all__ = ["Match"]

_NO_CALLS, _NO_REASONING = OracleCalls(0, 0), Reasoning()
_SHORT, _MOST_REMEMBERED = 256, 64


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
    ) -> None:
        self.rounds = None if rounds is None else as_count(rounds, "The number of rounds")
        self.seed = int(np.random.default_rng().integers(2**32)) if seed is None else as_count(seed, "The seed")
        confidence = as_confidence(confidence)
        self.agent = None if agent is None else make_agent(agent)
        self.adversary = None if adversary is None else make_adversary(adversary)
        self.game = make_game(game)
        if self.adversary is not None:
            _guarded("The adversary", self.adversary.reset, self.game, self.rounds, self.seed)
            if self.rounds is not None:
                self.rounds = self._last_round()
        if self.agent is not None:
            _guarded("The agent", self.agent.reset, self.game, self.rounds, self.seed)
        # A strategy's generator is new at every reset, so it tells whether another match has taken the object over.
        self._generators = self.agent and self.agent.seat.rng, self.adversary and self.adversary.rng
        names = name_of("agent", agent), name_of("adversary", adversary)
        self.history = History(self.game, *names, self.seed, keep_moves)
        self.history.confidence = confidence if draw else None
        self._chance = Chance(confidence, generator(self.seed, stream=2)) if draw else None
        self._lottery: Lottery | None = None
        self.position = Position(1, frozen(np.zeros(len(self.game.parties))))
        self._shifted = bool(self.game.shift.any())
        self._calls = _NO_CALLS
        self._action: Array | None = None
        self._mixture: Mixture | None = None
        self._committed = False
        self._replies: dict[bytes, Array] = {}
        self._checked: set[Mixture] = set()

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
        move = self._legal_reply(reply)
        lottery = self._lottery
        action, mixture = (committed, self._mixture) if lottery is None else (self.solution, lottery.mixture)
        loss = game.loss(action, move)
        total = position.total + loss
        average = total / position.t
        distance, scale = game.target._measure(average, game.guaranteed_scale)

        bound, reasoning, calls = None, _NO_REASONING, _NO_CALLS
        if agent is not None:
            self._require_agent()
            if lottery is not None:
                agent.drawn = action
            _guarded("The agent", agent.observe, move)
            bound, reasoning, calls = agent.bound, agent.reasoning, self._new_calls()
            if agent.witness is not None:
                self._note_witness(agent.witness)
        if lottery is not None and self._chance is not None:
            luck = self._chance.close_round(0.0 if agent is None else lottery.spread(game.loss, move))
            bound = None if bound is None else bound + luck / position.t
        proved = reasoning.proved_scale
        figures = [distance, scale, nan if bound is None else bound, nan if proved is None else proved, *calls]
        self.history._append(figures, (action, move, committed), mixture, loss, reasoning)
        self.position, self._committed = Position(position.t + 1, frozen(total)), False
        if self._shifted:
            loss, average = loss - game.shift, average - game.shift
        self.history.seconds += perf_counter() - started
        source = game.player if mixture is None else mixture
        return Round(position.t, action, move, loss, average, distance, scale, bound, calls, reasoning, source)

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
        moves = self._action, self._mixture, self._lottery, *self._replies.values()
        shared = game, game.player, game.adversary, game.loss, game.target, *moves
        return copy.deepcopy(self, {id(part): part for part in shared})

    __copy__ = copy

    def _last_round(self) -> int | None:
        """Where play stops by itself: at the match's end, or where the adversary runs out of replies."""
        ends = self.rounds, None if self.adversary is None else self.adversary.most_rounds
        return min((end for end in ends if end is not None), default=None)

    def _note_witness(self, witness: object) -> None:
        # An agent of the user's may have an attribute of this name that means something else.
        if isinstance(witness, Witness):
            self.history.witness = unshifted(witness, self.game.shift)

    def _ask_agent(self) -> None:
        self._require_open()
        if self.agent is None:
            raise BlackwellError("The player's seat is played by hand. Call match.commit(action) first.")
        self._require_agent()
        started = perf_counter()
        try:
            action = _guarded("The agent", self.agent.act)
        except NotApproachableError as error:
            if not self._shifted:
                raise
            raise not_approachable(unshifted(error.witness, self.game.shift), self.game.parties) from None
        self._commit(action)
        self.history.seconds += perf_counter() - started

    def _commit(self, action: MoveLike) -> None:
        # Agents often repeat their move, which was checked then and cannot have changed.
        if action is None or (action is not self._mixture and action is not self._action):
            point = self._legal_action(action)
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

    def _legal_action(self, action: MoveLike) -> Array:
        """A mixture cannot change, so one that an agent comes back to needs no second check."""
        if not isinstance(action, Mixture) or action.point.size > _SHORT:
            return _legal(action, self.game.player, "The action")
        if action not in self._checked:
            _legal(action, self.game.player, "The action")
            if len(self._checked) >= _MOST_REMEMBERED:
                self._checked.clear()
            self._checked.add(action)
        return action.point

    def _legal_reply(self, reply: MoveLike) -> Array:
        """Adversaries often repeat their replies, and looking a short one up is quicker than checking it again."""
        moves = self.game.adversary
        if type(reply) is not np.ndarray or reply.size > _SHORT or reply.ndim != 1 or reply.dtype != np.float64:
            return _legal(reply, moves, "The reply")
        if (move := self._replies.get(key := reply.tobytes())) is None:
            if len(self._replies) >= _MOST_REMEMBERED:
                self._replies.clear()
            move = self._replies[key] = moves.validate(reply, "The reply")
        return move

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


def _legal(move: MoveLike, moves: ConvexSet, what: str) -> Array:
    if isinstance(move, Mixture):
        moves._check_mixture(move, what)
        return move.point
    return moves.validate(move, what)


def _guarded(role: str, method: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return method(*arguments)
    except BlackwellError:
        raise
    except Exception as error:
        raise failure(role, error) from error


def _taken_over(kind: str) -> BlackwellError:
    return BlackwellError(f"This match's {kind} has since been given to another match. Give each match its own object.")
