"""Convex sets: exact ones, sets behind an approximation algorithm, and wrappers of their oracles."""

from blackwell_env.convex import ConvexSet, ExactSet
from blackwell_env.sets._bounds import Answer, Inequalities
from blackwell_env.sets._boxes import Box, Budget, Simplex
from blackwell_env.sets._hulls import Ball, Polytope
from blackwell_env.sets._oracle_set import OracleSet
from blackwell_env.sets._past import Past
from blackwell_env.sets._worst import worst_legal
from blackwell_env.sets._wrappers import CountedOracle, ExtendedOracle

__all__ = [
    "Answer",
    "Ball",
    "Box",
    "Budget",
    "ConvexSet",
    "CountedOracle",
    "ExactSet",
    "ExtendedOracle",
    "Inequalities",
    "OracleSet",
    "Past",
    "Polytope",
    "Simplex",
    "worst_legal",
]
