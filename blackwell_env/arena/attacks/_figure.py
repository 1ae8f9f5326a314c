"""The figure of a stress test. Importing this module loads matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from blackwell_env.arena._drawing import band, figure_of, over_rounds
from blackwell_env.errors import BlackwellError
from blackwell_env.view.figures._style import (
    COLORS,
    INK,
    MUTED,
    dress,
    key_below,
    label,
    new_figure,
)

if TYPE_CHECKING:
    from blackwell_env.arena.attacks._report import StressReport

_MOST_POINTS = 400


def stress_figure(report: StressReport, axes: Sequence[Axes] | None) -> Figure:
    """The learning curve, then each attack's scale and distance."""
    if axes is None:
        figure = new_figure(12, 4.3)
        figure.suptitle(f"{label(report.worst.agent)} on {label(report.worst.game.name)}: {report.verdict}", color=INK)
        axes = figure.subplots(1, 3)
    if np.shape(cast(Any, axes)) != (3,):
        raise BlackwellError("A stress test has three panels. Give ax a list of three axes.")
    training, scales, distances = axes
    report.policy.plot(training)
    dress(scales, "Scale on fresh seeds", "round", "scale")
    dress(distances, "Distance on fresh seeds", "round", "distance to the scaled target")

    shown = np.unique(np.geomspace(1, report._rounds, _MOST_POINTS).round().astype(int))
    lines, bounds = {}, {}
    for index, (kind, attack) in enumerate(report._attacks().items()):
        name = f"scripted: {label(attack.name)}" if kind == "scripted" else kind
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
