"""The problem itself, with the player's mixture and the adversary's reply."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D

from blackwell_env._base.arrays import Array, Indices
from blackwell_env.display import Layout, Terms, display_of, layout_of, terms_of
from blackwell_env.display._terms import owners_of
from blackwell_env.game import Game
from blackwell_env.view.figures._names import fit_and_name
from blackwell_env.view.figures._panel import Panel
from blackwell_env.view.figures._style import (
    ADVERSARY,
    FAINT,
    INK,
    MUTED,
    PLAYER,
    SMALL,
    boxes,
    dress,
    key_below,
    label,
    number,
)
from blackwell_env.view.scene import Scene

_SHAPES = "os^Dv"
_MOST_ROWS, _MOST_THINGS, _MOST_LINKS = 26, 300, 2000


def problem_panel(ax: Axes, game: Game, agents: Sequence[str]) -> Panel:
    """The graph or the map where there is one that can be seen, and otherwise bars."""
    seats = terms_of(game, "player"), terms_of(game, "adversary")
    things = display_of(game).things
    if things is None or any(seat.picks not in ("things", "links") for seat in seats):
        return Strips(ax, game, agents, seats)
    small = len(things.labels) <= _MOST_THINGS and (things.links is None or len(things.links) <= _MOST_LINKS)
    layout = layout_of(game) if small else None
    if layout is None or layout.kind == "grid" or layout.elements is not None:
        return Strips(ax, game, agents, seats)
    owners = owners_of(game, things)
    return Network(ax, game, agents, seats, layout, np.array([0] * len(things.labels) if owners is None else owners))


class _MovesPanel(Panel):
    """The two moves of the first agent's round."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str], seats: tuple[Terms, Terms], title: str) -> None:
        super().__init__(ax, game, agents)
        self._seats = seats
        dress(ax, title if len(agents) == 1 else f"{title}: {label(agents[0], 10)}")
        ax.set_axis_off()
        self._caption = ax.text(1, 1.02, "", transform=ax.transAxes, ha="right", va="bottom", fontsize=9, color=MUTED)
        self.moving.append(self._caption)

    def _marks(self, scene: Scene) -> list[Array]:
        """Each seat's marks, after saying so if there are none."""
        lost = "moves were not kept" if scene.action is None and scene.t else ""
        self._caption.set_text(lost)
        moves = zip(self._seats, (scene.action, scene.reply), strict=True)
        return [np.zeros(seat.moves.dim) if move is None else seat.marks(move).clip(0, 2) for seat, move in moves]

    def _headings(self, joint: str) -> list[str]:
        return [
            name + joint + seat.words.state for name, seat in zip(("player", "adversary"), self._seats, strict=True)
        ]


