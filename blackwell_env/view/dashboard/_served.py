"""The kernel's side of ``blackwell live``."""

from __future__ import annotations

import json
import os
import sys

from blackwell_env.view.dashboard._dashboard import Dashboard
from blackwell_env.view.dashboard._lesson import Lesson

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
    return (_WholePageLesson if arguments.pop("lesson", False) else _WholePage)(**arguments)
