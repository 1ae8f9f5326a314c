"""A tournament's folder: its settings, and a file for each finished match."""

from __future__ import annotations

import itertools
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from blackwell_env._base.arrays import as_count
from blackwell_env._base.files import FilePath, Unwritable, atomic_write, require_writable
from blackwell_env.arena._identity import differences
from blackwell_env.arena.tournaments._one_match import FIGURES, MatchResult, Pairing
from blackwell_env.errors import BlackwellError
from blackwell_env.storage._archive import Format, digest, read_archive, write_archive

TOURNAMENT, MATCH = Format("tournament", 1), Format("match", 2)
_SINCE_MATCH_2 = ("scale_bound", "revision", "warning", "scale_note")
CSV, HEAT_MAP, CURVES = "results.csv", "heat-map.png", "curves.png"


Settings: TypeAlias = Mapping[str, Any]
"""The seeds, rounds and draw of a tournament, and for each side a fingerprint under each name."""


def pairings(settings: Settings) -> list[Pairing]:
    """Every match of a tournament, in the order of its results."""
    sides = settings["games"], settings["agents"], settings["adversaries"], range(settings["seeds"])
    return list(itertools.starmap(Pairing, itertools.product(*sides)))


class Folder:
    """The folder at ``path``, which need not exist yet."""

    def __init__(self, path: FilePath) -> None:
        self.path = Path(path)
        self._settings, self._matches = self.path / "tournament.json", self.path / "matches"

    def settings(self) -> dict[str, Any]:
        """The settings with which the folder was made."""
        with TOURNAMENT.reading(self._settings):
            header = json.loads(self._settings.read_bytes())
            TOURNAMENT.check(header, self._settings)
            stored = header["settings"]
            sides = {side: dict(stored[side]) for side in ("games", "agents", "adversaries")}
            sizes = {name: as_count(stored[name], name, 1) for name in ("seeds", "rounds")}
            return sides | sizes | {"draw": bool(stored.get("draw"))}

    def games(self) -> dict[str, str]:
        """The fingerprints of the games on which the folder was begun, if it was."""
        return self.settings()["games"] if self._settings.is_file() else {}

    def claim(self, settings: Settings) -> None:
        """Make the folder this tournament's, or raise if it is another's."""
        taken = [name for name in (self._matches.name, CSV, HEAT_MAP, CURVES) if (self.path / name).exists()]
        if not self._settings.is_file():
            if taken:
                raise BlackwellError(
                    f"{self.path} is no tournament's folder, and has its own {taken[0]}. Name a new one."
                )
            self._make(self.path)
            # Of tournaments that start together, one writes the settings, and all then compare theirs with those.
            with atomic_write(self._settings, replace=False) as stream:
                stream.write(json.dumps({**TOURNAMENT.stamp(), "settings": settings}, indent=2).encode() + b"\n")
        self.require_same(settings)
        self._make(self._matches)
        require_writable(self.path / CSV)

    def require_same(self, settings: Settings) -> None:
        """Raise if the folder holds a tournament in which one of ``settings`` is different."""
        if self._settings.is_file() and (changes := "; ".join(differences(self.settings(), settings))):
            raise BlackwellError(
                f"{self.path} holds a tournament with other settings: {changes}. Repeat those, or name a new folder."
            )

    def outcomes(self) -> dict[Pairing, MatchResult]:
        """The matches that are on file. One whose file is damaged counts as not played."""
        found = {}
        for file in self._matches.glob("*.match"):
            try:
                with MATCH.reading(file):
                    stored = read_archive(file, MATCH)
                    figures = {name: stored["figures"][name] for name in FIGURES}
                    later = {name: stored[name] for name in _SINCE_MATCH_2 if stored["version"] >= 2}
                    found[Pairing(**stored["pairing"])] = MatchResult(
                        figures, stored["curve"], stored["error"], **later
                    )
            except BlackwellError:
                continue
        return found

    def write(self, pairing: Pairing, outcome: MatchResult) -> None:
        """Keep a finished match."""
        write_archive(
            self._matches / f"{digest(pairing)}.match", MATCH, {"pairing": pairing._asdict(), **vars(outcome)}
        )

    def _make(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise Unwritable(f"Cannot make the folder {folder}: {error.strerror}. Name another.") from None
