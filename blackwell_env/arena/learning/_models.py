"""Users' own models: where one was trained, and whether a match can show it what it saw there."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping
from typing import Any, Protocol

import gymnasium
import numpy as np
from gymnasium import spaces

from blackwell_env.envs._encoding import SeatEncoding
from blackwell_env.errors import BlackwellError

_SPACES = ("observation_space", "action_space")
_USE_VEC_NORMALIZE = (
    "Train it without that wrapper, or give it a predict method of your own that does the wrapper's work. "
    "To normalise observations use stable-baselines3's VecNormalize, which is applied in play."
)


class Model(Protocol):
    """Anything that answers an observation as the models of stable-baselines3 do."""

    def predict(self, observation: Any, *, deterministic: bool) -> Any: ...


def layout_of(model: Model) -> SeatEncoding | None:
    """What the model's spaces, or those of its environment, say of the seat that it was made for."""
    env = getattr(model, "env", None)
    holders = model, env, *(member.unwrapped for member in getattr(env, "envs", ()))
    marks = (SeatEncoding.marked_on(getattr(holder, name, None)) for holder in holders for name in _SPACES)
    return next(filter(None, marks), None)


def normalizer_of(model: Any) -> Any:
    """The ``VecNormalize`` that changes the observations of a stable-baselines3 model, if there is one.

    It raises if anything else stood between the model and its seat, since the model would play another policy here.
    """
    if not hasattr(model, "get_vec_normalize_env"):
        return None
    for wrapper in _wrappers(model.get_env()):
        if _changes_play(wrapper):
            raise BlackwellError(
                f"This model was trained under {type(wrapper).__name__}, which changes what it observes or does, "
                f"and a match has no such wrapper. {_USE_VEC_NORMALIZE}"
            )
    normalizer = model.get_vec_normalize_env()
    if normalizer is not None:
        return normalizer if normalizer.norm_obs else None
    if _had_normalizer(model):
        raise BlackwellError(
            "This model was trained on normalised observations, and their statistics are not with it. If VecNormalize "
            "made them, load it with its model: PPO.load(file, env=VecNormalize.load(statistics, env)). "
            f"If another wrapper did, a match cannot repeat it. {_USE_VEC_NORMALIZE}"
        )
    return None


def require_spaces(model: Model, needed: Mapping[str, spaces.Space], seat: str) -> None:
    """Raise unless those of the ``needed`` spaces that the model has are the same."""
    for name, space in needed.items():
        found = getattr(model, name, space)
        if found.shape != space.shape:
            raise BlackwellError(
                f"This model does not fit the game: its {name} has shape {found.shape}, and the {seat}'s "
                f"seat needs {space.shape}. Train it in blackwell_env/{seat.title()}-v0 on this game."
            )
        if not _same_bounds(found, space):
            raise BlackwellError(
                f"This model does not fit the game: its {name} has other bounds than that of the {seat}'s seat. "
                "If it chooses directions or mixtures, name that as the option `actions` of make_agent or "
                f"make_adversary. Otherwise a wrapper changed the space in training. {_USE_VEC_NORMALIZE}"
            )


def _had_normalizer(model: Any) -> bool:
    """Judged by the last observations, which a model's file keeps."""
    if isinstance(last := getattr(model, "_last_obs", None), np.ndarray):
        return bool(last.min() < 0)  # ours are never negative, and normalised ones nearly always are
    # Loading with an environment drops those. An on-policy model has raw ones only if it had a VecNormalize.
    return hasattr(model, "rollout_buffer") and getattr(model, "_last_original_obs", None) is not None


def _wrappers(env: Any) -> Iterator[Any]:
    """Those around a vector environment, and those around each of its members that lives in this process."""
    while hasattr(env, "venv"):
        yield env
        env = env.venv
    for member in getattr(env, "envs", ()):
        while isinstance(member, gymnasium.Wrapper):
            yield member
            member = member.env


def _changes_play(wrapper: Any) -> bool:
    inner = wrapper.env if isinstance(wrapper, gymnasium.Wrapper) else wrapper.venv
    for name in _SPACES:
        if not _same_bounds(getattr(wrapper, name), getattr(inner, name)):
            return True
    if isinstance(wrapper, gymnasium.ObservationWrapper):
        return not _is_identity(wrapper.observation, inner.observation_space)
    if isinstance(wrapper, gymnasium.ActionWrapper):
        return not _is_identity(wrapper.action, inner.action_space)
    return False


def _is_identity(function: Any, space: spaces.Space) -> bool:
    space = copy.deepcopy(space)  # the user's space keeps its own generator
    space.seed(0)
    return all(np.allclose(function(point.copy()), point, atol=1e-6) for point in (space.sample() for _ in range(8)))


def _same_bounds(first: Any, second: Any) -> bool:
    if not (isinstance(first, spaces.Box) and isinstance(second, spaces.Box)):
        return bool(first == second)
    return first.shape == second.shape and np.allclose((first.low, first.high), (second.low, second.high))
