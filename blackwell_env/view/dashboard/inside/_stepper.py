"""The debugger: which round is open, where it stands in it, and all that moves it."""

from __future__ import annotations

from collections.abc import Callable

from blackwell_env.errors import BlackwellError
from blackwell_env.view.dashboard._plain import Data, text
from blackwell_env.view.dashboard.frames._frames import Frames
from blackwell_env.view.dashboard.inside._listing import call_stack
from blackwell_env.view.dashboard.inside._pictures import pictures
from blackwell_env.view.dashboard.inside._reasons import reason_for, source_of
from blackwell_env.view.dashboard.inside._replay import Understudy
from blackwell_env.view.dashboard.inside._stops import Stop
from blackwell_env.view.dashboard.inside._walk import Walk
from blackwell_env.view.dashboard.play._session import Session

_CLOSED: Data = {}


class Stepper:
    """Steps through the round that the board shows, or the next. It closes when the board goes elsewhere."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._understudy: Understudy | None = None
        self._walk: Walk | None = None
        self._shown = self._at = 0
        self._drawn: tuple[object, Data] = None, _CLOSED

    @property
    def walk(self) -> Walk | None:
        """The round that is open."""
        matches = self._session.matches
        if self._understudy is not None and self._understudy.matches is not matches:
            self._understudy = self._walk = None
        if matches.shown != self._shown:
            self._walk = None
        return self._walk

    @property
    def stop(self) -> Stop | None:
        """Where it stands in that round."""
        return None if (walk := self.walk) is None else walk.stops[self._at]

    def data(self, frames: Frames) -> Data:
        """The board's trait ``inside``, which is empty while no round is open."""
        if (walk := self.walk) is None:
            return _CLOSED
        if self._drawn[0] != (walk, self._at, frames):
            self._drawn = (walk, self._at, frames), self._describe(walk, frames)
        return self._drawn[1]

    # From round to round

    def open(self, t: int | None = None, afresh: bool = False) -> None:
        """Go to the start of round ``t``, and play the match that far. By default it is the round that is shown.

        A user who holds a seat is choosing a move, so the default is then the coming round, and none is played.
        """
        session, by_hand = self._session, self._session.seat is not None
        self._follow()
        if t is None:
            t = session.matches.shown + by_hand
        t = min(max(t, 1), session.setup.rounds)
        if t < 1:
            raise BlackwellError("This match has no rounds. Allow some under Settings.")
        if by_hand and t > session.matches.played + 1:
            raise BlackwellError(f"Round {t:,} waits for your moves. Play them, or hand your seat back.")
        if not by_hand and t > session.matches.played:
            session.advance(t - session.matches.shown)
            session.progress()
        walk = Walk(self._follow().trace(t, afresh, session.progress), session.game)
        session.look_at(t)
        self._walk, self._shown, self._at = walk, session.matches.shown, 0

    def close(self) -> None:
        self._walk = None

    def afresh(self) -> None:
        """Solve the open round without the work of earlier ones, or go back to how it was played."""
        if (walk := self.walk) is not None:
            self.open(walk.traced.t, not walk.traced.afresh)

    def find_search(self) -> str | None:
        """Open the next round in which the inner loop runs, and play on until there is one."""
        if (walk := self.walk) is None:
            return None
        session, start = self._session, walk.traced.t
        last = session.setup.rounds if session.seat is None else session.matches.played
        for t in range(start + 1, last + 1):
            session.progress((t - start) / (last - start))
            if t > session.matches.played:
                session.advance(t - session.matches.shown)
                session.look_at(self._shown)
            if (reasoning := session.history.reasoning(t)) is not None and reasoning.steps:
                self.open(t)
                return None
        return f"No later round up to {max(last, start):,} needs a search. “Solve afresh” makes one in any round."

    # Within a round

    def into(self) -> None:
        self._on_to(lambda stop, here: True)

    def over(self) -> None:
        self._on_to(lambda stop, here: stop.depth <= here.depth)

    def out(self) -> None:
        self._on_to(lambda stop, here: stop.depth < here.depth)

    def back(self) -> None:
        self.go(self._at - 1)

    def go(self, at: int) -> None:
        if (walk := self.walk) is not None:
            self._at = min(max(at, 0), len(walk.stops) - 1)

    def _on_to(self, wanted: Callable[[Stop, Stop], bool]) -> None:
        """The next stop that is wanted, or else the next round."""
        if (walk := self.walk) is None:
            return
        here, t, session = walk.stops[self._at], walk.traced.t, self._session
        later = (at for at in range(self._at + 1, len(walk.stops)) if wanted(walk.stops[at], here))
        if (found := next(later, None)) is not None:
            self._at = found
        elif t < session.setup.rounds and (session.seat is None or t <= session.matches.played):
            self.open(t + 1)
        else:
            self._at = len(walk.stops) - 1

    def _follow(self) -> Understudy:
        if self._understudy is None or self._understudy.matches is not self._session.matches:
            self._understudy, self._walk = Understudy(self._session.matches), None
        return self._understudy

    def _describe(self, walk: Walk, frames: Frames) -> Data:
        stop = walk.stops[self._at]
        return {
            "t": walk.traced.t,
            "at": self._at,
            "count": len(walk.stops),
            "afresh": walk.traced.afresh,
            "remark": walk.traced.remark,
            "stack": call_stack(walk, stop),
            "reason": text(reason_for(walk, stop, frames.picture.terms)),
            "source": source_of(stop),
            **pictures(walk, self._at, frames),
        }
