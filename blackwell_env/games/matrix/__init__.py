"""Finite games: any tables of losses, regret, swap regret and calibration."""

from blackwell_env.games.matrix._calibration import calibration
from blackwell_env.games.matrix._game import matrix
from blackwell_env.games.matrix._regret import regret, swap_regret

__all__ = ["calibration", "matrix", "regret", "swap_regret"]
