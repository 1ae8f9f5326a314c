"""Every method of the solver gives true bounds, and close ones, against a single independent LP."""

import itertools

import networkx as nx
import numpy as np
import pytest

from blackwell_env import Game, Match, make_game
from blackwell_env.analysis import calibrate, check, hardest, is_trivial
from blackwell_env.analysis._closed_form import ClosedForm
from blackwell_env.sets import Answer, Budget, Inequalities, OracleSet, Polytope, Simplex, worst_legal
from blackwell_env.solver import Minimax, _search
from blackwell_env.solver._effort import Effort
from games.instances import MAKERS, grid
from small_games import game_value, multipartite, pennies


def listed(name, seed):
    """A small random game of a built-in problem, and a function that gives any direction's value by brute force."""
    rng = np.random.default_rng(seed)
    instance = MAKERS[name](rng)
    game = make_game(instance.game, data=instance.data, parties=2, budget=2, target=rng.uniform(0.3, 1, 2))
    choices = grid(game.adversary.dim if instance.moves.sense == "min" else game.player.dim)
    choices = choices[choices.sum(axis=1) <= 2]
    xs, ys = (instance.solutions, choices) if instance.moves.sense == "min" else (1 - choices, instance.solutions)
    xs, ys = np.unique(xs, axis=0), np.unique(ys, axis=0)
    return game, xs, ys, lambda w: game_value(xs @ game.loss.weighted(w) @ ys.T)


def without_exact_solvers(game):
    def stripped(moves):
        if not isinstance(moves, OracleSet):
            return moves
        figures = moves.dim, moves.ratio, moves.sense, moves.radius
        return OracleSet(moves.answer, *figures, upper=moves.ceilings, relaxation=moves.relaxation)

    return Game(stripped(game.player), stripped(game.adversary), game.loss, game.target)


@pytest.fixture(params=["columns", "compact", "averaging", "spreading"])
def method(request, monkeypatch):
    """Small games are made to take the way of large ones."""
    if request.param != "columns":
        monkeypatch.setattr(_search, "_SMALL", 0)
    if request.param == "spreading":
        monkeypatch.setattr(_search.Search, "_should_spread", lambda s: s.pool.compact and s.pool.player.dim > 2)
    if request.param != "compact":
        monkeypatch.setattr(_search, "_MOST_COMPACT", 0)


@pytest.mark.parametrize("name", ["covers", "set covers", "tours", "cuts", "packings"])
def test_brute_force_finds_every_bound_sound(name, method):
    for seed in range(4):
        game, xs, ys, value = listed(name, seed)
        solver, directions = Minimax(game.player, game.adversary, game.loss), np.linspace([0, 1], [1, 0], 9)
        for w in directions[::2]:
            solution, matrix = solver.solve(w, most_steps=40), game.loss.weighted(w)
            assert (np.asarray(solution.mixture) @ matrix @ ys.T).max() <= solution.upper + 1e-9
            assert (xs @ matrix @ solution.reply).min() >= solution.lower - 1e-9
            assert solution.value <= 1.3 * value(w) + 1e-9
            game.player.validate(np.asarray(solution.mixture))
        found = calibrate(rough := without_exact_solvers(game), game.ceilings(), effort=0.02)
        assert all(value(w) <= w @ found.upper + 1e-8 for w in directions)
        witness = found._proof.witness
        assert (xs @ game.loss.weighted(witness.direction) @ witness.reply).min() >= witness.forced - 1e-9
        assert value(witness.direction) >= witness.forced - 1e-9
        assert found.tightness * (witness.direction @ found.upper) <= witness.forced + 1e-9 or not found.upper.any()
        assert found.tightness > 1 / rough.guaranteed_scale - 0.05


@pytest.mark.parametrize("parts", [2, 3, 7, 20])
def test_complete_multipartite_graphs_get_a_quarter(parts):
    game = multipartite(parts, "auto")
    assert game.ceilings() == pytest.approx([0.25] * parts) and "within 1%" in game.about.notes[-1]


@pytest.mark.parametrize("seed", range(6))
def test_the_closed_form_is_what_the_cells_prove(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 4, 3)
    graph = nx.complete_multipartite_graph(*sizes.tolist())
    game = make_game(data=graph, parties="subset", budget=1 + seed % 2, target=10 ** rng.uniform(-1.5, 0, 3))
    scale, w = ClosedForm.of(game, Effort()).scale(game.ceilings())
    covers = np.array([np.repeat(np.arange(3), sizes) != part for part in range(3)], float)
    replies = grid(sizes.sum())[grid(sizes.sum()).sum(axis=1) <= 1 + seed % 2]
    scales = [
        game_value(covers @ game.loss.weighted(v) @ replies.T) / (v @ game.ceilings())
        for v in (w, *rng.dirichlet(np.ones(3), 15) / game.ceilings())
    ]
    assert max(scales) <= scale + 1e-9 and (seed % 2 or scales[0] == pytest.approx(scale))


def test_a_party_that_cannot_be_spared_gets_no_closed_form():
    assert ClosedForm.of(make_game(data=nx.cycle_graph(4), parties=[0, 0, 1, 1], target=[1, 1]), Effort()) is None


