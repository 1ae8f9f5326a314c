"""The former home of these functions."""

from blackwell_env.view.figures import require_figure_path, rgb_array, save_figure, save_gif

__all__ = ["require_figure_path", "rgb_array", "save_figure", "save_gif"]
