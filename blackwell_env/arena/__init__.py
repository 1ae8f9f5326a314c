"""Where strategies are tested: training, stress tests, tournaments, sweeps, and the search for a contest."""

from blackwell_env.arena.attacks._report import Attack, StressReport
from blackwell_env.arena.attacks._search import PlanSearch, search_plans
from blackwell_env.arena.attacks._stress import stress
from blackwell_env.arena.attacks._trials import Trial
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.arena.learning._training import train
from blackwell_env.arena.suggestions._suggest import suggest
from blackwell_env.arena.suggestions._suggestion import Suggestion
from blackwell_env.arena.sweeps._rates import Sweep
from blackwell_env.arena.sweeps._sweep import sweep
from blackwell_env.arena.tournaments._standings import Standings
from blackwell_env.arena.tournaments._tournament import tournament

__all__ = [
    "Attack",
    "PlanSearch",
    "Policy",
    "Standings",
    "StressReport",
    "Suggestion",
    "Sweep",
    "Trial",
    "search_plans",
    "stress",
    "suggest",
    "sweep",
    "tournament",
    "train",
]
