"""The arena as a page. It plays the game that is on the board, and hands the board the matches to be watched."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import anywidget
import traitlets

from blackwell_env.display._scale import scale_note
from blackwell_env.view.dashboard._bundle import script, styles
from blackwell_env.view.dashboard._page_names import BOARD
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.arena._attack import AttackRun, why_no_learning
from blackwell_env.view.dashboard.arena._run import ArenaRun
from blackwell_env.view.dashboard.arena._tournament import TournamentRun
from blackwell_env.view.dashboard.board._board import Board
from blackwell_env.view.dashboard.frames._wording import line_on
from blackwell_env.view.dashboard.play._settings import Menu

_REFRESH_SECONDS = 0.15
_CHOSEN_AT_FIRST = {
    "rounds": 300,
    "agents": ["paper", "tight", "fixed", "leader"],
    "adversaries": ["press", "lure", "greedy", "random"],
}


class ArenaPage(anywidget.AnyWidget):
    """A table of matches and an attack, each of which can be started, followed and stopped.

    Args:
        open_page: shows another of the dashboard's pages.
    """

    _esm = script("arena/web/arena.js")
    _css = styles() + styles("arena/web")

    # arena/web/types.js gives the shape of these. The browser sets ``chosen``.
    offer = traitlets.Dict().tag(sync=True)
    chosen = traitlets.Dict().tag(sync=True)
    table = traitlets.Dict().tag(sync=True)
    attack = traitlets.Dict().tag(sync=True)

    def __init__(self, board: Board, open_page: Callable[[str], None]) -> None:
        self._board, self._open_page = board, open_page
        self._menus = {"agents": Menu("agent"), "adversaries": Menu("adversary")}
        self._contests: dict[str, ArenaRun] = {}
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._boards_agent = ""
        super().__init__(chosen=dict(_CHOSEN_AT_FIRST))
        self._follow_board()
        self.on_msg(self._receive)

    def close(self) -> None:
        """Stop all work, and free the widget."""
        for contest in self._contests.values():
            contest.stop()
        super().close()

    def _receive(self, _: object, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        match message:
            case {"do": "shown"}:
                self._follow_board()
            case {"do": "start", "half": half, "chosen": chosen}:
                self._start(half, chosen)
            case {"do": "stop", "half": half}:
                self._contests[half].stop()
            case {"do": "watch", "half": half, "key": key}:
                self._watch(self._contests[half], key)
            case {"do": "leave"}:
                self._open_page(BOARD)

    def _follow_board(self) -> None:
        """Offer the board's game and its strategies, which may be the user's own."""
        setup, game = self._board.session.setup, self._board.session.game
        agent = self._menus["agents"].name_of(setup.agent)
        self._menus["adversaries"].name_of(setup.adversary)
        self.offer = {
            "game": text(game.name),
            "file": setup.data_name and text(setup.data_name),
            "alpha": game.guaranteed_scale,
            "scaleNote": text(scale_note(game)),
            "agents": self._entrants("agent", "agents"),
            "adversaries": self._entrants("adversary", "adversaries"),
            "noLearning": why_no_learning(),
            "theme": self._board.menus["theme"],
            "page": self._board.page,
        }
        if agent != self._boards_agent:
            agents = list(dict.fromkeys([*self.chosen["agents"], agent]))
            self._boards_agent, self.chosen = agent, self.chosen | {"victim": agent, "agents": agents}

    def _entrants(self, kind: str, side: str) -> list[Data]:
        return [{"name": name, "line": text(line_on(kind, one))} for name, one in self._menus[side].choices.items()]

    def _start(self, half: str, chosen: Data) -> None:
        if half in self._contests and self._contests[half].running:
            return
        session = self._board.session
        setup = replace(session.setup, rounds=chosen["rounds"])
        if half == "table":
            sides = ({name: menu.choices[name] for name in chosen[side]} for side, menu in self._menus.items())
            contest: ArenaRun = TournamentRun(setup, session.game, *sides)
        else:
            contest = AttackRun(replace(setup, agent=self._menus["agents"].choices[chosen["victim"]]), session.game)
        self._contests[half] = contest
        try:
            self._tasks[half] = asyncio.get_running_loop().create_task(self._follow(half, contest))
        except RuntimeError:  # outside a kernel there is nothing to keep responsive
            asyncio.run(self._follow(half, contest))

    async def _follow(self, half: str, contest: ArenaRun) -> None:
        setattr(self, half, contest.data())
        work = asyncio.ensure_future(asyncio.to_thread(contest.run))
        while not work.done():
            await asyncio.wait([work], timeout=_REFRESH_SECONDS)
            if self._contests[half] is contest:
                setattr(self, half, contest.data())

    def _watch(self, contest: ArenaRun, key: list[str]) -> None:
        session, driver, setup = self._board.session, self._board.commands.driver, contest.result(key).setup

        def work() -> None:
            session.take_seat(None)
            session.start(setup, contest.game)

        driver.submit(work, "Setting up the match")
        driver.play()
        self._open_page(BOARD)
