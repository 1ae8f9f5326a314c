"""The kernel's side of ``blackwell live``."""

from __future__ import annotations

import json
import os
import sys
from typing import Any

from blackwell_env.view.dashboard._dashboard import Dashboard
from blackwell_env.view.dashboard._lesson import Lesson
from blackwell_env.view.dashboard._page_names import LESSON, STEP_KEY
from blackwell_env.view.dashboard._pages import Pages

ARGUMENTS = "BLACKWELL_LIVE"
"""The environment variable in which the server leaves the user's folder and the dashboard's arguments."""


class _WholePage(Dashboard):
    _fills_window = True


class _WholePageLesson(_WholePage, Lesson):
    pass


def served_dashboard() -> Dashboard:
    """The dashboard that the command line asked for, with paths and modules looked up where it was typed."""
    given = json.loads(os.environ[ARGUMENTS])
    os.chdir(given["folder"])
    sys.path.append(given["folder"])
    arguments = given["arguments"]
    dashboard = (_WholePageLesson if arguments.pop("lesson", False) else _WholePage)(**arguments)
    _follow_links_to_the_lesson(dashboard._open())
    return dashboard


def _follow_links_to_the_lesson(pages: Pages) -> None:
    """Turn to the lesson if the address with which the board is first shown names one of its steps."""

    def heard(_: object, message: dict[str, Any], __: object) -> None:
        if message["do"] == "shown":
            pages.board.on_msg(heard, remove=True)
            if step := message["address"].get(STEP_KEY):
                pages.show(LESSON)
                pages.children[-1].follow_link(step)

    pages.board.on_msg(heard)
