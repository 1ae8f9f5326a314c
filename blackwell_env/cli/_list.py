"""``blackwell list``."""

from __future__ import annotations

import inspect

from blackwell_env.cli._options import Json
from blackwell_env.cli._output import show, show_json, show_table
from blackwell_env.errors import BlackwellError
from blackwell_env.registry import GROUPS, available, find


def command(json: Json = False) -> None:
    """List the games, agents and adversaries that are installed."""
    if json:
        show_json({group: available(kind) for kind, group in GROUPS.items()})
        return
    for kind in GROUPS:
        show_table(((name, _summary(kind, name)) for name in available(kind)), (kind, ""))
        show()


def _summary(kind: str, name: str) -> str:
    try:
        return " ".join((inspect.getdoc(find(kind, name)[0]) or "").split("\n\n")[0].replace("`", "").split())
    except BlackwellError as error:  # one broken plug-in should not hide the rest
        return str(error)
