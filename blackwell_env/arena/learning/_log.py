"""What training reports as it goes: a few words for a progress bar, and figures for TensorBoard."""

from __future__ import annotations

import importlib.util
import os
import tempfile

import numpy as np

from blackwell_env._base.files import Unwritable
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.errors import missing_extra
from blackwell_env.typing import FilePath


def latest_damage(policy: Policy) -> str:
    """That of the latest match without noise, or else the mean of the last few episodes."""
    damage = policy.settings["damage"]
    recent = policy.evaluations[damage][-1:] if policy.evaluations[damage].size else policy.curve[damage][-8:]
    return f"{damage} {recent.mean():.3g}" if recent.size else ""


def prepare_log(folder: FilePath) -> None:
    """Make the folder, or raise before any long work."""
    if not importlib.util.find_spec("tensorboard"):
        raise missing_extra("Logging to TensorBoard", "rl")
    try:
        os.makedirs(folder, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise Unwritable(f"Cannot log to '{folder}': {error.strerror}. Name a folder that can be written.") from None


def news(policy: Policy, episodes_logged: int) -> dict[str, float]:
    """The mean figures of the episodes after those that are logged, and those of an evaluation at this step."""
    figures = {}
    if policy.curve["steps"].size > episodes_logged:
        for name in "scale", "distance":
            figures[f"rollout/{name}"] = float(policy.curve[name][episodes_logged:].mean())
    if policy.steps in policy.evaluations["steps"]:
        for name in "scale", "distance", "scale_bound":
            figures[f"eval/{name}"] = float(policy.evaluations[name][-1])
    return {name: figure for name, figure in figures.items() if np.isfinite(figure)}
