"""A trained policy: plain weights, which play with numpy alone."""

from __future__ import annotations

import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, as_count
from blackwell_env._base.seats import SEATS
from blackwell_env.arena.learning._models import Model, layout_of, normalizer_of, require_spaces
from blackwell_env.envs._codec import EXPOSED_TO_CEILING, Observation, observation_bounds
from blackwell_env.envs._encoding import ACTIONS, SeatEncoding
from blackwell_env.errors import BlackwellError
from blackwell_env.storage._archive import Format, read_archive, write_archive
from blackwell_env.typing import FilePath

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Layers: TypeAlias = list[dict[str, Any]]

POLICY = Format("policy", 3)
CURVE = ("steps", "scale", "distance", "overshoot")
EVALUATION = ("steps", "rounds", "scale", "distance", "scale_bound", "overshoot")

# What the files of each earlier version leave unsaid.
_VERSION_2 = {"hold": 1, "exposure": False, "evaluations": dict.fromkeys(EVALUATION, ())}
_VERSION_1 = _VERSION_2 | {"actions": "scores", "simultaneous": False, "normalizer": None}

_ACTIVATIONS: dict[str, Callable[[Array], Array]] = {
    "none": lambda values: values,
    "tanh": np.tanh,
    "relu": lambda values: np.maximum(values, 0),
    "clip": lambda values: np.minimum(np.maximum(values, -1), 1),
}


def as_columns(names: Sequence[str], rows: ArrayLike | Sequence[Sequence[float]] = ()) -> dict[str, Array]:
    """An array for each name, from rows that have a figure for each."""
    return dict(zip(names, np.array(rows, np.float64).reshape(-1, len(names)).T, strict=True))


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
    """For each episode of training, played with noise: ``steps`` so far, the final ``scale`` and ``distance``, and the
    ``overshoot``, the most by which the distance or the scale passed its bound (0 if never, and nan without one)."""
    _shape: tuple[int, int, int]
    _layers: Layers
    _learner: Mapping[str, Any]
    actions: str = "scores"
    """What it chooses: "directions", "mixtures" or "scores"."""
    _simultaneous: bool = False
    _normalizer: Mapping[str, Any] | None = None
    hold: int = 1
    """The rounds for which it plays each action. Like ``exposure``, it is an option of its environment."""
    exposure: bool = False
    """Whether it observes the most that each party can lose by the agent's action."""
    evaluations: Mapping[str, Array] = field(default_factory=lambda: as_columns(EVALUATION))
    """An attacker's learning curve. For each match without noise, from the untrained network onward: the keys of
    ``curve``, the match's ``rounds``, and the agent's ``scale_bound``. The policy is the one that did the most harm."""

    def predict(self, observation: ArrayLike, deterministic: bool = True) -> tuple[Array, None]:
        """The action for an observation, and None for a state, as in stable-baselines3. It never draws at random.

        Where an observation lacks the exposures that the policy was trained with, each is taken to be at its ceiling.
        """
        values: Any = self._completed(np.asarray(observation, np.float32))
        if scaling := self._normalizer:
            values = ((values - scaling["mean"]) / scaling["deviation"]).clip(-scaling["most"], scaling["most"])
            values = values.astype(np.float32)
        for layer in self._layers:
            values = _ACTIVATIONS[layer["activation"]](values @ layer["weight"].T + layer["bias"])
        return values, None

    def plot(self, ax: Axes | None = None, *, best_plan: float | None = None) -> Axes:
        """Draw the learning curve, with a line at the damage of the ``best_plan`` if that is given."""
        from blackwell_env.arena.learning._figures import learning_curve

        return learning_curve(self, ax, best_plan)

    def save(self, path: FilePath) -> None:
        """Write the policy, with all that training needs to go on. A failed write leaves an older file whole."""
        write_archive(path, POLICY, self._stored())

    @staticmethod
    def load(path: FilePath) -> Policy:
        """Read a policy's file, or the attacker in a file that ``blackwell stress --save`` wrote."""
        _refuse_pickled_model(path)
        with POLICY.reading(path):
            stored = read_archive(path, POLICY)
            if stored["version"] == 1:
                stored |= _VERSION_1 | {"settings": stored["settings"] | {"actions": "scores"}}
            elif stored["version"] == 2:
                stored |= _VERSION_2
            parties, action, reply = (as_count(size, "A dimension", 1) for size in stored["shape"])
            policy = Policy(
                stored["seat"],
                stored["game"],
                as_count(stored["steps"], "The steps"),
                dict(stored["settings"]),
                as_columns(CURVE, np.transpose([stored["curve"][name] for name in CURVE])),
                (parties, action, reply),
                stored["layers"],
                stored["learner"],
                stored["actions"],
                stored["simultaneous"],
                stored["normalizer"],
                as_count(stored["hold"], "The hold", 1),
                bool(stored["exposure"]),
                as_columns(EVALUATION, np.transpose([stored["evaluations"][name] for name in EVALUATION])),
            )
            policy._check_network()
            return policy

    @staticmethod
    def from_model(model: Model) -> Policy:
        """A stable-baselines3 model as a policy, which can be saved, and plays without torch.

        The model has an ``MlpPolicy`` with tanh or ReLU, and was made in one of this package's environments. The
        statistics of its ``VecNormalize`` are kept. Training cannot go on from the policy.
        """
        if not hasattr(model, "get_vec_normalize_env"):
            raise BlackwellError(f"Give a model of stable-baselines3, such as PPO.load(file); got {model!r:.60}.")
        return _exported(model)

    @property
    def _layout(self) -> SeatEncoding:
        return SeatEncoding(
            self.seat, self.actions, self.game, self._shape, self._simultaneous, self.hold, self.exposure
        )

    def _completed(self, values: Observation) -> Observation:
        needed, parties = self._layers[0]["weight"].shape[1], self._shape[0]
        if values.shape[-1:] == (needed,):
            return values
        if self.exposure and values.shape[-1:] == (needed - parties,):
            return np.append(values, np.full((*values.shape[:-1], parties), EXPOSED_TO_CEILING, np.float32), axis=-1)
        raise BlackwellError(
            f"This policy takes observations of {needed} numbers; got the shape {values.shape}. Make the environment "
            f"for the {self.seat}'s seat of {self.game}, with actions={self.actions!r}, hold={self.hold}, "
            f"exposure={self.exposure}."
        )

    def _check_network(self) -> None:
        if self.seat not in SEATS or self.actions not in ACTIONS:
            raise ValueError("its seat or its kind of action is unknown")
        seen, chosen = self._layout.observed, self._layout.action_sizes
        if self._layers[0]["weight"].shape[1] != seen:
            raise ValueError("its network does not take its game's observations")
        answer = self.predict(np.zeros(seen))[0]
        if answer.ndim != 1 or answer.size not in chosen or not np.isfinite(answer).all():
            raise ValueError("its network does not give its game's actions")

    def _stored(self) -> dict[str, Any]:
        return {
            **POLICY.stamp(),
            "seat": self.seat,
            "game": self.game,
            "shape": self._shape,
            "actions": self.actions,
            "simultaneous": self._simultaneous,
            "normalizer": self._normalizer,
            "hold": self.hold,
            "exposure": self.exposure,
            "steps": self.steps,
            "settings": self.settings,
            "curve": self.curve,
            "evaluations": self.evaluations,
            "layers": self._layers,
            "learner": self._learner,
        }

    def __repr__(self) -> str:
        return f"<Policy for the {self.seat}'s seat of {self.game}, after {self.steps:,} steps>"


