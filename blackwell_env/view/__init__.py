"""Pictures of a run, as plain matplotlib functions, and the live dashboard that is built on them."""

from typing import TYPE_CHECKING, Any

from blackwell_env.view.figures import plot_distance, plot_problem, plot_run, plot_scale, plot_trajectory, save_gif

if TYPE_CHECKING:
    from blackwell_env.view.dashboard._dashboard import Dashboard

__all__ = ["Dashboard", "plot_distance", "plot_problem", "plot_run", "plot_scale", "plot_trajectory", "save_gif"]


def __getattr__(name: str) -> Any:
    # The widgets load IPython, which a script that only plots can do without.
    if name == "Dashboard":
        from blackwell_env.view.dashboard._dashboard import Dashboard

        return Dashboard
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
