"""The dashboard, as a notebook or the live page shows it."""

from __future__ import annotations

from typing import Any, ClassVar

from blackwell_env._base.arrays import as_count
from blackwell_env._base.seats import SeatName
from blackwell_env.history import History
from blackwell_env.registry import DEFAULT_GAME
from blackwell_env.typing import AdversaryLike, AgentLike, GameLike
from blackwell_env.view.dashboard._pages import Pages
from blackwell_env.view.dashboard.board._board import Board
from blackwell_env.view.dashboard.board._still import still_picture
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._setup import DEFAULT_ADVERSARY, DEFAULT_AGENT, Setup


class Dashboard:
    """A match to watch, step through and play by hand. Make it the value of a notebook's cell.

    Args:
        game: a :class:`Game` or its name.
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
        game: GameLike = DEFAULT_GAME,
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
        self._session = Session(Setup(game, game_options, *strategies, *counts, draw=draw), seat)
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

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        # A cell that is run again drops its output and tells Python nothing. Such a dashboard keeps its match, and
        # opens again if it is shown again.
        for other in [one for one in self._in_cells if one is not self and not one._in_a_layout]:
            if other._open().abandoned:
                other.close()
                other._pages = None
        if self not in self._in_cells:
            self._in_cells.append(self)
        bundle = {**self._open()._repr_mimebundle_(**options), "text/plain": repr(self)}
        return bundle if self._fills_window else bundle | still_picture(self._session)

    def __repr__(self) -> str:
        return f"<Dashboard of {self.history.game.name}: {self.history.agent} against {self.history.adversary}>"
