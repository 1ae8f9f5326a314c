"""Graphs that users hold in memory."""

from __future__ import annotations

import numbers
import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from blackwell_env._base.arrays import Array, Indices, as_array
from blackwell_env.errors import BlackwellError
from blackwell_env.formats.graphs._edges import by_attribute, merge, number_labels
from blackwell_env.formats.problems import Attributes, Graph, Value

_EDGE_LIST = "a list of (u, v) pairs or (u, v, weight) triples"


def as_graph(data: Graph | Iterable[object]) -> Graph:
    """A checked `Graph` from a `Graph`, a networkx graph, or a list or array of ``(u, v)`` or ``(u, v, weight)``.

    Direction is ignored, self loops are dropped and repeated edges are merged. A networkx graph keeps its order of
    nodes. An edge list's vertices are in numeric order if all are integers, else in order of first appearance.
    """
    if isinstance(data, Graph):
        return _checked(data)
    # A networkx graph can exist only once networkx is loaded, so edge lists never pay for the import.
    networkx = sys.modules.get("networkx")
    if networkx is not None and isinstance(data, networkx.Graph):
        return _from_networkx(data)
    if isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable) or hasattr(data, "tocoo"):
        raise BlackwellError(f"A graph must be a Graph, a networkx graph or {_EDGE_LIST}; got {data!r:.60}.")
    return _from_array(np.asarray(data)) if hasattr(data, "__array__") else _from_rows(data)


def _build(labels: tuple[str, ...], pairs: Indices, weights: Array | None, attributes: Attributes) -> Graph:
    if not labels:
        raise BlackwellError("The graph has no vertices. Give at least one.")
    if len(set(labels)) < len(labels):
        label = Counter(labels).most_common(1)[0][0]
        raise BlackwellError(f"Two vertices have the label {label!r}. Give each vertex a label of its own.")
    merged = merge(pairs, weights, len(labels))
    return Graph(labels, merged.edges, _weights(merged.weights), attributes)


def _weights(values: Any) -> Array:
    weights = as_array(values, "The list of edge weights")
    if weights.ndim != 1:
        raise BlackwellError("Each edge's weight must be a single number.")
    return weights


def _checked(graph: Graph) -> Graph:
    try:
        labels = tuple(map(str, graph.labels))
        attributes = {name: tuple(values) for name, values in graph.attributes.items()}
    except (TypeError, AttributeError):
        raise BlackwellError("A Graph needs a sequence of labels, and a mapping of attributes to sequences.") from None
    ends, weights = as_array(graph.edges, "The graph's list of edges"), _weights(graph.weights)
    if ends.size == 0:
        ends = ends.reshape(0, 2)
    if ends.shape != (len(weights), 2):
        raise BlackwellError(
            f"The graph's edges have shape {ends.shape} and its weights {weights.shape}. "
            "Give one row (u, v) and one weight for each edge."
        )
    if ((ends < 0) | (ends >= len(labels)) | (ends != np.floor(ends))).any():
        raise BlackwellError(f"The graph's edges must be positions among its labels, from 0 to {len(labels) - 1}.")
    for name, values in attributes.items():
        if len(values) != len(labels):
            raise BlackwellError(f"Attribute {name!r} has {len(values)} values. Give {len(labels)}, one a vertex.")
    return _build(labels, ends.astype(np.int64), weights, attributes)


def _from_networkx(graph: Any) -> Graph:
    position = {node: at for at, node in enumerate(graph)}
    edges = list(iter(graph.edges(data="weight", default=1.0)))
    pairs = np.array([position[end] for edge in edges for end in edge[:2]], np.int64).reshape(-1, 2)
    vertices = [
        {str(name): scalar for name, value in values.items() if (scalar := _scalar(value)) is not None}
        for _, values in graph.nodes(data=True)
    ]
    return _build(tuple(map(str, graph)), pairs, _weights([edge[2] for edge in edges]), by_attribute(vertices))


def _scalar(value: Any) -> Value:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str | int):
        return value
    return float(value) if isinstance(value, numbers.Real) else None


def _from_array(array: np.ndarray) -> Graph:
    if array.ndim != 2 or array.shape[1] not in (2, 3) or _is_adjacency_matrix(array):
        raise BlackwellError(
            f"An array of edges needs a row (u, v) or (u, v, weight) for each; this one has shape {array.shape}. "
            "For an adjacency matrix, pass networkx.from_numpy_array(matrix)."
        )
    if array.dtype.kind == "U" and array.shape[1] == 3:
        return _from_rows((u, v, _parsed(weight)) for u, v, weight in array.tolist())
    if array.dtype.kind not in "iuf":
        return _from_rows(array.tolist())
    ends = array[:, :2]
    if array.dtype.kind == "f":
        if not ((ends == np.floor(ends)) & (np.abs(ends) <= 2**53)).all():
            raise BlackwellError("The first two columns of a numeric edge list must hold whole numbers: the vertices.")
        ends = ends.astype(np.int64)
    ids, pairs = np.unique(ends, return_inverse=True)
    weights = _weights(array[:, 2]) if array.shape[1] == 3 else None
    return _build(tuple(map(str, ids.tolist())), pairs.reshape(-1, 2).astype(np.int64), weights, {})


def _is_adjacency_matrix(array: np.ndarray) -> bool:
    return array.shape == (3, 3) and bool((array == array.T).all()) and not array.diagonal().any()


def _parsed(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise BlackwellError(f"Each edge's weight must be a number; got {text!r:.60}.") from None


def _from_rows(rows: Iterable[Any]) -> Graph:
    ends: list[Any] = []
    weights: list[Any] = []
    for at, row in enumerate(rows):
        if not isinstance(row, tuple | list | np.ndarray | set | frozenset) or not _is_edge(row):
            raise BlackwellError(f"Edge {at} is {row!r:.60}. Give {_EDGE_LIST}.")
        u, v, weight = row if len(row) == 3 else (*row, 1.0)
        ends += u, v
        weights.append(weight.get("weight", 1.0) if isinstance(weight, dict) else weight)
    if ends and set(map(type, ends)) == {int} and max(map(abs, ends)) < 2**63:
        ids, pairs = np.unique(np.array(ends, np.int64), return_inverse=True)
        return _build(tuple(map(str, ids.tolist())), pairs.reshape(-1, 2), _weights(weights), {})
    if any(end is None or (isinstance(end, float) and end != end) for end in ends):
        raise BlackwellError("An edge has a missing end (None or nan). Name both of its vertices, or remove it.")
    return _build(*number_labels(list(map(str, ends))), _weights(weights), {})


def _is_edge(row: Any) -> bool:
    if isinstance(row, tuple | list):
        return 2 <= len(row) <= 3
    # A set has no third place for a weight.
    return row.shape in ((2,), (3,)) if isinstance(row, np.ndarray) else len(row) == 2
