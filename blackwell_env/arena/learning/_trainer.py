"""All that touches stable-baselines3 and torch, which importing this module loads."""

from __future__ import annotations

import os
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import gymnasium
import numpy as np
import torch
from stable_baselines3 import PPO, SAC
from stable_baselines3.common.logger import Logger, TensorBoardOutputFormat
from stable_baselines3.common.vec_env import DummyVecEnv

from blackwell_env.arena.learning._network import layers_of, to_numpy
from blackwell_env.arena.learning._policy import Layers
from blackwell_env.envs._encoding import SeatEncoding
from blackwell_env.typing import FilePath

# Rounds between two snapshots. For PPO it is one rollout, so each snapshot follows an update.
_STRIDE = {"ppo": 1000, "sac": 200}
_WARM_UP = 400
_REPLAY_BYTES = 500e6


def _stepwise(algo: str, layout: SeatEncoding) -> tuple[int, dict[str, Any]]:
    """The number of environments and the model's arguments, for noise that is drawn anew in each round."""
    linear = layout.actions == "directions"
    # The next few rounds tell most about a move. A longer view adds more noise than signal at these numbers of steps.
    settings: dict[str, Any] = {"gamma": 0.9, "learning_rate": 1e-3}
    if algo == "sac":
        network = {"pi": [], "qf": [64, 64]} if linear else [64, 64]
        return 8, settings | {"gradient_steps": 2, "ent_coef": "auto_0.02", "policy_kwargs": {"net_arch": network}}
    if linear:  # A few weights can take long steps. Wide noise would drown a direction, whose numbers lie in [-1, 1].
        settings["learning_rate"] = 1e-2
        settings["policy_kwargs"] = {"net_arch": {"pi": [], "vf": [32, 32]}, "log_std_init": -1.5}
    return 8, settings | {"n_steps": _STRIDE[algo] // 8, "batch_size": 250, "n_epochs": 5}


def _episodic(algo: str, layout: SeatEncoding, rounds: int) -> tuple[int, dict[str, Any]]:
    """The same for noise that lasts for an episode (gSDE). docs/learning.md gives PPO's as plain stable-baselines3.

    An agent reacts to a direction only after many rounds, and most directions near it do the same harm. Noise that is
    drawn anew in each round averages out on such a plateau, so this noise stays.
    """
    steps = 200 // layout.hold
    settings: dict[str, Any] = {
        "use_sde": True,
        "sde_sample_freq": rounds // layout.hold,
        "learning_rate": 1e-2,
        "gamma": 0.8 ** (layout.hold / 25),  # a view of about 125 rounds
    }
    if algo == "sac":
        # Without clip_mean=0 it would clip before its tanh, which a policy file cannot say.
        network = {"net_arch": {"pi": [], "qf": [32, 32]}, "log_std_init": -0.7, "clip_mean": 0}
        own: dict[str, Any] = {"train_freq": steps, "gradient_steps": 8, "batch_size": 64, "use_sde_at_warmup": True}
        return 1, settings | own | {"ent_coef": "auto_0.02", "policy_kwargs": network}
    # The noise starts narrow enough to find a harmful band beside harmless directions, as on knapsack against paper.
    # The entropy bonus then widens it until it reaches the corners, as max-cut against leader needs.
    network = {"net_arch": {"pi": [], "vf": [32, 32]}, "log_std_init": -1.2}
    own = {"n_steps": steps, "batch_size": 5 * steps, "gae_lambda": 1, "ent_coef": 0.1}
    return 5, settings | own | {"policy_kwargs": network}


class Trainer:
    """PPO or SAC, whose state goes in and out as plain values and arrays. Its steps count rounds.

    Args:
        layout, rounds: those of the environments.
    """

    def __init__(
        self, algo: str, make_env: Callable[[], gymnasium.Env], layout: SeatEncoding, rounds: int, seed: int
    ) -> None:
        self._algo, self._hold = algo, layout.hold
        # An attacker that was begun without exposures has the networks of the stepwise settings, and goes on with them.
        count, settings = _episodic(algo, layout, rounds) if layout.exposure else _stepwise(algo, layout)
        env = DummyVecEnv([make_env] * count)
        if algo == "sac":
            (scores,) = env.action_space.shape or ()
            room = _REPLAY_BYTES / (4 * (2 * layout.observed + scores))
            settings["buffer_size"] = int(np.clip(room, _WARM_UP, 200_000))
            settings["learning_starts"] = _WARM_UP // self._hold
        self._model: Any = (PPO if algo == "ppo" else SAC)("MlpPolicy", env, seed=seed, device="cpu", **settings)
        self._model.set_logger(Logger(None, []))  # the default logger leaves a folder behind at each call of learn()

    @property
    def steps(self) -> int:
        return int(self._model.num_timesteps) * self._hold

    def advance(self) -> None:
        """Train for one stride."""
        self._model.learn(_STRIDE[self._algo] // self._hold, reset_num_timesteps=False, log_interval=None)

    @contextmanager
    def logging(self, folder: FilePath | None) -> Iterator[None]:
        """In the block, :meth:`log` writes to a TensorBoard file in ``folder``, if there is one."""
        outputs = [] if folder is None else [TensorBoardOutputFormat(os.fspath(folder))]
        self._model.set_logger(Logger(None, [*outputs]))
        try:
            yield
        finally:
            self._model.logger.close()

    def log(self, figures: Mapping[str, float]) -> None:
        """Write these, and the algorithm's own figures of the latest update."""
        for name, figure in figures.items():
            self._model.logger.record(name, figure)
        self._model.logger.dump(self.steps)

    def layers(self) -> Layers:
        """The network from an observation to the likeliest action."""
        return layers_of(self._model.policy)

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
        model.num_timesteps = steps // self._hold
        if self._algo == "sac":
            model.log_ent_coef.data.copy_(tensors["log_ent_coef"])
            model.learning_starts += model.num_timesteps  # the replay buffer is not stored, and has to fill again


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
