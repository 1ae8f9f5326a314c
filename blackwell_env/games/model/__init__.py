"""Any optimisation model as the player's set, with HiGHS as its approximation algorithm."""

from blackwell_env.games.model._game import model

__all__ = ["model"]
