"""One seat of a match as a gymnasium environment."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import gymnasium
import numpy as np

from blackwell_env._base.copies import own_strategy
from blackwell_env.envs._codec import Observation
from blackwell_env.envs._episodes import METADATA, EpisodeOptions, Episodes, Info, Reward
from blackwell_env.envs._stacking import refuse_stacked_vector_rewards
from blackwell_env.errors import BlackwellError
from blackwell_env.match import Match
from blackwell_env.registry import DEFAULT_GAME, make_adversary, make_agent, make_game
from blackwell_env.strategy import Adversary, Agent
from blackwell_env.typing import AdversaryLike, AgentLike, GameLike, MoveLike

Transition = tuple[Observation, Reward, bool, bool, Info]
Strategy = TypeVar("Strategy", Agent, Adversary)

# A match draws from the first few streams of its seed.
_OPPONENT_STREAM = 100


def population(given: object, make: Callable[[Any], Strategy]) -> list[Strategy]:
    """The strategies of a list, or the one that is given."""
    members = given if isinstance(given, list | tuple) else [given]
    if not members:
        raise BlackwellError("The list of opponents is empty. Give one strategy or more.")
    # Copies, since vector environments hand the same object to each of their members.
    return [own_strategy(make(member)) for member in members]


class _SeatEnv(gymnasium.Env[Observation, MoveLike]):
    metadata = METADATA

    def __init__(self, episodes: Episodes) -> None:
        self._episodes = episodes
        self.game, self.rounds, self.render_mode = episodes.game, episodes.rules.rounds, episodes.rules.render_mode
        ((seat, codec),) = episodes.codecs.items()
        self.observation_space, self.action_space = codec.observation_space, codec.action_space
        if episodes.rules.vector_reward:
            self.reward_space, self.reward_dim = episodes.reward_space(seat), len(self.game.parties)

    @property
    def match(self) -> Match:
        """The current episode's match, with its history."""
        return self._episodes.match

    def render(self) -> np.ndarray | None:
        return self._episodes.render()

    def _next_opponent(self, opponents: Sequence[Strategy], seed: int | None) -> tuple[Strategy, int]:
        """The next episode's opponent, and the seed of its match."""
        super().reset(seed=seed)
        seed = int(self.np_random.integers(2**32)) if seed is None else seed
        return opponents[int(np.random.default_rng([_OPPONENT_STREAM, seed]).integers(len(opponents)))], seed


class PlayerEnv(_SeatEnv):
    """``blackwell_env/Player-v0``: you choose actions, against an adversary that sees each before it replies.

    Action space:
        By default a float32 score in [-1, 1] for each coordinate of X, which the set's oracle turns into one solution.
        With ``actions="directions"``, a number for each party, and the move is the minimax mixture in that direction.
        With ``"mixtures"``, numbers that stand for a mixed move. With ``"points"``, a point of X or a ``Mixture``.
    Observation space:
        The last reply, each entry over its largest value, or with directions each party's standing; the average loss,
        over the scaled target's ceilings; the share of the rounds that are played.
    Reward:
        An episode's rewards add up to minus the ``damage`` at its end, "scale" or "distance". With ``vector_reward``
        it is minus the loss vector. ``info`` has ``t, action, reply, loss, average, distance, scale, bound``.
    Start:
        No loss yet. ``reset(seed=s)`` plays as ``Match(seed=s)`` does.
    End:
        The episode terminates after ``rounds`` rounds.
    Arguments:
        ``game`` and ``adversary`` as for :class:`Match`; of a list of adversaries, each episode draws one.
        So are ``draw`` and ``confidence``, with which losses are those of a solution drawn from the player's mixture.
        With ``hold=k`` a step plays its action for k rounds, and ``info`` is of the last one.
        ``render_mode="rgb_array"``. Any other keyword is an option of the game, such as ``data``.
    """

    def __init__(
        self,
        game: GameLike = DEFAULT_GAME,
        adversary: AdversaryLike | Sequence[AdversaryLike] = "greedy",
        rounds: int = 1000,
        *,
        actions: str = "scores",
        damage: str = "scale",
        vector_reward: bool = False,
        render_mode: str | None = None,
        draw: bool = False,
        confidence: float = 0.95,
        hold: int = 1,
        **game_options: object,
    ) -> None:
        self._adversaries = population(adversary, make_adversary)
        rules = EpisodeOptions(rounds, actions, damage, vector_reward, render_mode, draw, confidence, hold)
        super().__init__(Episodes(make_game(game, **game_options), ["player"], rules))

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observation, Info]:
        adversary, seed = self._next_opponent(self._adversaries, seed)
        info = self._episodes.start(None, adversary, seed)
        return self._episodes.observe("player", None), info

    def step(self, action: MoveLike) -> Transition:
        if self._episodes.rules.vector_reward:
            refuse_stacked_vector_rewards()
        self._episodes.commit(action)
        reward, info = self._episodes.finish()
        return self._episodes.observe("player", info["reply"]), -reward, self.match.done, False, info


class AdversaryEnv(_SeatEnv):
    """``blackwell_env/Adversary-v0``: you see an agent's action, and reply.

    Action space:
        By default a float32 score in [-1, 1] for each coordinate of Y, which the set's oracle turns into one solution.
        With ``actions="directions"``, a number for each party, and the move is the best reply in that direction.
        With ``"mixtures"``, numbers that stand for a mixed move. With ``"points"``, a point of Y.
    Observation space:
        The action to reply to, each entry over its largest value, or with directions each party's standing; the
        average loss, over the scaled target's ceilings; the share of the rounds that are played.
        With ``exposure=True``, also the most that each party can lose by the action to reply to.
        ``env.unwrapped.match.action`` is the action in full.
    Reward:
        An episode's rewards add up to the ``damage`` at its end, "scale" or "distance". With ``vector_reward`` it is
        the loss vector. ``info`` has ``t, action, reply, loss, average, distance, scale, bound``.
    Start:
        No loss yet, and the agent has committed to its first action.
    End:
        The episode terminates after ``rounds`` rounds.
    Arguments:
        ``game`` and ``agent`` as for :class:`Match`; of a list of agents, each episode draws one.
        So are ``draw`` and ``confidence``, with which losses are those of a solution drawn from the player's mixture.
        With ``hold=k`` a step plays its action for k rounds, and ``info`` is of the last one.
        ``render_mode="rgb_array"``. Any other keyword is an option of the game, such as ``data``.
    """

    def __init__(
        self,
        game: GameLike = DEFAULT_GAME,
        agent: AgentLike | Sequence[AgentLike] = "paper",
        rounds: int = 1000,
        *,
        actions: str = "scores",
        damage: str = "scale",
        vector_reward: bool = False,
        render_mode: str | None = None,
        draw: bool = False,
        confidence: float = 0.95,
        hold: int = 1,
        exposure: bool = False,
        **game_options: object,
    ) -> None:
        self._agents = population(agent, make_agent)
        rules = EpisodeOptions(rounds, actions, damage, vector_reward, render_mode, draw, confidence, hold, exposure)
        super().__init__(Episodes(make_game(game, **game_options), ["adversary"], rules))

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observation, Info]:
        agent, seed = self._next_opponent(self._agents, seed)
        info = self._episodes.start(agent, None, seed)
        return self._episodes.observe("adversary", self.match.action), info

    def step(self, action: MoveLike) -> Transition:
        if self._episodes.rules.vector_reward:
            refuse_stacked_vector_rewards()
        match = self.match
        reward, info = self._episodes.finish(action)
        shown = self._episodes.answered if match.done else match.action
        return self._episodes.observe("adversary", shown), reward, match.done, False, info
