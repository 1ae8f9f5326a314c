"""The 0/1 knapsack, in the adversary's seat."""

from blackwell_env.games.knapsack._game import knapsack

__all__ = ["knapsack"]
