"""The reliability diagram of a forecaster."""

from __future__ import annotations

from matplotlib.axes import Axes

from blackwell_env._base.arrays import Array
from blackwell_env.display import display_of
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.view.figures._style import MUTED, PLAYER, SMALL, TARGET, axes_or_new, dress, label, number
from blackwell_env.view.scene import require_history


def forecasts_of(game: Game) -> Array | None:
    """The chance that each of the player's moves stands for, if they are forecasts."""
    score = display_of(game).score
    return None if score is None else score.forecasts


def plot_reliability(history: History, ax: Axes | None = None) -> Axes:
    """For each forecast, how often the reply was yes. A calibrated forecaster's points lie on the diagonal.

    A point's area is the share of the rounds that had its forecast.
    """
    require_history(history)
    if (forecasts := forecasts_of(history.game)) is None:
        raise BlackwellError(f"The moves of {history.game.name} are no forecasts. Give a run of the game calibration.")
    actions, ax = history.actions, axes_or_new(ax)
    rounds, yes = actions.sum(axis=0), history.replies[:, 1] @ actions
    used = rounds > 0
    ax.plot((0, 1), (0, 1), color=TARGET, lw=1)
    areas = 3 + 500 * rounds[used] / max(len(history), 1)
    ax.scatter(forecasts[used], yes[used] / rounds[used], areas, color=PLAYER, alpha=0.8, lw=0, zorder=3, clip_on=False)
    for name, value in history.scores.items():
        ax.text(0.04, 0.96, f"{label(name)} {number(value)}", transform=ax.transAxes, size=SMALL, color=MUTED, va="top")
    ax.set(xlim=(-0.05, 1.05), ylim=(-0.05, 1.05))
    dress(ax, "Reliability", "forecast", "share of yes")
    return ax
