"""The picture on the page, and the controls that choose what it shows."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Sequence
from pathlib import Path

import ipywidgets as widgets
import numpy as np
from numpy.typing import NDArray

from blackwell_env.game import Game
from blackwell_env.view.dashboard._driver import Driver
from blackwell_env.view.dashboard._matches import Play
from blackwell_env.view.dashboard._session import Desk
from blackwell_env.view.dashboard._widgets import Controls, field, row, set_visible
from blackwell_env.view.figures._export import save_figure
from blackwell_env.view.figures._run_figure import RunFigure
from blackwell_env.view.figures._scene import Scene
from blackwell_env.view.figures._trajectory import View

_KEY = """The <b>dot</b> is the average loss so far, and the thin line its trail.
<b>S↓</b> is all at or below the target, and <b>(αS)↓</b> the same for the target scaled by α.
The <b>distance</b> is from the dot to (αS)↓, and the <b>bound</b> is what the agent can prove about it.
The <b>scale</b> is the least multiple of the target that the dot meets.
The agent picks a direction <b>w</b>, and an action that keeps the next loss in the <b>half-space</b> behind the
orange line. The paper's algorithm steers an <b>infeasible average</b>, which lies at or above the real one.
In the picture of the moves, a deeper colour, a thicker line or a longer bar is more weight in the mixture."""


class Screen(Controls):
    """Frames go out as quickly compressed PNG: several times the rate of full redraws or of a live canvas."""

    def __init__(self, desk: Desk, driver: Driver) -> None:
        self._desk = desk
        self.picture = widgets.Image(format="png").add_class("bw-picture")
        self._axes = [field(widgets.Dropdown, text, 230) for text in ("Across", "Up")]
        self._infeasible = widgets.Checkbox(
            description="Show the infeasible average", indent=False, layout={"width": "auto"}
        )
        self._zoom = widgets.Checkbox(
            True, description="Zoom in as the average settles", indent=False, layout={"width": "auto"}
        )
        for control in (*self._axes, self._infeasible, self._zoom):
            self.on_change(control, lambda _: driver.redraw())
        self.widget = widgets.VBox([row(*self._axes, self._infeasible, self._zoom), widgets.HTML(_KEY)])
        self._game: Game | None = None
        self._board: tuple[tuple[object, ...], RunFigure] | None = None

    def show(self, scenes: Sequence[Scene]) -> None:
        """Draw a scene for each lane."""
        play = self._desk.play
        if play.game is not self._game:
            self._offer_axes(play.game)
        state = play, self._view
        if self._board is None or self._board[0] != state:
            self._board = state, self._new_board(play)
        board = self._board[1]
        board.show(scenes)
        self.picture.value = quick_png(board.pixels())

    def save(self, path: Path) -> None:
        """Write the picture of the round shown, with a heading."""
        play = self._desk.play
        board = self._new_board(play, play.history.adversary)
        board.show([lane.scene(play.shown) for lane in play.lanes])
        save_figure(board.figure, path)

    @property
    def _view(self) -> View:
        across, up = (menu.index or 0 for menu in self._axes)
        return View((across, up), self._infeasible.value, self._zoom.value)

    def _new_board(self, play: Play, adversary: str | None = None) -> RunFigure:
        agents = [lane.history.agent for lane in play.lanes]
        return RunFigure(play.game, agents, play.setup.rounds, adversary, self._view)

    def _offer_axes(self, game: Game) -> None:
        self._game = game
        with self.syncing():
            for index, menu in enumerate(self._axes):
                menu.options = [(party, i) for i, party in enumerate(game.parties)]
                menu.index = min(index, len(game.parties) - 1)
                set_visible(menu, len(game.parties) > 2)


def quick_png(pixels: NDArray[np.uint8]) -> bytes:
    """RGBA pixels as a PNG with unfiltered rows. Pillow tries filters on each row, which takes most of a frame."""
    height, width, _ = pixels.shape
    rows = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))  # each starts with its filter's number, 0
    header = struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND"
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
