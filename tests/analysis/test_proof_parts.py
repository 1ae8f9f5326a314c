"""The parts of a proof, each on a case where a slip would make it claim too much."""

import numpy as np
import pytest

from blackwell_env import Game, make_game
from blackwell_env.analysis import check, frontier, is_trivial
from blackwell_env.analysis._cells import Cell, Prover
from blackwell_env.analysis._closed_form import ClosedForm
from blackwell_env.sets import Box, Inequalities, OracleSet, Polytope, Simplex, worst_legal
from blackwell_env.solver import Minimax
from blackwell_env.solver._effort import Effort
from blackwell_env.solver._polyhedron import least_cost
from blackwell_env.solver._search import Search
from small_games import pennies


def blind(moves, ratio, sense):
    """Behind an oracle that wastes its whole ratio, with nothing else to go by."""
    return OracleSet(worst_legal(moves, ratio, sense), moves.dim, ratio, sense, moves.reach, upper=moves.ceilings)


def against_a_blind_oracle(game):
    return Game(game.player, blind(game.adversary, 0.5, "max"), game.loss, game.target)


def test_a_cells_proof_holds_between_its_corners_and_for_other_boxes():
    game, effort = pennies(2), Effort()
    prover = Prover(game, effort, Search(game.player, game.adversary, game.loss, effort))
    cell = prover.by_interpolation(Cell.unproved(np.eye(2)), 0.0, np.eye(2))
    # Each corner alone has the value 0, and the middle has 1/4. One cell proves a third, and no less.
    assert cell.bound == pytest.approx(4 / 3) and cell.aimed_at(np.array([0.1, 0.4])).bound == pytest.approx(10 / 3)


def test_proofs_allow_for_what_the_adversarys_oracle_misses():
    for game in (pennies(2), make_game("matrix", data=1 + pennies(2).loss._tensor, target=[1.25, 1.25])):
        rough = against_a_blind_oracle(game)
        assert check(rough, precision=0.05).scale_high >= 1 - 1e-9
        found = frontier(rough, seconds=600, precision=0.2)
        floor = game.ceilings()[0] - 0.25
        assert (np.sqrt(found.approachable - floor + 1e-12).sum(axis=1) >= 1 - 1e-6).all()
        assert ((found.fixed - floor).sum(axis=1) >= 1 - 1e-9).all()
    halving = OracleSet(lambda gains: np.eye(2)[gains.argmax()] / 2, 2, 0.5, "max", 1)
    game = Game(Simplex(2), halving, pennies(2).loss, [0.25, 0.25])
    assert ClosedForm.of(game, Effort()).scale(game.ceilings())[0] == pytest.approx(1)


def test_an_action_that_is_used_again_keeps_a_true_bound():
    game = against_a_blind_oracle(pennies(2))
    solver = Minimax(game.player, game.adversary, game.loss)
    solver.solve([1, 1])
    again = solver.solve([1, 3], goal=9)
    assert again.steps == 0 and again.upper >= ([1, 3] @ game.loss.given_action(again.mixture)).max()


def test_the_closed_form_looks_at_the_strictest_pair_and_every_sparing_action():
    assert ClosedForm([np.ones(4)]).scale(np.array([0.01, 0.8, 0.8, 9]))[0] == pytest.approx(1 / (0.1 + 0.8**0.5) ** 2)
    assert ClosedForm([np.ones(4)]).scale(np.array([1e-4, 1, 1, 1]))[0] == pytest.approx(1 / 1.01**2)
    assert ClosedForm([np.ones(4)]).scale(np.array([0, 1, 1, 1]))[0] == 1
    loss = np.eye(3)[:, :, None] * np.diag([1, 2, 5])
    form = ClosedForm.of(Game(Polytope(1 - np.eye(3)), Simplex(3), loss, np.ones(3)), Effort())
    assert form.scale(np.array([1, 2, 5]) / 4)[0] == pytest.approx(1)


def test_a_relaxations_bound_counts_the_ceilings():
    # The cheap coordinate is used up, so the dear one sets the price, and the bound has to give the difference back.
    assert least_cost(Inequalities([[1, 1]], 1.5), np.ones(2), np.array([1.0, 3.0]), Effort()) == pytest.approx(2.5)


def test_a_ceiling_of_zero_is_not_met_by_a_small_loss():
    game = make_game("matrix", data=[[[1e-9]], [[1]]], target=[0, 2])
    assert check(game).verdict == "not approachable" and check(game).scale_high == np.inf


def test_a_near_miss_is_a_miss():
    assert check(pennies(2).with_target([0.24999] * 2), precision=0.5).verdict == "not approachable"


def test_trivial_allows_for_every_action_and_for_the_oracles_ratio():
    loss = np.diag([1.0, 1.0, 4.0])[None]
    assert not is_trivial(Game(Box([1, 1, 1]), Simplex(3), loss, [3.9]))
    assert not is_trivial(Game(Box([1, 1, 1]), blind(Simplex(3), 0.5, "max"), loss, [1.9]))
    assert is_trivial(Game(Box([1, 1, 1]), blind(Simplex(3), 0.5, "max"), loss, [2.1]))


def test_a_frontier_claims_nothing_for_others_whose_ceilings_are_too_low():
    built = make_game("matrix", data=np.stack([np.eye(2), 1 - np.eye(2), np.ones((2, 2))]))
    found = frontier(built.with_target([1, 1, 0.5]), seconds=600)
    assert not len(found.approachable) and not len(found.fixed)
