"""From a stable-baselines3 network to plain layers. Importing this module loads torch."""

from __future__ import annotations

from typing import Any

import numpy as np
import torch
from stable_baselines3.common.torch_layers import FlattenExtractor

from blackwell_env.errors import BlackwellError

_ACTIVATIONS = {torch.nn.Tanh: "tanh", torch.nn.ReLU: "relu", torch.nn.Hardtanh: "clip"}


def layers_of(policy: Any) -> list[dict[str, Any]]:
    """The layers that take an observation to the likeliest action."""
    layers: list[dict[str, Any]] = []
    for module in _modules(policy):
        if type(module) is torch.nn.Linear and module.bias is not None:
            layers.append({"weight": to_numpy(module.weight), "bias": to_numpy(module.bias), "activation": "none"})
        elif type(module) in _ACTIVATIONS and layers and layers[-1]["activation"] == "none":
            layers[-1]["activation"] = _ACTIVATIONS[type(module)]
        else:
            raise not_plain(f"its network has a {type(module).__name__}")
    return layers


def not_plain(reason: str) -> BlackwellError:
    return BlackwellError(
        f"This model cannot become a policy file: {reason}. A file holds an MlpPolicy with tanh or ReLU. "
        "Pass the model itself as the strategy."
    )


def to_numpy(tensor: torch.Tensor) -> np.ndarray:
    return tensor.detach().cpu().numpy().copy()


def _modules(policy: Any) -> list[torch.nn.Module]:
    if hasattr(policy, "lstm_actor"):
        raise not_plain("it is recurrent")
    actor = getattr(policy, "actor", policy)
    extractor = getattr(actor, "pi_features_extractor", getattr(actor, "features_extractor", None))
    if type(extractor) is not FlattenExtractor:
        raise not_plain("it does not take observations as they are")
    if hasattr(actor, "mlp_extractor"):  # PPO, A2C and their kin
        last = torch.nn.Tanh() if actor.squash_output else torch.nn.Hardtanh()
        return [*actor.mlp_extractor.policy_net, actor.action_net, last]
    if hasattr(actor, "latent_pi"):  # SAC
        return [*actor.latent_pi, actor.mu, torch.nn.Tanh()]
    if isinstance(getattr(actor, "mu", None), torch.nn.Sequential):  # TD3 and DDPG
        return [*actor.mu]
    raise not_plain(f"its {type(policy).__name__} is of an unknown kind")
