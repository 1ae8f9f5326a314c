"""The history of rounds whose moves are already known."""

from __future__ import annotations

from collections.abc import Sequence

from blackwell_env._base.arrays import Array
from blackwell_env.game import Game
from blackwell_env.history import History
from blackwell_env.match import Match
from blackwell_env.mixture import Mixture


def played_again(game: Game, solutions: Sequence[Array], replies: Sequence[Array], dates: Sequence[str]) -> History:
    """Real solutions against real days. No agent is asked, so there are no bounds and no reasons."""
    match = Match(game, None, None, len(solutions), draw=True, strict=False)
    for solution, reply in zip(solutions, replies, strict=True):
        match.commit(Mixture.pure(solution))
        match.step(reply)
    history = match.history
    history.agent, history.adversary, history._dates = "the rota", "real days", tuple(dates)
    return history
