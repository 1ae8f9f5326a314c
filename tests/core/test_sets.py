"""Exact sets and targets, against general-purpose solvers."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog, minimize

from blackwell_env import Game, Mixture
from blackwell_env._base.packing import pack, unpack
from blackwell_env.sets import Ball, Box, Budget, ConvexSet, OracleSet, Polytope, Simplex

SETS = {
    "simplex": Simplex(5),
    "box": Box([1, 0, 2.5, 3, 0.1]),
    "budget": Budget(5, 2),
    "fractional budget": Budget(5, 1.5),
    "no budget": Budget(5, 0),
    "loose budget": Budget(5, 9),
    "polytope": Polytope(np.random.default_rng(0).random((7, 5))),
    "ball": Ball([1, 2, 1, 1, 3], 0.7),
}


@pytest.mark.parametrize("name", SETS)
def test_projection_oracle_and_decomposition_agree(name):
    moves, rng = SETS[name], np.random.default_rng(1)
    for trial in range(200):
        point = rng.integers(-1, 4, 5) / 2 if trial % 2 else rng.normal(size=5) * rng.choice([0.3, 3])
        nearest, corner = moves.project(point), moves.maximize(point)
        assert moves.contains(nearest) and moves.contains(corner)
        assert np.linalg.norm(corner) <= moves.reach + 1e-12
        assert np.linalg.norm(corner - nearest) <= moves.diameter + 1e-12
        # No point of the set lies beyond the projection, and none beats the oracle.
        assert moves.support(point - nearest) == pytest.approx((point - nearest) @ nearest, abs=1e-9)
        assert point @ nearest <= point @ corner + 1e-9
        assert moves.contains(point) == np.allclose(point, nearest)
        mixture = moves.decompose(nearest)
        assert mixture.weights.sum() == pytest.approx(1)
        assert mixture.weights @ mixture.atoms == pytest.approx(nearest, abs=1e-9)
        assert all(map(moves.contains, mixture.atoms))


@pytest.mark.parametrize(("dim", "budget"), [(8, 3), (8, 2.5), (2000, 4), (2000, 37.5), (2000, 1500)])
def test_the_budget_oracle_solves_its_linear_program(dim, budget):
    rng = np.random.default_rng(2)
    for gains in (rng.normal(size=dim), 1.0 * rng.integers(-1, 2, dim), 1.0 * (rng.random(dim) < 2 / dim)):
        best = -linprog(-gains, np.ones((1, dim)), [budget], bounds=(0, 1)).fun
        reply = Budget(dim, budget).maximize(gains)
        assert reply @ gains == pytest.approx(best) and Budget(dim, budget).contains(reply)


def test_a_budget_decomposes_into_whole_choices():
    atoms = Budget(6, 2).decompose([0.5, 0.25, 0.25, 0.7, 0, 0.3]).atoms
    assert set(atoms.ravel()) == {0, 1} and set(atoms.sum(axis=1)) == {2}


class OnlyAnOracle(ConvexSet):
    def __init__(self, inner):
        self.dim, self.inner = inner.dim, inner

    def maximize(self, gains):
        return self.inner.maximize(gains)


@pytest.mark.parametrize("seed", range(6))
def test_distance_and_scale_for_a_polytope(seed):
    rng = np.random.default_rng(seed)
    d = 2 + seed % 3
    corners, point = rng.random((6, d)), 3 * rng.random(d)
    scale = linprog(np.ones(6), -corners.T, -point).fun
    squared = minimize(
        lambda shares: (np.maximum(point - 1.5 * shares @ corners, 0) ** 2).sum(),
        np.full(6, 1 / 6),
        bounds=[(0, 1)] * 6,
        constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1},
        tol=1e-14,
    ).fun
    for target in (Polytope(corners), OnlyAnOracle(Polytope(corners))):
        assert target.scale(point) == pytest.approx(scale, rel=1e-8)
        assert target.distance(point, 1.5) == pytest.approx(np.sqrt(squared), abs=1e-6)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
@pytest.mark.parametrize(
    ("build", "point", "distance", "scale"),
    [
        (lambda u: Box([u, 2 * u]), [5, 8], 5, 5),
        (lambda u: Box([u, 2 * u]), [1, 1], 0, 1),
        (lambda u: Box([0, 2 * u]), [0, 1], 0, 0.5),
        (lambda u: Box([0, 2 * u]), [3, 1], 3, np.inf),
        (lambda u: Ball([0, 0], u), [3, 4], 3, 5),
        (lambda u: Ball([u, u, u], u), [6, 0, 0], 2, 3),
        (lambda u: Polytope(u * np.eye(2)), [2, 2], np.sqrt(2), 4),
        (lambda u: Polytope(u * np.eye(2)), [0, 0], 0, 0),
    ],
)
def test_closed_forms_hold_by_the_oracle_alone(build, point, distance, scale, unit):
    for target in (build(unit), OnlyAnOracle(build(unit))):
        for figures in (
            (target.distance(unit * np.array(point), 2), target.scale(unit * np.array(point))),
            target._measure(unit * np.array(point, float), 2),
        ):
            assert figures == (pytest.approx(unit * distance, rel=1e-8), pytest.approx(scale, rel=1e-8))


def test_every_form_of_target_is_the_same_set():
    ball = Ball([0, 0], 1)

    class Duck:
        maximize = staticmethod(ball.maximize)

    forms = ball, Duck(), lambda w: w / np.linalg.norm(w), OracleSet(ball.maximize, 2, 1, "max", 1)
    for form in forms:
        game = Game(Simplex(1), Simplex(1), np.ones((2, 1, 1)), form)
        assert (game.distance([3, 4]), game.scale([3, 4])) == pytest.approx((4, 5))
        assert game.nearest([3, 4]) == pytest.approx([0.6, 0.8], abs=1e-5)


def test_a_mixture_merges_equal_atoms_and_samples_by_weight():
    mixture = Mixture([0.5, 0.25, 0.25, 0], [[1, 0], [0, 1], [1, 0], [1, 1]])
    assert mixture.weights.tolist() == [0.75, 0.25] and mixture.point.tolist() == [0.75, 0.25]
    rng = np.random.default_rng(0)
    assert np.mean([mixture.sample(rng) for _ in range(2000)], axis=0) == pytest.approx([0.75, 0.25], abs=0.03)


@pytest.mark.parametrize(("dim", "density", "whole"), list(itertools.product([3, 65, 999], [0, 0.02, 0.4, 1], [0, 1])))
def test_packing_keeps_every_vector(dim, density, whole):
    rng = np.random.default_rng(dim)
    vector = (np.ones(dim) if whole else rng.normal(size=dim)) * (rng.random(dim) < density)
    assert np.array_equal(unpack(pack(vector), dim), vector)
    assert len(pack(vector)) <= (2 if dim > 64 and (whole or density < 0.1) else 8) * dim
