"""Small random instances with all of their solutions, listed without any of the code under test."""

import itertools
from typing import NamedTuple

import networkx as nx
import numpy as np

from blackwell_env.formats import as_graph
from blackwell_env.games import covers, cuts, packings, set_covers, tours
from blackwell_env.sets import OracleSet


class Instance(NamedTuple):
    game: str
    data: object
    moves: OracleSet
    solutions: np.ndarray

    def optimum(self, costs):
        values = self.solutions @ costs
        return values.min() if self.moves.sense == "min" else values.max()

    def holds(self, point):
        return (self.solutions == point).all(axis=1).any()


def grid(dim, most=1):
    return np.array(list(itertools.product(range(most + 1), repeat=dim)), float)


def random_graph(rng):
    n = int(rng.integers(3, 8))
    return as_graph(nx.gnm_random_graph(n, int(rng.integers(1, 11)), seed=int(rng.integers(1000))))


def cover_instance(rng):
    graph = random_graph(rng)
    points = grid(len(graph.labels))
    return Instance("vertex-cover", graph, covers(graph), points[points[:, graph.edges].any(axis=2).all(axis=1)])


def set_instance(rng):
    sets = [{0}] + [set(np.flatnonzero(rng.random(7) < 0.4).tolist()) for _ in range(rng.integers(8))]
    points, everything = grid(len(sets)), set().union(*sets)
    legal = [set().union(*itertools.compress(sets, point)) == everything for point in points]
    return Instance("set-cover", sets, set_covers(sets), points[legal])


def tour_instance(rng):
    n = int(rng.integers(2, 6))
    pairs, points = np.column_stack(np.triu_indices(n, 1)), grid(n * (n - 1) // 2, most=2)
    degrees = points @ (pairs[:, :, None] == np.arange(n)).any(axis=1)
    halves = grid(n)[1:-1]
    crossings = points @ (halves[:, pairs[:, 0]] != halves[:, pairs[:, 1]]).T
    legal = (degrees % 2 == 0).all(axis=1) & crossings.all(axis=1) & (points.sum(axis=1) <= 2 * (n - 1))
    places = rng.random((n, 2))
    return Instance("tour", places, tours(places), points[legal])


def cut_instance(rng, oracle="approx"):
    graph = random_graph(rng)
    sides = grid(len(graph.labels))[:, graph.edges]
    return Instance("max-cut", graph, cuts(graph, oracle=oracle), 1.0 * (sides[..., 0] != sides[..., 1]))


def knapsack_instance(rng, ratio=0.9):
    n = int(rng.integers(1, 11))
    weights = rng.random(n) * (rng.random(n) < 0.9)
    data, points = (rng.random(n), weights, rng.random() * weights.sum()), grid(n)
    return Instance("knapsack", data, packings(data, ratio=ratio), points[points @ weights <= data[2]])


MAKERS = {
    "covers": cover_instance,
    "set covers": set_instance,
    "tours": tour_instance,
    "cuts": cut_instance,
    "gw": lambda rng: cut_instance(rng, "gw"),
    "packings": knapsack_instance,
    "rough packings": lambda rng: knapsack_instance(rng, 0.3),
    "fine packings": lambda rng: knapsack_instance(rng, 0.999),
}


def questions(rng, dim):
    """Costs with zeros, ties, wide ranges and extreme units."""
    yield from (np.zeros(dim), np.ones(dim))
    for density in (1, 0.7, 0.3):
        for costs in (rng.random(dim), rng.integers(1, 3, dim), 10 ** rng.uniform(-8, 8, dim)):
            yield costs * (rng.random(dim) < density) * rng.choice([1e-12, 1, 1e12])


def keeps_ratio(moves, value, optimum):
    limit = moves.ratio * optimum
    return value <= limit * (1 + 1e-9) if moves.sense == "min" else value >= limit * (1 - 1e-9)
