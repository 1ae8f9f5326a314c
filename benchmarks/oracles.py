"""Our oracles, with their checks of the answer, beside networkx's."""

from collections.abc import Iterator

import networkx as nx
import numpy as np
from networkx.algorithms.approximation import christofides, min_weighted_vertex_cover
from scipy.spatial.distance import pdist, squareform

from benchmarks._timing import Row, best_times
from blackwell_env.games import covers, tours


def row(work: str, ours: float, theirs: float, goal: int) -> Row:
    return work, f"{theirs / ours:.0f}× ({1e3 * ours:.2f} and {1e3 * theirs:.1f} ms)", f"{goal}×", theirs >= goal * ours


def measure() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    graph, costs = nx.gnm_random_graph(6000, 40_000, seed=0), rng.random(6000)
    nx.set_node_attributes(graph, dict(enumerate(costs.tolist())), "weight")
    cover = covers(graph)
    times = best_times(lambda: cover(costs), lambda: min_weighted_vertex_cover(graph, "weight"), repeats=40)
    yield row("vertex-cover oracle beside networkx, 40,000 edges", *times, 50)

    lengths = pdist(rng.random((100, 2)))
    tour, cities = tours(squareform(lengths)), nx.from_numpy_array(squareform(lengths))
    yield row(
        "tour oracle beside networkx, 100 cities",
        *best_times(lambda: tour(lengths), lambda: christofides(cities), repeats=15),
        10,
    )
