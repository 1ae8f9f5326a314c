"""Training policies, and playing them."""
