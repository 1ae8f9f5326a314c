"""The game `model`: a user's .lp or .mps file behind HiGHS."""

import gzip
import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from blackwell_env import BlackwellError, History, Match, make_game
from blackwell_env.analysis import check
from blackwell_env.arena._work import Prices
from blackwell_env.cli import main
from blackwell_env.display import terms_of
from blackwell_env.formats import read
from blackwell_env.games import _milp
from small_models import SHARED, covering, days, lp, one_of_three

ANY = [1e3, 1e3]
DEPOTS = (
    "Minimize; 30 open_a + 20 open_b + 2 ship_a + 3 ship_b + 100; Subject To; demand: ship_a + ship_b >= 12.5; "
    "a: ship_a - 10 open_a <= 0; b: ship_b - 20 open_b <= 0; Binary; open_a open_b; End"
)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def best_plan(game):
    return terms_of(game, "player").amounts(game.about.objective.best)


@pytest.mark.parametrize(("size", "gap", "premium"), [(8, 0.02, 1), (16, 0.02, 0.3), (16, 0.3, 1), (16, 0, 0)])
def test_every_answer_is_a_plan_within_the_premium_and_the_gap(size, gap, premium):
    plans, costs = covering("plan.lp", size)
    plans = plans[plans @ costs <= (1 + premium) * (plans @ costs).min()]
    moves = make_game("model", data="plan.lp", gap=gap, premium=premium, target=ANY).player
    assert moves.ratio == 1 / (1 - gap) and np.linalg.norm(plans, axis=1).max() <= moves.radius
    rng = np.random.default_rng(0)
    questions = [rng.random(size) * (rng.random(size) < 0.7) * unit for unit in (1, 1e-12, 1e12)]
    for question in [*questions, 10 ** rng.uniform(-14, 0, size), np.zeros(size)]:
        (plan, bound), least = moves.answer(question), (plans @ question).min()
        assert (plans == plan).all(axis=1).any()
        assert bound <= least * (1 + 1e-9) and question @ plan <= moves.ratio * least * (1 + 1e-9)
        assert question @ moves.exactly()(question) == pytest.approx(least, rel=1e-6, abs=0)


@pytest.mark.parametrize("size", [8, 16])
def test_the_worst_oracle_spends_its_ratio_on_a_real_plan(size):
    plans, _ = covering("plan.lp", size)
    moves = make_game("model", data="plan.lp", premium=9, oracle="worst", ratio=1.5, target=ANY).player
    question = np.arange(1.0, size + 1)
    assert (plans == moves(question)).all(axis=1).any()
    assert 1.3 <= question @ moves(question) / (plans @ question).min() <= 1.5


def test_amounts_are_clean_and_nothing_is_bought_for_nothing():
    game = make_game("model", data=lp(DEPOTS), parties={"ship_a": "A", "ship_b": "B"}, target=ANY)
    terms = terms_of(game, "player")
    assert game.about.action_labels == ("open_a", "open_b", "ship_a", "ship_b")
    assert best_plan(game) == {"open_b": 1, "ship_b": 12.5} and "costs 157.5" in game.about.notes[0]
    assert game.player.ceilings == pytest.approx([1, 1, 10, 20])
    assert terms.amounts(game.player([0, 0, 0, 1])) == {"open_a": 1, "open_b": 1, "ship_a": 10, "ship_b": 2.5}
    assert terms.amounts(game.player([0, 0, 1, 0])) == {"open_b": 1, "ship_b": 12.5}
    assert "demand comes to too little" in terms.objection(terms.read("open_b; ship_b = 10"))
    assert terms.read(terms.write([0, 1, 0, 12.5])) == [0, 1, 0, 12.5]


