"""Each problem's own algorithms, on instances too large to list and on those that are known to be hard."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from blackwell_env import BlackwellError, Game, make_game
from blackwell_env.analysis import calibrate
from blackwell_env.formats import as_graph
from blackwell_env.games import cuts, packings, set_covers, tours
from blackwell_env.games._exposure import Exposure
from blackwell_env.games.knapsack import _packer
from blackwell_env.games.max_cut import _cuts
from blackwell_env.games.max_cut._goemans_williamson import no_cut_exceeds
from blackwell_env.games.set_cover import _exact as _exact_cover
from blackwell_env.games.tour import _exact as _exact_tour
from blackwell_env.sets import OracleSet
from games.instances import grid, keeps_ratio, questions


def assert_same_optimum(moves, other, rng):
    for costs in (rng.random(moves.dim), rng.integers(0, 3, moves.dim) * 1e-9, rng.random(moves.dim) ** 4 * 1e9):
        answer = other.exactly()(costs)
        assert costs @ answer == pytest.approx(costs @ moves.exactly()(costs), rel=1e-9, abs=0)
        assert np.array_equal(moves.validate(answer), answer)


def test_the_integer_programs_agree_with_the_exhaustive_solvers(monkeypatch):
    rng = np.random.default_rng(0)
    sets = [set(rng.choice(12, 4).tolist()) for _ in range(20)]
    data = {set_covers: sets, tours: rng.random((11, 2)), cuts: nx.gnm_random_graph(12, 25, seed=0)}
    exhaustive = {build: build(instance) for build, instance in data.items()}
    for module, name in ((_exact_cover, "_FEW_ROWS"), (_exact_tour, "_FEW_CITIES"), (_cuts, "_FEW_VERTICES")):
        monkeypatch.setattr(module, name, 0)
    for build, instance in data.items():
        assert type(build(instance).exact) is not type(exhaustive[build].exact)
        assert_same_optimum(exhaustive[build], build(instance), rng)


def test_greedy_declares_the_harmonic_number_and_can_need_nearly_all_of_it():
    moves = set_covers([{0}, {1}, {2}, {3}, {0, 1, 2, 3}])
    costs = np.array([1 / 4, 1 / 3, 1 / 2, 1, 1.001])
    assert moves.ratio == pytest.approx(25 / 12)
    assert costs @ moves(costs) == pytest.approx(moves.ratio)


def test_christofides_keeps_its_ratio_on_costs_that_are_no_metric():
    rng = np.random.default_rng(1)
    for n in [6, 7, 8, 9, 10, 11] * 5:
        moves, judge = tours(rng.random((n, 2))), tours(np.zeros((n, 2)))
        for costs in questions(rng, moves.dim):
            walk = judge.validate(moves(costs))
            assert keeps_ratio(moves, costs @ walk, costs @ moves.exact(costs))


def test_a_walk_may_go_through_a_hub_again_and_again():
    costs = np.array([1, 1, 1, 50, 50, 50])
    assert tours(np.zeros((4, 2)))(costs).tolist() == [2, 2, 2, 0, 0, 0]


def test_where_the_costs_are_silent_the_walk_is_short():
    places = np.random.default_rng(2).random((40, 2))
    moves, distances = tours(places), pdist(places)
    assert distances @ moves(np.zeros(moves.dim)) == pytest.approx(distances @ moves(distances))


def test_ties_in_the_matching_are_broken_the_same_way_every_time():
    moves = tours(np.zeros((40, 2)))
    costs = np.random.default_rng(3).integers(1, 3, moves.dim)
    assert len({moves(costs).tobytes() for _ in range(20)}) == 1


def test_a_tour_search_that_is_cut_short_still_bounds_the_optimum():
    places = np.random.default_rng(4).random((6, 2)).repeat(4, axis=0) + np.random.default_rng(5).random((24, 2)) / 50
    exact, costs = tours(places).exact, pdist(places)
    found = exact.search(costs, np.inf, 1)
    assert found.solution is None
    assert 0 < found.bound < costs @ exact(costs)


def test_local_search_cuts_half_of_all_the_gains():
    rng = np.random.default_rng(6)
    for graph in (nx.complete_graph(41), nx.gnm_random_graph(200, 3000, seed=0)):
        moves = cuts(graph)
        for gains in rng.integers(0, 3, (10, moves.dim)):
            assert 2 * gains @ moves(gains) >= gains.sum()


def test_gw_keeps_its_ratio_where_local_search_does_not():
    rng, ratios = np.random.default_rng(7), {"approx": [], "gw": []}
    for seed in range(40):
        graph = nx.gnm_random_graph(13, 30, seed=seed)
        for oracle, gains in itertools.product(ratios, list(questions(rng, 30))[1:]):
            moves = cuts(graph, oracle=oracle)
            ratios[oracle].append(gains @ moves(gains) / (gains @ moves.exact(gains)))
    assert min(ratios["approx"]) < 0.87 <= min(ratios["gw"])


def test_no_guess_at_the_duals_proves_a_false_bound():
    rng, graph = np.random.default_rng(8), as_graph(nx.gnm_random_graph(8, 18, seed=0))
    sides = grid(8)[:, graph.edges]
    for _ in range(200):
        gains, duals = rng.random(18), rng.random(8) * rng.choice([0, 1, 5])
        assert not no_cut_exceeds(((sides[..., 0] != sides[..., 1]) @ gains).max() * 0.9999, graph.edges, gains, duals)


def test_the_dual_bound_of_the_five_cycle_is_the_known_one():
    edges, relaxation = as_graph(nx.cycle_graph(5)).edges, 2.5 * (1 + np.cos(np.pi / 5))
    assert no_cut_exceeds(relaxation * 1.0001, edges, np.ones(5), np.ones(5))
    assert not no_cut_exceeds(relaxation * 0.9999, edges, np.ones(5), np.ones(5))


def test_a_graph_too_large_to_solve_still_gets_a_close_bound():
    moves = cuts(nx.complete_graph(40))
    assert 400 <= moves.relaxation(np.ones(moves.dim)).bound <= 400 * 1.02


def test_an_automatic_target_does_not_pay_for_the_ratio_of_local_search():
    game = make_game("max-cut", data=nx.gnm_random_graph(40, 450, seed=0))
    moves = game.adversary
    bare = Game(game.player, OracleSet(moves, moves.dim, 0.5, "max", moves.radius, upper=1), game.loss, game.target)
    assert (game.ceilings() < 0.8 * calibrate(bare, effort=0.3).upper).all()


@pytest.mark.parametrize("ratio", [0.5, 0.9, 0.99])
def test_the_fptas_keeps_its_ratio_on_many_items(ratio):
    rng = np.random.default_rng(9)
    for share in (0.05, 0.2, 0.6):
        weights = rng.integers(1, 100, 60) * np.pi
        moves = packings((np.ones(60), weights, share * weights.sum()), ratio=ratio)
        for gains in (weights, weights + 30, *questions(rng, 60)):
            assert weights @ moves(gains) <= share * weights.sum() * (1 + 1e-12)
            assert keeps_ratio(moves, gains @ moves(gains), gains @ moves.exact(gains))


def test_decimal_weights_fill_the_knapsack_exactly():
    assert packings(([1, 1], [0.1, 0.2], 0.3))([1, 1]).tolist() == [1, 1]


def test_a_hopeless_knapsack_is_refused_with_a_remedy(monkeypatch):
    monkeypatch.setattr(_packer, "_MOST_STATES", 100_000)
    weights = np.random.default_rng(10).random(60)
    moves = packings((weights, weights, 10))
    assert weights @ moves(weights) >= 9
    assert moves.exact.search(weights, 1, None)[:2] == (None, np.inf)
    with pytest.raises(BlackwellError, match=r"too large.*--oracle approx"):
        moves.exactly()(weights)


@pytest.mark.parametrize("oracle", ["exact", "worst"])
@pytest.mark.parametrize(("game", "data"), [("tour", np.zeros((121, 2))), ("max-cut", nx.complete_graph(40))])
def test_a_hopeless_size_is_refused_before_play(game, data, oracle):
    with pytest.raises(BlackwellError, match=r"too large.*--oracle approx"):
        make_game(game, data=data, oracle=oracle)


def test_exposure_is_the_hull_of_the_ways_to_protect():
    rng, moves = np.random.default_rng(11), Exposure(5, 2)
    corners = grid(5)[grid(5).sum(axis=1) >= 3]
    assert [moves.contains(point) for point in grid(5)] == (grid(5).sum(axis=1) >= 3).tolist()
    for point in rng.normal(size=(30, 5)):
        assert point @ moves.minimize(point) == pytest.approx((corners @ point).min())
        assert moves.support(point) == pytest.approx((corners @ point).max())
        nearest = moves.validate(moves.project(point))
        assert ((corners - nearest) @ (point - nearest)).max() <= 1e-9
        mixture = moves.decompose(nearest)
        assert mixture.weights @ mixture.atoms == pytest.approx(nearest)
        assert all((corners == atom).all(axis=1).any() for atom in mixture.atoms)
