"""What play costs, in units that do not depend on the machine, so that a search with a budget is repeatable.

A unit is an estimate from sizes and counts, of about a microsecond.
"""

from __future__ import annotations

from blackwell_env.convex import ConvexSet
from blackwell_env.game import Game
from blackwell_env.round import Round
from blackwell_env.sets import OracleSet
from blackwell_env.toolkit import unspoiled

# A call to an exact solver that searches costs about as much as this many calls to an approximation algorithm.
_EXACT_CALL = 15
_LP = 300


class Prices:
    """The work in the rounds of one game."""

    def __init__(self, game: Game) -> None:
        _, n, m = game.loss.shape
        self._round = 50 + (n + m + game.loss.entries()[0].size) / 100
        self._player_call, self._adversary_call = _call(game.player), _call(game.adversary)

    def of(self, played: Round, new_action: bool) -> float:
        """The work in a round. An adversary asks its oracle only about an action that is new."""
        calls = played.oracle_calls
        oracles = calls.player * self._player_call + (calls.adversary + new_action) * self._adversary_call
        # An agent that proves a scale does so with a linear program in each step.
        step = self._round / 2 + (_LP if played.proved_scale else 0)
        return self._round + played.reasoning.steps * step + oracles

    def of_steps(self, steps: int) -> float:
        """The work in that many steps of the scalar solver."""
        return steps * (_LP + self._round + self._player_call + self._adversary_call)


def _call(moves: ConvexSet) -> float:
    if not isinstance(moves, OracleSet):
        return 0.0
    if moves.ratio != 1 and hasattr(moves._algorithm.function, "search"):
        return moves._work  # a solver that stops at a gap, and knows its own cost
    searches = unspoiled(moves).ratio == 1 and hasattr(moves.exact, "search")
    return (100 + moves.dim**0.7) * (_EXACT_CALL if searches else 1)
