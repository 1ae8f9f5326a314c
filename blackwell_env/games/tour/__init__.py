"""The travelling salesman, with closed walks as tours."""

from blackwell_env.games.tour._game import tour

__all__ = ["tour"]
