"""The pictures of a run, arranged in one figure that can be redrawn quickly."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from blackwell_env.display._parties import shown_parties
from blackwell_env.game import Game
from blackwell_env.view.figures._curves import Distance, LoneAverage, Scale
from blackwell_env.view.figures._panel import Panel
from blackwell_env.view.figures._problem import problem_panel
from blackwell_env.view.figures._style import DPI, INK, label, new_figure
from blackwell_env.view.figures._trajectory import WHOLE_TRAIL, Bars, Trajectory, View
from blackwell_env.view.scene import Reach, Scene

WIDTH, HEIGHT, _HEADING = 1320, 400, 28
# Left edges and widths in pixels. A layout engine would cost more than the drawing, and make the panels jump.
_COLUMNS = {"average": (58, 340), "time": (462, 390), "problem": (890, 420)}
_COLUMNS_WITH_BARS = {"average": (58, 310), "bars": (460, 140), "time": (660, 300), "problem": (990, 320)}


class RunFigure:
    """The trajectory, the distance, the scale and the problem.

    Args:
        horizon: the last round of the time axis.
        adversary: its name, for a heading; None leaves the heading out.
    """

    def __init__(
        self,
        game: Game,
        agents: Sequence[str],
        horizon: int,
        adversary: str | None = None,
        view: View = WHOLE_TRAIL,
    ) -> None:
        self._height = HEIGHT + (0 if adversary is None else _HEADING)
        self.figure = new_figure(WIDTH / DPI, self._height / DPI)
        self.figure.set_layout_engine("none")
        count = len(shown_parties(game))
        self.reach = Reach(game, [view.pair]) if count > 1 else None
        columns = _COLUMNS_WITH_BARS if count > 2 else _COLUMNS
        average = self._axes(columns["average"], 76, 298)
        self.distance = Distance(self._axes(columns["time"], 234, 140), game, agents, horizon)
        self.panels: list[Panel] = [
            LoneAverage(average, game, agents, horizon) if count == 1 else Trajectory(average, game, agents, view),
            self.distance,
            Scale(self._axes(columns["time"], 40, 140), game, agents, horizon),
        ]
        self.distance.ax.set_xlabel("")
        if count > 2:
            self.panels.append(Bars(self._axes(columns["bars"], 76, 298), game, agents))
        self.panels.append(problem_panel(self._axes(columns["problem"], 40, 334), game, agents))
        self._counter = None
        if adversary is not None:
            heading = f"{label(game.name, 30)}: {' and '.join(map(label, agents))} against {label(adversary, 50)}"
            look: dict[str, Any] = {"fontsize": 12, "color": INK, "va": "top"}
            self.figure.text(0.01, 0.985, heading, **look)
            self._counter = self.figure.text(0.99, 0.985, "", ha="right", **look)
        self._background: tuple[list[object], Any] | None = None

    def _axes(self, column: tuple[int, int], bottom: int, height: int) -> Axes:
        left, width = column
        return self.figure.add_axes((left / WIDTH, bottom / self._height, width / WIDTH, height / self._height))

    def show(self, scenes: Sequence[Scene]) -> None:
        """Put a scene for each agent in the figure."""
        for panel in self.panels:
            panel.show(scenes)
        if self._counter:
            self._counter.set_text(f"round {scenes[0].t:,}")

    def pixels(self) -> NDArray[np.uint8]:
        """The figure as RGBA, valid until the next call. Only what moves is drawn, over a cached background."""
        canvas: Any = self.figure.canvas
        moving = [artist for panel in self.panels for artist in panel.moving]
        moving += [self._counter] if self._counter else []
        state: list[object] = [(p.ax.get_xlim(), p.ax.get_ylim(), p.ax.get_legend()) for p in self.panels]
        if self._background is None or self._background[0] != state:
            for artist in moving:
                artist.set_animated(True)
            canvas.draw()
            self._background = state, canvas.copy_from_bbox(self.figure.bbox)
        canvas.restore_region(self._background[1])
        for artist in moving:
            self.figure.draw_artist(artist)
        return np.asarray(canvas.buffer_rgba())
