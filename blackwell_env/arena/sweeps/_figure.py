"""The figure of a sweep. Importing this module loads matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, FuncFormatter, LogLocator, NullFormatter

from blackwell_env.arena._drawing import panels, remark
from blackwell_env.view.figures._style import COLORS, MUTED, dress, figure_of, key_below, label, number

if TYPE_CHECKING:
    from blackwell_env.arena.sweeps._rates import Sweep

_CURVES = {
    "distance": ("worst distance", COLORS[0], "0 at every length"),
    "bound": ("the agent's bound", COLORS[1], "none"),
    "oracle_calls": ("oracle calls", COLORS[2], "none"),
}


def sweep_figure(sweep: Sweep, axes: Sequence[Axes] | None) -> Figure:
    """The measured points on log axes, each figure's fitted line, and a line with the paper's rate."""
    title = f"{label(sweep.agent)} on {label(sweep.game.name)}"
    count = 1 if axes is None and sweep.game.scenario == "exact" else 2  # with exact sets there is no oracle to call
    distances, *others = panels(axes, count, "A sweep has two panels. Give ax a list of two axes.", title)
    dress(distances, "Distance at the end of a match", "rounds T", "distance to the scaled target")
    _draw(sweep, ("distance", "bound"), distances)
    for calls in others:
        dress(calls, "Calls to the approximation oracles", "rounds T", "calls in a match")
        _draw(sweep, ("oracle_calls",), calls)
    return figure_of(distances)


def _draw(sweep: Sweep, names: Sequence[str], ax: Axes) -> None:
    ends, entries, anchor = np.array([sweep.rows[0]["rounds"], sweep.rows[-1]["rounds"]], float), {}, None
    for name in names:
        (rounds, values), fit, (words, colour, absent) = sweep._points(name), sweep._fit(name), _CURVES[name]
        (points,) = ax.plot(rounds, values, "o", color=colour, markersize=5)
        if fit is not None:
            ax.plot(rounds, np.exp(fit[1]) * rounds ** fit[0], color=colour)
        entries[f"{words}: slope {_signed(fit[0])}" if fit else words if values.size else f"{words}: {absent}"] = points
        anchor = (rounds[0], values[0]) if values.size else anchor
    printed = sweep.printed_slopes[names[0]]
    if anchor is None:
        remark(ax, "Nothing above 0 to draw")
        ax.set(ylim=(1, 10))
        ax.tick_params(which="both", left=False, labelleft=False)
    elif printed is not None:
        (line,) = ax.plot(ends, 1.5 * anchor[1] * (ends / anchor[0]) ** printed, "--", color=MUTED, linewidth=1)
        entries[f"the paper's rate: slope {_signed(printed)}"] = line
    ax.set(xscale="log", yscale="log", xlim=(ends[0] / 1.3, ends[1] * 1.3))
    ax.set_xticks([row["rounds"] for row in sweep.rows])
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    low, high = ax.get_ylim()
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    for axis in ax.xaxis, ax.yaxis:
        axis.set_minor_formatter(NullFormatter())
    key_below(ax, entries, 1, 32)


def _signed(slope: float) -> str:
    return f"{slope:.2f}".replace("-", "−")
