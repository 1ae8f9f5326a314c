"""Fair turns on real days: :func:`backtest` asks whether they would have helped, and :class:`Rota` takes them."""

from blackwell_env.planning._backtest import backtest
from blackwell_env.planning._comparison import Backtest, Course
from blackwell_env.planning._rota import Rota
from blackwell_env.planning._standing import Standing

__all__ = ["Backtest", "Course", "Rota", "Standing", "backtest"]
