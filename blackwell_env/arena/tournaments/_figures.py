"""The figures of a tournament. Importing this module loads matplotlib."""

from __future__ import annotations

import itertools
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from blackwell_env.arena._drawing import band, over_rounds, remark
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.view.figures._style import (
    INK,
    SMALL,
    axes_or_new,
    dress,
    figure_of,
    literal,
    new_figure,
    number,
)

if TYPE_CHECKING:
    from blackwell_env.arena.tournaments._standings import Standings

# Inches. Beyond this a figure's panels shrink, so that a large tournament still gives a picture that opens.
_LARGEST = 40.0


def heat_map(standings: Standings, figure: str, ax: Axes | None) -> Axes:
    """A row for each game and agent, and a column for each adversary."""
    if figure not in ("scale", "distance"):
        raise unknown_name("figure", figure, ("scale", "distance"))
    rows, columns = list(itertools.product(standings.games, standings.agents)), standings.adversaries
    played = standings._played()
    means = np.full((len(rows), len(columns)), math.nan)
    for row, column in np.ndindex(means.shape):
        if outcomes := played.get((*rows[row], columns[column])):
            means[row, column] = np.mean([outcome.figures[figure] for outcome in outcomes])

    if ax is None:
        ax = axes_or_new(None)
        figure_of(ax).set_size_inches(min(3.6 + 0.9 * len(columns), _LARGEST), min(2 + 0.36 * len(rows), _LARGEST))
    top = means[np.isfinite(means)].max(initial=0.0) or 1.0
    colours, shade = colormaps["YlOrBr"].with_extremes(bad="#EEEEEE"), Normalize(0, top)
    ax.imshow(np.minimum(means, top), cmap=colours, norm=shade, aspect="auto")
    for (row, column), mean in np.ndenumerate(means):
        words = number(mean) if not math.isnan(mean) else "failed" if (*rows[row], columns[column]) in played else ""
        ax.text(column, row, words, ha="center", va="center", size=SMALL, color="white" if mean > 0.6 * top else INK)
    for border in range(len(standings.agents), len(rows), len(standings.agents)):
        ax.axhline(border - 0.5, color="white", linewidth=4)
    dress(ax, f"Mean {figure} after {standings.rounds:,} rounds", "adversary")
    ax.set_xticks(range(len(columns)), map(_name, columns), rotation=25, ha="right", rotation_mode="anchor")
    ax.set_yticks(range(len(rows)), [f"{_name(game)}: {_name(agent)}" for game, agent in rows])
    ax.spines[:].set_visible(False)
    return ax


def distance_curves(standings: Standings, game: str | None, adversary: str | None, ax: Axes | None) -> Figure:
    """A panel for each game and adversary, with a band for each agent."""
    games, adversaries = _chosen("game", game, standings.games), _chosen("adversary", adversary, standings.adversaries)
    if ax is None:
        size = min(1.6 + 3.3 * len(adversaries), _LARGEST), min(0.3 + 2.8 * len(games), _LARGEST)
        axes = new_figure(*size).subplots(len(games), len(adversaries), sharey="row", squeeze=False)
    elif len(games) == len(adversaries) == 1:
        axes = np.array([[ax]])
    else:
        raise BlackwellError("One axes holds one game and one adversary. Name both, or leave ax out.")
    played, lines = standings._played(), {}
    for (row, column), panel in np.ndenumerate(axes):
        names = games[row], adversaries[column]
        dress(panel, "\nagainst ".join(map(_name, names)), "round", "" if column else "distance")
        for index, agent in enumerate(standings.agents):
            if outcomes := played.get((names[0], agent, names[1])):
                curves = np.array([outcome.curve for outcome in outcomes])
                lines[agent] = band(panel, curves[0, :, 0], curves[:, :, 1], index)
        if not panel.lines:
            remark(panel, "No match has ended well")
    for panel in axes.flat:
        over_rounds(panel)
    if lines:
        place: dict[str, Any] = {} if ax else {"loc": "upper left", "bbox_to_anchor": (1.02, 1)}
        axes[0, -1].legend(lines.values(), map(_name, lines), fontsize=SMALL, frameon=False, **place)
    return figure_of(axes[0, 0])


def _name(name: str) -> str:
    """Names that differ only in their options differ at the end, so a long one loses its middle."""
    return literal(name if len(name) <= 28 else f"{name[:13]}…{name[-14:]}")


def _chosen(kind: str, name: str | None, names: tuple[str, ...]) -> tuple[str, ...]:
    if name is not None and name not in names:
        raise unknown_name(kind, name, names)
    return names if name is None else (name,)
