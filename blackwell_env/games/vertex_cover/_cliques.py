"""The linear relaxation of vertex cover: of any clique, a cover leaves out at most one vertex."""

from __future__ import annotations

import numpy as np

from blackwell_env._base.arrays import Array, Indices
from blackwell_env._base.compiled import compiled
from blackwell_env.games.vertex_cover._local_ratio import Unsigned
from blackwell_env.sets import Inequalities

_MOST_ROWS, _MOST_STARTS = 300, 20_000


class Cliques:
    """Finds cliques of which a point leaves out more than one vertex in all. An edge is the smallest."""

    def __init__(self, starts: Unsigned, neighbours: Unsigned) -> None:
        self._starts, self._neighbours = starts, neighbours

    def __call__(self, point: Array) -> Inequalities | None:
        from scipy.sparse import csr_array

        left_out, degrees = 1 - point, np.diff(self._starts).astype(np.float64)
        promising = np.argsort(-left_out * degrees, kind="stable")[:_MOST_STARTS]
        members, ends = _grow(promising, left_out, self._starts, self._neighbours)
        cliques = csr_array((np.ones(members.size), members, ends), shape=(ends.size - 1, point.size))
        worst = cliques[np.argsort(-(cliques @ left_out), kind="stable")[:_MOST_ROWS]]
        return Inequalities(worst, np.diff(worst.indptr) - 1) if members.size else None


@compiled()
def _grow(seeds: Indices, left_out: Array, starts: Unsigned, neighbours: Unsigned) -> tuple[Indices, Indices]:
    """Grow a clique from each seed that is in none yet. The members of the broken ones, and where each ends."""
    size = len(left_out)
    members, ends = [0], [0]
    members.pop()
    taken, stamps, clock = np.zeros(size, np.bool_), np.zeros(size, np.int64), 0
    candidates = np.empty(size, np.int64)
    for seed in seeds:
        if taken[seed] or left_out[seed] <= 0:
            continue
        count = 0
        for position in range(starts[seed], starts[seed + 1]):
            candidates[count] = neighbours[position]
            count += 1
        members.append(seed)
        total = left_out[seed]
        while count:
            best = _best_joined(candidates[:count], left_out, starts, neighbours, stamps, clock + 1)
            members.append(best)
            total, clock = total + left_out[best], clock + 2
            for position in range(starts[best], starts[best + 1]):
                stamps[neighbours[position]] = clock
            kept = 0
            for index in range(count):
                candidates[kept] = candidates[index]
                kept += stamps[candidates[index]] == clock
            count = kept
        while total <= 1 + 1e-6 and len(members) > ends[-1]:
            members.pop()
        for index in range(ends[-1], len(members)):
            taken[members[index]] = True
        if len(members) > ends[-1]:
            ends.append(len(members))
    return np.array(members), np.array(ends)


@compiled()
def _best_joined(
    candidates: Indices, left_out: Array, starts: Unsigned, neighbours: Unsigned, stamps: Indices, clock: int
) -> int:
    """The candidate that is most left out, counting a share of the other candidates that it is joined to."""
    for vertex in candidates:
        stamps[vertex] = clock
    best, most = candidates[0], -1.0
    for vertex in candidates[:200]:
        joined = 0.0
        for position in range(starts[vertex], min(starts[vertex + 1], starts[vertex] + 200)):
            joined += left_out[neighbours[position]] * (stamps[neighbours[position]] == clock)
        if left_out[vertex] + joined / 2 > most:
            best, most = vertex, left_out[vertex] + joined / 2
    return best
