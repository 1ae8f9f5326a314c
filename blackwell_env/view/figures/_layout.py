"""Where to draw a problem's vertices or cities."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np

from blackwell_env._arrays import Array, Indices
from blackwell_env.formats import Cities, Graph

_MOST_VERTICES, _MOST_EDGES, _MOST_IN_A_COLUMN = 300, 2000, 26

_free_layouts: WeakKeyDictionary[Graph, Array] = WeakKeyDictionary()


class Layout(NamedTuple):
    """A point of the unit square for each thing, and the edges that are always drawn."""

    points: Array
    edges: Indices
    columns: bool = False
    """Whether the things stand in two columns, which leaves room for their names on either side."""


def layout_of(problem: object, owners: Indices) -> Layout | None:
    """None unless the problem is a graph or a map, and small enough to be seen."""
    if not isinstance(problem, Graph | Cities) or len(problem.labels) > _MOST_VERTICES:
        return None
    if isinstance(problem, Cities):
        points = _from_distances(problem.distances) if problem.coordinates is None else problem.coordinates
        return Layout(_fitted(points), np.zeros((0, 2), np.int64))
    if len(problem.edges) > _MOST_EDGES:
        return None
    sizes = np.bincount(owners)
    two_sided = len(sizes) == 2 and np.diff(owners[problem.edges]).all()
    if two_sided and sizes.max() <= _MOST_IN_A_COLUMN:
        points = np.column_stack([owners, np.zeros(len(owners))])
        for side, size in enumerate(sizes):
            points[owners == side, 1] = 1 - (np.arange(size) + 0.5) / size
        return Layout(points, problem.edges, columns=True)
    if problem not in _free_layouts:
        _free_layouts[problem] = _fitted(_free_layout(problem))
    return Layout(_free_layouts[problem], problem.edges)


def _free_layout(graph: Graph) -> Array:
    network = nx.empty_graph(len(graph.labels))
    network.add_edges_from(graph.edges.tolist())
    if 2 < len(network) <= 100 and nx.is_connected(network):
        places = nx.kamada_kawai_layout(network)
    else:
        places = nx.spring_layout(network, k=2 / len(network) ** 0.5, seed=0)
    points = np.array([places[vertex] for vertex in network])
    return points / np.ptp(points, axis=0).clip(0.2)  # unlike a map, it may be stretched to fill the picture


def _from_distances(distances: Array) -> Array:
    """Classical multidimensional scaling."""
    centring = np.eye(len(distances)) - 1 / len(distances)
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring)
    return (vectors * np.sqrt(values.clip(0)))[:, [-1, -2 % len(values)]]


def _fitted(points: Array) -> Array:
    """The same shape, in the middle of the unit square."""
    centred = points - (points.min(axis=0) + points.max(axis=0)) / 2
    return 0.5 + centred / (np.ptp(points, axis=0).max() or 1.0)
