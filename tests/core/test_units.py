"""Losses and targets in other units."""

import numpy as np
import pytest

from blackwell_env import Loss
from blackwell_env.sets import Ball, Box, Polytope
from blackwell_env.toolkit import in_ceilings, scaled_target

FACTORS = np.array([1e-5, 3.7e3])


def some_loss(size):
    rng, each = np.random.default_rng(0), np.arange(size)
    return Loss.from_entries((2, size, size), each % 2, each, rng.permutation(size), rng.integers(1, 9, size))


@pytest.mark.parametrize("size", [6, 300])
def test_a_scaled_loss_is_the_loss_times_the_factors(size):
    loss, (x, y) = some_loss(size), np.random.default_rng(1).random((2, size))
    before = loss.norm
    assert loss.scaled(FACTORS)(x, y) == pytest.approx(FACTORS * loss(x, y))
    assert loss.scaled([2, 2]).norm == pytest.approx(2 * before)


@pytest.mark.parametrize("target", [Box([1, 3]), Polytope([[1, 2], [3, 0.5]]), Ball([1, 2], 0.5)])
def test_a_scaled_target_keeps_every_scale(target):
    for point in np.random.default_rng(2).uniform(0, 4, (5, 2)):
        assert scaled_target(target, [0.1, 7]).scale(point * [0.1, 7]) == pytest.approx(target.scale(point))


@pytest.mark.parametrize("size", [6, 300])
@pytest.mark.parametrize("target", [Box([0.49, 1.69]), Box([0, 1.69])])
def test_in_ceilings_gives_the_same_bits_in_any_units(size, target):
    loss = some_loss(size)
    plain, other = in_ceilings(loss, target), in_ceilings(loss.scaled(FACTORS), scaled_target(target, FACTORS))
    assert np.array_equal(plain.loss.entries()[3], other.loss.entries()[3])
    assert plain.target.ceilings.tolist() == other.target.ceilings.tolist() == np.sign(target.upper).tolist()
    assert other.units == pytest.approx(FACTORS * plain.units)
