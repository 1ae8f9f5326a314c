"""The ``data`` option: a checked problem from a file, a problem object or a plain Python value."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from blackwell_env._base.arrays import as_array, as_count, as_number, as_vector, first
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Cities, Graph, Items, LinearModel, Payoffs, Problem, SetSystem, as_graph, read
from blackwell_env.formats._read import read_text
from blackwell_env.formats.cities._coordinates import coordinate_columns

Notes: TypeAlias = tuple[str, ...]

# A walk has a coordinate for each pair of cities, and its oracle takes cubic time.
MOST_CITIES = 2000


def load_graph(data: Any, format: str | None, *, signed: bool = True) -> tuple[Graph, Notes]:
    """A graph from a file, networkx or an edge list. Unless ``signed``, a negative edge weight is refused."""
    graph, notes, where = _load(data, format, "graph", Graph, as_graph)
    if not signed:
        refuse_negative_weights(graph, where)
    return graph, notes


def refuse_negative_weights(graph: Graph, where: str | None) -> None:
    """Raise if the graph cannot be cut with a guarantee. ``where`` is the place in its file, if it has one."""
    if (edge := first(graph.weights < 0)) is not None:
        u, v = (graph.labels[end] for end in graph.edges[edge])
        cause = f"{where}: an edge has a" if where else f"The edge between {u} and {v} has a"
        raise BlackwellError(
            f"{cause} negative weight, and the ratio of a cut's oracle holds only for weights of 0 or more. "
            "Remove the negative edges, or use the graph for vertex-cover, which ignores weights."
        )


def load_sets(data: Any, format: str | None) -> tuple[SetSystem, Notes]:
    """A set system from a file, a list of sets, or a mapping from names to sets."""
    system, notes, _ = _load(data, format, "set-system", SetSystem, _as_sets)
    costs, rows = as_vector(system.costs, "The sets' costs", signed=False), as_count(system.rows, "rows")
    members = as_array(system.members, "The members", signed=False)
    if members.shape[1:] != (2,) or (members % 1).any() or (members >= (rows, costs.size)).any():
        raise BlackwellError(f"The members must be pairs (row, column) below ({rows}, {costs.size}), counted from 0.")
    pairs = np.unique(members.astype(np.int64), axis=0)
    if (row := first(~np.isin(np.arange(min(rows, len(pairs) + 1)), pairs[:, 0]))) is not None:
        raise BlackwellError(f"No set holds element {row + 1} of {rows}, so there is no cover. Add a set that does.")
    return SetSystem(_labels(system.labels, costs.size), costs, rows, pairs), notes


def load_cities(data: Any, format: str | None) -> tuple[Cities, Notes]:
    """Cities from a file, a row of coordinates for each, or a matrix of distances."""
    cities, notes, _ = _load(data, format, "cities", Cities, _as_cities)
    _require_few_cities(len(cities.labels))
    distances = as_array(cities.distances, "The matrix of distances", signed=False)
    if distances.ndim != 2 or distances.shape[0] != distances.shape[1]:
        raise BlackwellError(f"The matrix of distances has shape {distances.shape}. Give a square one.")
    if not np.allclose(distances, distances.T, rtol=1e-9, atol=0):
        raise BlackwellError("The distances are not symmetric, and Christofides needs that. Use (D + D.T) / 2.")
    if len(distances) < 2:
        raise BlackwellError("A tour needs two cities or more. Give at least two.")
    places = None if cities.coordinates is None else as_array(cities.coordinates, "The table of coordinates")
    if places is not None and places.shape != (len(distances), 2):
        raise BlackwellError(f"The coordinates have shape {places.shape}. Give two for each city, or None.")
    labels = _labels(cities.labels, len(distances))
    return replace(cities, labels=labels, distances=distances, coordinates=places), notes


def load_items(data: Any, format: str | None) -> tuple[Items, Notes]:
    """A knapsack from a file, ``(values, weights, capacity)``, or a mapping with those keys."""
    items, notes, _ = _load(data, format, "items", Items, _as_items)
    values = as_vector(items.values, "The list of values", signed=False)
    weights = as_vector(items.weights, "The list of weights", values.size, signed=False)
    labels, capacity = _labels(items.labels, values.size), as_number(items.capacity, "The capacity")
    return replace(items, labels=labels, values=values, weights=weights, capacity=capacity), notes


def load_payoffs(data: Any, format: str | None) -> tuple[Payoffs, Notes]:
    """A finite game's losses from a file or an array."""
    payoffs, notes, _ = _load(data, format, "payoffs", Payoffs, Payoffs)
    tensor = as_array(payoffs.tensor, "The loss")
    if tensor.ndim not in (2, 3) or not tensor.size:
        raise BlackwellError(
            f"The loss has shape {tensor.shape}. Give (parties, actions, replies), or (actions, replies)."
        )
    actions, replies = (
        None if names is None else _labels(names, count)
        for names, count in zip((payoffs.actions, payoffs.replies), tensor.shape[-2:], strict=True)
    )
    return replace(payoffs, tensor=tensor, actions=actions, replies=replies), notes


