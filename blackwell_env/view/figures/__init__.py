"""Pictures of a run, drawn by matplotlib."""

from blackwell_env.view.figures._export import require_figure_path, rgb_array, save_figure, save_gif
from blackwell_env.view.figures._frontier import plot_frontier
from blackwell_env.view.figures._plots import plot_distance, plot_problem, plot_run, plot_scale, plot_trajectory
from blackwell_env.view.figures._reliability import plot_reliability

__all__ = [
    "plot_distance",
    "plot_frontier",
    "plot_problem",
    "plot_reliability",
    "plot_run",
    "plot_scale",
    "plot_trajectory",
    "require_figure_path",
    "rgb_array",
    "save_figure",
    "save_gif",
]
