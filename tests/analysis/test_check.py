"""Verdicts, brackets and automatic targets, against closed forms and an independent solver."""

import json

import networkx as nx
import numpy as np
import pytest

from blackwell_env import BlackwellError, Game, Match, NotApproachableError, make_game
from blackwell_env.analysis import calibrate, check
from blackwell_env.sets import Ball, Budget, OracleSet, Polytope, Simplex
from blackwell_env.solver import Minimax, _effort
from blackwell_env.solver._pool import MOST_KEPT
from small_games import SCENARIOS, behind_oracles, game_value, multipartite, pennies, random_game


@pytest.mark.parametrize(
    "upper", [(0.09, 0.49), (0.1, 0.5), (0.08, 0.48), (0.2495, 0.25), (0.01, 0.9), (0, 1), (0, 0.9)]
)
def test_the_complete_bipartite_threshold(upper):
    report, least = check(multipartite(2, upper)), 1 / np.sqrt(upper).sum() ** 2
    assert 0.99 * least <= report.scale_low <= least + 1e-9 and least - 1e-9 <= report.scale_high <= 1.01 * least
    assert report.verdict == ("approachable" if least <= 1 + 1e-12 else "not approachable")
    assert (report.witness is None) == (report.verdict == "approachable")


@pytest.mark.parametrize("r", [0.2, 0.35, 0.5])
def test_any_bipartite_graph_has_the_closed_form_target(r):
    graph = nx.bipartite.random_graph(6, 9, 0.4, seed=1)
    game = make_game(data=graph, parties="bipartite", budget=3, target=[3 * r**2, 3 * (1 - r) ** 2])
    assert check(game).verdict == "approachable"


@pytest.mark.parametrize("parts", [3, 4])
def test_a_quarter_is_tight_on_complete_multipartite_graphs(parts):
    assert check(multipartite(parts, [0.25] * parts)).verdict == "approachable"
    assert check(multipartite(parts, [0.245] * parts)).verdict == "not approachable"


def test_a_witness_holds_against_every_cover_and_is_put_in_words():
    game = make_game(target=[0.4, 1.5])
    report = check(game)
    costs = report.witness.direction @ game.loss.given_reply(report.witness.reply)
    assert game.adversary.contains(report.witness.reply)
    assert costs @ game.player.exact(costs) >= report.witness.forced - 1e-9
    assert report.witness.forced > report.witness.direction @ [0.4, 1.5]
    assert "women" in str(report) and json.dumps(report.summary(), allow_nan=False)


def test_a_failure_in_a_narrow_range_of_directions_is_not_missed():
    # Only directions within about a degree of one that no even grid contains fail.
    upper = np.array([0.3137**2, 0.6863**2]) * 0.9999
    assert check(multipartite(2, upper)).verdict == "not approachable"


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_the_bracket_holds_the_value_of_every_direction(seed, scenario):
    rng, d = np.random.default_rng(seed), 2 + seed % 2
    target = [rng.random(d), Polytope(rng.random((3, d))), Ball(rng.random(d) / 4, 0.3)][seed % 3]
    exact = random_game(seed, d).with_target(target)
    report = check(behind_oracles(exact, scenario))

    def scale(w):
        return game_value(
            exact.player.points @ exact.loss.weighted(w) @ exact.adversary.points.T
        ) / exact.target.support(w)

    sampled = max(map(scale, [*np.eye(d), *rng.dirichlet(np.full(d, 0.5), 60)]))
    assert sampled <= report.scale_high + 1e-9 and report.scale_high <= 1.006 * report.scale_low
    assert report.scale_low <= 1.05 * sampled


def test_without_an_exact_solver_a_near_miss_is_undecided():
    covers = multipartite(2, [0.2, 0.2])
    blind = OracleSet(covers.player, covers.player.dim, 2, "min", covers.player.radius)
    report = check(Game(blind, covers.adversary, covers.loss, covers.target))
    assert report.verdict == "undecided" and report.witness is None and "exact solver" in str(report)
    assert (report.scale_low, report.scale_high) == pytest.approx((0.625, 1.25), rel=0.01)


def test_the_bracket_is_true_when_time_runs_out():
    seen = []
    report = check(multipartite(4, [0.25] * 4), seconds=1e-9, progress=lambda *figures: seen.append(figures))
    assert report.verdict == "undecided" and report.scale_low <= 1 <= report.scale_high and "seconds" in str(report)
    assert seen == [(1, report.scale_low, report.scale_high)]


def test_the_karate_club_is_trivial_and_the_default_game_is_not():
    club = make_game(data=nx.karate_club_graph(), parties="club")
    assert club.ceilings() == pytest.approx([3.2, 3.2]) and club.parties == ("Mr. Hi", "Officer")
    assert (report := check(club)).trivial and "--oracle exact" in str(report)
    assert not Match(club, "random", rounds=50).run().distances.any()
    assert not check(make_game(data=nx.karate_club_graph(), parties="club", oracle="exact")).trivial
    assert (default := check()).verdict == "approachable" and not default.trivial


