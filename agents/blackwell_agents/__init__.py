"""Strategies for the player's seat."""

from blackwell_agents._baselines import ConstantAgent, FixedAgent, LeaderAgent, RandomAgent
from blackwell_agents._blackwell import BlackwellAgent
from blackwell_agents._infeasible import OGDWOF
from blackwell_agents._learners import GradientDescent, Learner
from blackwell_agents._no_regret import NoRegretAgent
from blackwell_agents._paper import PaperAgent
from blackwell_agents._regret_matching import RegretMatchingAgent
from blackwell_agents._second_player import SecondPlayer
from blackwell_agents._theory import PaperTheoryAgent, Schedule
from blackwell_agents._tight import TightAgent

__all__ = [
    "OGDWOF",
    "BlackwellAgent",
    "ConstantAgent",
    "FixedAgent",
    "GradientDescent",
    "LeaderAgent",
    "Learner",
    "NoRegretAgent",
    "PaperAgent",
    "PaperTheoryAgent",
    "RandomAgent",
    "RegretMatchingAgent",
    "Schedule",
    "SecondPlayer",
    "TightAgent",
]
