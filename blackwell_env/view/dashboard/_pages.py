"""The dashboard's pages, under a row of tabs."""

from __future__ import annotations

from collections.abc import Callable

import anywidget
import ipywidgets
import traitlets

from blackwell_env.view.dashboard._bundle import script
from blackwell_env.view.dashboard._page_names import ARENA, BOARD, LESSON
from blackwell_env.view.dashboard.board._board import Board, Views


def _lesson(pages: Pages) -> ipywidgets.DOMWidget:
    from blackwell_env.view.dashboard.lesson._page import LessonPage

    return LessonPage(pages.board, pages.show)


def _arena(pages: Pages) -> ipywidgets.DOMWidget:
    from blackwell_env.view.dashboard.arena._page import ArenaPage

    return ArenaPage(pages.board, pages.show)


PAGES: dict[str, Callable[[Pages], ipywidgets.DOMWidget]] = {LESSON: _lesson, ARENA: _arena}
"""The pages beside the board, by the names on their tabs. Each is imported and made when it is first opened."""


class _Tabs(anywidget.AnyWidget):
    _esm = script("web/tabs.js")

    names = traitlets.List(traitlets.Unicode()).tag(sync=True)
    current = traitlets.Unicode().tag(sync=True)
    offered = traitlets.Unicode(LESSON).tag(sync=True)
    """The page that a link invites newcomers to, until it has been opened."""

    def __init__(self, names: list[str]) -> None:
        super().__init__(names=names, current=names[0])
        self.views = Views()
        self.on_msg(lambda _, message, __: self.views.note(message["view"], message["shown"]))


class Pages(ipywidgets.VBox):
    """Shows one page at a time."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self._made: dict[str, ipywidgets.DOMWidget] = {BOARD: board}
        self._tabs = _Tabs([BOARD, *PAGES])
        self._tabs.observe(lambda change: self.show(change["new"]), "current")
        super().__init__([self._tabs, board])
        self.add_class("bw-pages")

    @property
    def abandoned(self) -> bool:
        """Whether the pages have been shown, and are shown nowhere now."""
        return self._tabs.views.all_gone

    def show(self, name: str) -> None:
        """Show the page with that name."""
        if name not in self._made:
            self._made[name] = PAGES[name](self)
        self.children = [self._tabs, self._made[name]]
        self._tabs.current = name
        if name == self._tabs.offered:
            self._tabs.offered = ""

    def close(self) -> None:
        """Free every page; the kernel keeps a widget until it is closed."""
        if self.comm is not None:
            for widget in (self._tabs, *self._made.values()):
                layout = widget.layout
                widget.close()
                layout.close()
            self.layout.close()
        super().close()
