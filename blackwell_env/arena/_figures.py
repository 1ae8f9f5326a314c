"""The figures of training, stress tests and tournaments. Importing this module loads matplotlib."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter

from blackwell_env._arrays import Array
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.view._style import (
    COLORS,
    INK,
    MUTED,
    SMALL,
    axes_or_new,
    dress,
    key,
    key_below,
    label,
    literal,
    new_figure,
    number,
)

if TYPE_CHECKING:
    from blackwell_env.arena import Policy, Standings, StressReport

_DASHES = ("-", "--", ":", "-.")
_MOST_POINTS = 400
# Inches. Beyond this a figure's panels shrink, so that a large tournament still gives a picture that opens.
_LARGEST = 40.0


def learning_curve(policy: Policy, ax: Axes | None) -> Axes:
    """Each episode's damage, and the mean over stretches of training."""
    ax, damage = axes_or_new(ax), policy.settings["damage"]
    steps, values = policy.curve["steps"], policy.curve[damage]
    dress(ax, f"Training with {label(policy.settings['algo']).upper()}", "steps", f"{damage} at an episode's end")
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    if not steps.size:
        _remark(ax, "No episode has ended yet")
        return ax
    stretches = np.array_split(np.arange(steps.size), min(max(steps.size // 8, 1), 60))
    (episodes,) = ax.plot(steps, values, ".", color=COLORS[0], alpha=0.3, markersize=4)
    (mean,) = ax.plot(*([each[rows].mean() for rows in stretches] for each in (steps, values)), color=COLORS[0])
    ax.set(xlim=(0, None), ylim=(0, None))
    key(ax, {"an episode": episodes, "mean": mean}, loc="best")
    return ax


def stress_figure(report: StressReport, axes: Sequence[Axes] | None) -> Figure:
    """The learning curve, then each attack's scale and distance."""
    if axes is None:
        figure = new_figure(12, 4.3)
        figure.suptitle(f"{label(report.worst.agent)} on {label(report.worst.game.name)}: {report.verdict}", color=INK)
        axes = figure.subplots(1, 3)
    if np.shape(cast(Any, axes)) != (3,):
        raise BlackwellError("A stress test has three panels. Give ax a list of three axes.")
    training, scales, distances = axes
    learning_curve(report.policy, training)
    dress(scales, "Scale on fresh seeds", "round", "scale")
    dress(distances, "Distance on fresh seeds", "round", "distance to the scaled target")

    shown = np.unique(np.geomspace(1, report._rounds, _MOST_POINTS).round().astype(int))
    lines, bounds = {}, {}
    for index, (kind, attack) in enumerate(report._attacks().items()):
        name = f"scripted: {label(attack.name)}" if kind == "scripted" else kind
        lines[name] = _band(scales, shown, attack.scales[:, shown - 1], index)
        _band(distances, shown, attack.distances[:, shown - 1], index)
        if not np.isnan(attack.bounds).all():
            distances.plot(shown, attack.bounds[:, shown - 1].min(axis=0), ":", color=COLORS[index])
            bounds = {"the agent's least bound": Line2D([], [], linestyle=":", color=INK)}
    guarantee = scales.axhline(report.worst.game.guaranteed_scale, color=MUTED, linewidth=1, linestyle="--")
    for ax, entries in (scales, {"guaranteed scale": guarantee}), (distances, bounds):
        _over_rounds(ax)
        key_below(ax, lines | entries, 2, 32)
    # The first rounds' bounds are huge, and would flatten the part where a distance can cross them.
    attacks = report._attacks().values()
    if bounds and (top := np.nanmax([(1.3 * each.distances.max(), 3 * each.bound) for each in attacks])) > 0:
        top = min(top, distances.get_ylim()[1])
        distances.set_ylim(-0.03 * top, top)
    return _figure_of(training)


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
        _figure_of(ax).set_size_inches(min(3.6 + 0.9 * len(columns), _LARGEST), min(2 + 0.36 * len(rows), _LARGEST))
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
                lines[agent] = _band(panel, curves[0, :, 0], curves[:, :, 1], index)
        if not panel.lines:
            _remark(panel, "No match has ended well")
    for panel in axes.flat:
        _over_rounds(panel)
    if lines:
        place: dict[str, Any] = {} if ax else {"loc": "upper left", "bbox_to_anchor": (1.02, 1)}
        axes[0, -1].legend(lines.values(), map(_name, lines), fontsize=SMALL, frameon=False, **place)
    return _figure_of(axes[0, 0])


def _band(ax: Axes, rounds: np.ndarray, values: Array, index: int) -> Line2D:
    """The mean over the seeds, and their range. Later lines are thinner, so that none hides an equal one."""
    colour, dashes = COLORS[index % len(COLORS)], _DASHES[index // len(COLORS) % len(_DASHES)]
    ax.fill_between(rounds, values.min(axis=0), values.max(axis=0), color=colour, alpha=0.2, linewidth=0)
    return ax.plot(rounds, values.mean(axis=0), dashes, color=colour, linewidth=max(3.2 * 0.6**index, 1.1))[0]


def _over_rounds(ax: Axes) -> None:
    top = 1.05 * max(other.dataLim.y1 for other in ax.get_shared_y_axes().get_siblings(ax))
    top = top if top > 0 else 1.0
    ax.set(xscale="log", xlim=(1, max(ax.dataLim.x1, 2)), ylim=(-0.03 * top, top))
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    ax.tick_params(which="minor", labelbottom=False)


def _remark(ax: Axes, words: str) -> None:
    ax.text(0.5, 0.5, words, transform=ax.transAxes, ha="center", color=MUTED)


def _name(name: str) -> str:
    """Names that differ only in their options differ at the end, so a long one loses its middle."""
    return literal(name if len(name) <= 28 else f"{name[:13]}…{name[-14:]}")


def _chosen(kind: str, name: str | None, names: tuple[str, ...]) -> tuple[str, ...]:
    if name is not None and name not in names:
        raise unknown_name(kind, name, names)
    return names if name is None else (name,)


def _figure_of(ax: Axes) -> Figure:
    return cast(Figure, ax.figure.figure)
