"""Seeded games over every kind of set and target, full of zeros and ties, each with no room to spare."""

import numpy as np
import pytest

from blackwell_env import Game, Match
from blackwell_env.analysis._bracket import bracket
from blackwell_env.sets import Ball, Box, Budget, Polytope, Simplex
from blackwell_env.solver._effort import Effort
from small_games import SCENARIOS, behind_oracles


def some_set(rng, dim):
    return [
        Simplex(dim),
        Box(rng.integers(0, 3, dim)),
        Budget(dim, rng.choice([0.5, 1, 1.5, 2])),
        Polytope(rng.integers(0, 3, (4, dim))),
        Ball(np.ones(dim), rng.random()),
        Polytope(rng.random((3, dim))),
    ][rng.integers(6)]


@pytest.mark.parametrize("seed", range(96))
def test_the_bound_holds_and_units_do_not_matter(seed):
    rng, scenario = np.random.default_rng(seed), SCENARIOS[seed % 4]
    d, n, m = rng.integers(1, 5, 3)
    player, adversary, points = some_set(rng, n), some_set(rng, m), rng.uniform(0.1, 1, (3, d))
    loss = rng.integers(0, 3, (d, n, m)) * rng.random((d, n, m))

    def target(size):
        return [Box(size * points[0]), Polytope(size * points), Ball(size * points[0], size / 2)][seed % 3]

    size = bracket(Game(player, adversary, loss, target(1)), Effort(work=1e5), 0.005, decide=False).high
    opponent = str(rng.choice(["greedy", "random", "switching"]))
    for agent in ["paper", "tight"] + ["paper(swapped=True)"] * (scenario == "both"):
        scales = []
        for unit in (1, 1e-6, 1e6):
            game = behind_oracles(Game(player, adversary, unit * loss, target(unit * size)), scenario)
            history = Match(game, agent, opponent, 30).run()
            assert (history.distances <= history.bounds + 1e-9 * unit).all()
            assert (history.scales <= history.scale_bounds).all() and not history.unforeseen.any()
            scales.append(history.scales[-1])
        assert scales == pytest.approx([scales[0]] * 3, rel=1e-5)
