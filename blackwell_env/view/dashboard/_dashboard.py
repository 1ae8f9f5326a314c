"""The dashboard: the desk, the driver and the controls, put together."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from blackwell_env._arrays import as_count
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.registry import DEFAULT_GAME
from blackwell_env.view.dashboard._driver import Driver
from blackwell_env.view.dashboard._explain import explain, standing
from blackwell_env.view.dashboard._hand import Hand
from blackwell_env.view.dashboard._matches import Play
from blackwell_env.view.dashboard._screen import Screen
from blackwell_env.view.dashboard._session import Desk
from blackwell_env.view.dashboard._settings import Settings, data_name
from blackwell_env.view.dashboard._setup import Setup
from blackwell_env.view.dashboard._transfer import Transfer
from blackwell_env.view.dashboard._transport import Transport
from blackwell_env.view.dashboard._widgets import STYLE, close, tag
from blackwell_env.view.figures._scene import LANE_COLORS, Scene
from blackwell_env.view.figures._terms import Terms, terms_of

_TABS = "Explain this round", "Play it yourself", "The pictures", "Save and load"
_EXPLAIN, _HAND = 0, 1


class Dashboard:
    """A match to watch, step through and play by hand. Make it the value of a notebook's cell.

    Args:
        game: a :class:`Game` or its name.
        agent, adversary: names or objects, as for :class:`Match`. An object is copied, and the copy plays.
            ``agent=None`` leaves the player's seat to the user.
        rounds: the length of the match.
        game_options: as for :func:`make_game`.
    """

    def __init__(
        self,
        game: Game | str = DEFAULT_GAME,
        agent: Any = "paper",
        adversary: Any = "greedy",
        rounds: int = 1000,
        seed: int = 0,
        **game_options: Any,
    ) -> None:
        counts = as_count(rounds, "The number of rounds"), as_count(seed, "The seed")
        self._desk = desk = Desk(Setup(game, game_options, agent, adversary, *counts))
        desk.check()
        self._driver = driver = Driver(desk, self._prepare, self._draw, self._announce)
        self._settings, self._transport = Settings(desk, driver), Transport(desk, driver)
        self._screen, self._hand = Screen(desk, driver), Hand(desk, driver, self._settings)
        transfer = Transfer(desk, driver, self._settings, self._screen.save)
        self._story, self._status, self._message, self._explanation = (widgets.HTML() for _ in range(4))
        self._tabs = widgets.Tab(
            [self._explanation, self._hand.widget, self._screen.widget, transfer.widget], titles=_TABS
        )
        self._tabs.selected_index = _HAND if agent is None else _EXPLAIN
        self._tabs.observe(lambda _: driver.redraw(), "selected_index")
        self._terms: tuple[Game, dict[str, Terms]] | None = None
        self._status.add_class("bw-status")
        rows = self._settings.game_row, self._settings.match_row, self._transport.widget, self._screen.picture
        self.widget = widgets.VBox([self._story, *rows, self._status, self._message, self._tabs]).add_class("bw")
        """The whole dashboard as one widget, for layouts of your own."""
        self._draw()

    @property
    def history(self) -> History:
        """The agent's rounds so far."""
        return self._desk.play.history

    def close(self) -> None:
        """Stop playing, and remove the dashboard from the page."""
        self._driver.jobs.clear()
        self._driver.pause()
        close(self.widget)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return {**self.widget._repr_mimebundle_(**options), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<Dashboard of {self.history.game.name}: {self.history.agent} against {self.history.adversary}>"

    @property
    def _choosing(self) -> bool:
        return self._tabs.selected_index == _HAND and not self._driver.playing

    def _prepare(self) -> None:
        self._hand.prepare(self._choosing)

    def _draw(self) -> None:
        play, driver = self._desk.play, self._driver
        if self._terms is None or self._terms[0] is not play.game:
            self._terms = play.game, {seat: terms_of(play.game, seat) for seat in ("player", "adversary")}
        terms = self._terms[1]
        # While more of the user's changes are waiting, setting the controls would take those back.
        if not driver.jobs:
            self._settings.show()
            self._transport.show()
        scenes = [lane.scene(play.shown) for lane in play.lanes]
        self._story.value, self._status.value = STYLE + _story(play), _status(play, scenes)
        if self._tabs.selected_index == _EXPLAIN:
            self._explanation.value = _explanation(play, terms)
        elif self._tabs.selected_index == _HAND:
            coming = self._hand.preview(scenes[0], terms)
            scenes[0] = coming if self._choosing else scenes[0]
        self._screen.show(scenes)
        if self._desk.verdict is None and not driver.jobs:
            driver.follow_up(self._desk.check, "Checking the target")

    def _announce(self) -> None:
        driver = self._driver
        self._transport.announce()
        self._settings.busy.value = tag("div", f"{driver.slow.doing}…", class_="bw-note") if driver.slow else ""
        kind = "bw-error" if driver.failed else "bw-note"
        self._message.value = driver.message and tag("div", driver.message, class_=kind, role="status")


def _story(play: Play) -> str:
    source = data_name(play.setup)
    story = play.game.about.story or "The player tries to hold every party's average loss to the target."
    return tag("b", play.game.name + (f" on {source}" if source else "") + ". ") + tag("span", story)


def _status(play: Play, scenes: list[Scene]) -> str:
    text = tag("b", f"Round {play.shown:,} of {play.setup.rounds:,}")
    for lane, scene, color in zip(play.lanes, scenes, LANE_COLORS, strict=False):
        if scene.t:
            text += " &ensp;" + tag("b", lane.history.agent, style=f"color: {color}")
            text += tag("span", f" is {standing(scene, play.game)}")
    if play.shown < play.played:
        text += " &ensp;<i>Looking back. To play on from here: Branch, another adversary, or a move by hand.</i>"
    return text + " &ensp;<i>The match is over.</i>" * play.over


def _explanation(play: Play, terms: dict[str, Terms]) -> str:
    columns = []
    for lane in play.lanes if play.shown else play.lanes[:1]:
        lines = explain(lane, play.shown, terms["player"], terms["adversary"])
        lines = [("Agent", lane.history.agent), *lines] if play.shown and len(play.lanes) > 1 else lines
        cells = "".join(tag("b", heading) + tag("span", line) for heading, line in lines)
        columns.append(f'<div class="bw-lines">{cells}</div>')
    return f'<div class="bw-lanes">{"".join(columns)}</div>'
