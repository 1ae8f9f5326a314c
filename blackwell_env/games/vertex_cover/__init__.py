"""Vertex cover, the paper's own example."""

from blackwell_env.games.vertex_cover._game import vertex_cover

__all__ = ["vertex_cover"]
