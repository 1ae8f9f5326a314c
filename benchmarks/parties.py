"""How well `tight` protects every party: under the search over plans, on ordinary days, and on a large graph."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linprog

from benchmarks._timing import Row, best_times
from benchmarks.size import bipartite_game
from blackwell_env import Game, Match, make_game
from blackwell_env.arena import search_plans
from blackwell_env.formats import Items
from blackwell_env.sets import Simplex
from blackwell_env.toolkit import scaled_target

YEAR = 365


def in_units(game: Game, least: float, most: float) -> Game:
    factors = np.geomspace(least, most, len(game.parties))
    return Game(game.player, game.adversary, game.loss.scaled(factors), scaled_target(game.target, factors))


def many_parties(count: int) -> Game:
    """Party i loses x_i·y_i, on two simplices. No equal ceilings below 1/count² are approachable."""
    loss = np.zeros((count,) * 3)
    loss[(range(count),) * 3] = 1
    return Game(Simplex(count), Simplex(count), loss, np.full(count, 1 / count**2))


def uneven_knapsack(seed: int) -> Game:
    """Twelve items. For even seeds three are worth 10⁴ times the rest; for odd ones the values span six orders."""
    rng = np.random.default_rng(seed // 2)
    values = rng.uniform(1, 10, 12)
    if seed % 2:
        values = 10 ** rng.uniform(0, 6, 12)
    else:
        values[rng.choice(12, 3, replace=False)] *= 1e4
    items = Items(tuple(map(str, range(12))), values, rng.integers(1, 9, 12).astype(float), 14.0)
    return make_game("knapsack", data=items, parties=[0] * 6 + [1] * 6)


def worst_scale(game: Game, rounds: int, agent: str = "tight") -> float:
    return search_plans(game, agent, rounds=rounds).best.scale


def ordinary_days(game: Game, seed: int) -> np.ndarray:
    """Independent days. With seed 0 all things are equally likely to be chosen, and otherwise some are popular."""
    rng, size = np.random.default_rng(seed), game.adversary.dim
    popularity = rng.dirichlet(np.full(size, 0.5)) if seed else np.ones(size)
    return np.array([game.adversary.maximize(popularity / rng.exponential(size=size)) for _ in range(YEAR)])


def scale_on(days: np.ndarray, game: Game, agent: str = "tight") -> float:
    return Match(game, agent, lambda action, position: days[position.t - 1], len(days)).run().scales[-1]


def best_in_hindsight(days: np.ndarray, game: Game) -> float:
    """The least scale of any mixture on these days, by column generation with the exact solver."""
    table = game.loss.given_reply(days.mean(axis=0)) / game.target.ceilings[:, None]
    solve, parties = getattr(game.player, "exact", game.player.minimize), len(table)
    columns = [table @ solve(table.sum(axis=0))]
    while True:
        count = len(columns)
        rows = np.column_stack([*columns, -np.ones(parties)])
        best = linprog(np.eye(count + 1)[count], rows, np.zeros(parties), [[1] * count + [0]], [1])
        w = np.maximum(-best.ineqlin.marginals, 0)
        columns.append(table @ solve(w @ table))
        if w @ columns[-1] >= best.fun - 1e-9:
            return best.fun


def under_attack() -> Iterator[Row]:
    for name in ("vertex-cover", "set-cover", "tour"):
        game = make_game(name)
        for rounds, goal in (30, 1.3), (YEAR, 1.12):
            scales = [worst_scale(in_units(game, *ends), rounds) for ends in ((1, 1), (1e-3, 1e3), (1e3, 1e-3))]
            work = f"`tight` on {name} after {rounds} rounds, in its own units, and from 1e-3 to 1e3 both ways"
            yield work, ", ".join(f"{scale:.3f}" for scale in scales), str(goal), max(scales) <= goal
    scales = [worst_scale(uneven_knapsack(seed), YEAR) for seed in range(8)]
    yield (
        "on 8 knapsacks with very uneven values",
        f"{min(scales):.3f} to {max(scales):.3f}",
        "1.15",
        max(scales) <= 1.15,
    )
    scale = worst_scale(many_parties(30), YEAR)
    struck = Match(many_parties(30), "tight", "lure(party=0, strike=80)", YEAR).run().scales[-1]
    yield (
        "with 30 parties, and under a strike of 80 rounds",
        f"{scale:.3f}, {struck:.3f}",
        "2.0",
        max(scale, struck) <= 2,
    )


def on_ordinary_days() -> Iterator[Row]:
    for name in ("vertex-cover", "set-cover", "tour", "knapsack", "max-cut", "cover-vs-cut"):
        game = make_game(name)
        years = [ordinary_days(game, seed) for seed in range(5)]
        best = np.array([best_in_hindsight(days, game) for days in years])
        tight, plain = (np.array([scale_on(days, game, agent) for days in years]) for agent in ("tight", "blackwell"))
        measured = (
            f"{tight.mean():.2f} on average, the best mixture {best.mean():.2f}, `blackwell` {plain.mean():.2f}; "
            f"at most {max(tight - best):.3f} above the best"
        )
        yield f"`tight` on five years of ordinary days of {name}", measured, "0.1 above", max(tight - best) <= 0.1


def at_size(vertices: int) -> Iterator[Row]:
    game = bipartite_game(vertices)
    for adversary in ("greedy", "press", "random"):
        scales = {}

        def play(agent: str, adversary: str = adversary, scales: dict = scales) -> None:
            scales[agent] = Match(game, agent, adversary, 1000).run().scales[-1]

        Match(game, "paper", adversary, 1).run()
        paper, tight = best_times(lambda: play("paper"), lambda: play("tight"), repeats=2)
        measured = f"{paper / tight:.2f}× ({1000 / tight:,.0f} rounds a second), scale {scales['tight']:.3f}"
        met = tight <= 4 * paper and scales["tight"] <= 1.15
        yield f"`tight` beside `paper`, {vertices:,} vertices, against `{adversary}`", measured, "0.25×, 1.15", met


def measure() -> Iterator[Row]:
    yield from on_ordinary_days()
    yield from under_attack()
    yield from at_size(20_000)
