"""The figure of a stress test. Importing this module loads matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from blackwell_env.arena._drawing import band, over_rounds, panels
from blackwell_env.view.figures._style import (
    COLORS,
    INK,
    MUTED,
    dress,
    figure_of,
    key_below,
    label,
)

if TYPE_CHECKING:
    from blackwell_env.arena.attacks._report import StressReport
    from blackwell_env.arena.attacks._search import PlanSearch

_MOST_POINTS = 400


def stress_figure(report: StressReport, axes: Sequence[Axes] | None) -> Figure:
    """The learning curve, or without training the plans that were tried; then each attack's scale and distance."""
    title = f"{label(report.worst.agent)} on {label(report.worst.game.name)}: {report.verdict}"
    mistake = "A stress test has three panels. Give ax a list of three axes."
    training, scales, distances = panels(axes, 3, mistake, title)
    if report.policy is not None:
        report.policy.plot(training, best_plan=getattr(report.scripted, report._damage))
    elif report.search is not None:
        _draw_plans(report.search, report._damage, training)
    dress(scales, "Scale in each round", "round", "scale")
    dress(distances, "Distance in each round", "round", "distance to the scaled target")

    shown = np.unique(np.geomspace(1, report._rounds, _MOST_POINTS).round().astype(int))
    lines, bounds = {}, {}
    for index, (kind, attack) in enumerate(report._attacks().items()):
        name = f"scripted: {label(attack.name.partition('(')[0])}" if kind == "scripted" else kind
        lines[name] = band(scales, shown, attack.scales[:, shown - 1], index)
        band(distances, shown, attack.distances[:, shown - 1], index)
        if not np.isnan(attack.bounds).all():
            distances.plot(shown, attack.bounds[:, shown - 1].min(axis=0), ":", color=COLORS[index])
            bounds = {"the agent's least bound": Line2D([], [], linestyle=":", color=INK)}
    guarantee = scales.axhline(report.worst.game.guaranteed_scale, color=MUTED, linewidth=1, linestyle="--")
    for ax, entries in (scales, {"guaranteed scale": guarantee}), (distances, bounds):
        over_rounds(ax)
        key_below(ax, lines | entries, 2, 32)
    # The first rounds' bounds are huge, and would flatten the part where a distance can cross them.
    attacks = report._attacks().values()
    if bounds and (top := np.nanmax([(1.3 * each.distances.max(), 3 * each.bound) for each in attacks])) > 0:
        top = min(top, distances.get_ylim()[1])
        distances.set_ylim(-0.03 * top, top)
    return figure_of(training)


def _draw_plans(search: PlanSearch, damage: str, ax: Axes) -> None:
    harms = np.array([getattr(trial, damage) for trial in search.trials])
    numbers = np.arange(1, harms.size + 1)
    dress(ax, "The search over plans", "plans tried", f"{damage} at a match's end")
    (each,) = ax.plot(numbers, harms, ".", color=COLORS[0], alpha=0.4, markersize=5)
    (worst,) = ax.step(numbers, np.maximum.accumulate(harms), where="post", color=COLORS[0])
    ax.set(xlim=(0, None), ylim=(0, None))
    key_below(ax, {"a plan": each, "the worst so far": worst}, 2, 32)
