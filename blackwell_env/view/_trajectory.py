"""The average loss against the target: as a trail in the plane of two parties, or as a bar for each party."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator

from blackwell_env._arrays import Array, norm
from blackwell_env.game import Game
from blackwell_env.view._scene import LANE_COLORS, Panel, Scene
from blackwell_env.view._style import (
    DIRECTION,
    INK,
    SCALED_FILL,
    TARGET,
    TARGET_FILL,
    dress,
    key_below,
    label,
    number,
)

_MOST_NAMED_BARS = 24


class Trajectory(Panel):
    """The trail in the plane of the parties ``pair``. With more parties the shaded sets are shadows on that plane."""

    def __init__(
        self, ax: Axes, game: Game, agents: Sequence[str], pair: tuple[int, int], infeasible: bool = False
    ) -> None:
        super().__init__(ax, game, agents)
        self._pair, self._alpha = list(pair), game.guaranteed_scale
        self._floor = -game.shift[self._pair]
        self._limits: Array | None = None
        dress(ax, "Average loss", *(label(game.parties[party], 40) for party in pair))
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator(5))

        entries = self._shade_targets()
        self._half_space = Polygon(np.zeros((1, 2)), color=DIRECTION, alpha=0.1, lw=0)
        self.moving.append(ax.add_artist(self._half_space))
        self._boundary = self._line(color=DIRECTION, lw=1)
        self._arrow = self._line(color=DIRECTION, lw=2)
        self._nearest = self._line(":x", color=INK, lw=1, ms=6, markevery=[1])
        self._trails = [self._line(color=color, lw=1, alpha=0.55) for color in LANE_COLORS[: len(agents)]]
        self._dominating = self._line(":D", color=INK, mfc="white", lw=0.8, ms=6, markevery=[1]) if infeasible else None
        self._heads = [
            self._line(shape, color=color, mec="white", ms=9, clip_on=False)
            for shape, color, _ in zip("os", LANE_COLORS, agents, strict=False)
        ]
        names = ["average"] if len(agents) == 1 else [f"{i}: {label(name, 16)}" for i, name in enumerate(agents, 1)]
        entries |= dict(zip(names, self._heads, strict=True))
        entries["nearest point"] = ax.plot([], [], "x", color=INK, ms=6)[0]
        entries["w, its half-space" if len(game.parties) == 2 else "direction w"] = self._arrow
        if infeasible:
            entries["infeasible average"] = ax.plot([], [], "D", color=INK, mfc="white", ms=6)[0]
        key_below(ax, entries, 3, 29)

    def _shade_targets(self) -> dict[str, Any]:
        outline = _outline(self.game, self._pair)
        entries = {}
        for scale, fill, name in (
            (self._alpha, SCALED_FILL, f"(αS)↓, α = {number(self._alpha)}"),
            (1, TARGET_FILL, ""),
        ):
            if scale != 1 or not name:
                patch = Polygon(scale * outline + self._floor, facecolor=fill, edgecolor=TARGET, lw=0.8)
                entries[name or "target S↓"] = self.ax.add_artist(patch)
        return dict(reversed(entries.items()))

    def show(self, scenes: Sequence[Scene]) -> None:
        first = scenes[0]
        trails = [scene.averages[:, self._pair] for scene in scenes]
        for points, trail, head in zip(trails, self._trails, self._heads, strict=True):
            trail.set_data(*points.T)
            head.set_data(*points[-1:].T)
        above = None if self._dominating is None else first.infeasible_average
        extra = np.zeros((0, 2)) if above is None else above[None, self._pair]
        self._fit(np.concatenate([*trails, extra]))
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
        self._show_direction(w, level, trails[0][-1] if first.t else self._floor)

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
        spans = np.where((spans == 0) | (3 * spans > spans.max()), spans.max() or 1.0, spans)
        self._limits = np.array([low - 0.02 * spans, low + 1.25 * spans])
        self.ax.set(xlim=self._limits[:, 0], ylim=self._limits[:, 1])

    def _show_direction(self, w: Array | None, level: float | None, average: Array) -> None:
        shown = w is not None and bool(w[self._pair].any())
        whole = shown and level is not None and len(self.game.parties) == 2
        self._arrow.set_visible(shown)
        for artist in (self._half_space, self._boundary):
            artist.set_visible(whole)
        if w is None or not shown:
            return
        assert self._limits is not None
        spans, length = self._limits[1] - self._limits[0], norm(w[self._pair])
        normal, start = w[self._pair] / length, average
        if whole and level is not None:
            start = average + normal * (level / length - normal @ (average - self._floor))
            along, far = np.array([-normal[1], normal[0]]), 3 * norm(spans)
            edge = start + far * np.array([along, -along])
            self._boundary.set_data(*edge.T)
            self._half_space.set_xy(np.vstack([edge, edge[::-1] - far * normal]))
        self._arrow.set_data(*(start + _arrow(normal / spans) * spans).T)


class Bars(Panel):
    """A bar for each party's average loss, over its ceilings."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str]) -> None:
        super().__init__(ax, game, agents)
        count = len(game.parties)
        self._rows, self._floor = np.arange(count), game.ceilings(0)
        dress(ax, "Each party", "average loss")
        entries = {}
        for scale, fill, name in ((game.guaranteed_scale, SCALED_FILL, "α × ceiling"), (1, TARGET_FILL, "ceiling")):
            boxes = _boxes(self._floor, game.ceilings(scale), self._rows, 0.86)
            entries[name] = ax.add_collection(PolyCollection(list(boxes), facecolor=fill, edgecolor=TARGET, lw=0.4))
        self._bars = [PolyCollection([], color=color, lw=0) for color in LANE_COLORS[: len(agents)]]
        self.moving += [ax.add_collection(bars) for bars in self._bars]
        if count <= _MOST_NAMED_BARS:
            ax.set_yticks(self._rows, [label(party, 11) for party in game.parties])
        ax.xaxis.set_major_locator(MaxNLocator(4))
        self._left = float(self._floor.min())
        width = 1.2 * (game.ceilings(game.guaranteed_scale).max() - self._left) or 1e-3
        ax.set(ylim=(count - 0.5, -0.5), xlim=(self._left, self._left + width))
        key_below(ax, dict(reversed(entries.items())), 2, 29)

    def show(self, scenes: Sequence[Scene]) -> None:
        thickness = 0.44 / len(scenes)
        for lane, (scene, bars) in enumerate(zip(scenes, self._bars, strict=True)):
            ends = scene.averages[-1] if scene.t else self._floor
            rows = self._rows + thickness * (lane - (len(scenes) - 1) / 2)
            bars.set_verts(list(_boxes(np.maximum(self._floor, 0), ends if scene.t else 0 * ends, rows, thickness)))
            if ends.max() > self.ax.get_xlim()[1]:
                self.ax.set_xlim(self._left, self._left + 1.2 * (ends.max() - self._left))


