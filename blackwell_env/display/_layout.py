"""Where to draw a game's things. Nothing is worked out until a picture asks."""

from __future__ import annotations

from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from blackwell_env._base.arrays import Array, Indices, frozen
from blackwell_env.display._defaults import display_of
from blackwell_env.display._forces import spread_out
from blackwell_env.display._terms import owners_of
from blackwell_env.game import Game
from blackwell_env.game._description import Things

_MOST_THINGS, _MOST_LINKS, _MOST_IN_A_COLUMN, _FEW = 20_000, 200_000, 26, 100
_NO_LINKS = frozen(np.zeros((0, 2), np.int64))


class Layout(NamedTuple):
    """A point of the unit square for each thing, with y upward, and the links that are always drawn."""

    points: Array
    edges: Indices
    kind: Literal["columns", "network", "map", "grid"]
    """Only a map must keep its proportions."""
    elements: Array | None = None
    """A point for each element of a small set system."""

    @property
    def columns(self) -> bool:
        """Whether the things stand in columns, which leaves room for their names at the sides."""
        return self.kind == "columns"


def layout_of(game: Game) -> Layout | None:
    """The places of the game's things. None if it has no things, or over 20,000 things or 200,000 links."""
    things = display_of(game).things
    if things is None or len(things.labels) > _MOST_THINGS:
        return None
    links = _NO_LINKS if things.links is None else things.links
    if len(links) > _MOST_LINKS:
        return None
    given = owners_of(game, things)
    owners = np.zeros(len(things.labels), np.int64) if given is None else np.asarray(given)
    if things.places is not None:
        return Layout(_fitted(_projected(things.places) if things.geographic else things.places), links, "map")
    if things.distances is not None:
        return Layout(_fitted(_from_distances(things.distances)), links, "map")
    if things.links is None:
        return _without_links(things, owners)
    sizes = np.bincount(owners)
    if len(sizes) == 2 and sizes.max() <= _MOST_IN_A_COLUMN and len(links) and np.diff(owners[links]).all():
        points = np.zeros((len(owners), 2))
        for side, size in enumerate(sizes):
            points[owners == side] = _column(side, size)
        return Layout(points, links, "columns")
    return Layout(_network(len(owners), links.tobytes()), links, "network")


def _without_links(things: Things, owners: Indices) -> Layout:
    """The things in order of their parties: in a column beside their elements if all are few, and else in rows."""
    count, rank = len(owners), owners.argsort(kind="stable").argsort()
    if things.members is not None and things.members.size:
        elements = int(things.members[:, 0].max()) + 1
        if max(count, elements) <= _MOST_IN_A_COLUMN:
            return Layout(_column(0, count)[rank], _NO_LINKS, "columns", _column(1, elements))
    sizes = np.bincount(owners)
    width = int(np.ceil(np.sqrt(count)))
    width = int(np.ceil(sizes.max() / np.ceil(sizes.max() / width)))  # the largest party then fills its rows evenly
    rows = -(-sizes // width)
    # Each party starts a new row, half a row below the party before it.
    tops = np.cumsum(rows + 0.5 * (sizes > 0)) - rows - 0.5
    row, column = np.divmod(rank - (sizes.cumsum() - sizes)[owners], width)
    return Layout(_fitted(_stretched(np.column_stack((column, -tops[owners] - row)))), _NO_LINKS, "grid")


def _column(x: float, count: int) -> Array:
    return np.column_stack((np.full(count, x), 1 - (np.arange(count) + 0.5) / count))


@lru_cache(maxsize=8)
def _network(count: int, packed_links: bytes) -> Array:
    """It is remembered by the graph itself, which stays the same while a user tries parties, budgets and targets."""
    return frozen(_fitted(_stretched(_free_places(count, np.frombuffer(packed_links, np.int64).reshape(-1, 2)))))


def _free_places(count: int, links: Indices) -> Array:
    if 2 < count <= _FEW:
        import networkx as nx

        network = nx.empty_graph(count)
        network.add_edges_from(links.tolist())
        if nx.is_connected(network):
            places = nx.kamada_kawai_layout(network)
            return np.array([places[vertex] for vertex in network])
    return spread_out(count, links)


def _projected(degrees: Array) -> Array:
    """Longitudes and latitudes on a flat map that is true at their middle latitude, and cut where it is emptiest."""
    longitudes, latitudes = degrees[:, 0] % 360, degrees[:, 1]
    around = np.sort(longitudes)
    west = around[(np.diff(around, append=around[0] + 360).argmax() + 1) % len(around)]
    middle = np.radians(latitudes.min() + latitudes.max()) / 2
    return np.column_stack(((longitudes - west) % 360 * max(np.cos(middle), 0.05), latitudes))


def _from_distances(distances: Array) -> Array:
    """Classical multidimensional scaling."""
    from scipy.linalg import eigh

    count, squares = len(distances), (distances / (distances.max() or 1)) ** 2
    if count < 2:
        return np.zeros((count, 2))
    centred = squares.mean(axis=0) + squares.mean(axis=1)[:, None] - squares.mean() - squares
    values, vectors = eigh(centred, subset_by_index=(count - 2, count - 1))
    return (vectors * np.sqrt(values.clip(0)))[:, ::-1]


def _stretched(points: Array) -> Array:
    """As wide as high, unless the points lie nearly on a line."""
    spans = np.ptp(points, axis=0)
    return points / spans.clip(0.1 * spans.max() or 1.0)


def _fitted(points: Array) -> Array:
    """The same shape, in the middle of the unit square."""
    centred = points - (points.min(axis=0) + points.max(axis=0)) / 2
    return 0.5 + centred / (np.ptp(points, axis=0).max() or 1.0)
