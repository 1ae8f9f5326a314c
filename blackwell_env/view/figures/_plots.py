"""Each picture as a plain function of a history."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from blackwell_env.display._parties import shown_parties
from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.round import Round
from blackwell_env.view.figures._curves import Distance, LoneAverage, Scale
from blackwell_env.view.figures._panel import Panel
from blackwell_env.view.figures._problem import problem_panel
from blackwell_env.view.figures._reliability import forecasts_of, plot_reliability
from blackwell_env.view.figures._run_figure import RunFigure
from blackwell_env.view.figures._style import axes_or_new, dress
from blackwell_env.view.figures._trajectory import Bars, Trajectory, View
from blackwell_env.view.scene import Reach, Scene, require_history


def plot_trajectory(
    history: History,
    ax: Axes | None = None,
    *,
    parties: Sequence[int | str] | str = (0, 1),
    played: Sequence[Round] | None = None,
) -> Axes:
    """The average loss and its trail over ``S↓`` and ``(αS)↓``, with the last round's half-space.

    The region is every loss that the adversary could have caused in that round.

    Args:
        parties: the two parties on the axes, by name or number, or "all" for a bar for each.
        played: the history's rounds, as in ``list(match)``. They add the paper's infeasible average.
    """
    scene = Scene.of(history)
    game, agents = history.game, [history.agent]
    if isinstance(parties, str) and parties == "all":
        return _drawn(Bars(axes_or_new(ax), game, agents), scene)
    if len(shown_parties(game)) == 1:
        return _drawn(LoneAverage(axes_or_new(ax), game, agents, len(history)), scene)
    pair = _pair(game, parties)
    scene = Scene.of(history, reach=Reach(game, [pair]))
    scene = scene if played is None else _with_infeasible_average(scene, game, played)
    return _drawn(Trajectory(axes_or_new(ax), game, agents, View(pair, scene.infeasible_average is not None)), scene)


def plot_distance(history: History, ax: Axes | None = None) -> Axes:
    """The distance to ``(αS)↓`` over time, under the agent's bound. The axis is logarithmic and still reaches 0."""
    scene = Scene.of(history)
    panel = Distance(axes_or_new(ax), history.game, [history.agent], len(history))
    panel.warn(history.warnings)
    return _drawn(panel, scene)


def plot_scale(history: History, ax: Axes | None = None) -> Axes:
    """The scale over time, against 1 and α, and under the agent's scale bound if it has one."""
    scene = Scene.of(history)
    return _drawn(Scale(axes_or_new(ax), history.game, [history.agent], len(history)), scene)


def plot_problem(history: History, ax: Axes | None = None, *, t: int | None = None) -> Axes:
    """The graph, tour or items, with the player's mixture and the adversary's reply of round ``t``, or of the last.

    A large instance is summed up by party.
    """
    scene = Scene.of(history, t)
    ax = _drawn(problem_panel(axes_or_new(ax), history.game, [history.agent]), scene)
    dress(ax, f"{ax.get_title('left')}, round {scene.t:,}")
    return ax


def plot_run(history: History) -> Figure:
    """One figure with the trajectory, the distance, the scale and the problem."""
    require_history(history)
    drawing = RunFigure(history.game, [history.agent], len(history), history.adversary)
    drawing.distance.warn(history.warnings)
    drawing.show([Scene.of(history, reach=drawing.reach)])
    if forecasts_of(history.game) is not None and history.keeps_moves:  # it tells more than the last round's moves
        drawing.panels[-1].ax.set_visible(False)
        plot_reliability(history, drawing.figure.add_axes((0.79, 0.178, 0.2, 0.696)))
    return drawing.figure


def _drawn(panel: Panel, scene: Scene) -> Axes:
    panel.show([scene])
    return panel.ax


def _pair(game: Game, parties: Sequence[int | str] | str) -> tuple[int, int]:
    listed = isinstance(parties, Sequence | np.ndarray) and not isinstance(parties, str)
    found = [_party(game, party) for party in parties] if listed else []
    if len(found) != 2 or found[0] == found[1]:
        raise BlackwellError(f'parties is {parties!r:.60}. Give two different parties, or "all" for a bar for each.')
    return found[0], found[1]


def _party(game: Game, party: int | str) -> int:
    if isinstance(party, numbers.Integral) and 0 <= int(party) < len(game.parties):
        return int(party)
    if party not in game.parties:
        raise unknown_name("party", party, game.parties)
    return game.parties.index(party)


def _with_infeasible_average(scene: Scene, game: Game, played: Sequence[Round]) -> Scene:
    if not isinstance(played, Sequence) or [getattr(one, "t", None) for one in played] != [*range(1, scene.t + 1)]:
        raise BlackwellError(f"played must hold this history's {scene.t} rounds. Collect them with list(match).")
    if not played:
        return scene
    losses = [game.loss(one.infeasible, one.reply) for one in played if one.infeasible is not None]
    above = np.mean(losses, axis=0) - game.shift if len(losses) == len(played) else None
    return replace(scene, infeasible_average=above)
