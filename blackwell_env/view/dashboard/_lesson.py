"""The dashboard for a newcomer."""

from __future__ import annotations

from blackwell_env.view.dashboard._dashboard import Dashboard
from blackwell_env.view.dashboard._page_names import LESSON
from blackwell_env.view.dashboard._pages import Pages


class Lesson(Dashboard):
    """Approachability in ten minutes, by playing. Make it the value of a notebook's cell.

    It is a :class:`Dashboard` that opens on its lesson, and any arguments are for the sandbox in which that ends.
    """

    def _open(self) -> Pages:
        fresh, pages = self._pages is None, super()._open()
        if fresh:
            pages.show(LESSON)
        return pages

    def __repr__(self) -> str:
        return "<Lesson on Blackwell approachability>"
