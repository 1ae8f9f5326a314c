"""The dashboard's pages, under a row of tabs."""

from __future__ import annotations

from collections.abc import Callable

import ipywidgets

from blackwell_env.view.dashboard._page_names import ARENA, BOARD, LESSON
from blackwell_env.view.dashboard._tabs import Tabs
from blackwell_env.view.dashboard.board._board import Board


def _lesson(pages: Pages) -> ipywidgets.DOMWidget:
    from blackwell_env.view.dashboard.lesson._page import LessonPage

    return LessonPage(pages.board, pages.show)


def _arena(pages: Pages) -> ipywidgets.DOMWidget:
    from blackwell_env.view.dashboard.arena._page import ArenaPage

    return ArenaPage(pages.board, pages.show)


PAGES: dict[str, Callable[[Pages], ipywidgets.DOMWidget]] = {LESSON: _lesson, ARENA: _arena}
"""The pages beside the board, by the names on their tabs. Each is imported and made when it is first opened."""


class Pages(ipywidgets.VBox):
    """Shows one page at a time."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self._made: dict[str, ipywidgets.DOMWidget] = {BOARD: board}
        self.tabs = Tabs([BOARD, *PAGES], served=board.page)
        self.tabs.observe(lambda change: self.show(change["new"]), "current")
        super().__init__([self.tabs, board])
        self.add_class("bw-pages")

    @property
    def abandoned(self) -> bool:
        """Whether the pages have been shown, and are shown nowhere now."""
        return self.tabs.views.all_gone

    @property
    def cut_off(self) -> bool:
        """Whether the host has closed the line to the browser, as marimo does when their cell is run again."""
        return bool(getattr(self.comm, "_closed", False))

    def show(self, name: str) -> None:
        """Show the page with that name."""
        self.children = [self.tabs, self._page(name)]
        self.tabs.current = name
        if name == self.tabs.offered:
            self.tabs.offered = ""

    def close(self) -> None:
        """Free every page; the kernel keeps a widget until it is closed."""
        if self.comm is not None:
            for widget in (self.tabs, *self._made.values()):
                layout = widget.layout
                widget.close()
                layout.close()
            self.layout.close()
        super().close()

    def _page(self, name: str) -> ipywidgets.DOMWidget:
        if name not in self._made:
            self._made[name] = PAGES[name](self)
        return self._made[name]

    def _display_(self) -> Tabs:
        """What marimo shows. It has no boxes, and lets a widget be made only while a cell runs."""
        self.tabs.held = {name: f"anywidget:{self._page(name).model_id}" for name in self.tabs.names}
        return self.tabs
