"""The table of settings from which the page's controls are made."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from blackwell_env._base.seats import SEATS
from blackwell_env.display import display_of, number
from blackwell_env.errors import BlackwellError
from blackwell_env.game import Game
from blackwell_env.options import OPTIONS
from blackwell_env.options._option import NUMBER
from blackwell_env.registry import available
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.play._session import Session, WitnessAdversary
from blackwell_env.view.dashboard.play._setup import title

SPEEDS = {"gradual": 0.0} | {f"{speed:,} a second": speed for speed in (1, 5, 20, 100, 1000)} | {"flat out": 1e9}
THEMES = ("automatic", "light", "dark")
NOBODY = "nobody"

_THOUSANDS = re.compile(r"[-−]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
# The label and the meaning of each setting that folds away, but for the game's options, which have their own table.
_MATCH = {
    "rounds": ("Rounds", "The match goes on from where it is."),
    "rival": ("Compare with", "A second agent, with its own copy of the adversary."),
    "seed": ("Seed", "The same seed gives the same match."),
    "draw": ("Drawn play", "Each round, one real solution is drawn in secret."),
}
_PICTURE = {
    "infeasible": ("Infeasible average", "The average that the paper's agent steers."),
    "theme": ("Theme", "Automatic follows the notebook or the system."),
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
        game = {option.name: (option.label, option.help) for option in OPTIONS.values()}
        return [
            {"name": name, "group": group, "label": label, "help": meaning, **controls[name]}
            for group, settings in {"The match": _MATCH, "The game": game, "The picture": _PICTURE}.items()
            for name, (label, meaning) in settings.items()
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
            case _ if isinstance(value, bool):
                return session.set_option(name, value or None)
            case _:
                return session.set_option(name, read_option(name, value.strip()) if value.strip() else None)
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
        in_force = _in_force(game)
        controls: dict[str, Data] = {}
        for name, option in OPTIONS.items():
            if option.form is None or not option.in_settings or not setup.takes(name):
                continue
            given, placeholder = setup.options.get(name), write_option(in_force.get(name))
            match option.form.control:
                case "tick":
                    controls[name] = {"value": bool(in_force.get(name) if given is None else given)}
                case "menu":
                    chosen = str(given or placeholder or option.form.words[0])
                    words = [word for word in option.form.words if word != "gw" or _has_cuts(game)]
                    controls[name] = {"value": chosen, "options": list(dict.fromkeys([*words, chosen]))}
                case "box":
                    controls[name] = {"value": text(write_option(given)), "placeholder": text(placeholder)}
        # Some games have a budget in their signature only to say why they refuse one.
        if game.about.options and "budget" not in game.about.options:
            controls.pop("budget", None)
        return controls


def _in_force(game: Game) -> dict[str, Any]:
    """What each option comes to in ``game``, to be shown where the user has given none."""
    return {
        **(game.about.options or {}),
        "parties": len(game.parties),
        "ratio": number(game.adversary.ratio if game.scenario == "adversary" else game.guaranteed_scale),
        "format": "detected",
    }


def _has_cuts(game: Game) -> bool:
    return display_of(game).adversary.rule == "cut"


def read_option(name: str, typed: str) -> Any:
    """A game option from its text. A number is read as in all the page's boxes, where a comma marks thousands."""
    form = OPTIONS[name].form
    assert form is not None
    return read_number(typed, f"The {name}") if form is NUMBER else form.parse(typed)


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


def _pair(given: Sequence[int], count: int) -> tuple[int, int]:
    across, up = given
    if not (0 <= across < count and 0 <= up < count) or (across == up and count > 1):
        raise BlackwellError("The axes need two different parties.")
    return across, up
