"""The file in which training keeps its work."""

from __future__ import annotations

import itertools
import os
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from blackwell_env._base.files import Unwritable, write_or_rescue
from blackwell_env.arena._identity import differences
from blackwell_env.arena._old_games import as_it_was
from blackwell_env.arena.learning._policy import Policy
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.typing import FilePath

_SECONDS_BETWEEN_WRITES = 10


class Checkpoint:
    """A policy file that belongs to one training. Without a ``path``, only an interruption writes one."""

    def __init__(self, path: FilePath | None, settings: Mapping[str, Any]) -> None:
        self.path, self._settings = path, settings
        self.policy = self._read()
        """What the file holds."""
        self._written = time.monotonic()

    def write_now_and_then(self, policy: Policy) -> None:
        """Write if it is time to. A failure ends no training, since the last write will rescue the work."""
        if self.path is not None and time.monotonic() - self._written > _SECONDS_BETWEEN_WRITES:
            with suppress(Unwritable):
                self._save(policy, Path(self.path))
            self._written = time.monotonic()

    def write(self, policy: Policy) -> None:
        """If the file cannot take ``policy``, it is written elsewhere, and the error says where."""
        if self.path is not None and policy is not self.policy:
            write_or_rescue(self.path, lambda path: self._save(policy, path))

    def rescue(self, policy: Policy, error: BaseException) -> None:
        """Keep the work that ``error`` has ended, and note on it where."""
        if self.path is None and isinstance(error, KeyboardInterrupt):
            names = (f"interrupted-{number}.policy" for number in itertools.count(1))
            self.path = next(name for name in names if not os.path.lexists(name))
        if self.path is None:
            return
        try:
            self.write(policy)
        except BlackwellError as refusal:
            error.add_note(str(refusal))
        else:
            error.add_note(f"The first {policy.steps:,} steps of training are kept in {self.path}.")

    def _save(self, policy: Policy, path: Path) -> None:
        own = self.path is not None and path == Path(self.path)
        if own:
            try:
                self._read()
            except BlackwellError:
                raise Unwritable(f"{path} has been given other content since this training began.") from None
        policy.save(path)
        if own:
            self.policy = policy

    def _read(self) -> Policy | None:
        path = self.path
        if path is None or not os.path.exists(path) or not os.path.getsize(path):
            return None
        try:
            policy = Policy.load(path)
        except BlackwellError as error:
            raise BlackwellError(f"Training cannot go on from {path}; remove it or name a new file. {error}") from None
        if not policy._learner:
            raise BlackwellError(f"{path} holds an exported model, from which training cannot go on. Name a new file.")
        if changes := "; ".join(differences(policy.settings, self._settings)):
            raise BlackwellError(
                f"{path} holds training with other settings: {changes}. Repeat those settings, or name a new file."
            )
        return policy


def game_as_it_was(game: Game, path: FilePath) -> Game | None:
    """The game on which the training at ``path`` began, if an earlier release built ``game`` differently."""
    try:
        settings = Policy.load(path).settings
    except BlackwellError:  # a checkpoint says what is wrong
        return None
    if game.name not in settings["game"]:
        return None
    old = as_it_was(game, settings["game"][game.name])
    if old is None:
        return None
    warnings.warn(
        f"{path} was begun when {old.difference}, and training goes on with that game. "
        "Name a new file to train on today's.",
        stacklevel=4,
    )
    return old.game
