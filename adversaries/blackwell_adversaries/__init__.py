"""Strategies for the adversary's seat."""

from blackwell_adversaries._greedy import GreedyAdversary
from blackwell_adversaries._press import LureAdversary, PressAdversary
from blackwell_adversaries._scripted import (
    ConstantAdversary,
    FocusAdversary,
    MinimaxAdversary,
    RandomAdversary,
    SwitchingAdversary,
)

__all__ = [
    "ConstantAdversary",
    "FocusAdversary",
    "GreedyAdversary",
    "LureAdversary",
    "MinimaxAdversary",
    "PressAdversary",
    "RandomAdversary",
    "SwitchingAdversary",
]
