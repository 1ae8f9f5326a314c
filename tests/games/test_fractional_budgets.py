"""A budget that is no whole number is kept on average, by whole choices."""

import numpy as np
import pytest

from blackwell_env.sets import Budget


@pytest.mark.parametrize("budget", [0.5, 2.5, 3.25])
def test_a_point_decomposes_into_whole_choices(budget):
    moves, rng = Budget(7, budget), np.random.default_rng(0)
    for point in [moves.project(row) for row in rng.random((20, 7))] + [moves.maximize(rng.random(7))]:
        mixture = moves.decompose(point)
        assert set(mixture.atoms.ravel()) <= {0, 1} and mixture.atoms.sum(axis=1).max() <= np.ceil(budget)
        assert mixture.weights @ mixture.atoms == pytest.approx(point)
