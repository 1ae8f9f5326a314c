"""Every format: its reader, and the settings that the reader obeys."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from blackwell_env.formats._models import read_lp, read_mps
from blackwell_env.formats._values import read_json, read_npy
from blackwell_env.formats.cities._coordinates import read_coordinates
from blackwell_env.formats.cities._distances import read_distances
from blackwell_env.formats.cities._tsplib import read_tsplib
from blackwell_env.formats.finite._arrays import read_npz
from blackwell_env.formats.finite._gambit import read_nfg
from blackwell_env.formats.finite._tables import read_matrix
from blackwell_env.formats.graphs._adjacency import read_adjacency
from blackwell_env.formats.graphs._counted import read_dimacs, read_gset, read_matrix_market
from blackwell_env.formats.graphs._edge_list import read_edge_list, read_konect
from blackwell_env.formats.graphs._gexf import read_gexf
from blackwell_env.formats.graphs._gml import read_gml
from blackwell_env.formats.graphs._graph6 import read_graph6
from blackwell_env.formats.graphs._graphml import read_graphml
from blackwell_env.formats.graphs._metis import read_metis
from blackwell_env.formats.graphs._neighbours import read_adjacency_list, read_sif
from blackwell_env.formats.graphs._pajek import read_pajek
from blackwell_env.formats.graphs._two_lists import read_gdf, read_tgf
from blackwell_env.formats.knapsacks._lists import read_knapsack
from blackwell_env.formats.problems import Problem
from blackwell_env.formats.sets._orlib import read_orlib
from blackwell_env.formats.sets._tables import read_sets
from blackwell_env.formats.text._source import Source
from blackwell_env.formats.text._split import MOST_CELLS
from blackwell_env.formats.text._table import Table


class TableReader(NamedTuple):
    """A format whose lines are rows of cells."""

    read: Callable[[Source, Table], Problem]
    settings: tuple[str, ...] = ()
    most_cells: int = MOST_CELLS // 2
    """The most cells that it reads within 4 GB of memory."""


class Reader(NamedTuple):
    """A format with a syntax of its own."""

    read: Callable[[Source], Problem]
    settings: tuple[str, ...] = ()
    most_words: int | None = None
    """The most words and numbers that it reads within 4 GB of memory."""


TABLE_SETTINGS = ("separator", "decimal", "sheet", "skip")
_NAMES = ("header", "rownames")
_EDGES = (*_NAMES, "source", "target", "weight")
_NETWORK = ("label", "weight", "decimal")

TABLE_READERS = {
    "edgelist": TableReader(read_edge_list, (*_EDGES, "bipartite"), MOST_CELLS),
    "konect": TableReader(read_konect, (*_EDGES, "bipartite"), MOST_CELLS),
    "adjacency": TableReader(read_adjacency, (*_NAMES, "bipartite")),
    "adjlist": TableReader(read_adjacency_list, ("header",)),
    "sif": TableReader(read_sif, ("header",)),
    "metis": TableReader(read_metis, (), 18_000_000),
    "gset": TableReader(read_gset, (), MOST_CELLS),
    "mtx": TableReader(read_matrix_market, (), MOST_CELLS),
    "coordinates": TableReader(read_coordinates, (*_NAMES, "label", "lat", "lon", "x", "y")),
    "distances": TableReader(read_distances, (*_EDGES, "symmetrize"), 18_000_000),
    "orlib": TableReader(read_orlib, (), 18_000_000),
    "sets": TableReader(read_sets, (*_NAMES, "set", "element", "cost", "sets")),
    "knapsack": TableReader(read_knapsack, (*_NAMES, "label", "value", "weight", "capacity")),
    "matrix": TableReader(read_matrix, (*_NAMES, "payoffs", "pairs", "stacked"), 2**24),
}
READERS = {
    "dimacs": Reader(read_dimacs, ("decimal",)),
    "pace": Reader(read_dimacs, ("decimal",)),
    "gml": Reader(read_gml, _NETWORK, 9_000_000),
    "graphml": Reader(read_graphml, _NETWORK, 18_000_000),
    "gexf": Reader(read_gexf, _NETWORK, 8_000_000),
    "pajek": Reader(read_pajek, _NETWORK, 6_000_000),
    "gdf": Reader(read_gdf, _NETWORK, 6_000_000),
    "tgf": Reader(read_tgf, _NETWORK, 6_000_000),
    "graph6": Reader(read_graph6),
    "tsplib": Reader(read_tsplib, ("rounding", "decimal"), 14_000_000),
    "nfg": Reader(read_nfg, ("payoffs",), 15_000_000),
    "lp": Reader(read_lp, (), 20_000_000),
    "mps": Reader(read_mps, (), 20_000_000),
    "npz": Reader(read_npz, ("payoffs", "stacked")),
}
CONTAINERS: dict[str, Callable[[Source, str | None], Problem | Source]] = {"json": read_json, "npy": read_npy}
"""The formats that hold any kind of problem. Each gives the problem, or a table for one of the readers above."""
CONTAINER_SETTINGS = (*_NETWORK, "payoffs", "stacked")
