"""One played round."""

from __future__ import annotations

from dataclasses import dataclass, field

from blackwell_env._base.arrays import Array
from blackwell_env._base.tracing import Event
from blackwell_env.convex import ConvexSet
from blackwell_env.history import OracleCalls
from blackwell_env.mixture import Mixture
from blackwell_env.strategy import Reasoning

__all__ = ["Round"]


@dataclass(slots=True, eq=False)
class Round:
    """What :meth:`Match.step` returns."""

    t: int
    """The round's number, from 1."""
    action: Array = field(repr=False)
    """The player's move; in drawn play, the solution that was drawn."""
    reply: Array = field(repr=False)
    """The adversary's move."""
    loss: Array
    """Each party's loss in this round."""
    average: Array
    """Each party's average loss, this round included."""
    distance: float
    """From the average loss to ``(αS)↓``."""
    scale: float
    """The least β with the average loss in ``(βS)↓``."""
    bound: float | None
    """What the agent can prove about the distance."""
    oracle_calls: OracleCalls
    """The agent's calls in this round."""
    reasoning: Reasoning = field(repr=False)
    _source: Mixture | ConvexSet = field(repr=False)
    scale_bound: float | None = None
    """What the agent can prove about the scale."""
    unforeseen: bool = False
    """Whether the reply lay outside the adversary's set, by the set's own check or by the agent's certificate."""
    trace: list[Event] | None = field(default=None, repr=False)
    """The agent's steps in this round, if the match has ``trace=True``."""

    @property
    def mixture(self) -> Mixture:
        """The move that the player committed to, as weights over real solutions."""
        if not isinstance(self._source, Mixture):
            self._source = self._source.decompose(self.action)
        return self._source

    @property
    def w(self) -> Array | None:
        """The direction in which the agent weighed the losses."""
        return self.reasoning.w

    @property
    def infeasible(self) -> Array | None:
        """The paper's infeasible point, at or above the action."""
        return self.reasoning.infeasible

    @property
    def slack(self) -> float | None:
        """How far the agent's certified value is above the level that it aims at."""
        return self.reasoning.slack

    @property
    def proved_scale(self) -> float | None:
        """The β̄ ≤ α for which the bound holds for ``(β̄S)↓`` too. The scale itself may be above it."""
        return self.reasoning.proved_scale
