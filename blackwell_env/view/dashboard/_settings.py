"""The controls that choose what is played."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets

from blackwell_env.formats import Graph
from blackwell_env.registry import available
from blackwell_env.view.dashboard._driver import Driver
from blackwell_env.view.dashboard._session import LONG_CHECK, Desk
from blackwell_env.view.dashboard._setup import Setup, Upload, read_option, title, write_option
from blackwell_env.view.dashboard._widgets import Controls, button, field, row, set_visible, tag, upload_button
from blackwell_env.view.figures._style import number

_BUILDING = "Building the game"
_OPTIONS = {
    "ratio": (90, "The ratio of the worst oracle, or of one that can be adjusted"),
    "target": (170, "A ceiling for each party, such as 0.5, 1.7, or auto"),
    "parties": (110, "A number of parties, or the name of a vertex attribute"),
    "budget": (100, "How many things the easy side may choose in a round"),
}


class _Menu:
    """A dropdown of the installed names, and of any object or file that has been in play."""

    def __init__(self, text: str, kind: str, width: int, nobody: str | None = None) -> None:
        self._kind = kind
        self.choices: dict[str, Any] = {name: name for name in available(kind)} | ({nobody: None} if nobody else {})
        self.widget = field(widgets.Dropdown, text, width, options=list(self.choices))

    def select(self, choice: Any) -> None:
        same = (name for name, known in self.choices.items() if known is choice or _same_name(known, choice))
        if (name := next(same, None)) is None:
            name = title(self._kind, choice)
            while name in self.choices:
                name += "′"
            self.choices[name] = choice
            self.widget.options = list(self.choices)
        self.widget.value = name


class Settings(Controls):
    """The game with its options and verdict, the strategies, the seed and the number of rounds."""

    def __init__(self, desk: Desk, driver: Driver) -> None:
        self._desk, self._driver = desk, driver
        self._shown: tuple[object, ...] = ()
        # Each game keeps its own options, such as its data, for when the user comes back to it.
        self._options_of: dict[Any, Any] = {}
        self._menus = {
            "game": _Menu("Game", "game", 180),
            "agent": _Menu("Agent", "agent", 170, nobody="you, by hand"),
            "adversary": _Menu("Adversary", "adversary", 190),
            "rival": _Menu("Compare with", "agent", 210, nobody="nobody"),
        }
        for name, menu in self._menus.items():
            self.on_change(menu.widget, partial(self._choose, name))
        self._counts = {"seed": field(widgets.IntText, "Seed", 100), "rounds": field(widgets.IntText, "Rounds", 135)}
        for name, box in self._counts.items():
            self.on_change(box, partial(self.change, name))

        self._oracle = field(widgets.Dropdown, "Oracle", 135, "The real algorithm, an exact solver, or the worst legal")
        self.on_change(self._oracle, partial(self._set_option, "oracle"))
        self._texts = {
            name: field(widgets.Text, name.capitalize(), width, tooltip, continuous_update=False)
            for name, (width, tooltip) in _OPTIONS.items()
        }
        for name, box in self._texts.items():
            self.on_change(box, partial(self._typed, name))
        self._upload = upload_button("Upload data", partial(self._set_option, "data"))
        self._verdict, self.busy = widgets.HTML(), widgets.HTML()
        self._longer = button("Check longer", self._check_longer, f"Allow {LONG_CHECK:g} seconds")

        game, *strategies = (menu.widget for menu in self._menus.values())
        ratio, target, *others = self._texts.values()
        self.game_row = row(game, self._upload, *others, self._oracle, ratio, target, self._verdict, self._longer)
        self.match_row = row(*strategies, *self._counts.values(), self.busy)

    def change(self, name: str, value: Any) -> None:
        """Start again with one part of the setup changed."""
        self._submit(lambda: self._desk.change(**{name: value}), "Setting up the match")

    def show(self) -> None:
        """Set the controls to what is really in play, which after an error is what was in play before."""
        play, verdict = self._desk.play, self._desk.verdict
        if self._shown == (play, verdict):
            return
        self._shown, setup = (play, verdict), play.setup
        self._options_of[setup.game] = setup.options
        with self.syncing():
            for name, menu in self._menus.items():
                menu.select(getattr(setup, name))
            for name, box in self._counts.items():
                box.value = getattr(setup, name)
            self._show_options(setup)
        word, text, trivial = verdict or ("checking…", "", False)
        badge = f"bw-badge bw-{word.replace(' ', '-')}"
        self._verdict.value = tag("span", f"{word}, but trivial" if trivial else word, class_=badge, title=text)
        set_visible(self._longer, word == "undecided")

    def _show_options(self, setup: Setup) -> None:
        game = self._desk.play.game
        cuts = isinstance(game.about.problem, Graph) and game.scenario in ("adversary", "both")
        oracle = str(setup.options.get("oracle") or (game.about.options or {}).get("oracle", "approx"))
        oracles = tuple(dict.fromkeys(["approx", *["gw"] * cuts, "exact", "worst", oracle]))
        if self._oracle.options != oracles:
            self._oracle.options = oracles
        self._oracle.value, self._oracle.disabled = oracle, not setup.takes("oracle")
        budget = (game.about.options or {}).get("budget")
        in_force = {
            "ratio": number(game.adversary.ratio if game.scenario == "adversary" else game.guaranteed_scale),
            "target": ", ".join(map(number, game.ceilings())),
            "parties": str(len(game.parties)),
            "budget": write_option(budget) or "none",
        }
        for name, box in self._texts.items():
            box.value, box.placeholder = write_option(setup.options.get(name)), in_force[name]
            box.disabled = not setup.takes(name) or (name == "budget" and budget is None and bool(game.about.options))
        self._upload.disabled = not setup.takes("data")

    def _choose(self, name: str, text: str) -> None:
        choice = self._menus[name].choices[text]
        if name == "game":
            self._submit(lambda: self._desk.change(game=choice, options=self._options_of.get(choice, {})), _BUILDING)
        else:
            self.change(name, choice)

    def _typed(self, name: str, text: str) -> None:
        self._set_option(name, read_option(text))

    def _set_option(self, name: str, value: Any) -> None:
        self._submit(lambda: self._desk.set_option(name, value), _BUILDING)

    def _submit(self, work: Callable[[], object], doing: str) -> None:
        self._shown = ()  # if the work fails, the control must go back
        self._driver.pause()
        self._driver.submit(work, doing)

    def _check_longer(self) -> None:
        self._driver.submit(lambda: self._desk.check(LONG_CHECK), "Checking the target", stoppable=True)


def data_name(setup: Setup) -> str | None:
    """The name of the file that is being played on."""
    data = setup.options.get("data")
    return (
        data.name
        if isinstance(data, Upload)
        else os.path.basename(data)
        if isinstance(data, str | os.PathLike)
        else None
    )


def _same_name(known: Any, choice: Any) -> bool:
    return isinstance(known, str) and isinstance(choice, str) and known == choice
