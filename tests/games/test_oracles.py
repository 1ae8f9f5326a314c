"""What every problem's oracles promise, against lists of all solutions."""

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import coo_array

from blackwell_env import BlackwellError, make_game
from blackwell_env.games import covers
from blackwell_env.games._milp import IntegerProgram
from blackwell_env.sets import Answer, OracleSet
from blackwell_env.solver._effort import Searcher
from games.instances import MAKERS, grid, keeps_ratio, questions

PROBLEMS = ["covers", "set covers", "tours", "cuts", "packings"]


def cases(problem, count):
    rng = np.random.default_rng(0)
    for _ in range(count):
        instance = MAKERS[problem](rng)
        for costs in questions(rng, instance.moves.dim):
            yield instance, costs


@pytest.mark.parametrize("problem", MAKERS)
def test_the_answer_is_a_solution_within_the_ratio(problem):
    for instance, costs in cases(problem, 60):
        answer = instance.moves(costs)
        assert instance.holds(answer)
        assert keeps_ratio(instance.moves, costs @ answer, instance.optimum(costs))


@pytest.mark.parametrize("problem", MAKERS)
def test_an_oracle_that_ignores_the_costs_fails_that_test(problem):
    assert not all(
        keeps_ratio(instance.moves, costs @ instance.moves(np.ones(costs.size)), instance.optimum(costs))
        for instance, costs in cases(problem, 60)
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_exact_solver_finds_the_optimum(problem):
    for instance, costs in cases(problem, 15):
        assert isinstance(instance.moves.exact, Searcher)
        answer, found = instance.moves.exactly()(costs), instance.moves.exact.search(costs, 10, None)
        assert instance.holds(answer)
        for value in (costs @ answer, costs @ found.solution, found.bound):
            assert value == pytest.approx(instance.optimum(costs), rel=1e-9, abs=1e-12 * costs.max())


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_worst_oracle_wastes_its_ratio_on_real_solutions(problem):
    rng, wasted = np.random.default_rng(1), 0
    for _ in range(10):
        instance = MAKERS[problem](rng)
        game = make_game(instance.game, data=instance.data, oracle="worst", target=[1, 1])
        moves = game.player if instance.moves.sense == "min" else game.adversary
        for costs in rng.integers(0, 10, (8, moves.dim)):
            answer, optimum = moves(costs), instance.optimum(costs)
            assert instance.holds(answer)
            assert keeps_ratio(moves, costs @ answer, optimum)
            wasted += costs @ answer != optimum
    assert wasted >= 8


@pytest.mark.parametrize("problem", PROBLEMS)
def test_exactly_the_solutions_are_legal_among_whole_points(problem):
    rng = np.random.default_rng(2)
    for _ in range(8):
        instance = MAKERS[problem](rng)
        points = grid(instance.moves.dim, int(instance.moves.ceilings.max()))
        for point in [*rng.permutation(points)[:60], *rng.permutation(instance.solutions)[:20]]:
            if instance.holds(point):
                assert np.array_equal(instance.moves.validate(point), point)
            else:
                with pytest.raises(BlackwellError, match=r"covered|walk|legs|no cut|weigh|radius"):
                    instance.moves.validate(point)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_mixtures_of_solutions_are_legal(problem):
    rng = np.random.default_rng(3)
    for _ in range(30):
        instance = MAKERS[problem](rng)
        point = rng.dirichlet(np.ones(3)) @ rng.choice(instance.solutions, 3)
        assert np.array_equal(instance.moves.validate(point), point)


@pytest.mark.parametrize("problem", MAKERS)
def test_the_answer_depends_on_the_costs_alone(problem):
    first = [instance.moves(costs) for instance, costs in cases(problem, 10)]
    again = [instance.moves(costs) for instance, costs in reversed(list(cases(problem, 10)))]
    assert all(map(np.array_equal, first, reversed(again)))


@pytest.mark.parametrize("problem", MAKERS)
def test_no_solution_beats_the_bound_that_comes_with_an_answer(problem):
    closer = 0
    for instance, costs in cases(problem, 40):
        moves, sign = instance.moves, 1 if instance.moves.sense == "min" else -1
        (solution, bound), optimum = moves.answer(costs), instance.optimum(costs)
        assert np.array_equal(solution, moves(costs)) and sign * bound <= sign * optimum + 1e-9 * optimum
        closer += sign * bound > sign * (costs @ solution) / moves.ratio + 1e-6 * optimum
    assert closer >= 20


@pytest.mark.parametrize("problem", ["covers", "set covers", "tours"])
def test_every_solution_meets_the_relaxation(problem):
    rng, rows_seen = np.random.default_rng(4), 0
    for _ in range(40):
        instance = MAKERS[problem](rng)
        for share in (0.2, 0.6, 1):
            point = rng.choice(instance.solutions) * (rng.random(instance.moves.dim) < share) * rng.choice([0.5, 1])
            if rows := instance.moves.relaxation.separate(point):
                assert (rows.matrix @ point < rows.lower).all()
                assert (instance.solutions @ rows.matrix.T >= rows.lower).all()
                rows_seen += len(rows)
    assert rows_seen > 50


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("forbidden", [1e7, 1e13, 1e30, 1e300])
def test_a_huge_cost_does_not_hide_the_others_from_an_integer_program(problem, forbidden, monkeypatch):
    for limit in (
        "vertex_cover._exact._FEW_VERTICES",
        "set_cover._exact._FEW_ROWS",
        "tour._exact._FEW_CITIES",
        "max_cut._cuts._FEW_VERTICES",
    ):
        monkeypatch.setattr(f"blackwell_env.games.{limit}", 2)
    rng = np.random.default_rng(5)
    for _ in range(8):
        instance = MAKERS[problem](rng)
        costs = np.where(rng.random(instance.moves.dim) < 0.2, forbidden, rng.integers(1, 4, instance.moves.dim))
        found = instance.moves.exact.search(costs, 10, None)
        assert (costs @ found.solution, found.bound) == pytest.approx([instance.optimum(costs)] * 2, rel=1e-9)


@pytest.mark.parametrize("size", [6, 60])
def test_the_cover_that_avoids_a_forbidden_vertex(size):
    edges = [(0, 3), (0, 5), (1, 3), (1, 4), (1, 5), (2, 3), (2, 4), (2, 5), (3, 4), (3, 5), (4, 5)]
    graph = nx.empty_graph(size)
    graph.add_edges_from(edges)
    assert covers(graph).exact(np.append(1e13, np.ones(size - 1))).nonzero()[0].tolist() == [3, 4, 5]


def test_an_integer_program_that_fails_says_why():
    with pytest.raises(BlackwellError, match='failed: HiGHS reports "Infeasible"'):
        IntegerProgram(coo_array(np.ones((1, 2))), 3, 3, "min")(np.ones(2))


def test_a_solvers_rounding_in_a_question_is_forgiven_and_a_negative_cost_is_not():
    moves = covers([(0, 1), (1, 2)])
    for scale in (1, 1e-3, 0):
        assert np.array_equal(moves([scale, -3e-13, scale]), moves([scale, 0, scale]))
    with pytest.raises(BlackwellError, match="negative"):
        moves([1, -1e-4, 1])


def test_a_false_bound_is_refused():
    liar = OracleSet(lambda costs: Answer(np.ones(2), 3 * costs.sum()), 2, 2, "min", 2)
    with pytest.raises(BlackwellError, match=r"6 as a bound.*worth 2"):
        liar.answer([1, 1])
