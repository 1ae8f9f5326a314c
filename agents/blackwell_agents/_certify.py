"""The approximate infeasible saddle-point oracle (Definition 6), with its guarantee checked as it runs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from blackwell_agents._infeasible import OGDWOF
from blackwell_agents._learners import GradientDescent, Learner, LearnerFactory
from blackwell_agents._refuting import Refuter
from blackwell_agents._saddle import InnerStep, aispox, aispoxy, aispoy, aispoyx
from blackwell_env import BlackwellError, Mixture, Seat
from blackwell_env.sets import ExactSet, ExtendedOracle
from blackwell_env.toolkit import Array, Matrix, bounded_answer, frozen, norm, note, tracing

# Beyond the frontier a round's goal may be out of reach, and each round would run to its limit.
_STEPS_ONCE_REFUTED = 16


class Certified(NamedTuple):
    """A pair ``s ≤ x`` with ``s`` in X, and a proven bound on ``max_y ⟨w, ℓ(x, y)⟩``."""

    x: Array
    s: Mixture | Array
    worst: float
    steps: int = 0


def step_limit(t: int) -> int:
    """The most inner steps after ``t`` rounds. It grows with t to keep the rate: N steps leave a slack of O(1/√N)."""
    return 200 + 4 * t


def _witness_is_due(steps: int) -> bool:
    """After 4, 8, 16, … steps. Looking after every step would double the calls to the player's oracle."""
    return steps >= 4 and steps & (steps - 1) == 0


