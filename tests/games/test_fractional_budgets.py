"""A budget that is no whole number still gives real solutions."""

import numpy as np
import pytest

from blackwell_env import Match, make_game
from blackwell_env.sets import Budget


@pytest.mark.parametrize("budget", [0.5, 2.5, 3.25])
def test_a_point_decomposes_into_corners(budget):
    moves, rng = Budget(7, budget), np.random.default_rng(0)
    for point in [moves.project(row) for row in rng.random((20, 7))] + [moves.maximize(rng.random(7))]:
        mixture = moves.decompose(point)
        assert all(np.array_equal(atom, moves.maximize(atom)) for atom in mixture.atoms)
        assert mixture.weights @ mixture.atoms == pytest.approx(point)


@pytest.mark.parametrize("agent", ["paper", "tight", "fixed", "leader", "random"])
@pytest.mark.parametrize("name", ["knapsack", "max-cut"])
def test_half_a_lock_locks_nothing(name, agent):
    game = make_game(name, budget=5.5, target=[50, 5])
    for played in Match(game, agent, rounds=10):
        drawn = played.mixture.sample(0)
        assert set(drawn) <= {0, 1} and (drawn == 0).sum() <= 5 and game.player.contains(drawn)
