"""Learned strategies against the search over plans: ``python -m benchmarks.learning [PART ...]``.

It trains about seventy policies, so it is not among the benchmarks that run by default.
"""

import sys
import time
from collections.abc import Iterable, Iterator

from threadpoolctl import threadpool_limits

from benchmarks.size import bipartite_game
from blackwell_env import Game, Match, available, make_game
from blackwell_env.arena import Policy, search_plans, train

SEEDS = (0, 1, 2)
AGENTS = ("leader", "paper")


def final_scale(game: Game, agent: str, attacker: Policy) -> float:
    return float(Match(game, agent, attacker, keep_moves=False).run().scales[-1])


def each(figures: Iterable[float]) -> str:
    return ", ".join(f"{figure:.3f}" for figure in figures)


def attack(trained_on: Game, played_on: Game, agent: str) -> tuple[str, ...]:
    started = time.process_time()
    policies = [train(trained_on, agent, actions="directions", seed=seed) for seed in SEEDS]
    seconds = (time.process_time() - started) / len(SEEDS)
    learned = [final_scale(played_on, agent, policy) for policy in policies]
    searched = search_plans(played_on, agent).best.scale
    return agent, each([searched]), each(learned), f"{min(learned) / searched:.1%}", f"{seconds:.0f}"


def attackers() -> Iterator[tuple[str, ...]]:
    """An attacker on each built-in game. The goal is 95% of the searched plans' scale."""
    yield "game", "agent", "best plan", "learned", "least share", "seconds"
    for name in available("game"):
        game = make_game(name)
        yield from ((name, *attack(game, game, agent)) for agent in AGENTS)


def transfer() -> Iterator[tuple[str, ...]]:
    """An attacker from the default graph of 32 vertices, on one of 5,000. The goal is 90%."""
    yield "agent", "best plan", "learned", "least share", "seconds"
    small, large = make_game(), bipartite_game(5000)
    yield from (attack(small, large, agent) for agent in AGENTS)


def players() -> Iterator[tuple[str, ...]]:
    """A player's worst scale under the search. The goal is at most 0.15 above that of `tight`."""
    yield "game", "tight", "learned", "most above tight"
    for name in ("vertex-cover", "tour"):
        game = make_game(name)
        policies = [train(game, seat="player", actions="directions", seed=seed) for seed in SEEDS]
        tight, *learned = (search_plans(game, agent).best.scale for agent in ("tight", *policies))
        yield name, each([tight]), each(learned), f"{max(learned) - tight:+.3f}"


PARTS = {part.__name__: part for part in (attackers, transfer, players)}


def main() -> None:
    chosen = sys.argv[1:] or PARTS
    if unknown := set(chosen) - set(PARTS):
        sys.exit(f"No such part: {', '.join(sorted(unknown))}. Choose from: {', '.join(PARTS)}.")
    threadpool_limits(1, "blas")
    for name in chosen:
        rows = PARTS[name]()
        header = next(rows)
        print(f"\n{PARTS[name].__doc__}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
        for row in rows:
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
