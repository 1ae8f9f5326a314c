"""The figure of training. Importing this module loads matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter

from blackwell_env.arena._drawing import remark
from blackwell_env.view.figures._style import COLORS, INK, MUTED, axes_or_new, dress, key_below, label

if TYPE_CHECKING:
    from blackwell_env.arena.learning._policy import Policy


def learning_curve(policy: Policy, ax: Axes | None, best_plan: float | None) -> Axes:
    """The damage of an attacker without noise. A policy that has no such matches shows its episodes."""
    ax, damage = axes_or_new(ax), policy.settings["damage"]
    dress(ax, f"Training with {label(policy.settings['algo']).upper()}", "rounds of training", damage)
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    if policy.evaluations["steps"].size:
        entries = _evaluations(ax, policy, damage)
    elif policy.curve["steps"].size:
        entries = _episodes(ax, policy, damage)
    else:
        remark(ax, "No episode has ended yet")
        return ax
    if best_plan is not None:
        entries["best plan"] = ax.axhline(best_plan, color=INK, linewidth=1, linestyle="--")
    key_below(ax, entries, 2, 32)
    return ax


def _evaluations(ax: Axes, policy: Policy, damage: str) -> dict[str, object]:
    steps, values, bounds = (policy.evaluations[name] for name in ("steps", damage, "scale_bound"))
    ax.set_ylabel(f"{damage} after {policy.evaluations['rounds'][0]:,.0f} rounds")
    kept = np.flatnonzero(values == values.max())[-1]
    entries: dict[str, object] = {
        "without noise": ax.plot(steps, values, ".-", color=COLORS[0])[0],
        "the one kept": ax.plot(steps[kept], values[kept], "o", color=COLORS[0], markersize=11, fillstyle="none")[0],
    }
    if damage == "scale" and np.isfinite(bounds).any():
        entries["the agent's bound"] = ax.plot(steps, bounds, ":", color=MUTED)[0]
    return entries


def _episodes(ax: Axes, policy: Policy, damage: str) -> dict[str, object]:
    steps, values = policy.curve["steps"], policy.curve[damage]
    stretches = np.array_split(np.arange(steps.size), min(max(steps.size // 8, 1), 60))
    (episodes,) = ax.plot(steps, values, ".", color=COLORS[0], alpha=0.3, markersize=4)
    (mean,) = ax.plot(*([each[rows].mean() for rows in stretches] for each in (steps, values)), color=COLORS[0])
    ax.set(xlim=(0, None), ylim=(0, None), ylabel=f"{damage} at an episode's end")
    return {"an episode": episodes, "mean": mean}
