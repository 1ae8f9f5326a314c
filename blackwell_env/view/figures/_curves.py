"""Figures over time: the distance, the scale, and a lone party's average loss."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from blackwell_env.display._scale import promise
from blackwell_env.game import Game
from blackwell_env.history._warnings import within
from blackwell_env.view.figures._panel import LANE_COLORS, Panel, largest
from blackwell_env.view.figures._style import (
    MUTED,
    SCALED_FILL,
    SMALL,
    TARGET,
    TARGET_FILL,
    dress,
    key,
    label,
    number,
)
from blackwell_env.view.scene import Scene, shift_in_words

_PLAIN_NUMBERS = FuncFormatter(lambda value, _: number(value))
# As many small letters as fit across the narrowest of these panels.
_LINE_LETTERS = 52


class _Curves(Panel):
    """A curve for each agent, and a dashed one for what it can prove, on a logarithmic axis of rounds."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str], horizon: int) -> None:
        super().__init__(ax, game, agents)
        self._key: dict[str, Artist] = {}
        ax.set_xscale("log")
        ax.set_xlim(1, max(horizon, 10))
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if horizon <= 100 else (1,)))
        ax.xaxis.set_major_formatter(_PLAIN_NUMBERS)
        ax.xaxis.set_minor_locator(NullLocator())
        colors = LANE_COLORS[: len(agents)]
        self._proofs = [self._line("--", color=color, lw=1) for color in colors]
        self._curves = [self._line("-o", color=color, lw=1.6, ms=4.5, markevery=slice(-1, None)) for color in colors]

    def _explain(self, entries: dict[str, Artist]) -> None:
        """Add to the key, which stands above the axes, where no curve can cross it."""
        self._key |= entries
        key(self.ax, self._key, ncols=len(self._key), loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0.5)

    def _explain_proof(self, text: str) -> None:
        self._explain({text: Line2D([], [], ls="--", lw=1, color=MUTED)})

    def _write(self, words: str, height: float, va: str) -> Text:
        """Small words at the right edge, over whatever the curves do there."""
        look = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 1}
        return self.ax.text(0.99, height, words, size=SMALL, ha="right", va=va, transform=self.ax.transAxes, bbox=look)

    def _shade_targets(self, floor: float, target: float, scaled: float, names: tuple[str, str]) -> None:
        outer = self.ax.axhspan(floor, scaled, color=SCALED_FILL, lw=0)
        inner = self.ax.axhspan(floor, target, color=TARGET_FILL, lw=0)
        self.ax.axhline(scaled, color=TARGET, lw=0.8)
        self._explain({names[0]: inner} | ({names[1]: outer} if scaled != target else {}))


class Distance(_Curves):
    """The axis is logarithmic, on which ``1/√t`` is a straight line, but for a linear stretch down to exactly 0."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str], horizon: int) -> None:
        super().__init__(ax, game, agents, horizon)
        dress(ax, "Distance to the target" if game.guaranteed_scale == 1 else "Distance to scaled target", "round")
        self._explain_proof("bound")
        self._top = 0.0

    def show(self, scenes: Sequence[Scene]) -> None:
        for scene, curve, proof in zip(scenes, self._curves, self._proofs, strict=True):
            curve.set_data(scene.rounds, scene.distances)
            proof.set_data(scene.rounds, scene.bounds)
        most = largest(*(column for scene in scenes for column in (scene.distances, scene.bounds)))
        if most > self._top or not self._top:
            self._set_top(2 * max(most, self.game.guaranteed_scale * self.game.target.reach) or 1.0)

    def warn(self, warnings: Sequence[str]) -> None:
        """Say which premises of the bound did not hold."""
        if warnings:
            # With a past, unforeseen days are the rule, and all that is said of them would hide the curves.
            briefer = (one.partition(": no mixture")[0] for one in warnings)
            self._write("\n".join(textwrap.fill(one, _LINE_LETTERS) for one in briefer), 0.97, "top")

    def _set_top(self, top: float) -> None:
        ax, self._top = self.ax, top
        decades = 10.0 ** (math.floor(math.log10(top)) - np.arange(4))
        ax.set_yscale("symlog", linthresh=decades[-1], linscale=0.7)
        ax.set_yticks([0, *decades])
        ax.yaxis.set_major_formatter(_PLAIN_NUMBERS)
        ax.yaxis.set_minor_locator(NullLocator())
        ax.set_ylim(-0.4 * decades[-1], top)
        ax.grid(axis="y", color="#EEEEEE")


class Scale(_Curves):
    """The scale against 1 and α. An infinite scale runs along the top edge."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str], horizon: int) -> None:
        super().__init__(ax, game, agents, horizon)
        alpha = game.guaranteed_scale
        dress(ax, "Scale", "round")
        self._shade_targets(0, 1, alpha, ("target", f"α = {number(alpha)}"))
        self._remark = self._write("", 0.97, "top")
        self.moving.append(self._remark)
        self._write(shift_in_words(game), 0.03, "bottom")
        ax.set_ylim(0, 2 * alpha)

    def show(self, scenes: Sequence[Scene]) -> None:
        # The first few rounds swing widely, and would flatten all that follows.
        most = largest(*(scene.scales[scene.rounds >= min(scene.t, 10)] for scene in scenes))
        top, least = self.ax.get_ylim()[1], 2 * self.game.guaranteed_scale
        if most > top or top > max(least, 2 * most):
            self.ax.set_ylim(0, top := max(least, 1.3 * most))
        for scene, curve, proof in zip(scenes, self._curves, self._proofs, strict=True):
            curve.set_data(scene.rounds, np.where(np.isinf(scene.scales), 0.99 * top, scene.scales))
            proof.set_data(scene.rounds, scene.scale_bounds)
        self._remark.set_text(self._remark_on(scenes))
        if "bound" not in self._key and largest(*(scene.scale_bounds for scene in scenes)):
            self._explain_proof("bound")

    def _remark_on(self, scenes: Sequence[Scene]) -> str:
        if any(np.isinf(scene.scales).any() for scene in scenes):
            return "∞: a loss against a ceiling of 0"
        own = scenes[0]
        holds = own.t and within(own.scales[-1], own.scale_bounds[-1])
        return promise(self.game, own.scale_bounds[-1]) if holds else ""


class LoneAverage(_Curves):
    """With one party the trajectory is a curve over time."""

    def __init__(self, ax: Axes, game: Game, agents: Sequence[str], horizon: int) -> None:
        super().__init__(ax, game, agents, horizon)
        dress(ax, "Average loss", "round", label(game.parties[0]))
        floor, target, scaled = (float(game.ceilings(scale)[0]) for scale in (0, 1, game.guaranteed_scale))
        lowest = -float(game.ceilings()[1]) if game.two_sided else floor
        self._shade_targets(lowest, target, scaled, ("target", "scaled target"))
        self._floor = floor
        ax.set_ylim(floor, floor + (1.3 * (scaled - floor) or 1e-3))

    def show(self, scenes: Sequence[Scene]) -> None:
        for scene, curve in zip(scenes, self._curves, strict=True):
            curve.set_data(scene.rounds, scene.averages[:, 0])
        height = largest(*(scene.averages[:, 0] - self._floor for scene in scenes))
        if self._floor + height > self.ax.get_ylim()[1]:
            self.ax.set_ylim(self._floor, self._floor + 1.3 * height)