class SaddlePointOracle:
    """Runs the inner loop that fits the seat's scenario, for the modified target ``S̃ = α((S↓ ∩ R₊) − B₊(R̃))``.

    ``R̃`` is 0 when Y is exact.
    """

    def __init__(self, seat: Seat, swapped: bool = False, play_on: bool = False, units: Array | float = 1.0) -> None:
        self.seat = seat
        self.refuter = Refuter(seat, play_on, units)
        self.exact_x, self.exact_y = isinstance(seat.player, ExactSet), isinstance(seat.adversary, ExactSet)
        if swapped and (self.exact_x or self.exact_y):
            raise BlackwellError(
                "The swapped variant is for games in which both sets are OracleSets. Drop swapped=True."
            )
        self.player_learns = not self.exact_y and not swapped
        self.algorithm = 2 if not self.player_learns else 3 if self.exact_x else 6
        """The inner loop's number in the paper."""
        self.margin = 0.0 if self.exact_y else seat.loss.norm * seat.player.reach * seat.adversary.reach
        self._oracle_x = ExtendedOracle(seat.player, "min")
        self._oracle_y = ExtendedOracle(seat.adversary, "max")
        self.learning = self._oracle_x if self.player_learns else self._oracle_y
        """The oracle of the set that the inner learner moves in."""

    def support_point(self, w: Array) -> Array:
        """The point of S̃ furthest along ``w``: the gradient of ``h_S̃``."""
        if w[w.argmin()] > 0:
            return self.seat.guaranteed_scale * np.asarray(self.seat.target.maximize(w))
        positive = np.maximum(w, 0)
        point = self.seat.target.maximize(positive) * np.sign(positive)
        if self.margin and (length := norm(w - positive)):
            point += (w - positive) * (self.margin / length)
        return self.seat.guaranteed_scale * point

    def new_learner(self, factory: LearnerFactory = GradientDescent, **constants: Any) -> Learner:
        """An inner learner: ``factory``'s on an exact set, OGDWOF on any other."""
        domain = self.learning.inner
        note(self.algorithm, "start")
        if isinstance(domain, ExactSet):
            return factory(domain, domain.project(np.zeros(domain.dim)), **constants)
        return OGDWOF(self.learning, domain.from_scores(np.zeros(domain.dim)), **constants)

    def worst_case(self, gains: Array) -> float:
        """A bound on ``max_y ⟨gains, y⟩``, exact if Y is, from one call."""
        replies = self.seat.adversary
        return replies.support(gains) if self.exact_y else bounded_answer(replies, np.maximum(gains, 0), "max").bound

    def solve(self, w: Array, learner: Learner, most_steps: int, goal: float | None) -> Certified:
        """The best pair within ``most_steps``, or the first whose bound is at most ``goal``.

        Without a goal it is the mean of all the steps, as printed. The upper and the lower bound on the game's value
        differ by the learner's regret, so a goal above ``h_S̃(w)`` is met or the target is refuted.
        """
        matrix = self.seat.loss.weighted(w)
        mean, best = _Mean(track_atoms=not self.exact_x), None
        for step in self._steps(matrix, learner):
            mean.add(step)
            count = mean.count
            last = count >= (_STEPS_ONCE_REFUTED if self.refuter.witness else most_steps)
            if last or _witness_is_due(count):
                self._look_for_witness(w, mean, learner, ask=goal is not None)
            if tracing():
                note(self.algorithm, "average", **mean.points())
            if goal is None and not last:
                if tracing():  # without ``ask`` this costs no counted call
                    self._note_bounds(self._bound_at_mean(matrix, mean, learner, ask=False), mean, learner)
                continue
            worst = self._bound_at_mean(matrix, mean, learner, ask=goal is not None)
            if best is None or worst < best.worst:
                best = mean.answer(worst)
            if goal is not None and step.worst < best.worst:
                best = Certified(step.x, step.s, step.worst)
            if tracing():
                self._note_bounds(best.worst, mean, learner, x=best.x, s=best.s)
            if last or (goal is not None and best.worst <= goal):
                break
        assert best is not None
        return Certified(frozen(best.x), best.s, best.worst, mean.count)

    def _steps(self, matrix: Matrix, learner: Learner) -> Iterator[InnerStep]:
        if self.player_learns:
            if isinstance(learner, OGDWOF):
                return aispoyx(matrix, self._oracle_y, learner)
            return aispoy(matrix, self._oracle_y, learner)
        if isinstance(learner, OGDWOF):
            return aispoxy(matrix, self._oracle_x, learner)
        return aispox(matrix, self._oracle_x, learner)

    def _bound_at_mean(self, matrix: Matrix, mean: _Mean, learner: Learner, ask: bool) -> float:
        """A bound on ``max_y g(x̄, y)``. Only with ``ask`` may it cost a call to an approximate Y."""
        if self.player_learns:
            return mean.worst / mean.count
        if self.exact_y:
            return self.worst_case(mean.x @ matrix) / mean.count
        by_regret = (mean.value + learner.regret_bound) / (mean.count * self.seat.adversary.ratio)
        return min(self.worst_case(mean.x @ matrix) / mean.count, by_regret) if ask else by_regret

    def _forced(self, mean: _Mean, learner: Learner) -> float:
        """Summed over the steps, what the adversary's mean point gets at least from every point of ``αX``."""
        return mean.value - (learner.regret_bound if self.player_learns else 0.0)

    def _note_bounds(self, upper: float, mean: _Mean, learner: Learner, **pair: Mixture | Array) -> None:
        lower = self._forced(mean, learner) / mean.count
        note(self.algorithm, "bounds", upper=upper, lower=lower, steps=mean.count, **pair)

    def _look_for_witness(self, w: Array, mean: _Mean, learner: Learner, ask: bool) -> None:
        """Refute the target if the mean reply forces more in direction ``w⁺`` than the target allows."""
        seat, positive, reply = self.seat, np.maximum(w, 0), mean.reply / mean.count
        note(self.algorithm, "probe", reply=reply)
        forced = self._forced(mean, learner) / (mean.count * seat.player.ratio) - self.margin * norm(w - positive)
        if ask:
            costs = positive @ seat.loss.given_reply(reply.clip(0))
            forced = max(forced, float(costs @ seat.player.minimize(costs)) / seat.player.ratio)
        if positive.any():
            self.refuter.consider(positive, reply, forced, seat.target.support(positive))


class _Mean:
    """Sums over the steps so far."""

    def __init__(self, track_atoms: bool) -> None:
        self.count = 0
        self.value = self.worst = 0.0
        self.x: Any = 0.0
        self.reply: Any = 0.0
        self._track_atoms = track_atoms
        self._mixture: Mixture | None = None

    def add(self, step: InnerStep) -> None:
        self.count += 1
        self.x, self.reply = self.x + step.x, self.reply + step.reply
        self.value += step.value
        self.worst += step.worst
        if self._track_atoms:
            new, share = step.s if isinstance(step.s, Mixture) else Mixture.pure(step.s), 1 / self.count
            self._mixture = new if self._mixture is None else Mixture.blend(((1 - share, self._mixture), (share, new)))

    def points(self) -> dict[str, Mixture | Array]:
        x, s, *_ = self.answer(0.0)
        return {"x": x, "s": s, "reply": self.reply / self.count}

    def answer(self, worst: float) -> Certified:
        x = self.x / self.count
        return Certified(x, self._mixture or x, worst)
