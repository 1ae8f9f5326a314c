"""Learned strategies, stress tests and tournaments. Runs are saved by :meth:`blackwell_env.History.save`."""

from blackwell_env.arena.attacks._report import StressReport
from blackwell_env.arena.attacks._stress import stress
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.arena.learning._training import train
from blackwell_env.arena.tournaments._standings import Standings
from blackwell_env.arena.tournaments._tournament import tournament

__all__ = ["Policy", "Standings", "StressReport", "stress", "tournament", "train"]
