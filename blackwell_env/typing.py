"""Names for what the public functions take, for annotations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from blackwell_env._base.files import FilePath
from blackwell_env.formats.problems import Problem
from blackwell_env.game import LossLike, TargetLike
from blackwell_env.registry import AdversaryLike, AgentLike, GameLike
from blackwell_env.strategy import MoveLike

__all__ = [
    "AdversaryLike",
    "AgentLike",
    "DataLike",
    "FilePath",
    "GameLike",
    "LossLike",
    "MoveLike",
    "PartiesLike",
    "TargetLike",
]


DataLike: TypeAlias = FilePath | Problem | Iterable[object]
"""A file, a problem from :mod:`blackwell_env.formats`, or a networkx graph, array, list, mapping or table."""

PartiesLike: TypeAlias = int | FilePath | Sequence[int | str] | np.ndarray | Mapping[str, object] | Mapping[int, object]
"""A number of parties, "colours", an attribute's name, a file, a party for each thing, or a mapping from labels."""
