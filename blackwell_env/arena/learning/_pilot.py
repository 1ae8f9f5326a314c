"""What a learned agent and a learned adversary share: from a policy to a seat's moves."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._arrays import Array, as_number
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.envs._codec import Codec
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.mixture import Mixture
from blackwell_env.strategy import Position, Seat

_ROLES = {"player": "an agent", "adversary": "an adversary"}


class Pilot:
    """A policy file, a :class:`Policy` or a model with ``predict``, in ``seat``. It keeps no state between rounds."""

    def __init__(self, source: Any, seat: str, noise: float) -> None:
        self.seat, self.noise = seat, as_number(noise, "The noise")
        self.model: Any = Policy.load(source) if isinstance(source, str | os.PathLike) else source
        if not hasattr(self.model, "predict"):
            raise BlackwellError(f"A policy is a file or a model with a predict method; got {source!r:.60}.")
        if isinstance(self.model, Policy) and self.model.seat != seat:
            raise BlackwellError(
                f"This policy was trained as {_ROLES[self.model.seat]}, and cannot play as {_ROLES[seat]}. "
                f"Give it the other seat, or train one with seat={seat!r}."
            )
        self._normalizer = None
        if hasattr(source, "get_vec_normalize_env"):
            # Of a stable-baselines3 model only these two play. The rest holds buffers and open files.
            self._normalizer, self.model = source.get_vec_normalize_env(), source.policy

    def require_fit(self, game: Game) -> None:
        """Raise if a stored policy was trained on another kind or size of game."""
        policy = self.model
        if isinstance(policy, Policy) and (policy.game, policy._shape) != (game.name, game.loss.shape):
            raise BlackwellError(
                f"This policy does not fit the game. It was trained on {_describe(policy.game, policy._shape)}, and "
                f"this is {_describe(game.name, game.loss.shape)}. Give it the game that it was trained on."
            )

    def codec(self, game: Game | Seat) -> Codec:
        """The observations and moves of the environment that the model was trained in."""
        scores, points = (Codec(game, self.seat, actions) for actions in ("scores", "points"))
        codec = points if getattr(self.model, "action_space", None) == points.action_space else scores
        for name in ("observation_space", "action_space"):
            needed = getattr(codec, name)
            if (found := getattr(self.model, name, needed)).shape != needed.shape:
                raise BlackwellError(
                    f"This model does not fit the game: its {name} has shape {found.shape}, and the {self.seat}'s "
                    f"seat needs {needed.shape}. Train it in blackwell_env/{self.seat.title()}-v0 on this game."
                )
        return codec

    def move(
        self, codec: Codec, seen: Array | None, position: Position, rounds: int | None, rng: np.random.Generator
    ) -> Mixture | ArrayLike:
        """The move after the other seat's move ``seen``."""
        observation = codec.observe(seen, position, rounds)
        if self._normalizer is not None:
            observation = self._normalizer.normalize_obs(observation)
        answer = self.model.predict(observation, deterministic=True)
        scores = answer[0] if isinstance(answer, tuple) else answer
        return codec.move(rng.normal(scores, self.noise) if self.noise else scores)

    def __deepcopy__(self, memo: dict[int, Any]) -> Pilot:
        return self


def _describe(name: str, shape: tuple[int, int, int]) -> str:
    return f"{name} with {shape[0]} parties, actions of length {shape[1]} and replies of length {shape[2]}"
