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
from blackwell_env.formats._read import Look, keeping_looks
from blackwell_env.game import Game
from blackwell_env.registry import DEFAULT_GAME, find, make_game, name_of

DEFAULT_AGENT, DEFAULT_ADVERSARY = "paper", "press"


@dataclass(frozen=True, eq=False)
class Upload:
    """A file that came through the page. It is on disk only while it is being read."""

    name: str
    content: bytes = field(repr=False)
    looks: list[Look] = field(default_factory=list, repr=False)
    """What was read when it was last on disk."""

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """The file's path. Errors name the file as the user knows it, without the folder."""
        with tempfile.TemporaryDirectory(prefix="blackwell-") as folder:
            path = Path(folder, re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", self.name)[-60:].strip(". ") or "upload")
            path.write_bytes(self.content)
            self.looks.clear()
            try:
                with keeping_looks(self.looks):
                    yield path
            except BlackwellError as error:
                error.args = (str(error).replace(folder + os.sep, ""),)
                raise


@dataclass(frozen=True, eq=False)
class Setup:
    """The arguments of a match, as they were given."""

    game: Game | str = DEFAULT_GAME
    options: Mapping[str, Any] = field(default_factory=dict)
    agent: Any = DEFAULT_AGENT
    adversary: Any = DEFAULT_ADVERSARY
    rounds: int = 1000
    seed: int = 0
    rival: Any = None
    """A second agent, which plays a match of its own against the adversary."""
    draw: bool = False

    @property
    def agents(self) -> list[Any]:
        """The agent, and its rival if it has one."""
        return [self.agent] if self.rival is None else [self.agent, self.rival]

    @property
    def data_name(self) -> str | None:
        """The name of the file that is being played on."""
        data = self.options.get("data")
        if isinstance(data, Upload):
            return data.name
        return os.path.basename(data) if isinstance(data, str | os.PathLike) else None

    @contextmanager
    def readable_options(self) -> Iterator[dict[str, Any]]:
        """The options, with an upload as the path of a file, also where it names the parties as FILE:COLUMN."""
        data, parties = self.options.get("data"), self.options.get("parties")
        with data.on_disk() if isinstance(data, Upload) else nullcontext(data) as source:
            if isinstance(data, Upload) and isinstance(parties, str) and parties.startswith(f"{data.name}:"):
                parties = f"{source}{parties.removeprefix(data.name)}"
            options = {**self.options, "data": source, "parties": parties}
            yield {name: value for name, value in options.items() if value is not None}

    def build_game(self) -> Game:
        """The game; with an automatic target this may take seconds."""
        with self.readable_options() as options:
            return make_game(self.game, **options)

    def takes(self, option: str) -> bool:
        """Whether the game can be built with ``option``."""
        builder = None if isinstance(self.game, Game) else find("game", self.game)[0]
        parameters = inspect.signature(builder).parameters.values() if callable(builder) else ()
        return any(one.name == option or one.kind is one.VAR_KEYWORD for one in parameters)


@dataclass
class Preferences:
    """How the match is shown, which has no effect on it."""

    pair: tuple[int, int] = (0, 1)
    """The parties on the axes."""
    speed: str = "gradual"
    theme: str = "automatic"
    infeasible: bool = False


def title(kind: str, choice: Any) -> str:
    """What to call a game, an agent or an adversary."""
    if isinstance(choice, Game):
        return choice.name
    if isinstance(choice, Upload):
        return choice.name
    return getattr(choice, "screen_name", None) or name_of(kind, choice)
