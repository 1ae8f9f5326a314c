"""A graph's communities, dealt among a number of parties."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Indices
from blackwell_env._base.progress import report
from blackwell_env.formats import Graph

# Above the first size Louvain takes several seconds. Above the second, so does networkx's label propagation.
_LOUVAIN_EDGES = 20_000
_NETWORKX_EDGES = 50_000
_SWEEPS = 24


def deal_communities(graph: Graph, count: int) -> Indices:
    """Seeded communities, dealt largest first to the smallest party. One that is too large for a party is cut."""
    size = len(graph.labels)
    share, groups = -(-size // count), []
    for members in _communities(graph):
        step = share if len(members) > 1.5 * share else len(members)
        groups += [members[start : start + step] for start in range(0, len(members), step)]
    while len(groups) < min(count, size):
        groups.sort(key=len)
        largest = groups.pop()
        groups += [largest[: len(largest) // 2], largest[len(largest) // 2 :]]
    owners, sizes = np.zeros(size, np.int64), [0] * count
    for members in sorted(groups, key=lambda group: (-len(group), group[0])):
        party = sizes.index(min(sizes))
        owners[members] = party
        sizes[party] += len(members)
    return owners


def _communities(graph: Graph) -> list[list[int]]:
    if len(graph.edges) > _NETWORKX_EDGES:
        groups: dict[int, list[int]] = {}
        for vertex, label in enumerate(_propagate_labels(graph).tolist()):
            groups.setdefault(label, []).append(vertex)
        return list(groups.values())
    import networkx as nx

    network = nx.empty_graph(len(graph.labels))
    network.add_edges_from(graph.edges.tolist())
    if 0 < len(graph.edges) <= _LOUVAIN_EDGES:
        return list(map(sorted, nx.community.louvain_communities(network, seed=0)))
    return list(map(sorted, nx.community.fast_label_propagation_communities(network, seed=0)))


def _propagate_labels(graph: Graph) -> Indices:
    """Label propagation in a fixed number of sweeps, so in the time of sorting the edges.

    In each sweep a part of the vertices take the commonest label among their neighbours. If all moved at once, the
    sides of a bipartite graph would swap labels for ever.
    """
    size = len(graph.labels)
    rng = np.random.default_rng(0)
    bits = size.bit_length()
    mask = (1 << bits) - 1
    ends, others = graph.edges.T.ravel(), graph.edges[:, ::-1].T.ravel()
    turns = rng.integers(3, size=size)[ends]
    parts = [(ends[turns == turn] << bits, others[turns == turn]) for turn in np.unique(turns)]
    # Ties go to the highest label, so the labels are shuffled.
    labels = rng.permutation(size)
    for sweep in range(_SWEEPS):
        voters, neighbours = parts[sweep % len(parts)]
        votes, counts = np.unique(voters | labels[neighbours], return_counts=True)
        starts = np.flatnonzero(np.diff(votes >> bits, prepend=-1))
        labels[votes[starts] >> bits] = np.maximum.reduceat(counts << bits | votes & mask, starts) & mask
        report("finding communities", sweep + 1, _SWEEPS)
    return labels
