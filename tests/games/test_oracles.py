"""What every problem's oracles promise, against lists of all solutions."""

import numpy as np
import pytest

from blackwell_env import BlackwellError, make_game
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
