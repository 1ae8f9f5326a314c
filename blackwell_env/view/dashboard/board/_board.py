"""The board as a widget."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import anywidget
import traitlets

from blackwell_env.errors import unknown_name
from blackwell_env.view.dashboard._bundle import script, styles
from blackwell_env.view.dashboard._plain import Data
from blackwell_env.view.dashboard.board._commands import Commands
from blackwell_env.view.dashboard.play._insights import GameInsights
from blackwell_env.view.dashboard.play._session import Session

PARTS = (
    *("header", "opponents", "seats", "transport", "plane", "problem", "parties", "curves", "story", "inside"),
    *("scaled target", "half-space", "reach", "frontier", "verdict", "dragging", "mixing", "hint"),
)
"""What a board can be asked to leave out: its panels, and then layers and controls within them."""


class Views:
    """The places in which a widget is on a page, as they report themselves."""

    def __init__(self) -> None:
        self.any_yet = False
        self._present: set[str] = set()

    @property
    def all_gone(self) -> bool:
        return self.any_yet and not self._present

    def note(self, view: str, shown: bool) -> None:
        self.any_yet = True
        self._present = self._present | {view} if shown else self._present - {view}


class Parcels:
    """The files that are arriving in pieces, from web/courier.js."""

    def __init__(self) -> None:
        self._pieces: dict[str, list[memoryview]] = {}

    def add(self, parcel: str, buffers: Sequence[memoryview]) -> None:
        self._pieces.setdefault(parcel, []).extend(buffers)

    def drop(self, parcel: str) -> None:
        self._pieces.pop(parcel, None)

    def finish(self, parcel: str, buffers: Sequence[memoryview]) -> bytes:
        """The whole file, of which ``buffers`` is the end."""
        return b"".join([*self._pieces.pop(parcel, []), *buffers])


class Board(anywidget.AnyWidget):
    """Draws a session in the browser, and does to it what the user does there.

    Args:
        hidden: those of ``PARTS`` that are left out. The trait of that name can be changed later.
        page: whether the board has the window to itself, and so fills it and keeps its settings in the address.
    """

    _esm = script("web/widget.js")
    _css = styles()

    hidden = traitlets.List(traitlets.Unicode()).tag(sync=True)
    page = traitlets.Bool().tag(sync=True)
    # web/types.js gives the shape of these.
    stage = traitlets.Dict().tag(sync=True)
    picture = traitlets.Dict().tag(sync=True)
    trails: traitlets.List[Data] = traitlets.List().tag(sync=True)
    scene = traitlets.Dict().tag(sync=True)
    menus = traitlets.Dict().tag(sync=True)
    aim = traitlets.Dict().tag(sync=True)
    inside = traitlets.Dict().tag(sync=True)
    status = traitlets.Dict().tag(sync=True)

    def __init__(self, session: Session, hidden: Collection[str] = (), page: bool = False) -> None:
        if unknown := [part for part in hidden if part not in PARTS]:
            raise unknown_name("part of the board", unknown[0], PARTS)
        self.session = session
        insights = GameInsights(session, lambda: self.hidden)
        self.commands = Commands(session, insights, self._publish, self._deliver)
        self._published = self.commands.presenter.traits(brisk=True)
        self.views = Views()
        self._files: list[tuple[str, bytes]] = []
        self._parcels = Parcels()
        super().__init__(hidden=list(hidden), page=page, **self._published)
        self.on_msg(self._receive)

    def close(self) -> None:
        """Stop playing, and free the widget."""
        if self.comm is not None:
            self.commands.driver.close()
            self.layout.close()
        super().close()

    def _publish(self, traits: dict[str, Any]) -> None:
        with self.hold_sync():
            for name, value in traits.items():
                if value is not self._published.get(name):
                    self._published[name] = value
                    setattr(self, name, value)
        while self._files:
            name, content = self._files.pop(0)
            self.send({"download": name}, [content])

    def _deliver(self, name: str, content: bytes) -> None:
        """The worker's thread calls this, so the file waits for the next frame."""
        self._files.append((name, content))

    def _receive(self, _: object, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        arguments, driver = dict(message), self.commands.driver
        match name := arguments.pop("do"):
            case "seen":
                driver.frames_seen = arguments["frame"]
            case "shown":
                if self.page and arguments["address"] and not self.views.any_yet:
                    self.commands.restore(arguments["address"])
                self.views.note(arguments["view"], shown=True)
                driver.frames_seen = driver.frames_sent
                driver.redraw()
            case "gone":
                self.views.note(arguments["view"], shown=False)
                if self.views.all_gone:
                    driver.pause()
            case "piece":
                self._parcels.add(arguments["parcel"], buffers)
                self.send({"taken": arguments["parcel"]})
            case "drop":
                self._parcels.drop(arguments["parcel"])
            case "upload":
                content = self._parcels.finish(arguments.pop("parcel", ""), buffers)
                self.commands.upload(**arguments, content=content)
            case _ if not name.startswith("_"):
                getattr(self.commands, name)(**arguments)
