"""Users' files in, plain problem data out."""

from blackwell_env.formats._parties import read_parties
from blackwell_env.formats._read import FORMATS, Reading, read
from blackwell_env.formats.graphs._memory import as_graph
from blackwell_env.formats.problems import Cities, Graph, Items, LinearModel, Payoffs, Problem, SetSystem

__all__ = [
    "FORMATS",
    "Cities",
    "Graph",
    "Items",
    "LinearModel",
    "Payoffs",
    "Problem",
    "Reading",
    "SetSystem",
    "as_graph",
    "read",
    "read_parties",
]