def _exported(model: Any) -> Policy:
    from blackwell_env.arena.learning._network import layers_of, not_plain

    normalizer, layout, scaling = normalizer_of(model), layout_of(model), None
    if layout is None:
        raise BlackwellError(
            "This model's spaces do not say which seat it was made for. Load it with the environment "
            "that it was trained in: PPO.load(file, env=gymnasium.make(...))."
        )
    if layout.actions == "points":
        raise not_plain("its actions are points")
    highest = observation_bounds(layout)
    needed = {"observation_space": spaces.Box(0, highest), "action_space": spaces.Box(-1, 1, model.action_space.shape)}
    require_spaces(model, needed, layout.seat)
    if normalizer is not None:
        deviation = np.sqrt(normalizer.obs_rms.var + normalizer.epsilon)
        scaling = {"mean": normalizer.obs_rms.mean.copy(), "deviation": deviation, "most": normalizer.clip_obs}
    policy = Policy(
        layout.seat,
        layout.game,
        int(model.num_timesteps),
        {"algo": type(model).__name__.lower(), "damage": "scale"},
        as_columns(CURVE),
        layout.shape,
        layers_of(model.policy),
        {},
        layout.actions,
        layout.simultaneous,
        scaling,
        layout.hold,
        layout.exposure,
    )
    # A subclass may compute anything from the same modules, so the copy is tried against the original.
    seen = (np.random.default_rng(0).random((16, highest.size)) * highest.clip(max=2)).astype(np.float32)
    theirs = model.predict(seen if normalizer is None else normalizer.normalize_obs(seen), deterministic=True)[0]
    if not np.allclose(policy.predict(seen)[0], theirs, atol=1e-3):
        raise not_plain("its layers alone do not give its actions")
    return policy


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
