"""A trained policy in the adversary's seat."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from blackwell_env import Adversary, Mixture, Position
from blackwell_env._arrays import Array
from blackwell_env.arena.learning._pilot import Pilot

__all__ = ["LearnedAdversary"]


class LearnedAdversary(Adversary):
    """Replies as a policy that was trained in ``blackwell_env/Adversary-v0`` does.

    Args:
        policy: a policy file, what :func:`blackwell_env.arena.train` returned, or a stable-baselines3 model.
        noise: the standard deviation of a seeded jitter on the policy's scores.
    """

    def __init__(self, policy: Any, *, noise: float = 0.0) -> None:
        self._pilot = Pilot(policy, "adversary", noise)

    def start(self) -> None:
        self._pilot.require_fit(self.game)
        self._codec = self._pilot.codec(self.game)

    def reply(self, action: Array, position: Position) -> Mixture | ArrayLike:
        return self._pilot.move(self._codec, action, position, self.rounds, self.rng)
