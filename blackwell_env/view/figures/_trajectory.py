"""The average loss against the target: as a trail in the plane of two parties, or as a bar for each party."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Polygon

from blackwell_env._arrays import Array, norm
from blackwell_env.game import Game
from blackwell_env.sets import Polytope
from blackwell_env.view.figures._scene import LANE_COLORS, Panel, Scene
from blackwell_env.view.figures._style import (
    DIRECTION,
    INK,
    SCALED_FILL,
    TARGET,
    TARGET_FILL,
    TARGET_INK,
    boxes,
    dress,
    key_below,
    label,
)

_MOST_NAMED_BARS = 24
# In fractions of the axes, along w and across it. A band behind the boundary stands for the whole half-space.
_ARROW = np.array([(0, 0), (0.1, 0), (0.072, 0.017), (0.1, 0), (0.072, -0.017)])
_BAND = np.array([(0, -3), (0, 3), (-0.05, 3), (-0.05, -3)])


class View(NamedTuple):
    """What the trajectory shows."""

    pair: tuple[int, int] = (0, 1)
    """The parties on the axes."""
    infeasible: bool = False
    zoom: bool = False
    """Whether the wide swings of the early rounds may leave the picture once they are long past."""


WHOLE_TRAIL = View()


class Trajectory(Panel):
    """The trail in the plane of two parties. With more parties the shaded sets are shadows on that plane."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str], view: View) -> None:
        super().__init__(ax, game, agents)
        pair, infeasible, self._zoom = view
        self._pair, self._alpha = list(pair), game.guaranteed_scale
        self._floor, self._front = -game.shift[self._pair], _front(game, self._pair)
        self._limits: Array | None = None
        self._since = 1
        title = "Average loss" + (f": 2 of {len(game.parties)} parties" if len(game.parties) > 2 else "")
        dress(ax, title, *(label(game.parties[party], 40) for party in pair))

        entries = self._shade_targets()
        self._half_space = Polygon(np.zeros((1, 2)), color=DIRECTION, alpha=0.18, lw=0)
        self.moving.append(ax.add_artist(self._half_space))
        self._boundary = self._line(color=DIRECTION, lw=1)
        self._arrow = self._line(color=DIRECTION, lw=2)
        self._w = ax.text(0, 0, "w", color="#9A6A00", style="italic", ha="center", va="center", clip_on=True)
        self.moving.append(self._w)
        self._nearest = self._line(":x", color=INK, lw=1, ms=6, markevery=[1])
        self._trails = [self._line(color=color, lw=1, alpha=0.55) for color in LANE_COLORS[: len(agents)]]
        self._dominating = self._line(":D", color=INK, mfc="white", lw=0.8, ms=6, markevery=[1]) if infeasible else None
        self._heads = [
            self._line(shape, color=color, mec="white", ms=9, clip_on=False)
            for shape, color, _ in zip("os", LANE_COLORS, agents, strict=False)
        ]
        names = ["average"] if len(agents) == 1 else [label(name, 14) + " " * i for i, name in enumerate(agents, 1)]
        entries |= dict(zip(names, self._heads, strict=True))
        entries["nearest point"] = ax.plot([], [], "x", color=INK, ms=6)[0]
        entries["half-space of w" if len(game.parties) == 2 else "direction w"] = self._arrow
        if infeasible:
            entries["infeasible average"] = ax.plot([], [], "D", color=INK, mfc="white", ms=6)[0]
        key_below(ax, entries, 3, 29)

    def _shade_targets(self) -> dict[str, Any]:
        front, far = self._front, -10 * (max(self.game.target.reach, norm(self.game.shift)) or 1.0)
        outline = np.vstack([(far, far), (front[0, 0], far), front, (far, front[-1, 1])])
        scaled, target = (
            self.ax.add_artist(Polygon(scale * outline + self._floor, facecolor=fill, edgecolor=TARGET, lw=0.8))
            for scale, fill in ((self._alpha, SCALED_FILL), (1, TARGET_FILL))
        )
        if isinstance(points := self.game.target, Polytope) and len(points.points) == 1:
            for scale, name in {self._alpha: "αS", 1: "S"}.items():  # here S is far smaller than S↓
                spot = tuple(scale * points.points[0, self._pair] + self._floor)
                self.ax.plot(*spot, "o", color=TARGET_INK, ms=5)
                self.ax.annotate(name, spot, (-5, 5), textcoords="offset points", ha="right", color=TARGET_INK)
        return {"target S↓": target} | ({"scaled target (αS)↓": scaled} if self._alpha != 1 else {})

    def show(self, scenes: Sequence[Scene]) -> None:
        first = scenes[0]
        trails = [scene.averages[:, self._pair] for scene in scenes]
        for points, trail, head in zip(trails, self._trails, self._heads, strict=True):
            trail.set_data(*points.T)
            head.set_data(*points[-1:].T)
        above = None if self._dominating is None else first.infeasible_average
        extra = np.zeros((0, 2)) if above is None else above[None, self._pair]
        since = 10 ** len(str(first.t)) // 100 if self._zoom else 1
        if since != self._since:
            self._since, self._limits = since, None
        self._fit(np.concatenate([*(points[first.rounds >= since] for points in trails), extra]))
        if self._dominating is not None:
            self._dominating.set_data(*np.concatenate([trails[0][-1:], extra]).T)
            self._dominating.set_visible(above is not None)

        nearest = self.game.nearest(first.averages[-1]) if first.t and first.distances[-1] > 0 else None
        self._nearest.set_visible(nearest is not None)
        w, level = first.w, first.level
        if nearest is not None:
            self._nearest.set_data(*np.array([first.averages[-1], nearest])[:, self._pair].T)
            if w is None:  # Blackwell's own direction, for a run that does not give the agent's
                w = first.averages[-1] - nearest
                level = float(w @ (nearest + self.game.shift))
        self._show_direction(w, level)

    def _fit(self, points: Array) -> None:
        """Widen the limits to hold ``points`` and both targets."""
        ceilings = [self.game.ceilings(scale)[self._pair] for scale in (1, self._alpha)]
        held = np.vstack([points, *ceilings])
        low, high = held.min(axis=0), held.max(axis=0)
        if self._limits is not None and (low >= self._limits[0]).all() and (high <= self._limits[1]).all():
            return
        # Signed losses gather around the target, far from the floor that their shift gives them.
        low = np.maximum(self._floor, low - 0.4 * (high - self._floor)) if self._floor.any() else self._floor
        spans = high - low
        # Equal spans keep right angles right, where the parties' losses are of a size.
        spans = np.where((spans == 0) | (5 * spans > spans.max()), spans.max() or 1.0, spans)
        self._limits = np.array([low - 0.02 * spans, low + 1.2 * spans])
        self.ax.set(xlim=self._limits[:, 0], ylim=self._limits[:, 1])

    def _show_direction(self, w: Array | None, level: float | None) -> None:
        """The arrow stands where the half-space touches the target that is aimed at."""
        shown = w is not None and bool(w[self._pair].any())
        whole = shown and level is not None and len(self.game.parties) == 2
        for artist in (self._arrow, self._w, self._half_space, self._boundary):
            artist.set_visible(shown if artist in (self._arrow, self._w) else whole)
        if w is None or not shown:
            return
        assert self._limits is not None
        spans, plane = self._limits[1] - self._limits[0], w[self._pair]
        start = self._front[(self._front @ plane.clip(1e-9 * norm(plane))).argmax()]
        reach = float(start @ plane.clip(0))
        start = start * (level / reach if whole and level is not None and reach else self._alpha)
        if whole:  # a party with a negative weight is held to its floor
            start = np.where(plane < 0, 0, start)
        # In fractions of the axes, the normal of a line is its coefficients times the spans.
        ahead = plane * spans / norm(plane * spans)
        frame = np.array([ahead, (-ahead[1], ahead[0])]) * spans
        self._arrow.set_data(*(self._floor + start + _ARROW @ frame).T)
        self._w.set_position(self._floor + start + 0.13 * frame[0])
        self._half_space.set_xy(band := self._floor + start + _BAND @ frame)
        self._boundary.set_data(*band[:2].T)


