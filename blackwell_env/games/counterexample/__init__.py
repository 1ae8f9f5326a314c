"""The paper's example of why the goal is a downward closure."""

from blackwell_env.games.counterexample._game import counterexample

__all__ = ["counterexample"]
