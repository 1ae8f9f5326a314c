"""Maximum cut, in the adversary's seat."""

from blackwell_env.games.max_cut._game import max_cut

__all__ = ["max_cut"]
