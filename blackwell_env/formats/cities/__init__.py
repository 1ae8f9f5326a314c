"""The readers of cities."""
