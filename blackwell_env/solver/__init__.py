"""The scalar game ``min_x max_y ⟨w, ℓ(x, y)⟩``, on which ``tight`` and all proofs are built."""

from blackwell_env.solver._fixed import best_fixed_mixture
from blackwell_env.solver._minimax import Minimax, Solution

__all__ = ["Minimax", "Solution", "best_fixed_mixture"]
