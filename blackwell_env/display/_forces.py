"""A force-directed layout whose steps take near-linear time, for graphs beyond the reach of networkx's."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, Indices

_PIVOTS, _STEPS, _CELLS, _ALL_PAIRS, _GRAVITY = 24, 120, 128, 250, 0.6


def spread_out(count: int, links: Indices) -> Array:
    """Seeded places for ``count`` vertices: links pull, all vertices push each other, and gravity holds the parts.

    Points are complex numbers here, and the unit of length is the spacing of evenly spread vertices.
    """
    rng, (u, v) = np.random.default_rng(0), links.T
    points = _first_guess(count, links, rng)
    degrees = np.bincount(links.ravel(), minlength=count)
    # A link pulls less between busy vertices, or a dense core would collapse into a dot.
    strengths = 1 / np.minimum(degrees[u], degrees[v])
    repel = _all_pairs if count <= _ALL_PAIRS else _Mesh()
    for longest_step in np.geomspace(0.1 * np.sqrt(count), 0.05, _STEPS):
        pull = points[v] - points[u]
        pull *= strengths * count**0.25
        force = repel(points) + _summed(u, pull, count) - _summed(v, pull, count)
        force -= _GRAVITY * (points - points.mean())
        points += force * (longest_step / np.abs(force).clip(1e-9)).clip(max=0.2)
    return _apart(np.column_stack((points.real, points.imag)))


def _apart(points: Array) -> Array:
    """The same picture with each crowd loosened, so that every vertex can be seen and clicked."""
    from scipy.spatial import KDTree

    room = 0.4 * np.ptp(points, axis=0).max() / np.sqrt(len(points))
    for _ in range(_STEPS // 3):
        distances, nearest = KDTree(points).query(points, range(2, 6), distance_upper_bound=room)
        overlaps = (room / distances.clip(1e-9) - 1).clip(0)[:, :, None]
        points = points + 0.4 * (overlaps * (points[:, None] - points[nearest % len(points)])).sum(axis=1)
    return points


def _first_guess(count: int, links: Indices, rng: np.random.Generator) -> np.ndarray:
    """Brandes and Pich's pivot MDS, which gets the large-scale shape right, so that forces need not untangle it."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import dijkstra

    graph = coo_array((np.ones(len(links)), tuple(links.T.astype(np.int32))), shape=(count, count)).tocsr()
    pivots = rng.choice(count, min(count, _PIVOTS), replace=False)
    hops = dijkstra(graph, directed=False, indices=pivots, unweighted=True).T
    squares = np.where(np.isfinite(hops), hops, hops[np.isfinite(hops)].max() + 1) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes = np.linalg.svd(centred, full_matrices=False)[0]
    jitter = rng.normal(size=count) + 1j * rng.normal(size=count)
    return count * (axes[:, 0] + 1j * axes[:, min(1, count - 1)]) + jitter


def _summed(where: Indices, values: np.ndarray, count: int) -> np.ndarray:
    return np.bincount(where, values.real, count) + 1j * np.bincount(where, values.imag, count)


def _push(offsets: np.ndarray, softness: float) -> np.ndarray:
    return offsets / (offsets.real**2 + offsets.imag**2 + softness)


def _all_pairs(points: np.ndarray) -> np.ndarray:
    return _push(points[:, None] - points, 0.01).sum(axis=1)


class _Mesh:
    """The push of all vertices on each: a convolution on a grid, and directly between those that share a cell."""

    def __init__(self) -> None:
        from scipy import fft

        steps = np.fft.fftfreq(2 * _CELLS, 1 / (2 * _CELLS))
        self._kernel = fft.fft2(_push(steps[:, None] + 1j * steps, 0.25).astype(np.complex64))

    def __call__(self, points: np.ndarray) -> np.ndarray:
        from scipy import fft

        corner = points.real.min() + 1j * points.imag.min()
        cell = max(np.ptp(points.real), np.ptp(points.imag)) / (_CELLS - 1.001)
        scaled = (points - corner) / cell
        (x, across), (y, up) = np.divmod(scaled.real, 1), np.divmod(scaled.imag, 1)
        # Each vertex is shared among the four grid points around it.
        cells = (x * 2 * _CELLS + y).astype(np.int64) + np.array([[0], [1], [2 * _CELLS], [2 * _CELLS + 1]])
        shares = np.array([(1 - across) * (1 - up), (1 - across) * up, across * (1 - up), across * up])
        crowd = np.bincount(cells.ravel(), shares.ravel(), 4 * _CELLS**2).astype(np.float32)
        field = fft.ifft2(fft.fft2(crowd.reshape(2 * _CELLS, -1)) * self._kernel).ravel()
        middles = _summed(cells[0], points, crowd.size)[cells[0]] / np.bincount(cells[0])[cells[0]]
        return (field[cells] * shares).sum(axis=0) / cell + _push(points - middles, 0.1)
