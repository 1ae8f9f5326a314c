"""Pictures of a run, as plain matplotlib functions, and the live dashboard that is built on them."""

from blackwell_env.view._export import save_gif
from blackwell_env.view._plots import plot_distance, plot_run, plot_scale, plot_trajectory

__all__ = ["plot_distance", "plot_run", "plot_scale", "plot_trajectory", "save_gif"]
