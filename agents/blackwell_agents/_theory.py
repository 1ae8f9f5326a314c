"""The paper's algorithm with the constants and the schedule of its theorems."""

from __future__ import annotations

import logging
import math
from dataclasses import dataclass
from typing import Any

from blackwell_agents._certify import Certified, SaddlePointOracle
from blackwell_agents._learners import GradientDescent, Learner
from blackwell_agents._paper import OuterLoop
from blackwell_env import BlackwellError, Game, OracleCalls, Seat
from blackwell_env.sets import Ball, ExactSet
from blackwell_env.toolkit import Array, note

# Inner steps in all. This many take some minutes even on a tiny game.
_HOPELESS = 10_000_000


@dataclass(frozen=True)
class Schedule:
    """What the scenario's theorem prescribes for a match of ``rounds`` rounds, and what that costs."""

    rounds: int
    inner_steps: int
    """N(T), for each round."""
    gradient_bound: float
    """G₁, G₃ or G₅."""
    epsilon: float
    inner_step: float
    """μ."""
    projection_error: float | None
    """ξ, where OGDWOF is used."""
    most_calls: OracleCalls
    """In the whole match."""

    def bound(self, t: int) -> float:
        """The bound on the distance after ``t`` rounds. At the horizon it is the theorem's, ``3G/√T + ε``."""
        return 3 * self.gradient_bound * math.sqrt(self.rounds) / t + self.epsilon

    def __str__(self) -> str:
        player, adversary = self.most_calls
        return (
            f"paper-theory takes {self.inner_steps:,} inner steps in each of {self.rounds:,} rounds, with at most "
            f"{player:,} calls to the player's oracle and {adversary:,} to the adversary's."
        )


class PaperTheoryAgent(OuterLoop):
    """The paper's algorithm with its printed constants; too slow for any but tiny games.

    It follows Theorems 5, 6 and 7, with the corrections listed in docs/paper.md. It logs its cost before it starts.

    Args:
        force: run even if that takes more than ten million inner steps.
        swapped: with both sets approximate, use the variant of the paper's last remark.
    """

    def __init__(self, *, force: bool = False, swapped: bool = False) -> None:
        self.force, self.swapped = force, swapped

    def plan(self, game: Game, rounds: int) -> Schedule:
        """The schedule for a match, without playing it."""
        return _schedule(SaddlePointOracle(Seat.at(game, rounds), self.swapped))

    def start(self) -> None:
        schedule = _schedule(SaddlePointOracle(self.seat, self.swapped))
        if schedule.inner_steps * schedule.rounds > _HOPELESS and not self.force:
            raise BlackwellError(
                f"{schedule} That is hopeless. Play the agent 'paper', which stops each round as soon as it has a "
                "certificate, or fewer rounds, or insist with 'paper-theory(force=True)'."
            )
        logging.getLogger("blackwell_agents").warning("%s", schedule)
        self.schedule = schedule
        super().start()

    def _outer_learner(self, ball: Ball, origin: Array) -> Learner:
        return GradientDescent(
            ball, origin, 2 / ((self.schedule.gradient_bound or 1) * math.sqrt(self.schedule.rounds))
        )

    def _saddle_point(self, w: Array, level: float) -> Certified:
        plan = self.schedule
        constants: dict[str, Any] = {"step": plan.inner_step}
        if plan.projection_error is not None:
            constants["error"] = plan.projection_error
        note(1, "search", goal=None, most_steps=plan.inner_steps)
        return self._oracle.solve(w, self._oracle.new_learner(**constants), plan.inner_steps, goal=None)

    def _bound(self) -> float:
        # The run's own bound is the smaller, unless a reply was unforeseen.
        return max(self.schedule.bound(self._t), super()._bound())


def _schedule(oracle: SaddlePointOracle) -> Schedule:
    seat = oracle.seat
    if seat.rounds is None:
        raise BlackwellError("paper-theory needs to know the horizon. Give the match a number of rounds.")
    horizon, x, y, size = max(seat.rounds, 1), seat.player, seat.adversary, seat.loss.norm
    learning, answering = (x, y) if oracle.player_learns else (y, x)
    gradient = (answering.ratio + 2) * size * answering.reach  # G_X or G_Y

    if isinstance(learning, ExactSet):
        steps = _whole((gradient * learning.diameter / y.ratio) ** 2 * horizon)
        epsilon, spread, error, projections = 1.5 / math.sqrt(horizon), learning.diameter, None, 0
    else:
        reach = learning.ratio * learning.reach
        steps = _whole(((math.sqrt(2) + 1) * reach * gradient / y.ratio) ** 2 * horizon)
        epsilon, spread, error = 1 / math.sqrt(horizon), math.sqrt(2) * reach, math.sqrt(2) * reach**2 / steps
        # A projection starts within α²R²/N of its optimum, and each iteration but the last gains ξ²/(8(α+2)²R²).
        projections = 1 + steps * math.ceil(1 + 4 * steps * (1 + 2 / learning.ratio) ** 2)
    step = spread / (gradient * math.sqrt(steps)) if gradient and spread else 1.0

    calls = projections, 0 if isinstance(answering, ExactSet) else steps
    most_calls = OracleCalls(*(seat.rounds * count for count in (calls if oracle.player_learns else calls[::-1])))
    longest_action = x.reach if oracle.exact_x else (x.ratio + 2) * x.reach
    outer_gradient = seat.guaranteed_scale * (seat.target.reach + oracle.margin) + size * longest_action * y.reach
    return Schedule(horizon, steps, outer_gradient, epsilon, step, error, most_calls)


def _whole(steps: float) -> int:
    """Rounded up, but not for the last bits of a product of square roots."""
    return max(1, math.ceil(steps * (1 - 1e-12)))
