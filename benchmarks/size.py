"""How time and memory grow with the graph, and with the number of rounds."""

import tracemalloc
from collections.abc import Iterator

import numpy as np

from benchmarks._timing import Row, best_times
from blackwell_env import Game, Match, make_game

ROUNDS = 500


def bipartite_game(vertices: int) -> Game:
    """Five edges a vertex. Its target is approachable with nothing to spare, so the agent has work to do."""
    half = vertices // 2
    edges = np.column_stack(
        [np.repeat(np.arange(half), 10), half + np.random.default_rng(0).permutation(10 * half) % half]
    )
    return make_game("vertex-cover", data=edges, parties=np.arange(vertices) // half, budget=4, target=[0.49, 1.69])


def peak_memory(vertices: int) -> int:
    tracemalloc.start()
    Match(bipartite_game(vertices), rounds=ROUNDS).run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure() -> Iterator[Row]:
    games = bipartite_game(10_000), bipartite_game(100_000)
    small, large = best_times(*(lambda game=game: Match(game, rounds=ROUNDS).run() for game in games), repeats=3)
    yield "`paper` on 10,000 vertices", f"{ROUNDS / small:,.0f} rounds a second", "200", ROUNDS / small >= 200
    calls = " and ".join(str(Match(game, rounds=ROUNDS).run().oracle_calls.player) for game in games)
    measured = f"{large / small:.1f}× (with {calls} oracle calls)"
    yield "time, from 10,000 to 100,000 vertices", measured, "at most 15×", large <= 15 * small
    small, large = best_times(*(lambda game=game: Match(game, "leader", rounds=100).run() for game in games), repeats=3)
    yield "the same for `leader`, with one call a round", f"{large / small:.1f}×", "at most 15×", large <= 15 * small
    small, large = peak_memory(10_000), peak_memory(100_000)
    measured = f"{large / small:.1f}× ({small / 1e6:.0f} and {large / 1e6:.0f} MB)"
    yield "memory, from 10,000 to 100,000 vertices", measured, "at most 15×", large <= 15 * small
