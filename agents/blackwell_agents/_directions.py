"""Certified actions for directions ``w ≥ 0``, on which ``tight`` and ``blackwell`` stand."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from blackwell_agents._certify import SaddlePointOracle, step_limit
from blackwell_agents._yardstick import Yardstick
from blackwell_env import Mixture, Witness
from blackwell_env.toolkit import Array, bounded_answer

if TYPE_CHECKING:
    from blackwell_env.solver import Solution

# After a search that falls short, what it managed is good enough until the match has grown by this factor. Otherwise
# an oracle that cannot reach the target would be searched with in every round.
_PATIENCE = 1.25
# Round t may pass α times the target by this share over √t, which keeps the rate and lets the inner loop end.
_SLACK = 0.01
# Relative. Less than this is the solver's rounding.
_ROUNDING = 1e-6


class Choice(NamedTuple):
    """An action, with a proven bound on ``max_y ⟨w, ℓ⟩``."""

    action: Mixture | Array
    outcomes: Array
    """The matrix that takes a reply to its loss."""
    worst: float
    steps: int = 0


class DirectionSolver:
    """Finds an action with ``max_y ⟨w, ℓ⟩ ≤ h_S(w)`` where the oracles can, and always one within α times that."""

    def __init__(self, yardstick: Yardstick, most_steps: int, play_on: bool) -> None:
        self._seat, self._most_steps = yardstick.seat, most_steps
        self._to_spare = yardstick.to_spare
        self._inner_loop = SaddlePointOracle(yardstick.seat, play_on=play_on, units=yardstick.units)
        self._start_afresh()
        self._may_learn = self._seat.adversary.ratio < 1
        self._managed, self._settled_until, self._expected = 1.0, 0.0, math.inf
        self._latest: Choice | None = None

    @property
    def witness(self) -> Witness | None:
        return self._inner_loop.refuter.witness

    def choose(self, w: Array, allowed: float, t: int, tolerance: float = 0.0) -> Choice:
        """The action for round ``t``, in a direction in which the target allows ``allowed``, within ``tolerance``."""
        goal = allowed * (self._managed if t < self._settled_until else 1) + tolerance
        guarantee = allowed * (self._seat.guaranteed_scale + _SLACK / math.sqrt(t)) + tolerance
        if kept := self._keep_latest(w, goal, guarantee):
            return kept
        solution = self._search(w, allowed, goal)
        if solution.value > goal * (1 + _ROUNDING) and allowed:
            self._managed, self._settled_until = solution.value / allowed, _PATIENCE * t + 1
        if solution.upper > guarantee and not self.witness:
            solution = self._search_again(w, allowed, solution)
        action, worst, steps = solution.mixture, solution.upper, solution.steps
        if worst > guarantee and not self.witness:
            pair = self._inner_loop.solve(w, self._inner_loop.new_learner(), step_limit(t), goal=guarantee)
            if pair.worst < worst:  # with w ≥ 0, the feasible point does as well as the infeasible one
                action, worst, steps = pair.s, pair.worst, steps + pair.steps
        self._expected = min(solution.value, worst)
        self._latest = Choice(action, self._seat.loss.given_action(np.asarray(action)), worst, steps)
        if self._to_spare.size and self._latest.outcomes[self._to_spare].any():
            self._latest = self._harmless(self._latest, w, guarantee)
        return self._latest

    def _keep_latest(self, w: Array, goal: float, guarantee: float) -> Choice | None:
        """The latest action, if it still passes. Going through the solver's earlier ones takes longer than a round."""
        if self._latest is None:
            return None
        gains = w.dot(self._latest.outcomes)
        if self._seat.adversary.ratio == 1:
            self._expected = worst = self._seat.adversary.support(gains)
        else:
            reply, worst = bounded_answer(self._seat.adversary, gains, "max")
            self._expected = float(gains.dot(reply))
        if self._expected > goal or worst > guarantee:
            return None
        return Choice(self._latest.action, self._latest.outcomes, worst)

    def _search_again(self, w: Array, allowed: float, first: Solution) -> Solution:
        """Seek only what the player's oracle is sure to reach. The inner loop would take several times the steps."""
        second = self._search(w, allowed, allowed * self._seat.player.ratio)
        return second._replace(steps=first.steps + second.steps)

    def _harmless(self, choice: Choice, w: Array, guarantee: float) -> Choice:
        """``choice`` without the solutions that expose a party with a ceiling of 0, if it is still certified then.

        The solver trades a little of that party's loss for less of the others', and any makes the scale infinite.
        """
        seat, action = self._seat, choice.action
        mixture = action if isinstance(action, Mixture) else seat.player.decompose(action)
        harm = seat.loss.given_reply(seat.adversary.ceilings)[self._to_spare].sum(axis=0)
        weights = mixture.weights * (mixture.atoms.dot(harm) == 0)
        if not weights.any():
            return choice
        mixture = Mixture(weights / weights.sum(), mixture.atoms)
        outcomes = seat.loss.given_action(mixture.point)
        worst = bounded_answer(seat.adversary, w.dot(outcomes), "max").bound
        return Choice(mixture, outcomes, worst, choice.steps) if worst <= guarantee else choice

    def allowance(self, weighed: float, allowed: float) -> float:
        """β: how many times what the target ``allowed`` a reply really cost, but at least 1 and at most α."""
        return min(weighed / allowed, self._seat.guaranteed_scale) if weighed > allowed > 0 else 1.0

    def learn(self, reply: Array, weighed: float) -> None:
        """Take a reply into account if it got more than any that the adversary's oracle has found."""
        if self._may_learn and weighed > self._expected * (1 + _ROUNDING):
            self._solver.learn(reply)
            self._latest, self._vouched = None, False

    def _search(self, w: Array, allowed: float, goal: float) -> Solution:
        if self.witness:
            return self._solver.solve(w, goal, self._most_steps)
        if self._vouched:
            solution = self._solver.solve(w, goal, self._most_steps, refuted_above=allowed)
            self._inner_loop.refuter.consider(w, solution.reply, solution.lower, allowed)
            return solution
        solution = self._solver.solve(w, goal, self._most_steps)
        if solution.lower <= allowed * (1 + _ROUNDING):
            return solution
        # A reply that was played may lie outside Y, so only the oracle's own answers can make a witness.
        self._start_afresh()
        self._may_learn = False
        return self._search(w, allowed, goal)

    def _start_afresh(self) -> None:
        from blackwell_env.solver import Minimax  # loads HiGHS, which the other agents do without

        self._solver = Minimax(self._seat.player, self._seat.adversary, self._seat.loss)
        self._vouched = True
        """Whether every reply that the solver knows came from the adversary's oracle."""
