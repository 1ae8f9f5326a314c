"""Plain problem data: what readers return and games are built from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from blackwell_env._base.arrays import Array, Indices

__all__ = ["Cities", "Graph", "Items", "LinearModel", "Payoffs", "Problem", "SetSystem"]

Value: TypeAlias = str | float | None
Attributes: TypeAlias = Mapping[str, tuple[Value, ...]]


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected graph. ``edges`` has one row ``(u, v)`` with ``u < v`` for each edge, sorted, and no repeats."""

    labels: tuple[str, ...]
    edges: Indices
    weights: Array
    attributes: Attributes = field(default_factory=dict)
    """A value for each vertex, by the attribute's name."""


@dataclass(frozen=True, eq=False)
class Cities:
    """Cities with a symmetric matrix of distances, which need not be a metric."""

    labels: tuple[str, ...]
    distances: Array
    coordinates: Array | None = None
    """Where to draw each city, shape ``(cities, 2)``."""
    geographic: bool = False
    """Whether the coordinates are longitude and latitude, in that order and in degrees."""
    attributes: Attributes = field(default_factory=dict)
    """A value for each city, by the attribute's name."""


@dataclass(frozen=True, eq=False)
class SetSystem:
    """A set cover instance. Each pair ``(r, c)`` in ``members`` says that column (set) c covers row (element) r."""

    labels: tuple[str, ...]
    costs: Array
    rows: int
    members: Indices


@dataclass(frozen=True, eq=False)
class Items:
    """A 0/1 knapsack instance."""

    labels: tuple[str, ...]
    values: Array
    weights: Array
    capacity: float
    attributes: Attributes = field(default_factory=dict)
    """A value for each item, by the attribute's name."""


@dataclass(frozen=True, eq=False)
class Payoffs:
    """A finite game's signed losses: shape ``(parties, actions, replies)``, or ``(actions, replies)`` for one."""

    tensor: Array
    target: Array | None = None
    parties: tuple[str, ...] | None = None
    actions: tuple[str, ...] | None = None
    """The names of the rows."""
    replies: tuple[str, ...] | None = None
    """The names of the columns."""


@dataclass(frozen=True, eq=False)
class LinearModel:
    """A linear model: ``lower ≤ x ≤ upper`` and ``row_lower ≤ A @ x ≤ row_upper``, at ``costs @ x + constant``."""

    labels: tuple[str, ...]
    costs: Array
    lower: Array
    upper: Array
    kinds: Indices
    """For each variable, 0 if it is continuous and 1 if it is whole; 2 more if it may also be 0 outside its bounds."""
    constraints: tuple[str, ...]
    """The names of the rows."""
    places: Indices
    """A pair ``(row, variable)`` for each of the ``coefficients``, which are the entries of A that are not 0."""
    coefficients: Array
    row_lower: Array
    row_upper: Array
    constant: float = 0.0
    maximise: bool = False


Problem: TypeAlias = Graph | Cities | SetSystem | Items | Payoffs | LinearModel
