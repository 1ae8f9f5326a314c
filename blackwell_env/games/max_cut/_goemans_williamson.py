"""Goemans and Williamson's rounding, repeated until the cut is proved good enough."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpotrf
from threadpoolctl import ThreadpoolController

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Graph
from blackwell_env.games.max_cut._local_search import Cutter
from blackwell_env.sets import Answer

# The proof factorises a dense matrix with a row for each vertex.
MOST_VERTICES = 3000
_MOST_ATTEMPTS, _HYPERPLANES = 14, 4
_THREADS = ThreadpoolController()


class GoemansWilliamson:
    """A cut that is at least 0.87 of an upper bound from the dual of the semidefinite relaxation.

    A random hyperplane gives 0.878 of the relaxation on average. What lies between the two figures pays for solving the
    relaxation roughly, and for stopping after a few hyperplanes.
    """

    RATIO = 0.87

    def __init__(self, graph: Graph) -> None:
        if len(graph.labels) > MOST_VERTICES:
            raise BlackwellError(f"The gw oracle takes up to {MOST_VERTICES:,} vertices. Use `--oracle approx`.")
        self._cutter, self._edges = Cutter(graph), graph.edges
        self._work = _rounding_work(graph) / 2

    def __call__(self, gains: Array) -> Answer:
        rounding = _Rounding(self._cutter, self._edges, gains)
        if rounding.value >= self.RATIO * rounding.total:
            return rounding.answer(rounding.total)
        for attempt in range(_MOST_ATTEMPTS):
            rounding.improve(10 << attempt, _HYPERPLANES << attempt // 2)
            if rounding.proves(limit := rounding.value / self.RATIO):
                closer = min(limit, rounding.relaxed_value * 1.03)
                return rounding.answer(closer if closer < limit and rounding.proves(closer) else limit)
        raise BlackwellError("The gw oracle could not prove its ratio for these gains. Use `--oracle approx`.")


class SemidefiniteBound:
    """A bound on the best cut that is as close as the relaxation allows, usually within 5%, and a good cut."""

    def __init__(self, graph: Graph, cutter: Cutter) -> None:
        self._cutter, self._edges = cutter, graph.edges
        self._work = _rounding_work(graph)

    def __call__(self, gains: Array) -> Answer:
        rounding = _Rounding(self._cutter, self._edges, gains)
        rounding.improve(sweeps=50, hyperplanes=12)
        for margin in (1.003, 1.01, 1.03, 1.1):
            limit = max(rounding.relaxed_value, rounding.value) * margin
            if limit < rounding.total and rounding.proves(limit):
                return rounding.answer(limit)
        return rounding.answer(rounding.total)


def _rounding_work(graph: Graph) -> float:
    size = len(graph.labels)
    return 1500 + len(graph.edges) * math.sqrt(size) / 10 + 8 * size + size**3 / 30_000


class _Rounding:
    """One question's unit vectors, and the best cut so far. All figures are in units of the largest gain."""

    def __init__(self, cutter: Cutter, edges: Indices, gains: Array) -> None:
        self._cutter, self._edges, self._unit = cutter, edges, float(gains.max()) or 1.0
        self._gains = gains / self._unit
        self._best = cutter.local_search(self._gains)
        self.value, self.total = float((self._gains * self._best).sum()), float(self._gains.sum())
        self._rng = np.random.default_rng(0)  # afresh, so that the answer depends on the gains alone

    @cached_property
    def _vectors(self) -> Array:
        # At this rank the relaxation has no local optima to speak of.
        vectors = self._rng.standard_normal((self._cutter.size, math.isqrt(2 * self._cutter.size) + 2))
        return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)

    def improve(self, sweeps: int, hyperplanes: int) -> None:
        cutter, vectors, gains = self._cutter, self._vectors, self._gains
        self._duals = _relax(vectors, gains[cutter.edge_at], cutter.starts, cutter.neighbours, sweeps)
        self.relaxed_value = self.total / 2 + float(self._duals.sum()) / 4
        for normal in self._rng.standard_normal((hyperplanes, vectors.shape[1])):
            cut = cutter.local_search(gains, np.sign((vectors * normal).sum(axis=1)))
            if (found := float((gains * cut).sum())) > self.value:
                self._best, self.value = cut, found

    def proves(self, limit: float) -> bool:
        return no_cut_exceeds(limit, self._edges, self._gains, self._duals)

    def answer(self, limit: float) -> Answer:
        return Answer(self._best, limit * self._unit)


def no_cut_exceeds(limit: float, edges: Indices, gains: Array, duals: Array) -> bool:
    """Whether ``duals``, a guess at the dual solution, lead to a proof. A poor guess can only make it fail.

    With ``A`` the matrix of gains, sides ``s`` cut ``Σgains/2 − sᵀAs/4``. If ``A + diag(λ)`` is positive semidefinite
    that is at most ``Σgains/2 + Σλ/4``. So shift the duals until this equals ``limit``, and try to factorise.
    """
    # Held back from the limit, and far more than the factorisation's rounding can be worth.
    total = 4 * limit * (1 - 1e-7) - 2 * gains.sum()
    # Each vertex is shifted in proportion to its gains, which may differ widely, and one with none still a little.
    shares = np.bincount(edges.ravel(), gains.repeat(2), duals.size) + 1e-3 * gains.sum() / duals.size
    matrix = np.zeros((duals.size, duals.size), order="F")
    matrix[edges[:, 1], edges[:, 0]] = gains
    np.fill_diagonal(matrix, duals + (total - duals.sum()) * shares / shares.sum())
    # At this size threads gain nothing, and on busy cores they are thirty times slower.
    with _THREADS.limit(limits=1, user_api="blas"):
        return bool(dpotrf(matrix, lower=True, clean=False, overwrite_a=True)[1] == 0)


@compiled(fastmath=True)
def _relax(vectors: Array, weights: Array, starts: Indices, neighbours: Indices, sweeps: int) -> Array:
    """Point each unit vector away from its neighbours, in place. The lengths of their pulls tend to the duals."""
    (n, rank), duals = vectors.shape, np.zeros(len(vectors))
    for _ in range(sweeps):
        for v in range(n):
            pull, square = np.zeros(rank), 0.0
            for position in range(starts[v], starts[v + 1]):
                weight, other = weights[position], vectors[neighbours[position]]
                for k in range(rank):
                    pull[k] += weight * other[k]
            for k in range(rank):
                square += pull[k] ** 2
            duals[v] = math.sqrt(square)
            if square > 0:
                for k in range(rank):
                    vectors[v, k] = pull[k] / -duals[v]
    return duals
