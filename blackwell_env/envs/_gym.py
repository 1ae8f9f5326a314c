"""One seat of a match as a gymnasium environment."""

from __future__ import annotations

import copy
from typing import Any

import gymnasium
import numpy as np

from blackwell_env.envs._codec import Codec, Observation
from blackwell_env.envs._episodes import METADATA, Episodes
from blackwell_env.game import Game
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent

Transition = tuple[Observation, Any, bool, bool, dict[str, Any]]


class _SeatEnv(gymnasium.Env[Observation, Any]):
    metadata = METADATA

    def __init__(
        self,
        seat: str,
        game: Game | str,
        rounds: int,
        actions: str,
        damage: str,
        vector_reward: bool,
        render_mode: str | None,
    ) -> None:
        self._episodes = Episodes(game, rounds, damage, vector_reward, render_mode)
        self.game, self.rounds, self.render_mode = self._episodes.game, self._episodes.rounds, render_mode
        self._codec = Codec(self.game, seat, actions)
        self.observation_space, self.action_space = self._codec.observation_space, self._codec.action_space
        if vector_reward:
            self.reward_space = self._episodes.reward_space(-1 if seat == "player" else 1)
            self.reward_dim = len(self.game.parties)

    @property
    def match(self) -> Match:
        """The current episode's match, with its history."""
        return self._episodes.match

    def render(self) -> np.ndarray | None:
        return self._episodes.render()

    def _start(self, agent: Any, adversary: Any, seed: int | None) -> None:
        super().reset(seed=seed)
        self._episodes.start(agent, adversary, int(self.np_random.integers(2**32)) if seed is None else seed)


class PlayerEnv(_SeatEnv):
    """``blackwell_env/Player-v0``: you choose actions, against an adversary that sees each before it replies.

    Action space:
        A float32 score in [-1, 1] for each coordinate of X, which the set's oracle turns into a legal move.
        With ``actions="points"``, a point of X or a ``Mixture``.
    Observation space:
        The last reply, each entry over its largest value; the average loss, over the scaled target's ceilings;
        the share of the rounds that are played.
    Reward:
        An episode's rewards add up to minus the ``damage`` at its end, "scale" or "distance". With ``vector_reward``
        it is minus the loss vector. ``info`` has ``t, action, reply, loss, average, distance, scale, bound``.
    Start:
        No loss yet. ``reset(seed=s)`` plays as ``Match(seed=s)`` does.
    End:
        The episode terminates after ``rounds`` rounds.
    Arguments:
        ``game`` and ``adversary`` as for :class:`Match`, and ``render_mode="rgb_array"``.
    """

    def __init__(
        self,
        game: Game | str = DEFAULT_GAME,
        adversary: Any = "greedy",
        rounds: int = 1000,
        *,
        actions: str = "scores",
        damage: str = "scale",
        vector_reward: bool = False,
        render_mode: str | None = None,
    ) -> None:
        # A shallow copy, since vector environments hand the same object to each of their members.
        self._adversary = copy.copy(make_adversary(adversary))
        super().__init__("player", game, rounds, actions, damage, vector_reward, render_mode)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        self._start(None, self._adversary, seed)
        return self._codec.observe(None, self.match.position, self.rounds), {}

    def step(self, action: Any) -> Transition:
        match = self.match
        match.commit(self._codec.move(action))
        reward, info = self._episodes.play()
        return self._codec.observe(info["reply"], match.position, self.rounds), -reward, match.done, False, info


class AdversaryEnv(_SeatEnv):
    """``blackwell_env/Adversary-v0``: you see an agent's action, and reply.

    Action space:
        A float32 score in [-1, 1] for each coordinate of Y, which the set's oracle turns into a legal move.
        With ``actions="points"``, a point of Y.
    Observation space:
        The action to reply to, each entry over its largest value; the average loss, over the scaled target's
        ceilings; the share of the rounds that are played. ``env.unwrapped.match.action`` is the action in full.
    Reward:
        An episode's rewards add up to the ``damage`` at its end, "scale" or "distance". With ``vector_reward`` it is
        the loss vector. ``info`` has ``t, action, reply, loss, average, distance, scale, bound``.
    Start:
        No loss yet, and the agent has committed to its first action.
    End:
        The episode terminates after ``rounds`` rounds.
    Arguments:
        ``game`` and ``agent`` as for :class:`Match`, and ``render_mode="rgb_array"``.
    """

    def __init__(
        self,
        game: Game | str = DEFAULT_GAME,
        agent: Any = "paper",
        rounds: int = 1000,
        *,
        actions: str = "scores",
        damage: str = "scale",
        vector_reward: bool = False,
        render_mode: str | None = None,
    ) -> None:
        self._agent = copy.copy(make_agent(agent))
        super().__init__("adversary", game, rounds, actions, damage, vector_reward, render_mode)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        self._start(self._agent, None, seed)
        return self._codec.observe(self.match.action, self.match.position, self.rounds), {}

    def step(self, action: Any) -> Transition:
        match = self.match
        reward, info = self._episodes.play(self._codec.move(action))
        shown = info["action"] if match.done else match.action
        return self._codec.observe(shown, match.position, self.rounds), reward, match.done, False, info
