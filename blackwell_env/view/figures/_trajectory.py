"""The average loss against the target: as a trail in the plane of two parties, or as a bar for each party."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Polygon

from blackwell_env._base.arrays import Array, norm
from blackwell_env.convex import ExactSet
from blackwell_env.display._parties import shown_parties
from blackwell_env.game import Game
from blackwell_env.sets import Polytope
from blackwell_env.view.figures._panel import LANE_COLORS, Panel
from blackwell_env.view.figures._style import (
    ADVERSARY,
    DIRECTION,
    INK,
    PLAYER,
    SCALED_FILL,
    TARGET,
    TARGET_FILL,
    TARGET_INK,
    boxes,
    dress,
    key_below,
    label,
)
from blackwell_env.view.scene import HalfSpace, Scene, target_corners

_MOST_NAMED_BARS = 24
# In fractions of the axes, along w and across it. A band behind the boundary stands for the whole half-space.
_ARROW = np.array([(0, 0), (0.1, 0), (0.072, 0.017), (0.1, 0), (0.072, -0.017)])
_BAND = np.array([(0, -3), (0, 3), (-0.05, 3), (-0.05, -3)])


class View(NamedTuple):
    """What the trajectory shows."""

    pair: tuple[int, int] = (0, 1)
    """The parties on the axes."""
    infeasible: bool = False


WHOLE_TRAIL = View()


class Trajectory(Panel):
    """The trail in the plane of two parties. With more parties the shaded sets are shadows on that plane."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str], view: View) -> None:
        super().__init__(ax, game, agents)
        pair, infeasible = view
        self._pair, self._alpha = list(pair), game.guaranteed_scale
        self._floor, self._front = -game.shift[self._pair], _front(game, pair)
        self._limits: Array | None = None
        count = len(shown_parties(game))
        title = "Average loss" + (f": 2 of {count} parties" if count > 2 else "")
        dress(ax, title, *(label(game.parties[party], 40) for party in pair))

        entries = self._shade_targets()
        self._region = Polygon(np.zeros((1, 2)), facecolor=(PLAYER, 0.12), edgecolor=(PLAYER, 0.7), lw=1)
        self.moving.append(ax.add_artist(self._region))
        self._loss = self._line("D", color=ADVERSARY, mec="white", ms=6)
        self._half_space = Polygon(np.zeros((1, 2)), color=DIRECTION, alpha=0.18, lw=0)
        self.moving.append(ax.add_artist(self._half_space))
        self._boundary = self._line(color=DIRECTION, lw=1)
        self._arrow = self._line(color=DIRECTION, lw=2)
        self._w = ax.text(0, 0, "w", color="#9A6A00", style="italic", ha="center", va="center", clip_on=True)
        self.moving.append(self._w)
        self._nearest = self._line(":x", color=INK, lw=1, ms=6, markevery=[1])
        self._trails = [self._line(color=color, lw=1, alpha=0.55) for color in LANE_COLORS[: len(agents)]]
        self._dominating = self._line(":^", color=INK, mfc="white", lw=0.8, ms=6, markevery=[1]) if infeasible else None
        self._heads = [
            self._line(shape, color=color, mec="white", ms=9, clip_on=False)
            for shape, color, _ in zip("os", LANE_COLORS, agents, strict=False)
        ]
        names = ["average"] if len(agents) == 1 else [label(name, 14) + " " * i for i, name in enumerate(agents, 1)]
        entries |= dict(zip(names, self._heads, strict=True))
        entries["nearest point"] = ax.plot([], [], "x", color=INK, ms=6)[0]
        entries["half-space of w"] = self._arrow
        entries["possible losses"] = self._region
        if infeasible:
            entries["infeasible average"] = ax.plot([], [], "^", color=INK, mfc="white", ms=6)[0]
        key_below(ax, entries, 3, 29)

    def _shade_targets(self) -> dict[str, Any]:
        if self.game.two_sided:
            outline = _hull(self._front) + self._floor
            if len(outline) == 1:
                return {"target": self.ax.plot(*outline.T, "o", color=TARGET_INK, ms=5)[0]}
            return {"target": self.ax.add_artist(Polygon(outline, facecolor=TARGET_FILL, edgecolor=TARGET, lw=1.2))}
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
        self._fit(np.concatenate([*trails, extra]))
        self._show_region(first)
        if self._dominating is not None:
            self._dominating.set_data(*np.concatenate([trails[0][-1:], extra]).T)
            self._dominating.set_visible(above is not None)

        self._nearest.set_visible(first.nearest is not None)
        if first.nearest is not None:
            self._nearest.set_data(*np.array([first.averages[-1], first.nearest])[:, self._pair].T)
        self._show_direction(first.half_space)

    def _show_region(self, scene: Scene) -> None:
        self._loss.set_data(*(np.zeros((2, 0)) if scene.loss is None else scene.loss[self._pair, None]))
        if scene.reach is None:
            self._region.set_xy(np.full((1, 2), np.nan))
            return
        corners = scene.reach[:, self._pair]
        if not isinstance(self.game.adversary, ExactSet):  # only the upper edge is known
            corners = np.vstack([np.where(kept, corners, self._floor) for kept in ((1, 1), (1, 0), (0, 1), (0, 0))])
        self._region.set_xy(_hull(corners))

    def _fit(self, points: Array) -> None:
        """Widen the limits to hold ``points`` and both targets."""
        ceilings = [self.game.ceilings(scale)[self._pair] for scale in (1, self._alpha)]
        held = np.vstack([points, *ceilings, *([self._front + self._floor] if self.game.two_sided else [])])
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

    def _show_direction(self, half_space: HalfSpace | None) -> None:
        """The arrow stands on the edge of the half-space's shadow, where that is nearest to the scaled target."""
        shadow = half_space and half_space.shadow((self._pair[0], self._pair[1]), -self.game.shift)
        for artist in (self._arrow, self._w, self._half_space, self._boundary):
            artist.set_visible(shadow is not None)
        if shadow is None:
            return
        assert self._limits is not None
        spans, (plane, level) = self._limits[1] - self._limits[0], shadow
        towards = plane if self.game.two_sided else plane.clip(1e-9 * norm(plane))
        start = self._floor + self._alpha * self._front[(self._front @ towards).argmax()]
        start = start + (level - start @ plane) * plane * spans**2 / norm(plane * spans) ** 2
        # In fractions of the axes, the normal of a line is its coefficients times the spans.
        ahead = plane * spans / norm(plane * spans)
        frame = np.array([ahead, (-ahead[1], ahead[0])]) * spans
        self._arrow.set_data(*(start + _ARROW @ frame).T)
        in_sight = ((start >= self._limits[0]) & (start <= self._limits[1])).all()
        self._w.set_position(start + 0.13 * frame[0] if in_sight else self._limits[0] + spans * (0.55, 0.95))
        self._w.set_text("w" if in_sight else "the half-space's edge is out of sight")
        self._half_space.set_xy(band := start + _BAND @ frame)
        self._boundary.set_data(*band[:2].T)


