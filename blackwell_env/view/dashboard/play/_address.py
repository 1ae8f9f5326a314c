"""The settings as part of the page's address. Anyone can send an address, so it holds only listed names and numbers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from blackwell_env._base.seats import SEATS
from blackwell_env.errors import BlackwellError
from blackwell_env.options import OPTIONS
from blackwell_env.options._typed import switch
from blackwell_env.registry import available
from blackwell_env.view.dashboard._page_names import STEP_KEY
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._settings import SPEEDS, THEMES, read_count, read_option, write_option
from blackwell_env.view.dashboard.play._setup import Upload

Reader = Callable[[str], Any]

_LOST_FILE = "An address cannot hold a file, so this is the game without it. Upload the file again to go on."


class Address:
    """Writes the settings that differ from those that the session began with, and reads them back."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._opening_game, self._opening = session.setup.game, self._settings()

    def written(self) -> dict[str, str]:
        now, setup = self._settings(), self._session.setup
        opening = self._opening if setup.game == self._opening_game else self._opening | dict.fromkeys(_OPTIONS, "")
        changed = {name: value for name, value in now.items() if value != opening[name] and self._fits(name, value)}
        uploaded = isinstance(setup.options.get("data"), Upload)
        # The game's options depend on each other, so if one cannot be written, none is.
        if uploaded or any(setup.options.get(name) is not None and not now[name] for name in _OPTIONS):
            changed = {name: value for name, value in changed.items() if name not in _OPTIONS}
        file_dropped = self._opening["file"] and not now["file"] and "game" not in changed
        return changed | ({"file": "1"} if uploaded else {"file": "0"} if file_dropped else {})

    def restore(self, address: Mapping[str, str]) -> str | None:
        """Apply what an address holds, and say what was left out of it."""
        session, readers = self._session, self._readers()
        known = {name: value for name, value in address.items() if self._fits(name, value)}
        given = {name: readers[name](value) if value else None for name, value in known.items()}
        changes = {name: given[name] for name in _MATCH if given.get(name) is not None}
        options = {name: given[name] for name in _OPTIONS if name in given}
        if "game" in changes or options or address.get("file") == "0":
            kept = {} if "game" in changes or address.get("file") == "0" else session.setup.options
            changes["options"] = {**kept, **options}
        if changes:
            session.change(**changes)
        if "seat" in given:
            session.take_seat(given["seat"])
        for name in _PREFERENCES:
            value = given.get(name)
            if value is not None and (name != "pair" or max(value) < len(session.game.parties)):
                setattr(session.preferences, name, value)
        if refused := [name[:20] for name in address if name not in known and name not in ("file", STEP_KEY)]:
            return f"An address takes only listed names and numbers, so this was left out: {', '.join(refused[:8])}."
        return _LOST_FILE if address.get("file") == "1" else None

    def _settings(self) -> dict[str, str]:
        session = self._session
        values = {name: getattr(session.setup, name) for name in _MATCH}
        values |= {name: session.setup.options.get(name) for name in _OPTIONS}
        values |= {name: getattr(session.preferences, name) for name in _PREFERENCES}
        values |= {"seat": session.seat, "file": session.setup.data_name}
        return {name: _written(value) for name, value in values.items()}

    def _fits(self, name: str, value: str) -> bool:
        with suppress(BlackwellError, KeyError, ValueError):
            read = self._readers()[name]
            return read(value) is not None if value else name in (*_OPTIONS, "seat", "rival")
        return False

    def _readers(self) -> dict[str, Reader]:
        attributes = getattr(self._session.game.about.problem, "attributes", None) or ()
        return {
            **{kind: _one_of(available(kind)) for kind in ("game", "agent", "adversary")},
            "rival": _one_of(available("agent")),
            "rounds": _count,
            "seed": _count,
            "draw": switch,
            **{name: _option(name, (*form.words, *attributes)) for name, form in _OPTIONS.items()},
            "seat": _one_of(SEATS),
            "pair": _pair,
            "speed": _one_of(SPEEDS),
            "theme": _one_of(THEMES),
            "infeasible": switch,
        }


_MATCH = "game", "agent", "adversary", "rival", "rounds", "seed", "draw"
_OPTIONS = {name: option.form for name, option in OPTIONS.items() if option.form and option.form.in_address}
_PREFERENCES = "pair", "speed", "theme", "infeasible"


def _written(value: Any) -> str:
    if isinstance(value, int):
        return str(int(value))
    return write_option(value).replace(", ", "_")


def _one_of(names: Collection[str]) -> Reader:
    return lambda value: value if value in names else None


def _option(name: str, words: Collection[str]) -> Reader:
    """Reads one of ``words``, or numbers. Any other text might be a path."""

    def read(value: str) -> Any:
        found = read_option(name, value if value in words else value.replace("_", ", "))
        if isinstance(found, str):
            return found if found in words else None
        return found if np.isfinite(np.asarray(found, float)).all() else None

    return read


def _count(value: str) -> int:
    return read_count(value, "A setting")


def _pair(value: str) -> tuple[int, int] | None:
    across, up = map(_count, value.split("_"))
    return (across, up) if across != up else None
