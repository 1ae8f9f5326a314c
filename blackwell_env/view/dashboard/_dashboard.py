"""The dashboard, as a notebook or the live page shows it."""

from __future__ import annotations

from typing import Any, ClassVar

from IPython.display import display

from blackwell_env._base.arrays import as_count
from blackwell_env._base.files import FilePath
from blackwell_env._base.seats import SeatName
from blackwell_env.history import History
from blackwell_env.registry import DEFAULT_GAME
from blackwell_env.storage._rotas import saved_history
from blackwell_env.typing import AdversaryLike, AgentLike, GameLike
from blackwell_env.view.dashboard._page_names import BOARD
from blackwell_env.view.dashboard._pages import Pages
from blackwell_env.view.dashboard._still import drawn_still, keep_still
from blackwell_env.view.dashboard.board._board import Board
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._setup import DEFAULT_ADVERSARY, DEFAULT_AGENT, Setup


class Dashboard:
    """A match to watch, step through and play by hand. Make it the value of a notebook's cell.

    Args:
        game: a :class:`Game` or its name; or days that have been played, as a :class:`History` or as the file of a
            saved run or a rota.
        agent, adversary: names or objects, as for :class:`Match`. An object is copied, and the copy plays.
            None leaves that seat to the user.
        rounds: the length of the match.
        draw: whether one real solution is drawn from each mixture, as for :class:`Match`.
        game_options: as for :func:`make_game`.
    """

    _fills_window = False
    _in_cells: ClassVar[list[Dashboard]] = []

    def __init__(
        self,
        game: GameLike | History | FilePath = DEFAULT_GAME,
        agent: AgentLike | None = "paper",
        adversary: AdversaryLike | None = "greedy",
        rounds: int = 1000,
        seed: int = 0,
        *,
        draw: bool = False,
        **game_options: object,
    ) -> None:
        seat: SeatName | None = "player" if agent is None else "adversary" if adversary is None else None
        strategies = DEFAULT_AGENT if agent is None else agent, DEFAULT_ADVERSARY if adversary is None else adversary
        counts = as_count(rounds, "The number of rounds"), as_count(seed, "The seed")
        played = saved_history(game)
        named: Any = game if played is None else played.game
        setup = Setup(named, game_options, *strategies, *counts, draw=draw)
        self._session = Session(setup, seat, played)
        self._pages: Pages | None = None
        self._in_a_layout = False

    @property
    def widget(self) -> Pages:
        """The whole dashboard as one widget, for layouts of your own."""
        self._in_a_layout = True
        return self._open()

    @property
    def history(self) -> History:
        """The agent's rounds so far."""
        return self._session.history

    def close(self) -> None:
        """Stop playing, and remove the dashboard from the page."""
        if self._pages is not None:
            self._pages.close()
        if self in self._in_cells:
            self._in_cells.remove(self)

    def _open(self) -> Pages:
        if self._pages is None:
            self._pages = Pages(Board(self._session, page=self._fills_window))
        return self._pages

    def _for_a_cell(self) -> Pages:
        # A cell that is run again drops its output and tells Python nothing. Such a dashboard keeps its match, and
        # opens again if it is shown again.
        for one in list(self._in_cells):
            pages = one._open()
            if pages.cut_off or (pages.abandoned and one is not self and not one._in_a_layout):
                one.close()
                one._pages = None
        if self not in self._in_cells:
            self._in_cells.append(self)
        return self._open()

    def _ipython_display_(self) -> None:
        """The still picture is an output of its own, since changing the widget's would draw that afresh."""
        pages = self._for_a_cell()
        pages.tabs.still = "" if self._fills_window else f"bw-still-{pages.model_id}"
        _, metadata = pages.tabs._repr_mimebundle_() or ({}, {})  # by which Colab loads anywidget
        display(pages._repr_mimebundle_() | {"text/plain": repr(self)}, raw=True, metadata=metadata)
        if pages.tabs.still:
            keep_still(pages.tabs, self._first_still())

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """For hosts that take one output, which cannot be changed later."""
        return self._for_a_cell()._repr_mimebundle_(**options) | {"text/plain": repr(self)} | self._first_still()

    def _display_(self) -> object:
        """For marimo."""
        return self._for_a_cell()._display_()

    def _first_still(self) -> dict[str, str]:
        """Only a browser can draw the other pages."""
        return drawn_still(self._session) if self._open().tabs.current == BOARD else {}

    def __repr__(self) -> str:
        return f"<Dashboard of {self.history.game.name}: {self.history.agent} against {self.history.adversary}>"
