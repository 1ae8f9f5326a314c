"""Edges as they were listed to a simple undirected graph."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from blackwell_env._arrays import Array, Indices
from blackwell_env.formats._numbers import first
from blackwell_env.formats._source import Source, counted
from blackwell_env.formats.problems import Graph

Value: TypeAlias = str | float | None
Attributes: TypeAlias = Mapping[str, tuple[Value, ...]]

_INTEGER = re.compile(r"[-+]?\d{1,100}", re.ASCII)
# Whole numbers as a spreadsheet or numpy.savetxt writes them.
_WHOLE_FLOAT = re.compile(r"-?\d{1,15}\.0*|-?\d\.\d{18}e\+(?:0\d|1[0-4])", re.ASCII)


@dataclass(frozen=True)
class Merged:
    edges: Indices
    weights: Array
    self_loops: int
    repeats: int
    summed: bool


def merge(pairs: Indices, weights: Array | None, vertices: int) -> Merged:
    """Drop self loops, and fold together the listings of each edge.

    Where every repeat has its twin's weight, the list merely names edges twice and each weight counts once.
    Otherwise the repeats are parallel or opposite arcs, and their weights add up.
    """
    low, high = pairs.min(axis=1), pairs.max(axis=1)
    proper = low != high
    listed = np.ones(proper.sum()) if weights is None else weights[proper]
    keys, firsts, groups = np.unique(low[proper] * vertices + high[proper], return_index=True, return_inverse=True)
    merged = listed[firsts]
    summed = bool((merged[groups] != listed).any())
    if summed:
        merged = np.bincount(groups, listed).astype(np.float64)
    edges = np.column_stack(np.divmod(keys, max(vertices, 1)))
    return Merged(edges, merged, len(np.unique(low[~proper])), len(listed) - len(keys), summed)


def number_labels(ends: Sequence[str]) -> tuple[tuple[str, ...], Indices]:
    """The vertices named in ``ends`` (u, v, u, v, ...), and the edges as pairs of positions among them."""
    names = {label: _whole(label) for label in dict.fromkeys(ends)}
    if all(map(_INTEGER.fullmatch, names.values())):
        labels = sorted(dict.fromkeys(names.values()), key=int)
        position = {label: at for at, label in enumerate(labels)}
        index = {label: position[name] for label, name in names.items()}
    else:
        labels = list(names)
        index = {label: at for at, label in enumerate(labels)}
    return tuple(labels), np.fromiter(map(index.__getitem__, ends), np.int64, len(ends)).reshape(-1, 2)


def by_attribute(vertices: Sequence[Mapping[str, Value]]) -> Attributes:
    """Each vertex's attributes, turned into each attribute's values."""
    names = dict.fromkeys(name for vertex in vertices for name in vertex)
    return {name: tuple(vertex.get(name) for vertex in vertices) for name in names}


def file_graph(
    source: Source,
    labels: tuple[str, ...],
    pairs: Indices,
    weights: Array | None,
    lines: Sequence[int],
    attributes: Attributes | None = None,
    *,
    listings: int = 1,
) -> Graph:
    """The graph of a file's edges, with a note of all that was dropped or merged.

    ``lines`` locates each edge, and ``listings`` is how often the format names each one.
    """
    merged = merge(pairs, weights, len(labels))
    if not np.isfinite(merged.weights).all():
        raise source.error(None, "the weights of a repeated edge add up to more than a float holds. Rescale them.")
    source.self_loops = merged.self_loops
    if merged.self_loops:
        source.notes.append(f"Dropped {counted(merged.self_loops, 'self loop')}.")
    if merged.summed or merged.repeats > (listings - 1) * len(merged.edges):
        how = "; their weights differ, so they were added up" if merged.summed else ""
        source.notes.append(f"Merged {counted(merged.repeats, 'repeated edge')}{how}.")
    if weights is not None and (merged.weights < 0).any():
        source.negative_weight = source.where(lines[first((weights < 0) & (pairs[:, 0] != pairs[:, 1])) or 0])
    return Graph(labels, merged.edges, merged.weights, attributes or {})


def _whole(label: str) -> str:
    if "." in label and _WHOLE_FLOAT.fullmatch(label) and float(label).is_integer():
        return str(int(float(label)))
    return label
