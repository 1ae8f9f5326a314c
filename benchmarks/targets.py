"""How close automatic targets and frontiers are."""

import time
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np

from benchmarks._timing import Row
from blackwell_env import Game, make_game
from blackwell_env.analysis import calibrate, frontier

DATA = Path(__file__).parents[2] / "shared" / "data"
# The game, the file, and the share of the target that the lower bound should reach.
INSTANCES = (
    ("set-cover", "orlib_scp/scp41.txt", 0.9),
    ("set-cover", "orlib_scp/scp51.txt", 0.75),
    ("set-cover", "orlib_scp/scpe1.txt", 0.75),
    ("vertex-cover", "pace/vc-exact_001.gr", 0.9),
    ("vertex-cover", "snap/ca-GrQc.txt", 0.75),
    ("knapsack", "knapsack/knapPI_1_100_1000_1", 0.9),
    ("max-cut", "gset/G14.txt", 0.75),
    ("max-cut", "gset/G1.txt", 0.75),
    ("cover-vs-cut", "gml/football.gml", 0.75),
    ("tour", "tsplib/att48.tsp", 0.75),
    ("tour", "tsplib/berlin52.tsp", 0.75),
    ("tour", "tsplib/kroA100.tsp", 0.75),
)
# The same, with a number of parties.
SEVERAL = (
    *(("knapsack", "knapsack/knapPI_1_100_1000_1", 0.8, parties) for parties in (3, 5, 10)),
    ("set-cover", "orlib_scp/scp41.txt", 0.8, 3),
    ("set-cover", "orlib_scp/scp41.txt", 0.5, 5),
    ("set-cover", "orlib_scp/scp41.txt", 0.25, 10),
    ("max-cut", "gml/football.gml", 0.8, 10),
)


def automatic_targets() -> Iterator[Row]:
    for name, file, goal, parties in (*((*instance, 2) for instance in INSTANCES), *SEVERAL):
        if (DATA / file).exists():
            game = make_game(name, data=DATA / file, parties=parties, target=[1] * parties)
            calibrate(game, effort=0.1)  # compiles
            started = time.process_time()
            found = calibrate(game)
            seconds = time.process_time() - started
            measured = f"{found.upper[0]:g}, lower bound {found.tightness:.1%} of it, in {seconds:.1f} s"
            met = found.tightness >= goal and seconds <= 10
            yield (
                f"automatic target, {name} on {Path(file).name}, {parties} parties",
                measured,
                f"{goal:.0%} in 10 s",
                met,
            )
    worst = max(multipartite(parts).ceilings().max() for parts in range(2, 21))
    yield "the same, complete graphs of 2 to 20 parts", f"at most {worst:g}", "1/4 within 2%", worst <= 0.255


def multipartite(parts: int) -> Game:
    return make_game(data=nx.complete_multipartite_graph(*[3] * parts), parties="subset", budget=1)


def bipartite_frontier() -> Row:
    found = frontier(multipartite(2))
    inner, outer = (np.sqrt(boxes).sum(axis=1) ** 2 for boxes in (found.approachable, found.outer))
    measured = f"proved boxes at {inner.min():.4f} to {inner.max():.4f} of it, outer corners from {outer.min():.4f}"
    met = 1 - 1e-9 <= inner.min() <= inner.max() <= 1.02 and 0.98 <= outer.min() <= outer.max() <= 1 + 1e-6
    return "frontier of a complete bipartite graph, beside the closed form", measured, "within 2%", met


def measure() -> Iterator[Row]:
    yield from automatic_targets()
    yield bipartite_frontier()
