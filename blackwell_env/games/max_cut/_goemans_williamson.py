"""Goemans and Williamson's rounding, repeated until the cut is proved good enough."""

from __future__ import annotations

import math

import numba
import numpy as np
from scipy.linalg.lapack import dpotrf
from threadpoolctl import ThreadpoolController

from blackwell_env._arrays import Array, Indices
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Graph
from blackwell_env.games.max_cut._local_search import Cutter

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

    def __call__(self, gains: Array) -> Array:
        cutter, gains = self._cutter, gains / (gains.max() or 1.0)
        best = cutter.local_search(gains)
        if (value := (gains * best).sum()) >= self.RATIO * gains.sum():
            return best
        rng = np.random.default_rng(0)  # afresh, so that the answer depends on the gains alone
        # At this rank the relaxation has no local optima to speak of.
        vectors = rng.standard_normal((cutter.size, math.isqrt(2 * cutter.size) + 2))
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
        for attempt in range(_MOST_ATTEMPTS):
            duals = _relax(vectors, gains[cutter.edge_at], cutter.starts, cutter.neighbours, 10 << attempt)
            for normal in rng.standard_normal((_HYPERPLANES << attempt // 2, vectors.shape[1])):
                cut = cutter.local_search(gains, np.sign((vectors * normal).sum(axis=1)))
                if (found := (gains * cut).sum()) > value:
                    best, value = cut, found
            if no_cut_exceeds(value / self.RATIO, self._edges, gains, duals):
                return best
        raise BlackwellError("The gw oracle could not prove its ratio for these gains. Use `--oracle approx`.")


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


@numba.njit(cache=True, fastmath=True)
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
