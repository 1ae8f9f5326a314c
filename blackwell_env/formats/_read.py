"""From a path to a problem: choose the reader, and report what it read."""

from __future__ import annotations

import os
from dataclasses import dataclass

from blackwell_env.formats._edgelist import read_edge_list
from blackwell_env.formats._source import Source
from blackwell_env.formats._table import read_table
from blackwell_env.formats.problems import Problem

FORMATS = ("edgelist", "csv")


@dataclass(frozen=True)
class Reading:
    problem: Problem
    kind: str
    format: str
    sizes: dict[str, int]
    notes: tuple[str, ...] = ()
    negative_weight: str | None = None


def read(path: str | os.PathLike[str], format: str | None = None, *, kind: str | None = None) -> Reading:
    source = Source(path)
    graph = read_edge_list(source, read_table(source))
    sizes = {"vertices": len(graph.labels), "edges": len(graph.edges), "self_loops": source.self_loops}
    return Reading(graph, "graph", "edgelist", sizes, tuple(source.notes), source.negative_weight)
