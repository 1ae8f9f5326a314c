"""Vertex cover against maximum cut: both seats have only an approximation algorithm."""

from blackwell_env.games.cover_vs_cut._game import cover_vs_cut

__all__ = ["cover_vs_cut"]
