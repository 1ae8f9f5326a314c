"""The trace of any round. The board's own match keeps none, so a second agent is taken through the same replies."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from blackwell_env._base.tracing import Event
from blackwell_env.errors import BlackwellError
from blackwell_env.match import Match
from blackwell_env.view.dashboard.play._contestant import own_agent
from blackwell_env.view.dashboard.play._jobs import JobControl
from blackwell_env.view.dashboard.play._matches import Matches
from blackwell_env.view.dashboard.play._setup import title

_AFRESH = "Solved afresh, without the work of earlier rounds. The match itself is not changed."
_COMING = "This round is still to come, so it ends before the reply."
_BY_HAND = "You played this round. This is what the agent would have done."
_DIFFERS = "Played again, the agent chose another action. The run is of another version, or its oracle is random."


class TracedRound(NamedTuple):
    t: int
    events: list[Event]
    afresh: bool
    remark: str
    """How it differs from the round that the board shows, if it does."""


class Understudy:
    """Follows the first of ``matches``. Going on to a later round costs only the rounds between."""

    def __init__(self, matches: Matches) -> None:
        self.matches = matches
        self._restart()

    def trace(self, t: int, afresh: bool, progress: JobControl) -> TracedRound:
        """Round ``t``, which has been played or is the next."""
        history = self.matches.history
        self._catch_up(t - 1, progress)
        match = self._match.copy()
        agent: Any = match.agent
        match.trace = True
        if afresh:
            agent.solve_afresh()
        remark = _AFRESH if afresh else _COMING if t > len(history) else _BY_HAND if self._sat_out(t) else ""
        action = match.action
        if not remark and not np.allclose(action, history.committed(t)):
            remark = _DIFFERS
        # The reply that was played is no reply to another action, so any will do, and what follows it is dropped.
        events = match.step(np.zeros(history.game.adversary.dim) if remark else history.moves(t)[1]).trace or []
        told = [event for event in events if not (remark and event.kind in ("reply", "learn"))]
        return TracedRound(t, told, afresh, remark)

    def _restart(self) -> None:
        matches, setup = self.matches, self.matches.setup
        agent = own_agent(setup.agent)
        if not hasattr(agent, "solve_afresh") or matches.contestants[0].agent_name != title("agent", setup.agent):
            raise BlackwellError(
                f"Step into follows the paper's algorithm, and the player here is {matches.contestants[0].agent_name}. "
                "Choose paper as the player."
            )
        self._match = Match(matches.game, agent, None, matches.horizon, setup.seed, keep_moves=False, strict=False)
        self._match.rounds = None
        self._passed = 0

    def _catch_up(self, t: int, progress: JobControl) -> None:
        if t < self._passed:
            self._restart()
        while self._passed < t:
            progress(self._passed / t)
            if not self._sat_out(self._passed + 1):
                self._match.step(self.matches.history.moves(self._passed + 1)[1])
            self._passed += 1

    def _sat_out(self, t: int) -> bool:
        hand = self.matches.by_hand.get(t)
        return hand is not None and hand.seat == "player"