@pytest.mark.parametrize("priorities", [(1, 1), (1, 4), (9, 1), (0, 1)])
def test_the_automatic_target_is_the_closed_form(priorities):
    game = multipartite(2, "auto", priorities=priorities)
    least = np.array(priorities) / np.sqrt(priorities).sum() ** 2
    assert (game.ceilings() >= least - 1e-9).all() and (game.ceilings() <= 1.02 * least).all()
    assert "within" in game.about.notes[-1]


def test_the_automatic_target_does_not_depend_on_the_clock(monkeypatch):
    game = make_game(data=nx.gnm_random_graph(40, 70, seed=0), parties=3, target=[1, 1, 1])
    first = calibrate(game, effort=0.05)
    ticks = iter(range(0, 10**12, 1000))
    monkeypatch.setattr(_effort.time, "monotonic", lambda: next(ticks))
    second = calibrate(game, effort=0.05)
    assert np.array_equal(first.upper, second.upper) and first.tightness == second.tightness


def test_many_parties_get_a_looser_proof_that_says_so():
    found = calibrate(pennies(20), effort=0.1)
    assert found.upper[0] * found.tightness <= 0.25 + 1e-9 <= found.upper[0] and "looser" in str(found)


def test_a_party_that_cannot_be_spared_cannot_have_priority_zero():
    with pytest.raises(BlackwellError, match="priority 0"):
        make_game(data=[(0, 1), (1, 2)], parties=[0, 0, 1], priorities=[0, 1])


def test_parties_from_a_number_or_a_file(tmp_path):
    graph = nx.barbell_graph(5, 0)
    assert make_game(data=graph, parties=2, target=[4, 4]).about.owners == [0] * 5 + [1] * 5
    (file := tmp_path / "parties.csv").write_text("".join(f"{v},{'odd' if v % 2 else 'even'}\n" for v in graph))
    game = make_game(data=graph, parties=file, target=[4, 4])
    assert game.parties == ("even", "odd") and game.about.owners == [0, 1] * 5


@pytest.mark.parametrize("replies", [Simplex(300), Budget(300, 0.5), Budget(300, 2.5), Budget(40, 3)])
def test_column_generation_finds_the_value_with_a_bounded_pool(replies):
    rng = np.random.default_rng(0)
    game = Game(Simplex(400), replies, rng.random((30, 400, 4)) @ rng.random((30, 4, replies.dim)) ** 2, np.ones(30))
    solver = Minimax(game.player, game.adversary, game.loss)
    for w in np.eye(30):
        solution = solver.solve(w, most_steps=500)
        matrix = game.loss.weighted(w)
        assert replies.contains(solution.reply) and game.player.contains(np.asarray(solution.mixture))
        assert replies.support(np.asarray(solution.mixture) @ matrix) == pytest.approx((matrix @ solution.reply).min())
        assert solution.upper == pytest.approx(solution.lower)
        solver._prune()
        assert len(solver._search.pool.atoms) <= MOST_KEPT


def test_a_shifted_game_takes_and_gives_the_users_units():
    game = make_game("matrix", data=[[3, -1], [-5, 1]], target=[0])  # its value is -0.2
    assert "after adding 5" in str(check(game)) and "adding" not in str(check(pennies(2)))
    assert calibrate(game).upper == pytest.approx([-0.2], abs=0.02)
    for target in ([-1], Polytope([[-1], [-9]]), lambda w: [-1]):
        strict = game.with_target(target)
        with pytest.raises(NotApproachableError, match=r"at -0\.2 or more.*at most -1\.") as caught:
            Match(strict, "tight").run()
        for witness in (caught.value.witness, check(strict).witness):
            assert (witness.forced, witness.allowed) == pytest.approx((-0.2, -1))
    with pytest.raises(BlackwellError, match="never below -5"):
        game.with_target([-6])


@pytest.mark.parametrize("parts", [3, 12])
def test_a_ceiling_of_zero_among_many(parts):
    assert check(multipartite(parts, [0] + [1] * (parts - 1), size=1)).verdict == "approachable"
    assert check(multipartite(parts, [0] + [0.9] * (parts - 1), size=1)).verdict == "not approachable"


def test_three_parties_on_a_hundred_vertices():
    game = make_game(data=nx.grid_2d_graph(10, 10), parties=np.arange(100) % 3, target=[1, 1.5, 2])
    report = check(game, seconds=600, precision=0.04)
    assert report.verdict == "approachable" and report.scale_high <= 1.04 * report.scale_low
