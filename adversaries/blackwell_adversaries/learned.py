"""A trained policy in the adversary's seat."""

from __future__ import annotations

from numpy.typing import ArrayLike

from blackwell_env import Adversary, Mixture, Position
from blackwell_env.arena.learning import Pilot, PolicyLike
from blackwell_env.toolkit import Array

__all__ = ["LearnedAdversary"]


class LearnedAdversary(Adversary):
    """Replies as a policy that was trained in ``blackwell_env/Adversary-v0`` does.

    Args:
        policy: a policy file, what :func:`blackwell_env.arena.train` returned, or a stable-baselines3 model.
        noise: the standard deviation of a seeded jitter on the policy's answers.
        actions: the kind of action of a model that has no action space to tell it; by default "scores".
    """

    def __init__(self, policy: PolicyLike, *, noise: float = 0.0, actions: str | None = None) -> None:
        self._pilot = Pilot(policy, "adversary", noise, actions)

    def start(self) -> None:
        self._move = self._pilot.start(self.game, self.rounds, self.rng)

    def reply(self, action: Array, position: Position) -> Mixture | ArrayLike:
        return self._move(action, position)
