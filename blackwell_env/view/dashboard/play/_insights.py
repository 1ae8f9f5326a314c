"""What is found out about the game while the user plays it: its verdict, its frontier, and a better contest."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from blackwell_env.analysis import Frontier, check, frontier
from blackwell_env.display import number
from blackwell_env.display._scale import scale_note
from blackwell_env.errors import Witness
from blackwell_env.game import Game
from blackwell_env.loss import Loss
from blackwell_env.sets import Box
from blackwell_env.view.dashboard.play._contestant import own_game
from blackwell_env.view.dashboard.play._jobs import JobControl, Stopped
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.dashboard.play._setup import Setup

QUICK_CHECK, LONG_CHECK, FRONTIER_SECONDS = 2.0, 30.0, 4.0


class Verdict(NamedTuple):
    """Whether the target is approachable: in a word, and in full."""

    word: str
    text: str = ""
    trivial: bool = False
    witness: Witness | None = None

    @classmethod
    def of(cls, game: Game, seconds: float, progress: Callable[..., None]) -> Verdict:
        """What ``check`` finds in that time, on a copy of the game."""
        try:
            own = own_game(game)
            for moves in (own.player, own.adversary):  # an oracle's first call may compile it, and use up the time
                moves.from_scores(np.zeros(moves.dim))
            report = check(own, seconds, progress=progress)
        except Stopped:
            raise
        except Exception as error:  # a game that cannot be checked can still be played
            return cls("not checked", str(error))
        return cls(report.verdict, str(report), report.trivial, report.witness)

    @property
    def impossible(self) -> bool:
        return self.word == "not approachable"


class Suggested(NamedTuple):
    """What ``suggest`` made of a file."""

    options: dict[str, Any]
    """Those that build ``game``, the data among them."""
    game: Game
    offer: str


class BackgroundJob(NamedTuple):
    """Slow work that goes on beside the match, on a game of its own."""

    key: object
    """Jobs with equal keys would find the same."""
    doing: str
    work: Callable[[JobControl], str | None]
    """It may return a line for the user."""
    asked: bool = False
    """Whether the user asked for it, and so sees its progress and may cancel it."""


class GameInsights:
    """Says which job is wanted next, and keeps what the jobs have found.

    Args:
        hidden: gives the parts that the board leaves out, for which nothing need be found.
    """

    def __init__(self, session: Session, hidden: Callable[[], Collection[str]] = tuple) -> None:
        self._session, self._hidden = session, hidden
        self._verdicts: WeakKeyDictionary[Game, Verdict] = WeakKeyDictionary()
        self._traced: tuple[Loss, dict[object, Frontier | None]] = session.game.loss, {}
        self._contest: Suggested | None = None
        self._request: tuple[str, object] | None = None

    @property
    def frontier(self) -> Frontier | None:
        """That of the two parties on the axes, once it is known."""
        return self._frontiers().get(self._plane())

    @property
    def verdict(self) -> Verdict | None:
        """The check's verdict or, where that has none yet, the frontier's."""
        game = self._session.game
        checked = self._verdicts.get(game)
        if checked is not None and checked.word != "undecided":
            return checked
        known = self.verdict_on(game.ceilings().tolist())
        return checked if known.word == "undecided" else known._replace(trivial=bool(checked and checked.trivial))

    @property
    def contest(self) -> Suggested | None:
        """What was suggested for the file in play, unless it is being played already."""
        contest, game = self._contest, self._session.game
        if contest is None or contest.game.name != game.name or contest.game.loss is game.loss:
            return None
        return contest if contest.options["data"] is self._session.setup.options.get("data") else None

    def verdict_on(self, ceilings: Sequence[float]) -> Verdict:
        """What the frontier says of another box, at once."""
        if (known := self.frontier) is None:
            return Verdict("undecided")
        witness = known.witness(ceilings)
        text = witness.explain(self._session.game.parties) if witness else ""
        return Verdict(known.verdict(ceilings), text, witness=witness)

    def ask_for_longer_check(self) -> None:
        self._request = "check", self._session.game

    def ask_for_contest(self) -> None:
        self._request = "contest", self._session.setup.options.get("data")

    def forget_request(self) -> None:
        self._request = None

    def wanted(self) -> BackgroundJob | None:
        """The job that should be under way now."""
        game, setup = self._session.game, self._session.setup
        kind, subject = self._request or ("", None)
        if kind == "check" and subject is game:
            return BackgroundJob((game, "long"), "Checking the target", self._checker(game, LONG_CHECK), asked=True)
        if "verdict" not in self._hidden() and game not in self._verdicts:
            return BackgroundJob(game, "Checking the target", self._checker(game, QUICK_CHECK))
        if kind == "contest" and subject is not None and subject is setup.options.get("data"):
            return BackgroundJob(
                id(subject), "Looking for settings that make a contest", self._suggester(setup), asked=True
            )
        plane, known = self._plane(), self._frontiers()
        if "frontier" not in self._hidden() and plane is not None and plane not in known:
            return BackgroundJob((game.loss, plane), "Tracing the frontier", self._tracer(game, plane))
        return None

    def _frontiers(self) -> dict[object, Frontier | None]:
        """Those of the game in play, whatever its target. Another game's are let go."""
        if self._traced[0] is not self._session.game.loss:
            self._traced = self._session.game.loss, {}
        return self._traced[1]

    def _plane(self) -> object:
        """The two parties and the ceilings of all the others, on which a frontier depends; None if there is none."""
        game, pair = self._session.game, self._session.preferences.pair
        if len(game.parties) < 2 or game.two_sided or not isinstance(game.target, Box):
            return None
        return pair, np.delete(game.ceilings(), pair).tobytes()

    def _checker(self, game: Game, seconds: float) -> Callable[[JobControl], None]:
        def work(progress: JobControl) -> None:
            self._verdicts[game] = Verdict.of(game, seconds, progress)

        return work

    def _tracer(self, game: Game, plane: object) -> Callable[[JobControl], None]:
        pair, known = self._session.preferences.pair, self._frontiers()

        def work(progress: JobControl) -> None:
            try:
                found = frontier(own_game(game), parties=pair, seconds=FRONTIER_SECONDS, progress=progress)
            except Stopped:
                raise
            except Exception:  # the target can be dragged without one, and the check says what is wrong
                found = None
            known[plane] = found

        return work

    def _suggester(self, setup: Setup) -> Callable[[JobControl], str | None]:
        def work(progress: JobControl) -> str | None:
            from blackwell_env.arena import suggest

            with setup.readable_options() as options:
                kept = {name: options[name] for name in ("data", "format", "oracle", "ratio") if name in options}
                found = suggest(str(setup.game), **kept, progress=progress)
            if not found.found:
                return found.why
            scales = "; ".join(f"{agent}: {number(scale)}" for agent, scale in found.scales.items())
            parties, budget = len(found.game.parties), found.options.get("budget")
            settings = f"{parties} parties" + (f" and a budget of {number(budget)}" if budget else "")
            offer = f"With {settings}, this file is a contest. Attacked, the agents end at these scales: {scales}."
            offer = f"{offer} {scale_note(found.game)}".strip()
            self._contest = Suggested({**found.options, "data": setup.options["data"]}, found.game, offer)
            return None

        return work
