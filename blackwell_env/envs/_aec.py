"""Both seats of a match as a PettingZoo environment."""

from __future__ import annotations

from typing import Any

import numpy as np
from gymnasium import spaces
from pettingzoo import AECEnv

from blackwell_env.envs._codec import Codec, Observation
from blackwell_env.envs._episodes import METADATA, Episodes
from blackwell_env.game import Game
from blackwell_env.match import Match

_SEATS = ("player", "adversary")


class BothSeats(AECEnv):
    """The player commits, the adversary replies, and both are then rewarded."""

    metadata = METADATA | {"name": "blackwell_v0", "is_parallelizable": False}

    def __init__(
        self,
        game: Game | str,
        rounds: int,
        *,
        actions: str = "scores",
        damage: str = "scale",
        vector_reward: bool = False,
        render_mode: str | None = None,
    ) -> None:
        super().__init__()
        self._episodes = Episodes(game, rounds, damage, vector_reward, render_mode)
        self.game, self.render_mode, self.possible_agents = self._episodes.game, render_mode, list(_SEATS)
        self._codecs = {seat: Codec(self.game, seat, actions) for seat in _SEATS}
        self._rng = np.random.default_rng()

    @property
    def match(self) -> Match:
        """The current episode's match, with its history."""
        return self._episodes.match

    def observation_space(self, agent: str) -> spaces.Space:
        return self._codecs[agent].observation_space

    def action_space(self, agent: str) -> spaces.Space:
        return self._codecs[agent].action_space

    def reward_space(self, agent: str) -> spaces.Space:
        """The bounds of a vector reward."""
        return self._episodes.reward_space(-1 if agent == "player" else 1)

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        self._episodes.start(None, None, int(self._rng.integers(2**32)) if seed is None else seed)
        self._rng = np.random.default_rng(self.match.seed)
        self._shown: dict[str, Any] = dict.fromkeys(_SEATS)
        self.agents, self.agent_selection = list(_SEATS), "player"
        self.rewards, self._cumulative_rewards = dict.fromkeys(_SEATS, 0.0), dict.fromkeys(_SEATS, 0.0)
        self.terminations, self.truncations = dict.fromkeys(_SEATS, False), dict.fromkeys(_SEATS, False)
        self.infos: dict[str, dict[str, Any]] = {seat: {} for seat in _SEATS}

    def observe(self, agent: str) -> Observation:
        return self._codecs[agent].observe(self._shown[agent], self.match.position, self.match.rounds)

    def step(self, action: Any) -> None:
        seat = self.agent_selection
        if self.terminations[seat]:
            self._was_dead_step(action)
            return
        move = self._codecs[seat].move(action)
        if seat == "player":
            self.match.commit(move)
            self._shown["adversary"], self.agent_selection = self.match.action, "adversary"
            self._clear_rewards()
        else:
            reward, info = self._episodes.play(move)
            self._shown["player"], self.agent_selection = info["reply"], "player"
            self.rewards = {"player": -reward, "adversary": reward}
            self.infos = {name: dict(info) for name in _SEATS}
            self.terminations = dict.fromkeys(_SEATS, self.match.done)
        self._cumulative_rewards[seat] = 0.0
        self._accumulate_rewards()

    def render(self) -> np.ndarray | None:
        return self._episodes.render()

    def close(self) -> None:
        pass
