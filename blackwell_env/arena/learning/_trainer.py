"""All that touches stable-baselines3 and torch, which importing this module loads."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import gymnasium
import numpy as np
import torch
from stable_baselines3 import PPO, SAC
from stable_baselines3.common.logger import Logger
from stable_baselines3.common.vec_env import DummyVecEnv

from blackwell_env.arena.learning._network import layers_of, to_numpy
from blackwell_env.arena.learning._policy import Layers

_ENVS = 8
# Steps between two snapshots. For PPO it is one rollout, so each snapshot follows an update.
_STRIDE = {"ppo": 1000, "sac": 200}
# The next few rounds tell most about a move. A longer view adds more noise than signal at these numbers of steps.
_DISCOUNT = 0.9
_WARM_UP = 400
_REPLAY_BYTES = 500e6
# A few weights can take long steps. Wide noise would drown a direction, whose numbers lie in [-1, 1].
_LINEAR_PPO = {"learning_rate": 1e-2, "policy_kwargs": {"net_arch": {"pi": [], "vf": [32, 32]}, "log_std_init": -1.5}}


class Trainer:
    """PPO or SAC, whose state goes in and out as plain values and arrays. A ``linear`` actor has no hidden layer."""

    def __init__(self, algo: str, make_env: Callable[[], gymnasium.Env], seed: int, linear: bool = False) -> None:
        self._algo, env = algo, DummyVecEnv([make_env] * _ENVS)
        shared: dict[str, Any] = {"gamma": _DISCOUNT, "seed": seed, "device": "cpu", "learning_rate": 1e-3}
        self._model: Any
        if algo == "ppo":
            if linear:
                shared |= _LINEAR_PPO
            self._model = PPO("MlpPolicy", env, n_steps=_STRIDE[algo] // _ENVS, batch_size=250, n_epochs=5, **shared)
        else:
            (seen,), (scores,) = env.observation_space.shape or (), env.action_space.shape or ()
            self._model = SAC(
                "MlpPolicy",
                env,
                buffer_size=int(np.clip(_REPLAY_BYTES / (4 * (2 * seen + scores)), _WARM_UP, 200_000)),
                learning_starts=_WARM_UP,
                gradient_steps=2,
                ent_coef="auto_0.02",
                policy_kwargs={"net_arch": {"pi": [], "qf": [64, 64]} if linear else [64, 64]},
                **shared,
            )
        self._model.set_logger(Logger(None, []))  # the default logger leaves a folder behind at each call of learn()

    @property
    def steps(self) -> int:
        return int(self._model.num_timesteps)

    @property
    def stride(self) -> int:
        return _STRIDE[self._algo]

    def advance(self) -> None:
        """Train for one stride."""
        self._model.learn(_STRIDE[self._algo], reset_num_timesteps=False, log_interval=None)

    def layers(self) -> Layers:
        """The network from an observation to the likeliest action."""
        return layers_of(self._model.policy)

    def adopt(self, layers: Layers) -> None:
        """Take the weights of a linear policy."""
        policy, (layer,) = self._model.policy, layers
        linear = policy.action_net if self._algo == "ppo" else policy.actor.mu
        linear.load_state_dict({name: torch.tensor(layer[name]) for name in ("weight", "bias")})

    def skip(self) -> None:
        """Count a stride whose rounds were played elsewhere."""
        self._model.num_timesteps += self.stride
        if self._algo == "sac":
            self._model.learning_starts += self.stride

    def state(self) -> dict[str, Any]:
        """A copy of the networks and of their optimisers' moments."""
        parts = self._model.get_parameters()
        state = {"networks": parts.pop("policy"), "optimizers": {name: part["state"] for name, part in parts.items()}}
        if self._algo == "sac":
            state["log_ent_coef"] = self._model.log_ent_coef
        return _map_leaves(to_numpy, state)

    def restore(self, state: Mapping[str, Any], steps: int) -> None:
        """Go on from :meth:`state`, with new episodes."""
        model, tensors = self._model, _map_leaves(torch.tensor, state)
        parts = model.get_parameters() | {"policy": tensors["networks"]}
        for name, moments in tensors["optimizers"].items():
            parts[name]["state"] = {int(index): moment for index, moment in moments.items()}
        model.set_parameters(parts, device="cpu")
        model.num_timesteps = steps
        if self._algo == "sac":
            model.log_ent_coef.data.copy_(tensors["log_ent_coef"])
            model.learning_starts = steps + _WARM_UP  # the replay buffer is not stored, and has to fill again


@contextmanager
def isolated() -> Iterator[None]:
    """One thread, which is quickest for small networks. Seeding a model sets the global generators: put them back."""
    threads, python_state, numpy_state = torch.get_num_threads(), random.getstate(), np.random.get_state()  # noqa: NPY002
    torch.set_num_threads(1)
    try:
        with torch.random.fork_rng(devices=[]):
            yield
    finally:
        torch.set_num_threads(threads)
        random.setstate(python_state)
        np.random.set_state(numpy_state)  # noqa: NPY002


def _map_leaves(function: Callable[[Any], Any], tree: Any) -> Any:
    if isinstance(tree, Mapping):
        return {str(key): _map_leaves(function, branch) for key, branch in tree.items()}
    return function(tree)
