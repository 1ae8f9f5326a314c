"""How close automatic targets and frontiers are, and how `tight` does on large graphs and with poor oracles."""

import time
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np

from benchmarks._timing import Row, best_times
from benchmarks.size import bipartite_game
from blackwell_env import Game, Match, make_game
from blackwell_env.analysis import calibrate, frontier
from blackwell_env.formats import read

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
GRAPHS = ("graphml/got-*", "dimacs/*", "gml/*", "csv/*", "gset/*")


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


def final_scale(game: Game, agent: str, weight: float, rounds: int) -> float:
    adversary = f"press(direction={(np.array([weight, 1 - weight]) / game.ceilings()).tolist()})"
    return float(Match(game, agent, adversary, rounds, keep_moves=False).run().scales[-1])


def contests_on(file: Path) -> Iterator[Game]:
    """A maximal independent set against the rest, and communities, with even and uneven priorities."""
    graph = read(file).problem
    network = nx.empty_graph(len(graph.labels))
    network.add_edges_from(graph.edges.tolist())
    independent = set(nx.maximal_independent_set(network, seed=0))
    for parties in ([int(vertex not in independent) for vertex in network], 2):
        for priorities in ([1, 1], [1, 8]):
            yield make_game(data=graph, parties=parties, priorities=priorities)


def beside_fixed() -> Iterator[Row]:
    files = sorted(file for pattern in GRAPHS for file in DATA.glob(pattern))
    gaps = [
        final_scale(game, "tight", weight, 600) - final_scale(game, "fixed", weight, 600)
        for file in files
        for game in contests_on(file)
        for weight in np.linspace(0, 1, 5)
    ]
    if gaps:
        work = f"scale of `tight` less that of `fixed`, in {len(gaps)} pressed directions on {len(files)} graphs"
        yield work, f"from {min(gaps):.2f} to {max(gaps):.3f}", "at most 0.08", max(gaps) <= 0.08


def at_size(vertices: int) -> Iterator[Row]:
    game = bipartite_game(vertices)
    for adversary in ("greedy", "press"):
        scales = {}

        def play(agent: str, adversary: str = adversary, scales: dict = scales) -> None:
            scales[agent] = Match(game, agent, adversary, 1000).run().scales[-1]

        Match(game, "paper", adversary, 1).run()
        paper, tight = best_times(lambda: play("paper"), lambda: play("tight"), repeats=2)
        measured = f"{paper / tight:.2f}× ({1000 / tight:,.0f} rounds a second), scale {scales['tight']:.3f}"
        met = tight <= 4 * paper and scales["tight"] <= 1.15
        yield f"`tight` beside `paper`, {vertices:,} vertices, against `{adversary}`", measured, "0.25×, 1.15", met


def measure() -> Iterator[Row]:
    yield from automatic_targets()
    yield bipartite_frontier()
    yield from beside_fixed()
    yield from at_size(10_000)
    yield from at_size(100_000)
