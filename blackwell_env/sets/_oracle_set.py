"""A set that is reached only through an approximation algorithm."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import MOVE_TOLERANCE, Array, as_count, as_number, as_vector, frozen, norm
from blackwell_env._base.functions import UserFunction
from blackwell_env.convex import ConvexSet
from blackwell_env.errors import BlackwellError
from blackwell_env.mixture import Mixture
from blackwell_env.sets._bounds import Answer, Inequalities
from blackwell_env.sets._wrappers import CountedOracle

Algorithm = Callable[[Array], ArrayLike | Answer]
Relaxation = Inequalities | Callable[[Array], float | Answer]

_SEAT_SENSE = {"player": "min", "adversary": "max"}
_MOST_REMEMBERED = 4096
# What an LP solver may leave of a 0: as a share of the vector's largest entry, and in any case.
_RELATIVE_NOISE, _ABSOLUTE_NOISE = 1e-7, 1e-10


class OracleSet(ConvexSet):
    """The convex hull of a problem's solutions, reached through ``algorithm``.

    Args:
        algorithm: takes a non-negative vector of length ``dim`` and returns a non-negative solution vector, or an
            :class:`Answer` that also has a proven bound on the optimum.
        ratio: its answer's value is at most (``sense="min"``, ratio ≥ 1) or at least (``sense="max"``,
            0 < ratio ≤ 1) this multiple of the optimum, for every such vector.
        radius: a length that no solution exceeds.
        exact: an exact solver, called like ``algorithm``. Proofs and audits use it; agents never do.
        violation: takes a point and says why it is no legal move, or returns None. It may miss some.
        upper: a value for each coordinate, or one for all, that no solution exceeds.
        relaxation: :class:`Inequalities` that every solution meets, or a function from a question to a proven bound
            on its optimum. Proofs use it, and are then closer than the ratio alone would let them be.
    """

    def __init__(
        self,
        algorithm: Algorithm,
        dim: int,
        ratio: float,
        sense: str,
        radius: float,
        *,
        exact: Algorithm | None = None,
        violation: Callable[[Array], str | None] | None = None,
        upper: ArrayLike | None = None,
        relaxation: Relaxation | None = None,
    ) -> None:
        if sense not in ("min", "max"):
            raise BlackwellError(
                f'The sense is {sense!r}; give "min" for the player\'s set or "max" for the adversary\'s.'
            )
        self.sense = sense
        self.dim = as_count(dim, "The oracle's dimension", 1)
        self.ratio = as_number(ratio, "The ratio", positive=True)
        if (self.ratio < 1) if sense == "min" else (self.ratio > 1):
            side = "1 or more" if sense == "min" else "at most 1"
            raise BlackwellError(
                f"With sense={sense!r} the ratio is {side}; got {ratio:g}. Did you mean {1 / ratio:g}?"
            )
        self.radius = self.reach = as_number(radius, "The radius")
        limits = as_vector(self.radius if upper is None else upper, "upper", signed=False)
        self.ceilings = frozen(
            np.full(self.dim, limits[0]) if limits.size == 1 else as_vector(limits, "upper", self.dim)
        )
        self._algorithm = UserFunction(algorithm, "The oracle")
        self._exact = None if exact is None else UserFunction(exact, "The exact solver")
        self._explain = None if violation is None else UserFunction(violation, "The violation function")
        if isinstance(relaxation, Inequalities):
            relaxation._require_dim(self.dim)
        elif relaxation is not None:
            relaxation = UserFunction(relaxation, "The relaxation")
        self._relaxation: Inequalities | UserFunction | None = relaxation
        # Hashes of points known to be legal. They only save work, so they may be forgotten at any time.
        self._legal: set[int] = set()

    @property
    def exact(self) -> Algorithm | None:
        """The exact solver, if there is one."""
        return None if self._exact is None else self._exact.function

    @property
    def relaxation(self) -> Relaxation | None:
        """The relaxation, if there is one."""
        return self._relaxation.function if isinstance(self._relaxation, UserFunction) else self._relaxation

    @property
    def _work(self) -> float:
        return 40 + self.dim / 100 + work_of(self._algorithm.function, 100 + 2 * self.dim)

    def __call__(self, costs: ArrayLike) -> Array:
        """The algorithm's checked answer."""
        given = self._algorithm(self._question(costs))
        return self._checked(given.solution if isinstance(given, Answer) else given, self._algorithm.role)

    def answer(self, costs: ArrayLike) -> Answer:
        """The same, with the closest bound on the optimum that the ratio and the algorithm's own bound give."""
        return self._answer(costs, self.sense)

    def _answer(self, question: ArrayLike, sense: str) -> Answer:
        self._require(sense)
        costs, role = self._question(question), self._algorithm.role
        given = self._algorithm(costs.copy())
        solution = self._checked(given.solution if isinstance(given, Answer) else given, role)
        value = float(costs.dot(solution))
        bounds = [value / self.ratio, 0.0 if sense == "min" else float(costs.dot(self.ceilings))]
        if isinstance(given, Answer):
            bounds.append(self._checked_bound(given.bound, value, role))
        return Answer(solution, max(bounds) if sense == "min" else min(bounds))

    def _relaxed(self, costs: Array, known: Array) -> Answer:
        """The bound of a relaxation that is a function, and the better of ``known`` and its own solution."""
        assert isinstance(self._relaxation, UserFunction)
        given, role = self._relaxation(costs.copy()), self._relaxation.role
        if isinstance(given, Answer):
            better = min if self.sense == "min" else max
            known, given = better(known, self._checked(given.solution, role), key=costs.dot), given.bound
        return Answer(known, self._checked_bound(given, float(costs.dot(known)), role))

    def minimize(self, costs: ArrayLike) -> Array:
        self._require("min")
        return self(costs)

    def maximize(self, gains: ArrayLike) -> Array:
        self._require("max")
        return self(gains)

    def from_scores(self, scores: ArrayLike) -> Array:
        clipped = np.clip(np.asarray(scores, np.float64), -1, 1)
        return self((1 - clipped if self.sense == "min" else 1 + clipped) / 2)

    def with_algorithm(self, algorithm: Algorithm, ratio: float) -> OracleSet:
        """The same set behind another algorithm."""
        violation = None if self._explain is None else self._explain.function
        return OracleSet(
            algorithm,
            self.dim,
            ratio,
            self.sense,
            self.radius,
            exact=self.exact,
            violation=violation,
            upper=self.ceilings,
            relaxation=self.relaxation,
        )

    def exactly(self) -> OracleSet:
        """The same set behind its exact solver, with ratio 1."""
        if self.exact is None:
            raise BlackwellError("This set has no exact solver. Give it one with OracleSet(..., exact=solver).")
        return self.with_algorithm(self.exact, 1.0)

    def _question(self, costs: ArrayLike) -> Array:
        return _without_noise(costs, "The oracle's question", self.dim)

    def _checked_bound(self, bound: float, value: float, role: str) -> float:
        """``bound``, unless a solution that is worth ``value`` shows it to be false."""
        if not isinstance(bound, numbers.Real) or math.isnan(bound):
            raise BlackwellError(f"{role}'s bound is {bound!r:.60}. Give a number.")
        if bound > value * (1 + MOVE_TOLERANCE) if self.sense == "min" else bound < value * (1 - MOVE_TOLERANCE):
            raise BlackwellError(
                f"{role} gives {bound:.10g} as a bound on the optimum, and a solution is worth {value:.10g}, "
                "which is better. Mend the bound, or leave it out."
            )
        return min(float(bound), value) if self.sense == "min" else max(float(bound), value)

    def _checked(self, solution: ArrayLike, role: str) -> Array:
        answer = _without_noise(solution, f"{role}'s answer", self.dim)
        if (length := norm(answer)) > self.radius * (1 + MOVE_TOLERANCE):
            raise BlackwellError(
                f"{role}'s answer has length {length:g}, beyond the radius {self.radius:g}. "
                "Declare a radius that holds every solution."
            )
        self._remember(answer)
        return frozen(answer)

    def _remember(self, point: Array) -> None:
        # The player's answers reach the engine in mixtures, which are not looked up; hashing long ones would be waste.
        if self.sense == "max" or self.dim <= 1000:
            if len(self._legal) >= _MOST_REMEMBERED:
                self._legal.clear()
            self._legal.add(hash(point.tobytes()))

    def _require(self, sense: str) -> None:
        if sense != self.sense:
            raise BlackwellError(f"This oracle has sense={self.sense!r} and cannot {sense}imize.")

    def _violation(self, point: Array) -> str | None:
        if hash(point.tobytes()) in self._legal:
            return None
        reason = self._plain_violation(point) or (self._explain and self._explain(point)) or self._too_good(point)
        if not reason:
            self._remember(point)
        return reason

    def _plain_violation(self, point: Array) -> str | None:
        low, high = point.argmin(), (point - self.ceilings).argmax()
        if point[low] < 0:
            return f"entry {low} is {point[low]:g}, and none may be negative"
        if not (length := norm(point)) <= self.radius * (1 + MOVE_TOLERANCE):
            return f"its length is {length:g}, beyond the radius {self.radius:g}"
        if point[high] > self.ceilings[high] * (1 + MOVE_TOLERANCE):
            return f"entry {high} is {point[high]:g}, and may be at most {self.ceilings[high]:g}"
        return None

    def _too_good(self, point: Array) -> str | None:
        """Membership is as hard as the problem, but a point that beats the oracle by over its ratio is outside."""
        used = 1.0 * (point != 0)
        if self.sense == "min":
            probes = [1 - used, np.ones(self.dim)]
        else:
            probes = [point] if np.array_equal(point, used) else [point, used]
        for probe in probes:
            value, limit = probe @ point, probe @ self(probe) / self.ratio
            if value > limit * (1 + MOVE_TOLERANCE) if self.sense == "max" else value < limit * (1 - MOVE_TOLERANCE):
                return "it beats the oracle by more than the ratio, which no solution can; use a mixture of solutions"
        return None

    def _check_mixture(self, mixture: Mixture, what: str) -> None:
        point = mixture.point
        if point.shape != (self.dim,):
            self.validate(point, what)
        if reason := self._plain_violation(point):
            raise BlackwellError(f"{what} is outside {self!r}: {reason}.")

    def _check_seat(self, seat: str) -> None:
        if self.sense != _SEAT_SENSE[seat]:
            raise BlackwellError(f"The {seat}'s oracle needs sense={_SEAT_SENSE[seat]!r}; this one has {self.sense!r}.")

    def _for_agent(self) -> ConvexSet:
        return CountedOracle(self)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_legal": set()}  # hashes of bytes differ between processes

    def __repr__(self) -> str:
        return f"OracleSet(dim={self.dim}, ratio={self.ratio:g}, sense={self.sense!r})"


def work_of(function: object, default: float) -> float:
    """The microseconds that one of our algorithms says it takes, in ``_work``. For a user's there is only a guess."""
    return getattr(function, "_work", default)


def _without_noise(value: ArrayLike, what: str, dim: int) -> Array:
    """A vector without negative entries. Those that are only a solver's rounding become 0."""
    try:
        return as_vector(value, what, dim, signed=False)
    except BlackwellError:
        vector = as_vector(value, what, dim)
        if -vector.min() > max(_RELATIVE_NOISE * vector.max(), _ABSOLUTE_NOISE):
            raise
        return np.maximum(vector, 0)
