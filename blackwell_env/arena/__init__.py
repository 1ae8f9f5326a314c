"""Learned strategies, stress tests and tournaments. Runs are saved by :meth:`blackwell_env.History.save`."""

from blackwell_env.arena._policy import Policy
from blackwell_env.arena._standings import Standings
from blackwell_env.arena._stress import stress
from blackwell_env.arena._stress_report import StressReport
from blackwell_env.arena._tournament import tournament
from blackwell_env.arena._training import train

__all__ = ["Policy", "Standings", "StressReport", "stress", "tournament", "train"]
