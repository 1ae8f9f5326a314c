"""Both seats of a match as PettingZoo environments."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from gymnasium import spaces
from pettingzoo import AECEnv, ParallelEnv

from blackwell_env._base.arrays import Array
from blackwell_env._base.seats import SEATS
from blackwell_env.envs._codec import Observation
from blackwell_env.envs._episodes import METADATA, EpisodeOptions, Episodes, Info, Reward
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.match import Match
from blackwell_env.typing import MoveLike


class _BothSeats:
    """What does not depend on the order of the moves."""

    _simultaneous: bool

    def __init__(self, game: Game, rules: EpisodeOptions) -> None:
        super().__init__()
        self._episodes = Episodes(game, SEATS, rules, self._simultaneous)
        self.game, self.render_mode, self.possible_agents = game, rules.render_mode, list(SEATS)
        self._rng = np.random.default_rng()

    @property
    def match(self) -> Match:
        """The current episode's match, with its history."""
        return self._episodes.match

    def observation_space(self, agent: str) -> spaces.Space:
        return self._episodes.codecs[agent].observation_space

    def action_space(self, agent: str) -> spaces.Space:
        return self._episodes.codecs[agent].action_space

    def reward_space(self, agent: str) -> spaces.Space:
        """The bounds of a vector reward."""
        return self._episodes.reward_space(agent)

    def observe(self, agent: str) -> Observation:
        return self._episodes.observe(agent, self._shown[agent])

    def render(self) -> np.ndarray | None:
        return self._episodes.render()

    def close(self) -> None:
        pass

    def _start(self, seed: int | None) -> dict[str, Info]:
        info = self._episodes.start(None, None, int(self._rng.integers(2**32)) if seed is None else seed)
        self._rng = np.random.default_rng(self.match.seed)
        self._shown: dict[str, Array | None] = dict.fromkeys(SEATS)
        self.agents = list(SEATS)
        return {seat: dict(info) for seat in SEATS}

    def _finish(self, action: MoveLike) -> tuple[dict[str, Reward], dict[str, bool], dict[str, Info]]:
        """Each seat's reward, whether it is done, and its info, after the adversary's ``action``."""
        reward, info = self._episodes.finish(action)
        self._shown = {"player": info["reply"], "adversary": self._episodes.answered}
        rewards = {"player": -reward, "adversary": reward}
        return rewards, dict.fromkeys(SEATS, self.match.done), {seat: dict(info) for seat in SEATS}


class InTurn(_BothSeats, AECEnv):
    """The player commits, the adversary replies, and both are then rewarded."""

    metadata = METADATA | {"name": "blackwell_v0", "is_parallelizable": False}
    _simultaneous = False

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        self.infos, self.agent_selection = self._start(seed), "player"
        self.rewards: dict[str, Any] = dict.fromkeys(SEATS, 0.0)
        self._cumulative_rewards: dict[str, Any] = dict.fromkeys(SEATS, 0.0)
        self.terminations: dict[str, bool] = dict.fromkeys(SEATS, False)
        self.truncations = dict.fromkeys(SEATS, False)

    def step(self, action: MoveLike) -> None:
        seat = self.agent_selection
        if self.terminations[seat]:
            self._was_dead_step(action)
            return
        if seat == "player":
            self._episodes.commit(action)
            self._shown["adversary"], self.agent_selection = self.match.action, "adversary"
            self._clear_rewards()
        else:
            self.rewards, self.terminations, self.infos = self._finish(action)
            self.agent_selection = "player"
        self._cumulative_rewards[seat] = 0.0
        self._accumulate_rewards()


class AtOnce(_BothSeats, ParallelEnv):
    """Both seats choose at once, and each then observes the other's move."""

    metadata = METADATA | {"name": "blackwell_parallel_v0"}
    _simultaneous = True

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[dict[str, Observation], dict[str, Info]]:
        infos = self._start(seed)
        return self._observations(), infos

    def step(
        self, actions: Mapping[str, MoveLike]
    ) -> tuple[dict[str, Observation], dict[str, Any], dict[str, bool], dict[str, bool], dict[str, Info]]:
        if not isinstance(actions, Mapping) or not all(seat in actions for seat in SEATS):
            raise BlackwellError('Both seats move at once. Give a dict with the keys "player" and "adversary".')
        self._episodes.commit(actions["player"])
        rewards, terminations, infos = self._finish(actions["adversary"])
        if self.match.done:
            self.agents = []
        return self._observations(), rewards, terminations, dict.fromkeys(SEATS, False), infos

    def _observations(self) -> dict[str, Observation]:
        return {seat: self.observe(seat) for seat in SEATS}
