"""Wrappers that count an oracle's calls and extend it to signed costs."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from blackwell_env._base.arrays import Array, norm
from blackwell_env._base.tracing import recorder
from blackwell_env.convex import ConvexSet, ExactSet


class CountedOracle(ConvexSet):
    """A set's oracle with its ratio and reach, and the number of ``calls`` made to it. Agents see no more than this."""

    def __init__(self, inner: ConvexSet) -> None:
        self._inner = inner
        self.dim, self.ratio, self.reach, self.ceilings = inner.dim, inner.ratio, inner.reach, inner.ceilings
        self.calls = 0
        self.question: ArrayLike | None = None
        """The costs or gains of the latest call."""

    def minimize(self, costs: ArrayLike) -> Array:
        return self._counted(self._inner.minimize(costs), costs)

    def maximize(self, gains: ArrayLike) -> Array:
        return self._counted(self._inner.maximize(gains), gains)

    def _answer(self, question: ArrayLike, sense: str) -> tuple[Array, float]:
        answer = self._inner._answer(question, sense)
        self._counted(answer[0], question)
        return answer

    def from_scores(self, scores: ArrayLike) -> Array:
        return self._counted(self._inner.from_scores(scores), None)

    def _counted(self, answer: Array, question: ArrayLike | None) -> Array:
        self.calls, self.question = self.calls + 1, question
        if (trace := recorder()) is not None:
            trace.call("player" if getattr(self._inner, "sense", "min") == "min" else "adversary", question, answer)
        return answer


class ExtendedOracle:
    """The extended approximation oracle (Lemma 1), for costs of any sign.

    A call with ``c`` returns ``(v, s)``: ``s`` is in the set K, ``⟨v, c⟩ ≤ min ⟨z, c⟩`` over ``z`` in ``αK``, and
    ``‖v‖ ≤ (α + 2)R``. With ``sense="min"``, ``s ≤ v``. With ``sense="max"``, ``v ≤ s``, the other way than is printed.
    An exact set needs no extension, and gives ``v = s``.
    """

    def __init__(self, inner: ConvexSet, sense: str) -> None:
        self.inner, self.sense = inner, sense
        self._exact = isinstance(inner, ExactSet)

    def __call__(self, costs: Array) -> tuple[Array, Array]:
        inner = self.inner
        if self._exact:
            solution = inner.minimize(costs)
            return solution, solution
        positive = np.maximum(costs, 0)
        negative = costs - positive
        if self.sense == "min":
            solution, unasked, push = inner.minimize(positive), negative, inner.ratio * inner.reach
        else:
            solution, unasked, push = inner.maximize(-negative), positive, inner.reach
        length = norm(unasked)
        return (solution - unasked * (push / length) if length else solution), solution
