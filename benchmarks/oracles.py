"""Our oracles, with their checks of the answer, beside networkx's."""

from collections.abc import Iterator

import networkx as nx
import numpy as np
from networkx.algorithms.approximation import christofides, min_weighted_vertex_cover
from scipy.spatial.distance import pdist, squareform

from benchmarks._timing import Row, best_times
from blackwell_env.games import covers, tours

# Each timed batch has this many different cost vectors, so that the processor cannot learn one by heart.
BATCH = 10


def row(work: str, ours: float, theirs: float, goal: int) -> Row:
    measured = f"{theirs / ours:.0f}× ({1e3 * ours / BATCH:.2f} and {1e3 * theirs / BATCH:.1f} ms)"
    return work, measured, f"{goal}×", theirs >= goal * ours


def vertex_cover(rng: np.random.Generator) -> Row:
    graph, costs = nx.gnm_random_graph(6000, 40_000, seed=0), rng.random((BATCH, 6000))
    for name, weights in enumerate(costs.tolist()):
        nx.set_node_attributes(graph, dict(enumerate(weights)), str(name))
    oracle = covers(graph)
    times = best_times(
        lambda: list(map(oracle, costs)),
        lambda: [min_weighted_vertex_cover(graph, str(name)) for name in range(BATCH)],
        repeats=20,
    )
    return row("vertex-cover oracle beside networkx, 40,000 edges", *times, 50)


def tour(rng: np.random.Generator) -> Row:
    lengths = [pdist(points) for points in rng.random((BATCH, 100, 2))]
    oracle, maps = tours(squareform(lengths[0])), [nx.from_numpy_array(squareform(each)) for each in lengths]
    times = best_times(lambda: list(map(oracle, lengths)), lambda: list(map(christofides, maps)), repeats=3)
    return row("tour oracle beside networkx, 100 cities", *times, 10)


def measure() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    yield vertex_cover(rng)
    yield tour(rng)
