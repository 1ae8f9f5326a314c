"""Set cover."""

from blackwell_env.games.set_cover._game import set_cover

__all__ = ["set_cover"]
