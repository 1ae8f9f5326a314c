"""Gymnasium and PettingZoo views of the engine."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from blackwell_env.envs._gym import AdversaryEnv, PlayerEnv
from blackwell_env.game import Game
from blackwell_env.registry import DEFAULT_GAME

if TYPE_CHECKING:
    from pettingzoo import AECEnv

__all__ = ["AdversaryEnv", "PlayerEnv", "aec_env"]


def aec_env(game: Game | str = DEFAULT_GAME, rounds: int = 1000, **options: Any) -> AECEnv:
    """Both seats as a PettingZoo environment, in which "player" and "adversary" move in turn.

    Spaces, rewards and options are those of :class:`PlayerEnv` and :class:`AdversaryEnv`.
    """
    from pettingzoo.utils.wrappers import OrderEnforcingWrapper

    from blackwell_env.envs._aec import BothSeats

    return OrderEnforcingWrapper(BothSeats(game, rounds, **options))
