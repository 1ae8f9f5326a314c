"""Which targets are approachable, and whether an oracle keeps its ratio."""

from blackwell_env.analysis._audit import Audit, audit
from blackwell_env.analysis._calibrate import Calibration, calibrate
from blackwell_env.analysis._check import Report, check
from blackwell_env.analysis._frontier import Frontier, frontier
from blackwell_env.analysis._hardest import hardest
from blackwell_env.analysis._trivial import is_trivial

__all__ = [
    "Audit",
    "Calibration",
    "Frontier",
    "Report",
    "audit",
    "calibrate",
    "check",
    "frontier",
    "hardest",
    "is_trivial",
]
