"""A whole new problem in one file: dominating sets.

The player builds stations so that every town has one or is next to one. The adversary inspects a few towns, and each
party pays for its own stations that are inspected. Copy this file to your folder, and try:

    blackwell play dominating_set:game --agent tight --save stations.run
    blackwell live dominating_set:game
    blackwell tournament --games dominating_set:game
"""

import os

import networkx as nx
import numpy as np
from scipy import sparse

from blackwell_env import About, Game, Loss
from blackwell_env.analysis import calibrate
from blackwell_env.display import Display, Moves, things_of
from blackwell_env.formats import Graph, as_graph, read
from blackwell_env.games import split_parties
from blackwell_env.sets import Answer, Budget, Inequalities, OracleSet

STORY = (
    "The player builds stations within one step of every town, the adversary inspects a few towns, "
    "and each party pays for its own stations that are inspected."
)


def dominating_sets(graph: Graph) -> OracleSet:
    """The sets of stations, behind the greedy algorithm. Its ratio is H(the most towns that one station serves)."""
    size = len(graph.labels)
    roads = sparse.coo_array((np.ones(len(graph.edges)), graph.edges.T), shape=(size, size))
    serves = (roads + roads.T + sparse.eye_array(size)).tocsr()

    def greedy(costs):
        stations, unserved, paid = np.zeros(size), np.ones(size), np.zeros(size)
        while unserved.any():
            gains = serves @ unserved
            prices = np.divide(costs, gains, out=np.full(size, np.inf), where=gains > 0)
            best = np.lexsort((-gains, prices))[0]  # the cheapest for each new town, and of those the busiest
            stations[best] = 1
            paid[unserved > 0] = prices[best]  # a town keeps the price of the step that serves it
            unserved = 1.0 * (serves @ stations == 0)
        # Scaled down until no station is overpaid, the towns' payments prove a lower bound on the optimum.
        overpaid = np.divide(serves @ paid, costs, out=np.ones(size), where=costs > 0).max()
        return Answer(stations, bound=paid.sum() / max(overpaid, 1))

    def violation(stations):
        for town in np.flatnonzero(serves @ stations < 1 - 1e-6):
            return f"{graph.labels[town]} has no station nearby; build one there or next to it"
        return None

    ratio = sum(1 / k for k in range(1, int(serves.sum(axis=1).max()) + 1))
    relaxation = Inequalities(serves, lower=1)  # every town is served at least once
    return OracleSet(greedy, size, ratio, "min", np.sqrt(size), violation=violation, upper=1, relaxation=relaxation)


def display(graph: Graph) -> Display:
    """The picture is the graph, and both seats move by choosing some of its vertices."""
    return Display(
        things_of(graph),
        player=Moves("subset", "plan", "has a station", "Choose stations within one step of every town."),
        adversary=Moves("subset", "inspection", "inspected", "Choose {few} towns to inspect."),
        loss="stations inspected",
    )


def game(data=None, format=None, parties=None, budget=2, target="auto", priorities=None) -> Game:
    """Stations that serve every town, against an inspector. The parameters are the command line's game options."""
    if data is None:
        data = nx.relabel_nodes(nx.grid_2d_graph("ABCD", "123"), "".join)
        if parties is None:
            parties = [("coast", "hills")[(row + column) % 2] for row in range(4) for column in range(3)]
    graph = read(data, format, kind="graph").problem if isinstance(data, str | os.PathLike) else as_graph(data)
    split = split_parties(graph, parties)
    size, count = len(graph.labels), len(split.names)

    towns = np.arange(size)
    built = Game(
        player=dominating_sets(graph),
        adversary=Budget(size, budget),
        loss=Loss.from_entries((count, size, size), split.owners, towns, towns),
        target=np.ones(count),  # a placeholder, until the real one is known
        parties=split.names,
        name="dominating-set",
        about=About(STORY, problem=graph, owners=split.owners, display=display(graph)),
    )
    return built.with_target(calibrate(built, priorities).upper if isinstance(target, str) else target)