def triangle_covers(**options):
    """Behind an oracle that proves nothing beyond its ratio."""
    solutions = 1 - np.eye(3)
    return OracleSet(lambda costs: solutions[(solutions @ costs).argmin()], 3, 2, "min", 2, upper=1, **options)


@pytest.mark.parametrize(
    ("relaxation", "share"),
    [
        (None, 0.5),
        (Inequalities(1 - np.eye(3), lower=1), 0.75),
        (Inequalities([[-1, -1, -1]], upper=-2), 1),
        (Inequalities(separate=lambda x: Inequalities([[1, 1, 1]], 2) if x.sum() < 1.999 else None), 1),
        (lambda costs: float(costs.sum() - costs.max()), 1),
    ],
)
def test_a_users_relaxation_closes_the_players_gap(relaxation, share):
    game = Game(triangle_covers(relaxation=relaxation), Simplex(3), np.eye(3)[None], [2 / 3])
    report = check(game)
    assert (report.scale_low, report.scale_high) == pytest.approx((share, 1))


@pytest.mark.parametrize(
    ("answer", "relaxation", "high"),
    [
        (lambda y, gains: y, None, 2),
        (lambda y, gains: Answer(y, 1.2 * gains.max()), None, 1.2),
        (lambda y, gains: y, Inequalities(np.ones((1, 4)), upper=1.5), 1.5),
        (lambda y, gains: y, lambda gains: 1.1 * gains.max(), 1.1),
    ],
)
def test_a_users_bound_closes_the_adversarys_gap(answer, relaxation, high):
    moves = OracleSet(lambda g: answer(np.eye(4)[g.argmax()], g), 4, 0.5, "max", 1, relaxation=relaxation)
    report = check(Game(Simplex(4), moves, np.eye(4)[None], [0.25]))
    assert (report.scale_low, report.scale_high) == pytest.approx((1, high))


def test_tight_does_not_pay_for_a_ratio_that_is_only_declared():
    exact = pennies()
    modest = OracleSet(exact.adversary.maximize, 3, 0.5, "max", 1)
    history = Match(Game(exact.player, modest, exact.loss, exact.target), "tight", "press", 600).run()
    assert history.scales[-1] <= 1.08 and history.proved_scales[-1] <= 1.02


def test_tight_learns_from_replies_that_the_oracle_misses():
    exact = pennies()
    game = Game(exact.player, worst_legal(exact.adversary, 0.5, "max"), exact.loss, exact.target)
    history = Match(
        game, "tight", lambda action, position: np.eye(3)[(position.total + 1 - action).argmax()], 600
    ).run()
    assert history.scales[-1] <= 1.15


def pressing(game, w):
    return lambda action: game.adversary.maximize(np.divide(w, game.ceilings()) @ game.loss.given_action(action))


def test_tight_does_as_well_as_fixed_in_every_direction_with_a_poor_oracle():
    graph = nx.powerlaw_cluster_graph(110, 3, 0.6, seed=0)
    independent = set(nx.maximal_independent_set(graph, seed=0))
    game = make_game(data=graph, parties=[int(v not in independent) for v in graph], priorities=[1, 8])
    for w in np.linspace([0, 1], [1, 0], 5):
        tight, fixed = (Match(game, agent, pressing(game, w), 600).run().scales[-1] for agent in ("tight", "fixed"))
        assert tight <= min(fixed + 0.08, 1.2)


def test_tight_needs_few_calls_on_a_large_graph():
    edges = np.column_stack([np.arange(15_000) // 5, 3000 + np.random.default_rng(0).permutation(15_000) % 3000])
    game = make_game(data=edges, parties="colours", target=[0.49, 1.69])
    history = Match(game, "tight", pressing(game, [0.35, 0.65]), 600, keep_moves=False).run()
    assert history.scales[-1] <= 1.15 and history.oracle_calls.player <= 100


def test_the_hardest_reply_forces_its_scale():
    for game in (make_game("tour"), make_game("tour", priorities=[1, 2])):
        witness = hardest(game)
        costs = witness.direction @ game.loss.given_reply(witness.reply)
        assert costs @ game.player.exact(costs) >= witness.forced - 1e-9
        assert (
            witness.allowed == pytest.approx(witness.direction @ game.ceilings())
            and witness.forced > 0.9 * witness.allowed
        )


@pytest.mark.parametrize("replies", [Simplex(3), Budget(3, 1), worst_legal(Simplex(3), 0.5, "max")])
def test_trivial_is_said_only_when_no_loss_can_leave(replies):
    rough = OracleSet(replies, 3, 0.5, "max", 1) if isinstance(replies, OracleSet) else replies
    for moves, (share, trivial) in itertools.product([replies, rough], [(0.99, False), (2.01, True)]):
        game = Game(Polytope(np.eye(3)), moves, np.diag([1, 2, 3])[None], [share * 3 * moves.ratio])
        assert is_trivial(game) == trivial


def test_a_large_knapsack_gets_a_close_target():
    rng = np.random.default_rng(1)
    game = make_game("knapsack", data=(rng.integers(1, 1000, 400), rng.integers(1, 1000, 400), 4000), target=[1, 1])
    assert calibrate(game, effort=0.5).tightness > 0.75
    for gains in rng.random((5, 400)) * game.about.problem.weights:
        assert gains @ game.adversary(gains) >= 0.9 * gains @ game.adversary.exact(gains)
