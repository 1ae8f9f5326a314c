"""What the user has chosen to play."""

from __future__ import annotations

import inspect
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.registry import find, make_game, name_of


@dataclass(frozen=True, eq=False)
class Upload:
    """A file that came through the page. It is on disk only while it is being read."""

    name: str
    content: bytes = field(repr=False)

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """The file's path. Errors name the file as the user knows it, without the folder."""
        with tempfile.TemporaryDirectory(prefix="blackwell-") as folder:
            path = Path(folder, re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", self.name)[-60:].strip(". ") or "upload")
            path.write_bytes(self.content)
            try:
                yield path
            except BlackwellError as error:
                raise BlackwellError(str(error).replace(folder + os.sep, "")) from error


@dataclass(frozen=True, eq=False)
class Setup:
    """The arguments of a match, as they were given. An agent of None is the user, and a rival of None is nobody."""

    game: Game | str
    options: Mapping[str, Any]
    agent: Any
    adversary: Any
    rounds: int
    seed: int
    rival: Any = None

    @property
    def agents(self) -> list[Any]:
        """Those who each play a match of their own against the adversary."""
        return [self.agent] if self.rival is None else [self.agent, self.rival]

    def build_game(self) -> Game:
        """The game; with an automatic target this may take seconds."""
        data = self.options.get("data")
        with data.on_disk() if isinstance(data, Upload) else nullcontext(data) as source:
            return make_game(self.game, **{**self.options, "data": source})

    def takes(self, option: str) -> bool:
        """Whether the game can be built with ``option``."""
        builder = None if isinstance(self.game, Game) else find("game", self.game)[0]
        parameters = inspect.signature(builder).parameters.values() if callable(builder) else ()
        return any(one.name == option or one.kind is one.VAR_KEYWORD for one in parameters)


def title(kind: str, choice: Any) -> str:
    """What to call a game, an agent or an adversary."""
    if isinstance(choice, Game):
        return f"{choice.name} (as given)"
    return choice.name if isinstance(choice, Upload) else name_of(kind, choice)


def read_option(text: str) -> Any:
    """An option as typed: nothing, a number, numbers with commas between, or else a word for the game to judge."""
    parts = [part.strip() for part in text.split(",")]
    try:
        numbers = [int(part) if part.isdecimal() else float(part) for part in parts]
    except ValueError:
        return text.strip() or None
    return numbers if len(numbers) > 1 else numbers[0]


def write_option(value: Any) -> str:
    """An option as it would be typed, or nothing if it cannot be."""
    if isinstance(value, list | tuple) and len(value) <= 20:
        return ", ".join(map(write_option, value))
    return f"{value:g}" if isinstance(value, int | float) else value if isinstance(value, str) else ""
