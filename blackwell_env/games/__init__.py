"""The built-in games, one folder a problem. Build them with :func:`blackwell_env.make_game`.

The functions here give each problem's solutions as a set, for games of your own. They take ``data`` as the games do.
"""

from __future__ import annotations

from collections.abc import Sequence

from blackwell_env.formats import Cities, Graph, Items, SetSystem
from blackwell_env.games import _data
from blackwell_env.games._parties import Parties, assign_parties, graph_parties, in_turn
from blackwell_env.games._profile import Profile, profile_of
from blackwell_env.sets import OracleSet
from blackwell_env.typing import DataLike, PartiesLike

__all__ = ["Parties", "Profile", "covers", "cuts", "packings", "profile_of", "set_covers", "split_parties", "tours"]


def split_parties(
    problem: Graph | Cities | SetSystem | Items, parties: PartiesLike | None = None, names: Sequence[str] | None = None
) -> Parties:
    """The party of each of a problem's things, from any form of the ``parties`` option.

    A number of parties divides a graph by its communities, and deals out anything else in turn.
    """
    if isinstance(problem, Graph):
        return graph_parties(parties, problem, names)
    attributes = getattr(problem, "attributes", None)
    return assign_parties(
        parties, problem.labels, names=names, split=in_turn(len(problem.labels)), attributes=attributes
    )


# Each function below imports its own problem, since those modules load numba.


def covers(data: DataLike, *, format: str | None = None) -> OracleSet:
    """A graph's vertex covers, for the player: one coordinate a vertex, ratio 2."""
    from blackwell_env.games.vertex_cover._covers import covers

    return covers(_data.load_graph(data, format)[0])


def set_covers(data: DataLike, *, format: str | None = None) -> OracleSet:
    """The covers of a set system, for the player: one coordinate a set, ratio H(size of the largest set)."""
    from blackwell_env.games.set_cover._covers import set_covers

    return set_covers(_data.load_sets(data, format)[0])


def tours(data: DataLike, *, format: str | None = None) -> OracleSet:
    """Closed walks through every city, for the player: one coordinate a pair, as in ``np.triu_indices``, ratio 3/2."""
    from blackwell_env.games.tour._tours import tours

    return tours(_data.load_cities(data, format)[0])


def cuts(data: DataLike, *, format: str | None = None, oracle: str = "approx") -> OracleSet:
    """A graph's cuts, for the adversary: one coordinate an edge, ratio 1/2, or 0.87 with ``oracle="gw"``."""
    from blackwell_env.games.max_cut._cuts import choose_cuts

    return choose_cuts(_data.load_graph(data, format)[0], oracle, None)


def packings(data: DataLike, *, format: str | None = None, ratio: float = 0.9) -> OracleSet:
    """The packings of a knapsack, for the adversary: one coordinate an item, and any ``ratio`` up to 1."""
    from blackwell_env.games.knapsack._packings import packings

    return packings(_data.load_items(data, format)[0], ratio)