def _outline(game: Game, pair: list[int]) -> Array:
    """The corners of ``S↓`` in the plane of two parties, traced with the target's oracle, which every target has."""
    angles = np.linspace(0, np.pi / 2, 91).clip(1e-6, np.pi / 2 - 1e-6)
    directions = np.zeros((len(angles), len(game.parties)))
    directions[:, pair] = np.column_stack([np.cos(angles), np.sin(angles)])
    front = np.array([np.asarray(game.target.maximize(direction))[pair] for direction in directions])
    left, bottom = -10 * (max(game.target.reach, norm(game.shift)) or 1.0) * np.ones(2)
    return np.vstack([(left, bottom), (front[0, 0], bottom), front, (left, front[-1, 1])])


def _arrow(direction: Array) -> Array:
    """An arrow from the origin as one line, in fractions of the axes."""
    ahead = direction / norm(direction)
    aside = np.array([-ahead[1], ahead[0]])
    return np.array([(0, 0), (0.14, 0), (0.11, 0.018), (0.14, 0), (0.11, -0.018)]) @ np.array([ahead, aside])


def _boxes(starts: Array, ends: Array, rows: Any, thickness: float) -> Array:
    """The corners of horizontal bars."""
    top, bottom = rows - thickness / 2, rows + thickness / 2
    return np.array([(starts, top), (ends, top), (ends, bottom), (starts, bottom)]).transpose(2, 0, 1)
