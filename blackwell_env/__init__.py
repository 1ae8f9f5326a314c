"""Play Blackwell approachability with approximation algorithms (Garber and Massalha, COLT 2025)."""

import gymnasium as _gymnasium

from blackwell_env.errors import BlackwellError, NotApproachableError, Witness
from blackwell_env.game import About, Game, Objective
from blackwell_env.history import History, OracleCalls, Solutions
from blackwell_env.loss import Loss
from blackwell_env.match import Match
from blackwell_env.mixture import Mixture
from blackwell_env.registry import available, make_adversary, make_agent, make_game
from blackwell_env.round import Round
from blackwell_env.strategy import Adversary, Agent, Position, Reasoning, Seat

__version__ = "0.2.0"

__all__ = [
    "About",
    "Adversary",
    "Agent",
    "BlackwellError",
    "Game",
    "History",
    "Loss",
    "Match",
    "Mixture",
    "NotApproachableError",
    "Objective",
    "OracleCalls",
    "Position",
    "Reasoning",
    "Round",
    "Seat",
    "Solutions",
    "Witness",
    "available",
    "make_adversary",
    "make_agent",
    "make_game",
]

# The classes are imported only when an environment is made. The passive checker would warn about vector rewards, and
# the tests run the full checkers instead.
_gymnasium.register("blackwell_env/Player-v0", "blackwell_env.envs:PlayerEnv", disable_env_checker=True)
_gymnasium.register("blackwell_env/Adversary-v0", "blackwell_env.envs:AdversaryEnv", disable_env_checker=True)