def load_model(data: Any, format: str | None) -> tuple[LinearModel, Notes]:
    """An optimisation model from a file."""
    model, notes, _ = _load(data, format, "model", LinearModel, _as_model)
    return model, notes


def _as_model(data: Any) -> LinearModel:
    raise BlackwellError(
        f"A model is the path of an .lp or .mps file; got {data!r:.40}. Write it to one first, as with "
        'PuLP\'s problem.writeLP("plan.lp") or Pyomo\'s model.write("plan.lp").'
    )


def _load(
    data: Any, format: str | None, kind: str, expected: type, convert: Callable[[Any], Any]
) -> tuple[Any, Notes, str | None]:
    """The problem, the reader's notes, and where in the file a negative edge weight stands."""
    if isinstance(data, str | os.PathLike):
        reading = read(data, format, kind=kind)
        return reading.problem, reading.notes, reading.negative_weight
    if hasattr(data, "to_csv") and hasattr(data, "columns") and (format or not _is_bare_array(data, kind)):
        reading = read_text(data.to_csv(), "the data frame", format, kind)
        return reading.problem, reading.notes, None
    if format is not None:
        raise BlackwellError("format says how to read a file. Give data=FILE too, or drop format.")
    if isinstance(data, Problem) and not isinstance(data, expected):
        raise BlackwellError(f"This needs {expected.__name__} as data, and got {type(data).__name__}. Give the former.")
    # A Graph is checked by converting it; the others by their loaders.
    return data if isinstance(data, expected) and expected is not Graph else convert(data), (), None


def _is_bare_array(frame: Any, kind: str) -> bool:
    """Whether a data frame's cells are read by their places. Otherwise it is read as its CSV file would be."""
    if kind == "graph":
        return frame.shape[1] in (2, 3) and list(frame.columns) != list(getattr(frame, "index", ()))
    in_degrees = kind == "cities" and "lat" in coordinate_columns(list(map(str, frame.columns)))
    return kind in ("cities", "payoffs") and not in_degrees and np.asarray(frame).dtype.kind in "biuf"


def _as_sets(data: Any) -> SetSystem:
    numbers: dict[Any, int] = {}
    try:
        named = dict(data if isinstance(data, Mapping) else enumerate(data))
        # Sorted, because the order within a Python set of strings differs from run to run.
        members = [
            (numbers.setdefault(element, len(numbers)), column)
            for column, elements in enumerate(named.values())
            for element in sorted(elements, key=repr)
        ]
    except TypeError:
        members = []
    if not members or isinstance(data, np.ndarray):
        raise BlackwellError(
            f"A set system is a list of sets, or a mapping from names to sets, not all empty; got {data!r:.60}."
        )
    return SetSystem(tuple(map(str, named)), np.ones(len(named)), len(numbers), np.array(members))


def _as_cities(data: Any) -> Cities:
    from scipy.spatial.distance import cdist

    table = as_array(data, "The table of coordinates or distances")
    if table.ndim != 2 or not table.size:
        raise BlackwellError(
            f"The cities have shape {table.shape}. Give a row of coordinates for each, or a matrix of distances."
        )
    _require_few_cities(len(table))
    labels, (count, width) = tuple(map(str, range(len(table)))), table.shape
    # Two or three points in as many dimensions are square too, but have no diagonal of zeros.
    if count == width and (count > 3 or not table.diagonal().any()):
        return Cities(labels, table)
    return Cities(labels, cdist(table, table), np.pad(table, ((0, 0), (0, 1)))[:, :2])


def _require_few_cities(count: int) -> None:
    if count > MOST_CITIES:
        raise BlackwellError(f"There are {count:,} cities, and the limit is {MOST_CITIES:,}. Give fewer.")


def _as_items(data: Any) -> Items:
    try:
        keys = "values", "weights", "capacity"
        values, weights, capacity = (data[key] for key in keys) if isinstance(data, Mapping) else data
        return Items(tuple(map(str, range(len(values)))), values, weights, capacity)
    except (TypeError, ValueError, KeyError):
        raise BlackwellError(
            f"A knapsack is (values, weights, capacity), or a mapping with those keys; got {data!r:.60}."
        ) from None


def _labels(labels: Iterable[Any], count: int) -> tuple[str, ...]:
    texts = tuple(map(str, labels))
    if len(texts) != count:
        raise BlackwellError(f"The data has {count} entries and {len(texts)} labels. Give one label for each.")
    return texts
