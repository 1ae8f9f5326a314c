"""An uploaded file with the way in which it is to be read, and the preview in which the user changes that."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Reading
from blackwell_env.formats._read import Look, look_into
from blackwell_env.formats.text._source import Findings
from blackwell_env.game import Game
from blackwell_env.games import profile_of
from blackwell_env.registry import available
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.play._setup import Setup, Upload, title
from blackwell_env.view.scene._preview import party_offers, table_preview

_ENDS = {"source": "from", "target": "to"}
_ROLES = {
    "graph": {**_ENDS, "weight": "weight"},
    "cities": {
        "label": "name",
        "lat": "latitude",
        "lon": "longitude",
        "x": "x",
        "y": "y",
        **_ENDS,
        "weight": "distance",
    },
    "items": {"label": "name", "value": "value", "weight": "weight"},
    "set-system": {"set": "set", "element": "elements", "cost": "cost"},
}
"""For each kind of data, the settings that name a column, and what the page calls them."""
_PAIRS = (("source", "target"), ("lon", "lat"), ("x", "y"), ("value", "weight"), ("set", "element"))
_ABOUT_THE_TEXT = ("sheet", "skip", "header", "separator", "decimal")


@dataclass(frozen=True)
class DataFile:
    """What the game options ``data`` and ``format`` are, or would be if the file could be played."""

    upload: Upload
    game: Game | str
    format: str | None = None

    @classmethod
    def of(cls, setup: Setup) -> DataFile | None:
        data = setup.options.get("data")
        return cls(data, setup.game, setup.options.get("format")) if isinstance(data, Upload) else None

    @property
    def kind(self) -> str | None:
        return _kind_read_by(self.game)

    @property
    def settings(self) -> dict[str, str]:
        """The parts of the format. A bare word has an empty value."""
        parts = (part.partition("=") for part in (self.format or "").split(",") if part.strip())
        return {name.strip(): value.strip() for name, _, value in parts}

    def changed(self, name: str, value: str) -> DataFile:
        """With another sheet, number of rows to skip or header. An empty value leaves it to the content."""
        kept = {} if name == "sheet" else {key: old for key, old in self.settings.items() if key != name}
        return self._with(kept | ({name: value} if value else {}))

    def for_game(self, game: Game | str) -> DataFile:
        """Another kind of game has other roles, so only what is settled about the text stays."""
        kept = {name: value for name, value in self.settings.items() if name in _ABOUT_THE_TEXT}
        return replace(self if _kind_read_by(game) == self.kind else self._with(kept), game=game)

    def with_role(self, shown: list[str | None], column: int, role: str) -> DataFile:
        """With a column in that role, or in none. ``shown`` has each column's role so far."""
        offered = _ROLES.get(self.kind or "", {})
        places = {one: at for at, one in enumerate(shown) if one in offered and at != column}
        pair = next((pair for pair in _PAIRS if role in pair and offered.keys() >= set(pair)), None)
        if pair and shown[column] in pair and role in places:
            places[str(shown[column])] = places[role]  # the two trade roles
        elif pair and self.kind == "cities":
            # Cities are given by one pair of columns, so x beside a latitude makes that y.
            renamed = {old: new for other in _PAIRS[1:3] for old, new in zip(other, pair, strict=True)}
            kept = ("weight", *pair) if "source" in pair else ("label", *renamed)
            places = {renamed.get(one, one): at for one, at in places.items() if one in kept}
        chosen = {one: str(at + 1) for one, at in (places | {role: column}).items() if one}
        unweighted = {"weight": "none"} if self.kind == "graph" else {}
        return self._with(
            {name: old for name, old in self.settings.items() if name not in offered} | unweighted | chosen
        )

    def _with(self, settings: Mapping[str, str]) -> DataFile:
        parts = (f"{name}={value}" if value else name for name, value in settings.items())
        return replace(self, format=",".join(parts) or None)

    def _look(self, path: Path) -> Look:
        try:
            return Look(str(path), self.format, self.kind, *look_into(path, self.format, self.kind))
        except BlackwellError as error:  # the file cannot even be opened, or the format makes no sense
            return Look(str(path), self.format, self.kind, error, Findings())

    def preview(self) -> Data:
        # Building the game has mostly read the file already.
        earlier = [look for look in self.upload.looks if (look.format, look.kind) == (self.format, self.kind)]
        with self.upload.on_disk() as path:
            read_at, _, _, reading, findings = earlier[0] if earlier else self._look(path)
            offers = party_offers(path, reading, findings) if isinstance(reading, Reading) else []
        table, settings = table_preview(findings), self.settings
        games = [name for name in available("game") if name == self.game or _kind_read_by(name)]
        offered = _ROLES.get(self.kind or "", {}) if table else {}
        if table and not isinstance(reading, Reading):
            chosen = {settings[role]: role for role in offered if role in settings}
            table["roles"] = [chosen.get(str(at), role) for at, role in enumerate(table["roles"], 1)]
        return {
            "name": text(self.upload.name),
            "upload": id(self.upload),
            "game": {"value": title("game", self.game), "options": games if self.game in games else []},
            "table": table,
            "roles": offered,
            "sheets": [[value, name] for name, value in findings.sheets.items() if len(findings.sheets) > 1],
            "sheet": findings.sheets.get(findings.sheet or "", ""),
            "notes": text(" ".join(findings.notes).replace(read_at, self.upload.name)),
            "skip": settings.get("skip", ""),
            "header": settings.get("header", ""),
            "parties": [[text(offer.option(self.upload.name)), text(offer)] for offer in offers],
        }


def _kind_read_by(game: Game | str) -> str | None:
    try:
        return profile_of(game).reads if isinstance(game, str) else None
    except BlackwellError:  # a plug-in that cannot be loaded is no choice
        return None
