"""What there is to draw, as plain data. The figures and the board only draw it."""

from blackwell_env.view.scene._geometry import HalfSpace, Pair, Reach, blackwells_half_space, target_corners
from blackwell_env.view.scene._scene import COARSE, FINE, NO_TRAIL, Scene, require_history, shift_in_words, thinned

__all__ = [
    "COARSE",
    "FINE",
    "NO_TRAIL",
    "HalfSpace",
    "Pair",
    "Reach",
    "Scene",
    "blackwells_half_space",
    "require_history",
    "shift_in_words",
    "target_corners",
    "thinned",
]
