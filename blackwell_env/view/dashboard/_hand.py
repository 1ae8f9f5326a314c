"""The controls for moving by hand, in either seat."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets

from blackwell_env._arrays import Array
from blackwell_env.errors import BlackwellError
from blackwell_env.view.dashboard._driver import Driver
from blackwell_env.view.dashboard._session import Desk
from blackwell_env.view.dashboard._settings import Settings
from blackwell_env.view.dashboard._widgets import Controls, button, close, field, row, set_visible, tag
from blackwell_env.view.figures._scene import Scene
from blackwell_env.view.figures._style import number, shorten
from blackwell_env.view.figures._terms import Terms

_MOST_CHIPS = 120
_SEATS = {"the adversary": "adversary", "the player": "player"}


class Hand(Controls):
    """A button for each thing that can be chosen, or a text box where there are too many, or none but numbers."""

    def __init__(self, desk: Desk, driver: Driver, settings: Settings) -> None:
        self._desk, self._driver, self._settings = desk, driver, settings
        self._terms: Terms | None = None
        self._choice: list[Any] = []
        self._coming: Array | None = None
        self._last_agent: Any = "paper"
        self._chips: list[widgets.Button] = []
        self._seat_menu = self.on_change(field(widgets.Dropdown, "You are", 180, options=_SEATS), self._take_seat)
        self._hint = button("Hint", self._ask_hint)
        self._prompt, self._seen = widgets.HTML(), widgets.HTML()
        self._tray = widgets.VBox().add_class("bw-chips")
        self._text = self.on_change(widgets.Textarea(rows=3, layout={"width": "100%"}), self._typed)
        play = button("Play this move", self._play, "An illegal move costs no round")
        play.style.font_weight = "bold"
        buttons = row(self._seat_menu, play, self._hint, button("Clear", partial(self._choose, [])), self._prompt)
        self.widget = widgets.VBox([buttons, self._tray, self._text, self._seen], layout={"grid_gap": "4px"})

    @property
    def seat(self) -> str:
        """The seat that the user moves in."""
        return "player" if self._desk.play.setup.agent is None else "adversary"

    def prepare(self, choosing: bool) -> None:
        """Have the agent commit to its next move, which may be slow, if the user is to see it."""
        self._coming = None
        if choosing:
            self._coming = self._desk.play.coming_action()

    def preview(self, scene: Scene, terms: dict[str, Terms]) -> Scene:
        """Show the controls, and give ``scene`` with the coming round's moves in place of the last one's."""
        seat, play = self.seat, self._desk.play
        own, player = terms[seat], terms["player"]
        if own is not self._terms:
            self._lay_out(own)
        with self.syncing():
            self._seat_menu.value = seat
        self._hint.description = "Hint from greedy" if seat == "adversary" else "Hint from the oracle"
        self._show_choice(own)
        if play.over:
            self._seen.value = "The match is over. Press Reset, or look back at a round and move from there."
            return scene
        seen = "" if self._coming is None else f"{player.words.state.capitalize()}: {player.describe(self._coming)}."
        self._seen.value = seen and tag("b", f"The player's move for round {play.shown + 1:,}. ") + tag("span", seen)
        sketch = own.sketch(self._choice)
        action, reply = (sketch, None) if seat == "player" else (self._coming, sketch)
        return replace(scene, action=action, reply=reply, choosing=True)

    def _lay_out(self, terms: Terms) -> None:
        self._terms, self._choice, old = terms, [], self._tray.children
        game, few = self._desk.play.game, 0 < len(terms.things) <= _MOST_CHIPS
        self._chips = [button("", partial(self._toggle, i)) for i in range(len(terms.things) if few else 0)]
        owners = game.about.owners
        if few and owners is not None and len(owners) == len(self._chips):
            groups = {
                i: [c for c, owner in zip(self._chips, owners, strict=True) if owner == i] for i in sorted({*owners})
            }
            self._tray.children = [row(widgets.HTML(tag("b", game.parties[i])), *chips) for i, chips in groups.items()]
        else:
            self._tray.children = [row(*self._chips)]
        for group in old:
            close(group)
        with self.syncing():
            self._text.value = ""
        self._text.placeholder = "Names, one a line or with commas between" if terms.things else "Numbers"
        set_visible(self._text, not few)
        self._prompt.value = tag("span", terms.prompt)

    def _show_choice(self, terms: Terms) -> None:
        places = {thing: place for place, thing in enumerate(self._choice, 1)} if self._chips else {}
        weights = getattr(terms.problem, "weights", None) if hasattr(terms.problem, "capacity") else None
        for i, chip in enumerate(self._chips):
            mark = "" if i not in places else f"{places[i]}. " if terms.ordered else "✓ "
            facts = (
                "" if weights is None else f" (worth {number(terms.problem.values[i])}, weighs {number(weights[i])})"
            )
            chip.description = mark + shorten(terms.things[i], 30) + facts
            chip.button_style = "" if i not in places else "primary" if self.seat == "player" else "warning"

    def _toggle(self, thing: int) -> None:
        self._choose([i for i in self._choice if i != thing] + [thing] * (thing not in self._choice))

    def _choose(self, choice: list[Any]) -> None:
        self._set_choice(choice)
        self._driver.playing = False
        self._driver.redraw()

    def _set_choice(self, choice: list[Any]) -> None:
        assert self._terms is not None
        self._choice = choice
        with self.syncing():
            self._text.value = self._terms.write(choice)

    def _typed(self, text: str) -> None:
        assert self._terms is not None
        with suppress(BlackwellError):  # half-typed text is judged only when it is played
            self._choice = self._terms.read(text)
            self._driver.redraw()

    def _play(self) -> None:
        terms, seat, choice, text = self._terms, self.seat, self._choice, None if self._chips else self._text.value
        assert terms is not None

        def move() -> None:
            try:
                self._desk.move(seat, terms.move(choice if text is None else terms.read(text)))
            except BlackwellError as error:
                raise BlackwellError(f"{error} No round was played.") from error

        self._driver.playing = False
        self._driver.submit(move, "Playing your move")

    def _ask_hint(self) -> None:
        terms, seat = self._terms, self.seat
        assert terms is not None
        self._driver.playing = False
        self._driver.submit(lambda: self._set_choice(terms.choice(self._desk.hint(seat))), "Finding a hint")

    def _take_seat(self, seat: str) -> None:
        self._last_agent = self._desk.play.setup.agent or self._last_agent
        self._settings.change("agent", None if seat == "player" else self._last_agent)
