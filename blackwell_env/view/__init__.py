"""Pictures of a run: plain matplotlib functions, the live dashboard, and a page that can be sent to anyone."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from blackwell_env.view.dashboard._dashboard import Dashboard
    from blackwell_env.view.dashboard._lesson import Lesson
    from blackwell_env.view.dashboard.board._html import save_html
    from blackwell_env.view.figures import (
        plot_distance,
        plot_frontier,
        plot_problem,
        plot_reliability,
        plot_run,
        plot_scale,
        plot_trajectory,
        save_gif,
    )

__all__ = [
    "Dashboard",
    "Lesson",
    "plot_distance",
    "plot_frontier",
    "plot_problem",
    "plot_reliability",
    "plot_run",
    "plot_scale",
    "plot_trajectory",
    "save_gif",
    "save_html",
]

_HOMES = {"Dashboard": "dashboard._dashboard", "Lesson": "dashboard._lesson", "save_html": "dashboard.board._html"}


def __getattr__(name: str) -> object:
    # A script that only plots can do without IPython, and the live page without matplotlib.
    if name in __all__:
        return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'figures')}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
