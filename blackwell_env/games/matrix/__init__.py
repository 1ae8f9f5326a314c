"""Finite games with signed losses, and the external-regret game of a loss matrix."""

from blackwell_env.games.matrix._game import matrix, regret

__all__ = ["matrix", "regret"]