class Network(_MovesPanel):
    """The player's weights fill the things or thicken the links. The reply rings the things or colours the links."""

    def __init__(
        self, ax: Axes, game: Game, agents: Sequence[str], seats: tuple[Terms, Terms], layout: Layout, owners: Indices
    ) -> None:
        super().__init__(ax, game, agents, seats, "The moves")
        self._points, count = layout.points, len(owners)
        size = float(np.clip((1000 if layout.kind == "map" else 2400) / count, 16, 130))
        ax.add_collection(LineCollection(list(self._points[layout.edges]), colors=FAINT, linewidths=0.7))
        self._lines = [LineCollection([], colors=color, zorder=2) for color in (PLAYER, ADVERSARY)]
        x, y = self._points.T
        self._rings = ax.scatter(x, y, s=3.3 * size, facecolors="none", edgecolors=ADVERSARY, zorder=4)
        shaped = game.about.owners is not None and len(game.parties) <= len(_SHAPES)
        self._groups = [owners == party for party in range(len(game.parties))] if shaped else [owners >= 0]
        self._nodes = [
            ax.scatter(x[group], y[group], s=size, marker=shape, edgecolors=INK, linewidths=0.7, zorder=3)
            for group, shape in zip(self._groups, cycle(_SHAPES))
        ]
        self.moving += [*map(ax.add_collection, self._lines), *self._nodes, self._rings]
        things = display_of(game).things
        fit_and_name(ax, layout, seats[0].things if things is None else things.labels, size**0.5)

        dot: dict[str, Any] = {"ls": "", "ms": 7}
        on_things = (
            Line2D([], [], color=PLAYER, marker="o", **dot),
            Line2D([], [], mfc="none", mec=ADVERSARY, mew=2, marker="o", **dot),
        )
        samples = [
            sample if seat.links is None else Line2D([], [], color=color, lw=2)
            for seat, sample, color in zip(seats, on_things, (PLAYER, ADVERSARY), strict=True)
        ]
        entries = dict(zip(self._headings(": "), samples, strict=True))
        for party, shape in zip(game.parties if shaped else (), _SHAPES, strict=False):
            entries[label(party, 14) + " "] = Line2D([], [], mfc="white", mec=INK, marker=shape, **dot)
        key_below(ax, entries, (len(entries) + 1) // 2, 3)

    def show(self, scenes: Sequence[Scene]) -> None:
        on_things = []
        for seat, marks, lines, width in zip(self._seats, self._marks(scenes[0]), self._lines, (3, 1.6), strict=True):
            on_things.append(marks.clip(0, 1) if seat.links is None else np.zeros(len(self._points)))
            if seat.links is not None:
                used = marks > 0.01
                lines.set_segments(list(self._points[seat.links[used]]))
                lines.set_linewidth((width * marks[used]).tolist() or 0)
        shares, taken = on_things
        fills = 1 - shares[:, None] * (1 - np.array(to_rgb(PLAYER)))
        for group, nodes in zip(self._groups, self._nodes, strict=True):
            nodes.set_facecolor(fills[group].tolist() or "none")
        self._rings.set_offsets(self._points[taken > 0.01])
        self._rings.set_linewidth((0.4 + 1.8 * taken[taken > 0.01]).tolist() or 0)


class Strips(_MovesPanel):
    """A bar for each coordinate of each move. A long move is summarised: by party, or else in equal runs."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str], seats: tuple[Terms, Terms]) -> None:
        whole = all(seat.moves.dim <= _MOST_ROWS for seat in seats)
        super().__init__(ax, game, agents, seats, "The moves" if whole else "Summary of moves")
        self._rows = [_rows(seat, game) for seat in seats]
        count = max(6, *(len(names) for _, names in self._rows))
        ax.set(xlim=(0, 1), ylim=(count - 0.5, -0.5 - 0.12 * count))
        shared = self._rows[0][1] == self._rows[1][1]
        # Where the moves are about the same things, each is named once.
        self._starts, self._length = ((0.44, 0.73), 0.26) if shared else ((0.25, 0.77), 0.22)
        self._bars = [PolyCollection([], color=color, lw=0) for color in (PLAYER, ADVERSARY)]
        self._totals = {}
        for side, (heading, color) in enumerate(zip(self._headings("\n"), (PLAYER, ADVERSARY), strict=True)):
            start, names = self._starts[side], self._rows[side][1]
            ax.text(start + self._length / 2, -0.5, heading, ha="center", va="bottom", fontsize=SMALL, color=color)
            ax.add_collection(PolyCollection(self._boxes(side, np.ones(len(names))), color="#F0F0F0", lw=0))
            for row, name in enumerate(names if side == 0 or not shared else ()):
                ax.text(start - 0.015, row, label(name, 24 if shared else 13), ha="right", va="center", fontsize=8)
            if seats[side].moves.dim > _MOST_ROWS:
                self._totals[side] = ax.text(start + self._length, len(names) - 0.5, "", ha="right", va="top", size=8)
        self.moving += [*map(ax.add_collection, self._bars), *self._totals.values()]

    def show(self, scenes: Sequence[Scene]) -> None:
        for side, marks in enumerate(self._marks(scenes[0])):
            groups, names = self._rows[side]
            sums = np.bincount(groups, marks, len(names))
            whole = (sums.sum() or 1) if side in self._totals else 1
            if side in self._totals:
                self._totals[side].set_text(f"{number(marks.sum())} of {marks.size:,}\nin all")
            self._bars[side].set_verts(self._boxes(side, (sums / whole).clip(0, 1)))

    def _boxes(self, side: int, shares: Array) -> list[Array]:
        starts = np.full(len(shares), self._starts[side])
        return boxes(starts, starts + self._length * shares, np.arange(len(shares)), 0.7)


def _rows(seat: Terms, game: Game) -> tuple[Indices, list[str]]:
    """The row of each coordinate, and the rows' names."""
    dim, owners = seat.moves.dim, game.about.owners
    owned = owners is not None and len(owners) == len(seat.things) > 0 and len(game.parties) <= _MOST_ROWS
    parties = np.array(owners if owned else [], np.int64)
    if dim <= _MOST_ROWS:
        tags = [f" ({game.parties[party]})" for party in parties] if owned and seat.links is None else [""] * dim
        return np.arange(dim), [f"{name}{tag}" for name, tag in zip(seat.labels, tags, strict=True)]
    if owned and seat.links is None:
        return parties, list(game.parties)
    if owned and seat.links is not None:
        return np.diff(parties[seat.links]).ravel().astype(bool).astype(np.int64), ["in one party", "between two"]
    rows = np.arange(dim) * 10 // dim
    ends = np.searchsorted(rows, np.arange(11))
    return rows, [f"{ends[row]:,}–{ends[row + 1] - 1:,}" for row in range(10)]
