"""The scalar game ``min_x max_y ⟨w, ℓ(x, y)⟩``."""
