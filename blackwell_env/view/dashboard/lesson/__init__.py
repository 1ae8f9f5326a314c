"""The lesson: a row of small challenges on the real board, from two farms and a fox to the paper's algorithm."""

from __future__ import annotations

from blackwell_env.view.dashboard._dashboard import Dashboard
from blackwell_env.view.dashboard._pages import LESSON, Pages

__all__ = ["Lesson"]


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
