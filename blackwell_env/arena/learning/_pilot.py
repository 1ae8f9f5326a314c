"""What a learned agent and a learned adversary share: from a policy to a seat's moves."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from blackwell_env._base.arrays import Array, as_number
from blackwell_env._base.seats import SEATS
from blackwell_env.arena.learning._models import Model, layout_of, normalizer_of, require_spaces
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.envs._codec import Codec, Observation
from blackwell_env.envs._encoding import ACTIONS, SeatEncoding
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.game import Game
from blackwell_env.storage._archive import digest
from blackwell_env.strategy import Position, Seat
from blackwell_env.typing import FilePath, MoveLike

PolicyLike: TypeAlias = Policy | Model | FilePath
"""A :class:`Policy`, its file, or a model with the ``predict`` method of stable-baselines3."""
Mover: TypeAlias = Callable[[Array | None, Position], MoveLike]

_ROLES = {"player": "an agent", "adversary": "an adversary"}


class Pilot:
    """A policy in a seat: it observes and moves as in the environment where it was trained.

    Args:
        seat: "player" or "adversary".
        noise: the standard deviation of a seeded jitter on the policy's answers.
        actions: the kind of action of a model that has no action space to tell it.
    """

    def __init__(self, policy: PolicyLike, seat: str, noise: float = 0.0, actions: str | None = None) -> None:
        if seat not in SEATS:
            raise unknown_name("seat", seat, SEATS)
        if actions not in (None, *ACTIONS):
            raise unknown_name("kind of action", actions, ACTIONS)
        self._seat, self.noise, self._actions = seat, as_number(noise, "The noise"), actions
        model: Any = Policy.load(policy) if isinstance(policy, str | os.PathLike) else policy
        if not hasattr(model, "predict"):
            raise BlackwellError(f"A policy is a file or a model with a predict method; got {policy!r:.60}.")
        self._trained = trained = model._layout if isinstance(model, Policy) else layout_of(model)
        if trained and trained.seat != seat:
            raise BlackwellError(
                f"This policy was trained as {_ROLES[trained.seat]}, and cannot play as {_ROLES[seat]}. "
                f"Give it the other seat, or train one with seat={seat!r}."
            )
        if trained and actions not in (None, trained.actions):
            raise BlackwellError(f"This policy was trained with {trained.actions}, not {actions}. Drop `actions`.")
        self._normalizer = normalizer_of(model)
        # Of a stable-baselines3 model only the network plays. The rest holds buffers and open files.
        self.model = model.policy if hasattr(model, "get_vec_normalize_env") else model
        self._recurrent = {"state", "episode_start"} <= inspect.signature(self.model.predict).parameters.keys()

    def start(self, game: Game, rounds: int | None, rng: np.random.Generator, seat: Seat | None = None) -> Mover:
        """The moves of one new match, if the policy fits ``game``. An agent gives its ``seat``, which counts calls.

        The result is called with the other seat's move and the position. The player gives it the last reply, or None
        in the first round, and the adversary the action to answer.
        """
        codec = Codec(seat or game, self._layout_at(game))
        needed = {"observation_space": codec.observation_space, "action_space": codec.action_space}
        require_spaces(self.model, needed, self._seat)
        return _Mover(self, codec, rounds, rng)

    def fingerprint(self) -> str:
        """A digest that changes with the policy's weights, so that resumed work notices another policy."""
        model = self.model
        weights = model._layers if isinstance(model, Policy) else getattr(model, "parameters_to_vector", list)()
        parts = [weights, self.noise]
        # Policies of version 1 have none of the following, and keep the digest that they had.
        if isinstance(model, Policy) and model._normalizer:
            parts.append(model._normalizer)
        actions = self._trained.actions if self._trained else self._actions
        if actions not in (None, "scores"):
            parts.append(actions)
        if self._trained and self._trained.hold > 1:
            parts.append(self._trained.hold)
        return digest(parts)

    def _predict(self, observation: Observation, state: object) -> tuple[Any, object]:
        if self._normalizer is not None:
            observation = self._normalizer.normalize_obs(observation)
        memory = {"state": state, "episode_start": np.array([state is None])} if self._recurrent else {}
        answer = self.model.predict(observation, deterministic=True, **memory)
        return (answer[0], answer[-1]) if isinstance(answer, tuple) else (answer, None)

    def _layout_at(self, game: Game) -> SeatEncoding:
        trained, here = self._trained, SeatEncoding(self._seat, self._actions or "scores", game.name, game.loss.shape)
        if trained is None:
            # A space without a mark is older than directions and mixtures, and only that of points starts at 0.
            lowest = getattr(getattr(self.model, "action_space", None), "low", -1)
            return here if np.any(lowest) or self._actions else here._replace(actions="points")
        if trained.actions == "directions":
            if trained.shape[0] != here.shape[0]:
                raise _misfit(trained, here, f"Give it a game with {trained.shape[0]} parties.")
        # A model is its owner's to try on any game with the same spaces. A file may have been mistaken for another.
        elif isinstance(self.model, Policy) and (trained.game, trained.shape) != (here.game, here.shape):
            raise _misfit(trained, here, 'Give it that game. A policy with actions="directions" plays others too.')
        return trained

    def __deepcopy__(self, memo: dict[int, Any]) -> Pilot:
        return self


class _Mover:
    """A pilot in one match, with all that it remembers of it."""

    def __init__(self, pilot: Pilot, codec: Codec, rounds: int | None, rng: np.random.Generator) -> None:
        self._pilot, self._codec, self._rounds, self._rng = pilot, codec, rounds, rng
        self._lags = codec.layout.simultaneous and codec.layout.seat == "adversary"
        self._t = 0
        self._before = self._after = _Memory(None, None, None)

    def __call__(self, other_move: Array | None, position: Position) -> MoveLike:
        if position.t != self._t:  # a round that failed is asked for again, and must not count twice
            self._t, self._before = position.t, self._after
        answer, state, earlier_move = self._before
        if answer is None or (position.t - 1) % self._codec.layout.hold == 0:
            shown = earlier_move if self._lags else other_move
            answer, state = self._pilot._predict(self._codec.observe(shown, position, self._rounds), state)
            if self._pilot.noise:
                answer = self._rng.normal(answer, self._pilot.noise)
        self._after = _Memory(answer, state, other_move)
        return self._codec.move(answer, other_move)


class _Memory(NamedTuple):
    answer: Any
    """The policy's latest, which it may be holding."""
    state: object
    """That of a recurrent model."""
    other_move: Array | None


def _misfit(trained: SeatEncoding, here: SeatEncoding, remedy: str) -> BlackwellError:
    return BlackwellError(
        f"This policy does not fit the game. It was trained on {_describe(trained)}, and this is {_describe(here)}. "
        + remedy
    )


def _describe(layout: SeatEncoding) -> str:
    parties, action, reply = layout.shape
    return f"{layout.game} with {parties} parties, actions of length {action} and replies of length {reply}"
