"""Strategies for the player's seat."""

from blackwell_agents._baselines import ConstantAgent, FixedAgent, LeaderAgent, RandomAgent
from blackwell_agents._blackwell import BlackwellAgent
from blackwell_agents._learners import GradientDescent, Learner
from blackwell_agents._paper import PaperAgent
from blackwell_agents._theory import PaperTheoryAgent, Schedule
from blackwell_agents._tight import TightAgent

__all__ = [
    "BlackwellAgent",
    "ConstantAgent",
    "FixedAgent",
    "GradientDescent",
    "LeaderAgent",
    "Learner",
    "PaperAgent",
    "PaperTheoryAgent",
    "RandomAgent",
    "Schedule",
    "TightAgent",
]
