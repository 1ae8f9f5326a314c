"""A backtest's figure."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from blackwell_env._base.arrays import Array
from blackwell_env.history import History
from blackwell_env.sets._units import party_units
from blackwell_env.view.figures._style import COLORS, MUTED, SMALL, TARGET_INK, dress, label, new_figure

_MOST_PARTIES = 12
_COLORS = (COLORS[1], COLORS[4], "#999999", COLORS[0])


def plot_courses(history: History, losses: Mapping[str, Array]) -> Figure:
    """``losses`` has each course's, by day and party. The last is the rota's."""
    game, days = history.game, np.arange(1, len(history) + 1)[:, None]
    units = party_units(game.loss, game.target)
    shares = np.array([((course + game.shift) / units).cumsum(axis=0) / days for course in losses.values()])
    figure = new_figure(9.6, float(np.clip(1.6 + 0.42 * len(game.parties), 3.8, 6.4)))
    left, right = figure.subplots(1, 2)
    _bars(left, game.parties, shares[:, -1])
    _curves(right, history.dates, shares.max(axis=2))
    figure.legend(left.containers, list(losses), loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    return figure


def _bars(ax: Axes, parties: tuple[str, ...], shares: Array) -> None:
    shown = np.sort(np.argsort(-shares.max(axis=0), kind="stable")[:_MOST_PARTIES])
    for at, color in enumerate(_COLORS):
        ax.barh(np.arange(shown.size) + 0.2 * (at - 1.5), shares[at, shown], 0.19, color=color)
    ax.set_yticks(range(shown.size), [label(parties[party]) for party in shown])
    ax.invert_yaxis()
    ax.axvline(1, color=TARGET_INK, ls="--", lw=1)
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    who = "Each party" if shown.size == len(parties) else f"The {shown.size} most burdened of {len(parties)} parties"
    dress(ax, f"{who}, over all days", "average, as a share of its ceiling")


def _curves(ax: Axes, dates: tuple[str, ...], highest: Array) -> None:
    count = highest.shape[1]
    for course, color, width in zip(highest, _COLORS, (1.3, 1.3, 1.3, 2.2), strict=True):
        ax.plot(np.arange(1, count + 1), course, color=color, lw=width, marker="o" if count == 1 else "")
    ax.axhline(1, color=TARGET_INK, ls="--", lw=1)
    ax.annotate("ceiling", (0.01, 1), (0, 2), ax.get_yaxis_transform(), "offset points", size=SMALL, color=MUTED)
    # An average over the first few days can be anything, and would flatten the rest.
    ax.set_ylim(0, 1.12 * max(highest[:, count // 10 :].max(), 1))
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if dates:
        ticks = np.unique(np.linspace(1, count, 4).round().astype(int))
        ax.set_xticks(ticks, [label(dates[tick - 1], 11) for tick in ticks])
    dress(ax, "The worst-off party, day by day", "" if dates else "day", "average so far, as a share of its ceiling")