class Bars(Panel):
    """A bar for each party's average loss, over its ceilings."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str]) -> None:
        super().__init__(ax, game, agents)
        count = len(game.parties)
        self._rows, self._floor = np.arange(count), game.ceilings(0)
        dress(ax, "Each party", "average loss")
        entries = {}
        for scale, fill, name in ((game.guaranteed_scale, SCALED_FILL, "α × ceiling"), (1, TARGET_FILL, "ceiling")):
            allowed = boxes(self._floor, game.ceilings(scale), self._rows, 0.86)
            entries[name] = ax.add_collection(PolyCollection(allowed, facecolor=fill, edgecolor=TARGET, lw=0.4))
        self._bars = [PolyCollection([], color=color, lw=0) for color in LANE_COLORS[: len(agents)]]
        self.moving += [ax.add_collection(bars) for bars in self._bars]
        if count <= _MOST_NAMED_BARS:
            ax.set_yticks(self._rows, [label(party, 11) for party in game.parties])
        self._left = float(self._floor.min())
        width = 1.2 * (game.ceilings(game.guaranteed_scale).max() - self._left) or 1e-3
        ax.set(ylim=(count - 0.5, -0.5), xlim=(self._left, self._left + width))
        key_below(
            ax,
            dict(reversed(entries.items())) if game.guaranteed_scale != 1 else {"ceiling": entries["ceiling"]},
            2,
            29,
        )

    def show(self, scenes: Sequence[Scene]) -> None:
        thickness = 0.36 / len(scenes)
        for lane, (scene, bars) in enumerate(zip(scenes, self._bars, strict=True)):
            ends = scene.averages[-1] if scene.t else np.zeros(len(self._rows))
            rows = self._rows + thickness * (lane - (len(scenes) - 1) / 2)
            bars.set_verts(boxes(np.zeros_like(ends), ends, rows, thickness))
            if ends.max() > self.ax.get_xlim()[1]:
                self.ax.set_xlim(self._left, self._left + 1.2 * (ends.max() - self._left))


def _front(game: Game, pair: list[int]) -> Array:
    """The upper edge of ``S↓`` in the plane of two parties, traced with the target's oracle, which every target has."""
    angles = np.linspace(0, np.pi / 2, 91).clip(1e-6, np.pi / 2 - 1e-6)
    directions = np.zeros((len(angles), len(game.parties)))
    directions[:, pair] = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.array([np.asarray(game.target.maximize(direction))[pair] for direction in directions])
