"""No false proof where the figures range widely, and the true reason where there is no proof."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from blackwell_env import BlackwellError, Game, Match, make_game
from blackwell_env.analysis import calibrate, check, is_trivial
from blackwell_env.games import covers
from blackwell_env.sets import Inequalities, OracleSet, Polytope, Simplex

EDGES = [(0, 3), (0, 5), (1, 3), (1, 4), (1, 5), (2, 3), (2, 4), (2, 5), (3, 4), (3, 5), (4, 5)]


@pytest.mark.parametrize("size", [6, 60])
@pytest.mark.parametrize("forbidden", [1e13, 1e30])
def test_a_forbidden_vertex_refutes_no_target_that_a_cover_meets(size, forbidden):
    graph = nx.empty_graph(size)
    graph.add_edges_from(EDGES)
    costs = np.append(forbidden, np.ones(size - 1))[None, :, None]
    for moves in (covers(graph), covers(graph).exactly()):
        game = Game(moves, Simplex(1), costs, [3.5])
        report = check(game)
        assert report.verdict == "approachable" and report.scale_low == pytest.approx(3 / 3.5, rel=0.01)
        assert check(game.with_target([2.9])).verdict == "not approachable"
        assert Match(game, "tight", rounds=20).run().losses[-1] <= 6


def worse_than_it_says(costs):
    """It declares itself exact, and is right only when the choice is clear."""
    return np.eye(2)[costs.argmin()] if costs.min() < 0.1 * costs.max() else np.ones(2)


def test_bounds_that_cross_are_reported():
    game = Game(OracleSet(worse_than_it_says, 2, 1, "min", 2), Simplex(2), np.eye(2)[None], [0.7])
    report = check(game)
    assert report.verdict == "undecided" and "contradict" in str(report) and report.witness is None
    with pytest.raises(BlackwellError, match="contradict"):
        calibrate(game)


def test_a_false_relaxation_is_reported():
    rows = Simplex(2)
    moves = OracleSet(rows.minimize, 2, 2, "min", 1, relaxation=Inequalities([[1, 1]], lower=1.5))
    assert "contradict" in str(check(Game(moves, Simplex(2), np.eye(2)[None], [0.6])))


@pytest.mark.parametrize("bonus", [-1e3, -1e8, -1e11])
def test_a_signed_games_tolerances_are_in_the_users_units(bonus):
    table = [[1, bonus], [1, 1]]
    game = make_game("matrix", data=table)
    assert 1 <= game.ceilings()[0] <= 1.011 and "within" in game.about.notes[-1]
    assert check(game).verdict == "approachable"
    report = check(make_game("matrix", data=table, target=[0]))
    assert report.verdict == "not approachable" and report.witness.forced == pytest.approx(1)


@pytest.mark.parametrize("bonus", [-1e15, -1e16, -1e30])
def test_what_the_shift_hides_is_undecided(bonus):
    game = make_game("matrix", data=[[1, bonus], [1, 1]], target=[0])
    report = check(game)
    assert report.verdict == "undecided" and "floating point" in str(report) and not is_trivial(game)


def exact_value(table):
    """Of a game with two rows, in fractions: the least of the envelope, at the ends and where two columns cross."""
    columns = [(Fraction(top), Fraction(bottom)) for top, bottom in table.T.tolist()]
    shares = {(d - b) / (a - b - c + d) for a, b in columns for c, d in columns if a - b != c - d} | {0, 1}
    return float(min(max(p * a + (1 - p) * b for a, b in columns) for p in shares if 0 <= p <= 1))


@pytest.mark.parametrize("signed", [False, True])
def test_entries_that_range_over_twelve_digits(signed):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        table = 10 ** rng.uniform(-6, 6, (2, 3)) * (rng.choice([-1, 1], (2, 3)) if signed else 1)
        value = exact_value(table)
        for change, verdict in ((0.02, "approachable"), (-0.02, "not approachable")):
            report = check(make_game("matrix", data=table, target=[value + change * abs(value)]))
            assert report.verdict == verdict or (abs(value) < 1e-11 * -table.min() and "floating" in str(report))


def test_wide_ranging_games_of_two_parties_are_bracketed():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        tables, target = 10 ** rng.uniform(-6, 6, (2, 4, 4)), 10 ** rng.uniform(-3, 3, 2)
        report = check(make_game("matrix", data=tables, target=target), seconds=600, precision=0.02)
        assert report.verdict != "undecided" and report.scale_high <= 1.02 * report.scale_low


def test_a_polytopes_scale_agrees_with_an_lp():
    for seed in range(400):
        rng = np.random.default_rng(seed)
        d = rng.integers(2, 6)
        points, point = rng.integers(0, 4, (rng.integers(1, 8), d)) + 0.1 * rng.random(d), 2 * rng.random(d)
        assert Polytope(points).scale(point) == pytest.approx(linprog(np.ones(len(points)), -points.T, -point).fun)
