"""Play Blackwell approachability with approximation algorithms (Garber and Massalha, COLT 2025)."""

from blackwell_env import _gym_registration
from blackwell_env.errors import BlackwellError, NotApproachableError, Witness
from blackwell_env.game import About, Game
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

_gym_registration.register()
