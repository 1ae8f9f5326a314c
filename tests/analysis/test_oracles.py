"""The audit, and the worst legal oracle."""

import subprocess
import sys

import numpy as np
import pytest

from blackwell_env import make_game
from blackwell_env.analysis import audit
from blackwell_env.sets import OracleSet, Polytope, worst_legal


def test_an_honest_oracle_passes():
    found = audit(make_game().player, trials=60)
    assert found.passed and 1 <= found.worst_ratio <= 2 and "No violation found" in str(found)


@pytest.mark.parametrize(("sense", "ratio"), [("min", 1.2), ("max", 0.9)])
def test_an_oracle_is_caught_by_its_own_other_answers(sense, ratio):
    second_best = OracleSet(lambda c: np.eye(4)[c.argsort()[1 if sense == "min" else -2]], 4, ratio, sense, 1)
    found = audit(second_best)
    assert not found.passed and "breaks its ratio" in str(found)
    assert (found.costs @ found.answer > ratio * found.costs @ found.better) == (sense == "min")


def test_an_oracle_with_one_answer_is_caught_only_by_an_exact_solver():
    stubborn = OracleSet(lambda costs: [1, 0], 2, 2, "min", 1)
    assert audit(stubborn).passed
    assert not audit(stubborn, exact=lambda costs: np.eye(2)[costs.argmin()]).passed


@pytest.mark.parametrize("ratio", [1, 1.3, 2])
def test_the_worst_cover_oracle_wastes_its_ratio_on_real_covers(ratio):
    game, rng = make_game(oracle="worst", ratio=ratio), np.random.default_rng(0)
    assert game.guaranteed_scale == ratio
    for costs in rng.random((15, 32)):
        answer, least = game.player(costs), costs @ game.player.exact(costs)
        assert min(0.97 * ratio * least, costs.sum()) - 1e-9 <= costs @ answer <= ratio * least + 1e-9
        assert set(answer) <= {0, 1} and answer[game.about.problem.edges].max(axis=1).all()


@pytest.mark.parametrize(("sense", "ratio"), [("min", 1.1), ("max", 0.9)])
def test_the_worst_oracle_of_an_exact_set_wastes_exactly_its_ratio(sense, ratio):
    found = audit(worst_legal(Polytope(np.eye(3) + 0.2), ratio, sense))
    assert found.passed and found.worst_ratio == pytest.approx(ratio)


def test_the_exact_oracle_has_ratio_one():
    game = make_game(oracle="exact")
    assert game.guaranteed_scale == 1 and game.player(np.ones(32)).sum() == 14


def test_our_solvers_work_after_a_users_own_highs_model_with_threads():
    code = """
import highspy
from blackwell_env import make_game
from blackwell_env.analysis import check
own = highspy.Highs()
own.silent()
own.setOptionValue("threads", 3)
own.minimize(own.addVariable())
print(check(make_game(target=[0.4, 1.5])).verdict)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "not approachable"
