"""Training policies, and playing them. A strategy that plays a policy is written with a :class:`Pilot`."""

from blackwell_env.arena.learning._pilot import Pilot, PolicyLike
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.arena.learning._training import train

__all__ = ["Pilot", "Policy", "PolicyLike", "train"]
