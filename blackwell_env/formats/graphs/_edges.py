"""Edges as they were listed to a simple undirected graph."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from blackwell_env._base.arrays import Array, Indices, first
from blackwell_env._base.text import counted
from blackwell_env.formats.problems import Attributes, Graph, Value
from blackwell_env.formats.text._numbers import plain_id
from blackwell_env.formats.text._source import MAX_COUNT, Lines, Source

WEIGHTS = ("weight", "weights", "edgeweight", "w", "wt", "value", "cost", "capacity", "distance", "length", "strength")
"""What an edge's weight is called, the likeliest first."""

_INTEGER = re.compile(r"[-+]?\d{1,100}", re.ASCII)
_LEADING_ZERO = re.compile(rb" 0\d")
# The two directions of a street may differ in their last digits, since each was summed from its own end.
_ROUNDING = 1e-9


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
    proper = np.not_equal(*pairs.T)
    listed = (np.minimum(*pairs.T) * vertices + np.maximum(*pairs.T))[proper]
    if weights is None:
        ordered = np.sort(listed)
        keys = ordered[np.diff(ordered, prepend=-1) > 0]
        merged, summed = np.ones(len(keys)), False
    else:
        keys, groups = np.unique(listed, return_inverse=True)
        merged = np.zeros(len(keys))
        merged[groups] = weights[proper]
        summed = not np.allclose(merged[groups], weights[proper], rtol=_ROUNDING, atol=0)
        if summed:
            merged = np.bincount(groups, weights[proper]).astype(np.float64)
    edges = np.column_stack(np.divmod(keys, max(vertices, 1)))
    return Merged(edges, merged, len(np.unique(pairs[~proper])), len(listed) - len(keys), summed)


def number_labels(ends: Sequence[str], source: Source | None = None) -> tuple[tuple[str, ...], Indices]:
    """The vertices named in ``ends`` (u, v, u, v, ...), and the edges as pairs of positions among them."""
    labels, places = _numbered(ends, source)
    return labels, places.reshape(-1, 2)


def two_sides(left: Sequence[str], right: Sequence[str]) -> tuple[tuple[str, ...], Indices, Attributes]:
    """The vertices of a bipartite graph, the position of each of ``left`` and then of ``right``, and their sides.

    If the sides share a name, all are marked with L or R.
    """
    (lefts, left_places), (rights, right_places) = _numbered(left), _numbered(right)
    if not set(lefts).isdisjoint(rights):
        lefts, rights = tuple(f"L{name}" for name in lefts), tuple(f"R{name}" for name in rights)
    places = np.concatenate((left_places, right_places + len(lefts)))
    return lefts + rights, places, {"side": ("left",) * len(lefts) + ("right",) * len(rights)}


def _numbered(names: Sequence[str], source: Source | None = None) -> tuple[tuple[str, ...], Indices]:
    """The distinct names, in numeric order if all are integers, and the position of each name among them."""
    if (plain := _plain_integers(names)) is not None:
        numbers, places = _ranked(plain)
        if source:
            source.require_room(len(numbers), MAX_COUNT, "vertices")
        return tuple(map(str, numbers.tolist())), places
    seen: dict[str, int] = defaultdict(itertools.count().__next__)
    places = np.fromiter(map(seen.__getitem__, names), np.int64, len(names))
    if not all(_INTEGER.fullmatch(plain_id(name)) for name in seen):
        return tuple(seen), places
    wholes = list(map(plain_id, seen))
    position = {label: at for at, label in enumerate(sorted(dict.fromkeys(wholes), key=int))}
    return tuple(position), np.array([position[label] for label in wholes], np.int64)[places]


def _ranked(numbers: Indices) -> tuple[Indices, Indices]:
    """The distinct numbers in order, and the place of each number among them. Small ones need no sorting."""
    if numbers.max() > 2 * len(numbers):
        return np.unique(numbers, return_inverse=True)
    present = np.bincount(numbers) > 0
    return np.flatnonzero(present), (present.cumsum() - 1)[numbers]


def _plain_integers(names: Sequence[str]) -> Indices | None:
    """The names as numbers, if that loses nothing: all are digits, and none starts with a needless 0."""
    if not names or not names[0].isdecimal():
        return None
    text = f" {' '.join(names)} ".encode(errors="replace")
    if text.translate(None, b"0123456789") != b" " * (len(names) + 1) or _LEADING_ZERO.search(text):
        return None
    numbers = np.fromstring(text, np.int64, sep=" ")
    return numbers if len(numbers) == len(names) and numbers.max() < 2**62 else None


def by_attribute(vertices: Sequence[Mapping[str, Value]]) -> Attributes:
    """Each vertex's attributes, turned into each attribute's values."""
    names = dict.fromkeys(name for vertex in vertices for name in vertex)
    return {name: tuple(vertex.get(name) for vertex in vertices) for name in names}


def file_graph(
    source: Source,
    labels: tuple[str, ...],
    pairs: Indices,
    weights: Array | None,
    lines: Lines,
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
    source.report.self_loops = merged.self_loops
    if merged.self_loops:
        source.notes.append(f"Dropped {counted(merged.self_loops, 'self loop')}.")
    if merged.summed or merged.repeats > (listings - 1) * len(merged.edges):
        how = "; their weights differ, so they were added up" if merged.summed else ""
        source.notes.append(f"Merged {counted(merged.repeats, 'repeated edge')}{how}.")
    if weights is not None and (merged.weights < 0).any():
        source.report.negative_weight = source.where(lines[first((weights < 0) & (pairs[:, 0] != pairs[:, 1])) or 0])
    return Graph(labels, merged.edges, merged.weights, attributes or {})
