"""The table of settings from which the page's controls are made."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from blackwell_env._base.seats import SEATS
from blackwell_env.display import display_of, number
from blackwell_env.errors import BlackwellError
from blackwell_env.registry import available
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.play._session import Session, WitnessAdversary
from blackwell_env.view.dashboard.play._setup import title

SPEEDS = {"gradual": 0.0} | {f"{speed:,} a second": speed for speed in (1, 5, 20, 100, 1000)} | {"flat out": 1e9}
THEMES = ("automatic", "light", "dark")
ORACLES = ("approx", "gw", "exact", "worst")
NOBODY = "nobody"

_THOUSANDS = re.compile(r"[-−]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
# For each setting that folds away: its group, its label, and what it means.
_TABLE = {
    "rounds": ("The match", "Rounds", "The match goes on from where it is."),
    "rival": ("The match", "Compare with", "A second agent, with its own copy of the adversary."),
    "seed": ("The match", "Seed", "The same seed gives the same match."),
    "draw": ("The match", "Drawn play", "Each round, one real solution is drawn in secret."),
    "parties": ("The game", "Parties", "A number, “colours”, or the name of an attribute."),
    "budget": ("The game", "Budget", "How many things the easy side may choose in a round."),
    "oracle": ("The game", "Oracle", "The real algorithm, an exact one, or the worst allowed."),
    "ratio": ("The game", "Ratio", "Of the worst oracle, or of one that can be adjusted."),
    "format": ("The game", "Format", "How to read your file, if its content leaves doubt."),
    "infeasible": ("The picture", "Infeasible average", "The average that the paper's agent steers."),
    "theme": ("The picture", "Theme", "Automatic follows the notebook or the system."),
}


class Menu:
    """The installed names of a kind, and any object or file that has been in play."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self.choices: dict[str, Any] = {name: name for name in available(kind)}

    def name_of(self, choice: Any) -> str:
        """The entry for ``choice``, which is added if it is new."""
        for name, known in self.choices.items():
            if known is choice or (isinstance(known, str) and isinstance(choice, str) and known == choice):
                return name
        name = text(title(self._kind, choice))
        name += " (yours)" * (name in self.choices)
        while name in self.choices:
            name += "′"
        self.choices[name] = choice
        return name

    def data(self, choice: Any) -> Data:
        # A witness is about one target, so it is listed only while it plays.
        stale = [name for name, one in self.choices.items() if isinstance(one, WitnessAdversary) and one is not choice]
        self.choices = {name: one for name, one in self.choices.items() if name not in stale}
        value = self.name_of(choice)
        return {"value": value, "options": list(self.choices)}


class Settings:
    """Reads the settings from a session, and applies what the user chooses or types."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.menus = {kind: Menu(kind) for kind in ("game", "agent", "adversary")}

    def fields(self) -> list[Data]:
        """A control for each setting that applies to the game in play."""
        controls = self._match_controls() | self._game_controls()
        return [
            {"name": name, "group": group, "label": label, "help": meaning, **controls[name]}
            for name, (group, label, meaning) in _TABLE.items()
            if name in controls
        ]

    def apply(self, name: str, value: Any) -> str | None:
        """Change one setting to what its control holds."""
        session = self._session
        match name:
            case "game":
                session.choose_game(self.menus[name].choices[value])
            case "agent" | "adversary":
                said = session.change(**{name: self.menus[name].choices[value]})
                if session.seat == SEATS[name == "adversary"]:
                    session.take_seat(None)
                return said
            case "rival":
                rival = None if value == NOBODY else self.menus["agent"].choices[value]
                session.matches.set_rival(rival, session.progress)
            case "rounds":
                session.set_rounds(read_count(value, "Rounds"))
            case "seed":
                session.change(seed=read_count(value, "The seed"))
            case "draw":
                session.change(draw=bool(value))
            case "ceiling":
                self._set_ceiling(*value)
            case "pair":
                session.preferences.pair = _pair(value, len(session.game.parties))
            case "speed" | "theme" | "infeasible":
                setattr(session.preferences, name, value)
            case "budget" | "ratio":
                return session.set_option(name, read_number(value, f"The {name}") if value.strip() else None)
            case "parties":
                return session.set_option(name, _read_parties(value))
            case _:
                return session.set_option(name, value.strip() or None)
        return None

    def _set_ceiling(self, party: int, typed: str) -> None:
        game = self._session.game
        ceilings = game.ceilings().tolist()
        ceilings[party] = read_number(typed, f"The ceiling of {game.parties[party]}")
        self._session.aim(ceilings)

    def _match_controls(self) -> dict[str, Data]:
        setup, preferences, agents = self._session.setup, self._session.preferences, self.menus["agent"]
        rival = NOBODY if setup.rival is None else agents.name_of(setup.rival)
        return {
            "rounds": {"value": str(setup.rounds)},
            "rival": {"value": rival, "options": [NOBODY, *agents.choices]},
            "seed": {"value": str(setup.seed)},
            "draw": {"value": setup.draw},
            "infeasible": {"value": preferences.infeasible},
            "theme": {"value": preferences.theme, "options": list(THEMES)},
        }

    def _game_controls(self) -> dict[str, Data]:
        setup, game = self._session.setup, self._session.game
        built_with = game.about.options or {}
        oracle = str(setup.options.get("oracle") or built_with.get("oracle", "approx"))
        cuts = display_of(game).adversary.rule == "cut"
        in_force = {
            "parties": str(len(game.parties)),
            "budget": write_option(built_with.get("budget")),
            "ratio": number(game.adversary.ratio if game.scenario == "adversary" else game.guaranteed_scale),
            "format": "detected",
        }
        controls: dict[str, Data] = {
            name: {"value": text(write_option(setup.options.get(name))), "placeholder": placeholder}
            for name, placeholder in in_force.items()
            if placeholder or not built_with
        }
        oracles = [name for name in ORACLES if cuts or name != "gw"]
        controls["oracle"] = {"value": oracle, "options": list(dict.fromkeys([*oracles, oracle]))}
        return {name: control for name, control in controls.items() if setup.takes(name)}


def read_number(typed: str, what: str) -> float:
    """One number, as the page writes it or as Python does. A comma may only stand between thousands."""
    written = typed.strip()
    written = written.replace(",", "") if _THOUSANDS.fullmatch(written) else written
    try:
        value = float(written.replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise BlackwellError(f"{what} is one number, and “{typed:.40}” is not. Write it like 1400, 1,400 or 1.4.")
    return value


def read_count(typed: str, what: str) -> int:
    """A whole number from 0 up."""
    value = read_number(typed, what)
    if value < 0 or value % 1:
        raise BlackwellError(f"{what} is a whole number, 0 or more, and “{typed:.40}” is not.")
    return int(typed) if typed.strip().isdecimal() else int(value)


def write_option(value: Any) -> str:
    """An option as it would be typed, or nothing if it cannot be."""
    if isinstance(value, list | tuple) and len(value) <= 100:
        return ", ".join(map(write_option, value))
    return f"{value:.12g}" if isinstance(value, int | float) else value if isinstance(value, str) else ""


def _read_parties(typed: str) -> Any:
    parts = [part.strip() for part in typed.split(",")]
    if not all(part.isdecimal() for part in parts):
        return typed.strip() or None
    return int(parts[0]) if len(parts) == 1 else [int(part) for part in parts]


def _pair(given: Sequence[int], count: int) -> tuple[int, int]:
    across, up = given
    if not (0 <= across < count and 0 <= up < count) or (across == up and count > 1):
        raise BlackwellError("The axes need two different parties.")
    return across, up
