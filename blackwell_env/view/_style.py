"""The former home of the figures' style."""

from blackwell_env.view.figures._style import *  # noqa: F403
