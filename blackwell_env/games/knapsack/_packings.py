"""A knapsack's packings as a set."""

from __future__ import annotations

import math

from blackwell_env._base.arrays import as_number
from blackwell_env.errors import BlackwellError
from blackwell_env.formats import Items
from blackwell_env.games._options import choose_oracle
from blackwell_env.games.knapsack._packer import BoundedPacker, Packer
from blackwell_env.sets import Inequalities, OracleSet
from blackwell_env.sets._worst import thin

DEFAULT_RATIO = 0.9


def packings(items: Items, ratio: float) -> OracleSet:
    """The sets of items that fit, behind an FPTAS."""
    if as_number(ratio, "The ratio", positive=True) > 1:
        raise BlackwellError(f"The knapsack's ratio is at most 1; got {ratio:g}. Did you mean {1 / ratio:g}?")
    exact = Packer(items, 1.0)
    radius = math.sqrt(len(items.labels))
    return OracleSet(
        BoundedPacker(items, ratio),
        len(items.labels),
        ratio,
        "max",
        radius,
        exact=exact,
        violation=exact.violation,
        upper=1,
        relaxation=Inequalities([items.weights / (items.capacity or 1.0)], upper=bool(items.capacity) * (1 + 1e-11)),
    )


def choose_packings(items: Items, oracle: str, ratio: float | None) -> OracleSet:
    """The packings behind the oracle of that name."""
    return choose_oracle(packings(items, DEFAULT_RATIO if ratio is None else ratio), oracle, ratio, thin)
