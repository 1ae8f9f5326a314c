"""Gymnasium and PettingZoo views of the engine."""

from __future__ import annotations

from dataclasses import fields
from typing import TYPE_CHECKING, Any

from blackwell_env.envs._episodes import EpisodeOptions
from blackwell_env.envs._gym import AdversaryEnv, PlayerEnv
from blackwell_env.game import Game
from blackwell_env.registry import DEFAULT_GAME, make_game
from blackwell_env.typing import GameLike

if TYPE_CHECKING:
    from pettingzoo import AECEnv, ParallelEnv

__all__ = ["AdversaryEnv", "PlayerEnv", "aec_env", "parallel_env"]


def aec_env(game: GameLike = DEFAULT_GAME, rounds: int = 1000, **options: object) -> AECEnv:
    """Both seats as a PettingZoo environment, in which "player" and "adversary" move in turn.

    Spaces, rewards and options, those of the game included, are as in :class:`PlayerEnv` and :class:`AdversaryEnv`.
    """
    from pettingzoo.utils.wrappers import OrderEnforcingWrapper

    from blackwell_env.envs._pettingzoo import InTurn

    return OrderEnforcingWrapper(InTurn(*_game_and_rules(game, rounds, options)))


def parallel_env(game: GameLike = DEFAULT_GAME, rounds: int = 1000, **options: object) -> ParallelEnv:
    """Both seats as a PettingZoo environment, in which they choose at once. The options are those of :func:`aec_env`.

    Each seat observes the other's move of the round before. The adversary's direction, with ``actions="directions"``,
    stands for the best reply to whatever mixture the player has chosen.
    """
    from blackwell_env.envs._pettingzoo import AtOnce

    return AtOnce(*_game_and_rules(game, rounds, options))


def _game_and_rules(game: GameLike, rounds: int, options: dict[str, Any]) -> tuple[Game, EpisodeOptions]:
    rules = EpisodeOptions(
        rounds, **{rule.name: options.pop(rule.name) for rule in fields(EpisodeOptions) if rule.name in options}
    )
    return make_game(game, **options), rules
