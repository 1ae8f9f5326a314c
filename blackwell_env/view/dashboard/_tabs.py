"""The row of tabs. It is there on every page, so it also does what all pages need."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import anywidget
import traitlets

from blackwell_env.view.dashboard._bundle import script
from blackwell_env.view.dashboard._page_names import LESSON
from blackwell_env.view.dashboard.board._board import Views


class Tabs(anywidget.AnyWidget):
    """Says which page is chosen, answers the browser's pings, and takes its snapshots of the pages."""

    _esm = script("web/tabs.js")

    names = traitlets.List(traitlets.Unicode()).tag(sync=True)
    current = traitlets.Unicode().tag(sync=True)
    offered = traitlets.Unicode(LESSON).tag(sync=True)
    """The page that a link invites newcomers to, until it has been opened."""
    served = traitlets.Bool().tag(sync=True)
    """Whether ``blackwell live`` shows the pages, and not a notebook."""
    still = traitlets.Unicode().tag(sync=True)
    """The class of the notebook's still picture of the pages, if it has one."""
    held = traitlets.Dict().tag(sync=True)
    """Where there are no boxes for widgets, anywidget's reference to each page. The tabs then draw the chosen one."""

    def __init__(self, names: list[str], served: bool) -> None:
        super().__init__(names=names, current=names[0], served=served)
        self.views = Views()
        self.on_snapshot: Callable[[bytes], None] = lambda png: None
        self.on_msg(self._receive)

    def _receive(self, _: object, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        match message:
            case {"do": "ping"}:
                self.send({"alive": True})
            case {"do": "snapshot"}:
                self.on_snapshot(bytes(buffers[0]))
            case {"view": view, "shown": shown}:
                self.views.note(view, shown)
