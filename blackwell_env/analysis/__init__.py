"""Whether a game's target is approachable, the smallest one that is, and whether an oracle keeps its ratio."""

from blackwell_env.analysis._audit import Audit, audit
from blackwell_env.analysis._calibrate import Calibration, calibrate
from blackwell_env.analysis._check import Report, check, is_trivial
from blackwell_env.analysis._hardest import hardest

__all__ = ["Audit", "Calibration", "Report", "audit", "calibrate", "check", "hardest", "is_trivial"]
