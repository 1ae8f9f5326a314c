"""The readers of knapsacks."""
