"""From a path to a problem: choose the reader, and report what it read."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass

from blackwell_env.errors import BlackwellError, unknown_name
from blackwell_env.formats._counted import read_dimacs, read_gset, read_matrix_market
from blackwell_env.formats._detect import marked_format, table_format
from blackwell_env.formats._edgelist import read_edge_list
from blackwell_env.formats._gml import read_gml
from blackwell_env.formats._graphml import read_graphml
from blackwell_env.formats._knapsack import read_knapsack
from blackwell_env.formats._metis import read_metis
from blackwell_env.formats._orlib import read_orlib
from blackwell_env.formats._payoffs import read_json, read_matrix, read_npy, read_npz
from blackwell_env.formats._source import Source
from blackwell_env.formats._table import Table, read_table
from blackwell_env.formats._tsplib import read_tsplib
from blackwell_env.formats.problems import Cities, Graph, Items, Problem, SetSystem

_TABLE_READERS: dict[str, Callable[[Source, Table], Problem]] = {
    "edgelist": read_edge_list,
    "csv": read_edge_list,
    "metis": read_metis,
    "gset": read_gset,
    "mtx": read_matrix_market,
    "orlib": read_orlib,
    "knapsack": read_knapsack,
}
_READERS: dict[str, Callable[[Source], Problem]] = {
    "dimacs": read_dimacs,
    "pace": read_dimacs,
    "gml": read_gml,
    "graphml": read_graphml,
    "tsplib": read_tsplib,
    "npy": read_npy,
    "npz": read_npz,
    "json": read_json,
}
FORMATS: tuple[str, ...] = tuple(sorted([*_TABLE_READERS, *_READERS]))

# Each kind in words, and the games that take it.
_KINDS = {
    "graph": ("a graph", "vertex-cover, max-cut or cover-vs-cut"),
    "cities": ("cities (TSPLIB)", "tour"),
    "set-system": ("a set system (OR-Library)", "set-cover"),
    "items": ("knapsack items", "knapsack"),
    "payoffs": ("an array of losses", "matrix or regret"),
}


@dataclass(frozen=True)
class Reading:
    """What `read` found in a file."""

    problem: Problem
    kind: str
    """One of "graph", "cities", "set-system", "items" and "payoffs"."""
    format: str
    """A name in `FORMATS`."""
    sizes: dict[str, int]
    notes: tuple[str, ...] = ()
    """A sentence for each thing that was dropped, merged, skipped or assumed."""
    negative_weight: str | None = None
    """Where a graph's first negative edge weight stands, as "FILE, line N"."""


def read(path: str | os.PathLike[str], format: str | None = None, *, kind: str | None = None) -> Reading:
    """Read a problem from a file, which may be gzipped.

    The format is found from the content unless ``format`` names one of `FORMATS`. ``kind`` is the kind of problem
    that the caller needs: it settles what the content leaves open, and a file of another kind is an error.
    """
    if format is not None and format not in FORMATS:
        raise unknown_name("format", format, FORMATS)
    if kind is not None and kind not in tuple(_KINDS):
        raise unknown_name("kind", kind, _KINDS)
    source = Source(path)
    format, problem = _parse(source, format or marked_format(source), kind)
    found, sizes = _measure(problem, source)
    if kind not in (None, found):
        holds, games = _KINDS[found]
        raise source.error(
            None,
            f"the file holds {holds}, in the format {format}, and this game needs {_KINDS[kind or found][0]}. "
            f"Play the file with {games}, or give another.",
        )
    return Reading(problem, found, format, sizes, tuple(source.notes), source.negative_weight)


def _parse(source: Source, format: str | None, kind: str | None) -> tuple[str, Problem]:
    if format in _READERS:
        return format, _READERS[format](source)
    table = read_table(source)
    chosen = format or table_format(source, table, kind)
    reader = read_matrix if (chosen, kind) == ("csv", "payoffs") else _TABLE_READERS[chosen]
    try:
        return chosen, reader(source, table)
    except BlackwellError as error:
        if format or chosen in ("edgelist", "csv"):
            raise
        raise BlackwellError(f"{error} (The format was taken to be {chosen}; if not, name it with --format.)") from None


def _measure(problem: Problem, source: Source) -> tuple[str, dict[str, int]]:
    """A problem's kind and sizes."""
    if isinstance(problem, Graph):
        return "graph", {"vertices": len(problem.labels), "edges": len(problem.edges), "self_loops": source.self_loops}
    if isinstance(problem, Cities):
        return "cities", {"cities": len(problem.labels)}
    if isinstance(problem, SetSystem):
        return "set-system", {"rows": problem.rows, "columns": len(problem.labels)}
    if isinstance(problem, Items):
        return "items", {"items": len(problem.labels)}
    shape = (1, *problem.tensor.shape)[-3:]
    return "payoffs", dict(zip(("parties", "actions", "replies"), shape, strict=True))
