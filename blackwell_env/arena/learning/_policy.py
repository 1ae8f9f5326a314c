"""A trained policy: plain weights, which play with numpy alone."""

from __future__ import annotations

import zipfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._arrays import Array, as_count
from blackwell_env.errors import BlackwellError
from blackwell_env.storage._archive import FilePath, Format, read_archive, write_archive

if TYPE_CHECKING:
    from matplotlib.axes import Axes

POLICY = Format("policy", 1)
CURVE = ("steps", "scale", "distance", "overshoot")

_ACTIVATIONS: dict[str, Callable[[Array], Array]] = {
    "tanh": np.tanh,
    "relu": lambda values: np.maximum(values, 0),
    "clip": lambda values: np.minimum(np.maximum(values, -1), 1),
}


@dataclass(frozen=True, eq=False, repr=False)
class Policy:
    """What :func:`train` returns. The object, or its file, is a strategy wherever a name is taken."""

    seat: str
    """Either "player" or "adversary"."""
    game: str
    """The name of the game that it was trained on."""
    steps: int
    """The rounds that it has been trained for."""
    settings: Mapping[str, Any]
    """The other arguments of :func:`train`."""
    curve: Mapping[str, Array]
    """For each episode of training: ``steps`` so far, the final ``scale`` and ``distance``, and the ``overshoot``,
    the most by which the distance passed the agent's bound (0 if it never did, and nan without a bound)."""
    _shape: tuple[int, int, int]
    _layers: list[dict[str, Any]]
    _learner: Mapping[str, Any]

    def predict(self, observation: ArrayLike, deterministic: bool = True) -> tuple[Array, None]:
        """The scores for an observation, and None for a state, as in stable-baselines3. It never draws at random."""
        values: Any = np.asarray(observation, np.float32)
        for layer in self._layers:
            values = _ACTIVATIONS[layer["activation"]](values @ layer["weight"].T + layer["bias"])
        return values, None

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the learning curve."""
        from blackwell_env.arena._figures import learning_curve

        return learning_curve(self, ax)

    def save(self, path: FilePath) -> None:
        """Write the policy, with all that training needs to go on. A failed write leaves an older file whole."""
        write_archive(path, POLICY, self._stored())

    @staticmethod
    def load(path: FilePath) -> Policy:
        """Read a policy's file, or the attacker in a file that ``blackwell stress --save`` wrote."""
        _refuse_pickled_model(path)
        with POLICY.reading(path):
            stored = read_archive(path, POLICY)
            d, n, m = (as_count(size, "A dimension", 1) for size in stored["shape"])
            curve = dict(zip(CURVE, np.array([stored["curve"][name] for name in CURVE], np.float64), strict=True))
            steps, settings = as_count(stored["steps"], "The steps"), dict(stored["settings"])
            policy = Policy(
                stored["seat"], stored["game"], steps, settings, curve, (d, n, m), stored["layers"], stored["learner"]
            )
            own, other = {"player": (n, m), "adversary": (m, n)}[policy.seat]
            if policy._layers[0]["weight"].shape[1] != other + d + 1:
                raise ValueError("its network does not take its game's observations")
            scores = policy.predict(np.zeros(other + d + 1))[0]
            if scores.shape != (own,) or not np.isfinite(scores).all():
                raise ValueError("its network does not give a score for each coordinate")
            return policy

    def _stored(self) -> dict[str, Any]:
        return {
            **POLICY.stamp(),
            "seat": self.seat,
            "game": self.game,
            "shape": self._shape,
            "steps": self.steps,
            "settings": self.settings,
            "curve": self.curve,
            "layers": self._layers,
            "learner": self._learner,
        }

    def __repr__(self) -> str:
        return f"<Policy for the {self.seat}'s seat of {self.game}, after {self.steps:,} steps>"


def _refuse_pickled_model(path: FilePath) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            theirs = "policy.pth" in archive.namelist()
    except Exception:  # the reader proper says what is wrong
        return
    if theirs:
        raise BlackwellError(
            f"{path} is a file of stable-baselines3, which runs code as it loads. "
            "If you trust it, load it in Python with PPO.load(...) or the like, and pass the model."
        )