def test_large_amounts_with_many_digits_stay_feasible():
    demands = np.random.default_rng(0).uniform(1e5, 1e7, 5).tolist()
    rows = "; ".join(f"near{at} + far{at} >= {demand!r}" for at, demand in enumerate(demands))
    costs = " + ".join(f"2 near{at} + 3 far{at}" for at in range(5))
    game = make_game("model", data=lp(f"Minimize; {costs}; Subject To; {rows}; End"), target=ANY)
    plan = game.player(np.eye(10)[0] + 1e-3 * np.eye(10)[1::2].sum(axis=0))
    assert plan.reshape(5, 2).sum(axis=1) == pytest.approx(demands, rel=1e-9) and plan[0] == 0


def test_the_premium_is_on_the_whole_cost_with_its_constant():
    def can_spare_b(premium):
        game = make_game("model", data=lp(DEPOTS), premium=premium, target=ANY)
        return game.player([0, 0, 0, 1])[3] == 2.5

    assert can_spare_b(177.6 / 157.5 - 1) and not can_spare_b(177.4 / 157.5 - 1)


def test_a_variable_may_be_negative_or_without_a_bound_if_it_burdens_nobody():
    text = "Minimize; 2 x + 3 y; Subject To; x + y >= 4; tilt - x + y = 0; spare - x >= 0; Bounds; tilt free; End"
    game = make_game("model", data=lp(text), target=ANY)
    assert "such as spare" in " ".join(game.about.notes)
    assert terms_of(game, "player").amounts(game.player(np.eye(5)[0]))["tilt"] == -4
    assert best_plan(game)["tilt"] == 4
    assert Match(game, "paper", "random", 5, draw=True).run().scales[-1] < 1
    with pytest.raises(BlackwellError, match=r"tilt can be negative.*lower bound of 0"):
        make_game("model", data="plan.lp", parties=[{"variable": "tilt", "party": "A", "amount": 1}])


def test_a_free_variable_that_the_constraints_keep_above_0_can_burden():
    text = "Minimize; total; Subject To; x + y >= 4; total - x - 2 y = 0; Bounds; total free; End"
    assert make_game("model", data=lp(text), parties=1).ceilings() == pytest.approx([4], rel=0.03)


def test_a_semi_continuous_variable_is_0_or_in_its_range():
    text = "Minimize; x + 2 y; Subject To; x + y >= 1; Bounds; 1.5 <= x <= 5; semi; x; End"
    game = make_game("model", data=lp(text), target=ANY)
    assert game.player([0, 1]).tolist() == [1.5, 0] and game.player([1, 0]).tolist() == [0, 1]


def test_the_table_gives_the_loss():
    table = pd.DataFrame(
        [("ship_*", "air", 0.5, "wind"), ("ship_a", "=A", None, "rush"), ("open_?", "=A", 2, None)],
        columns=["variable", "party", "amount", "driver"],
    )
    past = days("past.csv", {"rush": [1, 3], "unused": [7, 7], "wind": [10, 20]})
    game = make_game("model", data=lp(DEPOTS), parties=table, past=past, target=ANY)
    assert game.parties == ("air", "=A") and list(game.about.reply_labels) == ["wind", "rush", "(every day)"]
    match = Match(game, None, days("later.csv", {"wind": [4], "rush": [5], "other": [1]}))
    match.commit([1, 1, 10, 2.5])
    assert match.step().loss.tolist() == [0.5 * 12.5 * 4, 2 * 10 * 5 + 2 * 2]


def test_without_drivers_the_past_is_matched_to_the_variables_names():
    past = days("past.csv", {"ship_a": [1, 2], "ship_b": [3, 1]})
    game = make_game("model", data=lp(DEPOTS), past=past, target=ANY)
    assert set(game.about.reply_labels) == {"ship_a", "ship_b", "(every day)"}
    assert "2 burdens have no driver" in " ".join(game.about.notes)


def test_a_day_with_a_blank_is_left_out_and_not_taken_for_0():
    options, _ = one_of_three()
    past = days("past.csv", {"ash": [1, 2, 3], "birch": [4, "", 6], "cedar": [7, 8, 9]})
    game = make_game("model", **options | {"past": past})
    assert game.adversary.points.tolist() == [[1, 4, 7], [3, 6, 9]]
    assert "line 3 has no figure for 'birch'" in " ".join(game.about.notes)