class Bars(Panel):
    """A bar for each party's average loss, over its ceilings."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str]) -> None:
        super().__init__(ax, game, agents)
        count = len(shown_parties(game))
        self._rows, self._floor = np.arange(count), -game.ceilings()[count:] if game.two_sided else game.ceilings(0)
        dress(ax, "Each party", "average loss")
        entries = {}
        for scale, fill, name in ((game.guaranteed_scale, SCALED_FILL, "α × ceiling"), (1, TARGET_FILL, "ceiling")):
            allowed = boxes(self._floor, game.ceilings(scale)[:count], self._rows, 0.86)
            entries[name] = ax.add_collection(PolyCollection(allowed, facecolor=fill, edgecolor=TARGET, lw=0.4))
        self._bars = [PolyCollection([], color=color, lw=0) for color in LANE_COLORS[: len(agents)]]
        self.moving += [ax.add_collection(bars) for bars in self._bars]
        if count <= _MOST_NAMED_BARS:
            ax.set_yticks(self._rows, [label(party, 11) for party in game.parties[:count]])
        self._left = float(self._floor.min())
        width = 1.2 * (game.ceilings(game.guaranteed_scale)[:count].max() - self._left) or 1e-3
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
            ends = scene.averages[-1, self._rows] if scene.t else np.zeros(len(self._rows))
            rows = self._rows + thickness * (lane - (len(scenes) - 1) / 2)
            bars.set_verts(boxes(np.zeros_like(ends), ends, rows, thickness))
            if ends.max() > (right := self.ax.get_xlim()[1]) or ends.min() < self._left:
                self._left = min(self._left, ends.min())
                self.ax.set_xlim(self._left, max(right, self._left + 1.2 * (ends.max() - self._left)))


def _front(game: Game, pair: tuple[int, int]) -> Array:
    """The upper edge of ``S↓`` in the plane of two parties, from right to left."""
    corners = target_corners(game, [pair])[:, pair]
    return corners[np.lexsort((corners[:, 1], -corners[:, 0]))]


def _hull(points: Array) -> Array:
    """The corners of the convex hull, in order. Jiggling lets it be a segment or a point."""
    from scipy.spatial import ConvexHull

    spans = np.ptp(points, axis=0)
    if len(points) < 3 or not spans.all():
        return points
    return points[ConvexHull((points - points[0]) / spans, qhull_options="QJ").vertices]
