"""An environment whose episodes training can look at."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import gymnasium

from blackwell_env._base.arrays import Array
from blackwell_env.envs import AdversaryEnv, PlayerEnv
from blackwell_env.history import History


class Watched(gymnasium.Wrapper):
    """Hands each finished episode and its actions to ``record``, and multiplies the rewards by ``gain``."""

    def __init__(
        self, env: AdversaryEnv | PlayerEnv, gain: float, record: Callable[[History, Sequence[Array]], None]
    ) -> None:
        super().__init__(env)
        self._seat, self._gain, self._record = env, gain, record
        self._actions: list[Array] = []

    def step(self, action: Any) -> tuple[Any, Any, bool, bool, dict[str, Any]]:
        self._actions.append(action)
        observation, reward, over, truncated, _ = self._seat.step(action)
        if over:
            self._record(self._seat.match.history, self._actions)
            self._actions = []
        # Vector environments make a deep copy of every info, which takes longer than the round.
        return observation, reward * self._gain, over, truncated, {}