GAINS = "Maximize; 6 a + 5 b + 2 c; Subject To; a + b + c <= 1; Binary; a b c; End"


def test_a_model_that_maximises_keeps_half_of_its_gain():
    table = [{"variable": name, "party": name, "amount": 1} for name in "ab"]
    game = make_game("model", data=lp(GAINS), parties=table, target=ANY)
    assert best_plan(game) == {"a": 1} and game.player([1, 0.5, 0]).tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("Minimize; x; Subject To; x >= 2; x <= 1; End", {}, "infeasible.*Loosen"),
        ("Minimize; x; Subject To; 2 x = 1; General; x; End", {}, "infeasible"),
        ("Minimize; x - y; Subject To; x + y >= 1; End", {}, "unbounded.*Add the bound"),
        ("Minimize; x - y; Subject To; x + y >= 1; General; x y; End", {"parties": {"x": "A"}}, "unbounded"),
        ("Minimize; x - y; Subject To; x + y <= 1; End", {}, "y has a negative burden.*amount"),
        (DEPOTS, {"parties": [{"variable": "ship_a", "party": "A", "amount": -1}]}, "line 2: ship_a has a negative"),
        (DEPOTS, {"parties": {"ship_c": "A"}}, "Unknown variable 'ship_c'. Did you mean"),
        (DEPOTS, {"parties": {"Ship_*": "A"}}, "matches no variable.*ship_"),
        (DEPOTS, {"parties": 5}, "Only 4"),
        (DEPOTS, {"gap": 2}, "write 0.02"),
        (DEPOTS, {"premium": -1}, "premium"),
        (DEPOTS, {"past": [{"date": "2025-03-01", "rain": 2}]}, "No burden depends on the past.*driver"),
        (
            DEPOTS,
            {"past": [{"rain": 1}], "parties": [{"variable": "ship_a", "party": "A", "driver": "wind"}]},
            "wind",
        ),
        (GAINS, {}, "maximises.*variable, party and amount"),
        ("Minimize; 0 x; Subject To; x >= 1; End", {}, "all 0.*amount"),
        ("Minimize; x + [ x^2 ]/2; Subject To; x >= 1; End", {}, "quadratic"),
        ("Minimize; x; Subject To; x >= 1", {}, "plan.lp, line 4: the file ends without End"),
        ("Minimize; x; Subject To; x >= y; End", {}, "plan.lp: HiGHS cannot read"),
    ],
)
def test_a_mistake_is_named(text, options, words):
    with pytest.raises(BlackwellError, match=words):
        make_game("model", data=lp(text), **options)


def test_a_file_of_another_kind_is_named():
    with pytest.raises(BlackwellError, match="no model in the format LP or MPS"):
        make_game("model", data=lp("a b; b c", "edges.txt"))


def test_a_solve_that_does_not_end_says_so(monkeypatch):
    # Splitting numbers into halves of equal sums is famously hard, and its bound stays at 0.
    rows = np.random.default_rng(0).integers(0, 100, (5, 40))
    sums = [" + ".join(f"{factor} x{at}" for at, factor in enumerate(row)) for row in rows]
    needs = "; ".join(f"{text} + s{at} = {rows[at].sum() // 2}" for at, text in enumerate(sums))
    whole = " ".join(f"x{at}" for at in range(40))
    monkeypatch.setattr(_milp, "PATIENCE", 0.2)
    with pytest.raises(BlackwellError, match=r"did not finish in 0.2 s.*smaller"):
        make_game("model", data=lp(f"Minimize; s0 + s1 + s2 + s3 + s4; Subject To; {needs}; Binary; {whole}; End"))


