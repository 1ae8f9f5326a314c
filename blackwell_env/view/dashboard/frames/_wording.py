"""Figures and messages in the words of the page."""

from __future__ import annotations

import inspect
import os
import re
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array
from blackwell_env._base.seats import SEATS
from blackwell_env.display import number, shorten, terms_of
from blackwell_env.display._parties import shown_parties
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.registry import available, find
from blackwell_env.view.dashboard.play._setup import Upload

_MOST_PARTIES = 3
_FLAG = re.compile(r"`--(\w+)(?: ([^`]+))?`|(?<![\w-])--(format|parties)(?: ([\w=,]*\w))?")
_CONTROLS = {
    "`--target auto`": "“Find a target” under Settings",
    "`blackwell suggest`": "“Find a contest”",
    "`blackwell check`": "“Check longer”",
    "Allow more seconds": "Press “Check longer”",
}


def by_party(values: Array, game: Game) -> str:
    """A figure for each party, or for those with the greatest. A colon keeps a name apart from its figure."""
    values = values[: len(shown_parties(game))]
    ranked = np.argsort(-np.abs(values), kind="stable").tolist()
    shown, rest = (ranked, []) if len(ranked) <= _MOST_PARTIES else (ranked[:2], ranked[2:])
    entries = [f"{shorten(game.parties[i], 20)}: {figure(values[i], values)}" for i in sorted(shown)]
    entries = [entry.replace(" ", "\N{NO-BREAK SPACE}") for entry in entries]
    if rest:
        entries.append(f"{len(rest)} others " + ("smaller" if values[rest].any() else "at 0"))
    return "; ".join(entries)


def at_scale(game: Game, scale: float) -> str:
    """A scale in a sentence. With signed losses it is no multiple of the ceilings that are shown, and is named so."""
    if scale == np.inf:
        return "above a ceiling of 0"
    return f"at {'shifted ' * bool(game.shift.any())}scale {number(scale)}"


def briefly(listed: str, most: int = 80) -> str:
    """A list of names, cut after the last that fits."""
    if len(listed) <= most:
        return listed
    end = max(listed.rfind(joint, 0, most) for joint in (", ", " → "))
    return f"{listed[:end]} and more" if end > 0 else shorten(listed, most)


def figure(value: float, among: Array) -> str:
    """A figure for people, which is 0 where it is only rounding beside ``among``."""
    return number(0.0 if abs(value) <= 1e-12 * np.abs(among).max() else value)


def line_on(kind: str, choice: Any) -> str:
    """What a strategy does: the first line of its docstring."""
    if isinstance(choice, Upload):
        return "A strategy that is read from your file."
    if isinstance(choice, str):
        if choice.partition("(")[0] not in available(kind) and (":" not in choice or os.path.isfile(choice)):
            return "A strategy that is read from your file."
        choice = find(kind, choice)[0]
    owner = choice if inspect.isclass(choice) or inspect.isfunction(choice) else type(choice)
    return (owner.__doc__ or "").strip().partition("\n")[0].replace("``", "") or "A strategy of your own."


def in_page_words(error: BaseException | str, game: Game) -> str:
    """A message that names the page's controls in place of flags, and the game's moves in place of Python's sets."""
    text = str(error) if isinstance(error, BlackwellError | str) else f"{type(error).__name__}: {error}"
    for seat in SEATS:
        text = text.replace(repr(getattr(game, seat)), f"the {seat}'s legal {terms_of(game, seat).words.plural}")
    for command, control in _CONTROLS.items():
        text = text.replace(command, control)
    return _FLAG.sub(_setting, text)


def _setting(flag: re.Match[str]) -> str:
    name, value = flag[1] or flag[3], flag[2] or flag[4]
    return f"the setting “{name.capitalize()}{f': {value}' if value else ''}”"