def test_models_as_programs_write_them(capsys):
    import pulp
    import pyomo.environ as pyomo

    problem = pulp.LpProblem("gains", pulp.LpMaximize)
    make = getattr(problem, "add_variable", pulp.LpVariable)
    a, b = make("a", cat="Binary"), make("b", cat="Binary")
    problem += 6 * a + 5 * b
    problem += a + b <= 1
    problem.writeLP("pulp.lp")
    problem.writeMPS("pulp.mps")
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(["a", "b"], domain=pyomo.Binary)
    model.gain = pyomo.Objective(expr=5 * model.x["a"] + 4 * model.x["b"] + 1, sense=pyomo.maximize)
    model.one = pyomo.Constraint(expr=model.x["a"] + model.x["b"] <= 1)
    for name in ("pyomo.lp", "pyomo.mps"):
        model.write(name, io_options={"symbolic_solver_labels": True})
    lp("Maximize; 6 x[a,1] + 5 x[b,1]; Subject To; one[0]: x[a,1] + x[b,1] <= 1; End", "indexed.txt")
    Path("packed.gz").write_bytes(gzip.compress(Path("pulp.mps").read_bytes()))
    for name in ("pulp.lp", "pulp.mps", "pyomo.lp", "pyomo.mps", "indexed.txt", "packed.gz"):
        with pytest.raises(SystemExit):
            main(["inspect", name, "--solve", "--json"])
        assert json.loads(capsys.readouterr().out)["value"] == 6, name
    assert read("indexed.txt").problem.labels == ("x[a,1]", "x[b,1]")
    table = [{"variable": "x[a,*]", "party": "A", "amount": 1}]
    assert make_game("model", data="indexed.txt", parties=table).loss.entries()[1].tolist() == [0]


def test_a_saved_run_and_a_pickle_keep_the_model_and_its_oracle():
    past = days("past.csv", {"ship_a": [1, 2], "ship_b": [3, 1]})
    game = make_game("model", data=lp(DEPOTS), past=past, gap=0.1, premium=0.5, names=["north", "south"])
    Match(game, "tight", "random", 3, draw=True).run().save("a.run")
    for name in ("plan.lp", past):
        Path(name).unlink()
    for other in (History.load("a.run").game, pickle.loads(pickle.dumps(game))):
        assert other.parties == ("north", "south") and other.adversary.dates == game.adversary.dates
        assert other.player([0, 0, 0, 1]).tolist() == game.player([0, 0, 0, 1]).tolist()
        assert best_plan(other) == best_plan(game)


def test_a_search_for_attacks_pays_what_the_solver_costs():
    covering("plan.lp", 16)
    game = make_game("model", data="plan.lp", target=ANY)
    assert Prices(game).of_steps(1) > game.player._work > 1000


def test_in_the_built_in_example_rotation_matters():
    game = make_game("model")
    assert set(best_plan(game)) == {"hill_farms", "hill_quarry", "hill_village"}
    assert (game.player._algorithm.function._plans @ game.about.objective.costs)[:2].tolist() == [8, 9]
    assert check(game).verdict == "approachable"
    worst = {
        agent: max(Match(game, agent, f"focus(party={party})", 300).run().scales[-1] for party in range(3))
        for agent in ("fixed", "tight")
    }
    assert worst["tight"] < 1.1 and worst["fixed"] > 2


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs the public models")
@pytest.mark.parametrize(
    ("name", "optimum"),
    {"lseu": 1120, "p0548": 8691, "gt2": 21166, "egout": 568.101, "flugpl": 1201500, "dcmulti": 188182}.items(),
)
def test_public_models(name, optimum):
    game = make_game("model", data=SHARED / f"{name}.mps", target=[optimum] * 2)
    objective, plan = game.about.objective, Match(game, "leader", "random", 2, draw=True).run().actions[-1]
    assert objective.costs @ objective.best == pytest.approx(optimum, rel=1e-5)
    assert objective.costs @ plan <= 2 * optimum * (1 + 1e-5) and game.player._explain(plan) is None
