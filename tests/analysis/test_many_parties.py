"""The proofs for many parties, against brute force and closed forms."""

import networkx as nx
import numpy as np
import pytest

from blackwell_env import Game, make_game
from blackwell_env.analysis import calibrate, check
from blackwell_env.analysis._directions import Directions
from blackwell_env.analysis._priced import PricedGame
from blackwell_env.analysis._ranges import Ranges
from blackwell_env.analysis._tracing import Tracer
from blackwell_env.analysis._units import OwnUnits
from blackwell_env.sets import Simplex
from blackwell_env.solver._effort import Effort
from games.instances import grid
from small_games import game_value, random_game


def small_knapsack(rng, parties):
    values, weights = 10 ** rng.uniform(0, rng.choice([1, 6]), 7), rng.uniform(1, 10, 7)
    data, packings = (values, weights, 15), grid(7)[grid(7) @ weights <= 15]
    return make_game("knapsack", data=data, parties=np.arange(7) % parties, budget=2, target=[1] * parties), packings


def small_cut(rng, parties):
    graph = nx.gnm_random_graph(7, 11, seed=int(rng.integers(100)))
    game = make_game("max-cut", data=graph, parties=np.arange(7) % parties, budget=2, target=[1] * parties)
    first, second = game.about.problem.edges.T
    return game, np.abs(grid(7)[:, first] - grid(7)[:, second])


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("make", [small_knapsack, small_cut])
def test_any_prices_prove_only_what_brute_force_finds(make, seed):
    rng, parties = np.random.default_rng(seed), 3 + seed % 3
    game, replies = make(rng, parties)
    actions, box = 1 - grid(7)[grid(7).sum(axis=1) == 2], rng.uniform(0.3, 1, parties)
    box[0] *= seed > 0

    def scale_of(w):
        return game_value(actions @ game.loss.weighted(w) @ replies.T) / (w @ box)

    directions = rng.dirichlet(np.ones(parties), 10)
    most, priced = max(map(scale_of, directions)), PricedGame.of(game, Effort())
    prices = rng.random(7) * (rng.random(7) < 0.8)
    spent = (prices @ game.loss.weighted(np.ones(parties)) @ replies.T).max()
    for offer in filter(None, [(prices, spent), priced.prices_of_room()]):
        scale, hardest = priced.scale(*offer, box, most / 2)
        assert max(most, scale_of(hardest + 1e-12)) <= scale


@pytest.mark.parametrize("parties", [3, 12])
def test_parties_that_share_a_simplex_get_their_exact_target(parties):
    # Direction w has the value 1 / Σ 1/w_i, so the lowest equal ceiling is 1 / parties².
    loss = np.zeros((parties,) * 3)
    loss[np.diag_indices(parties, 3)] = 1
    found = calibrate(Game(Simplex(parties), Simplex(parties), loss, np.ones(parties)), effort=0.05)
    assert 1 <= found.upper[0] * parties**2 <= 1.04 and found.tightness > 0.96


def test_a_thing_with_two_owners_has_no_price():
    assert PricedGame.of(make_game("regret"), Effort()) is None


@pytest.mark.parametrize(("parties", "digits"), [(3, 3), (10, 3), (5, 6)])
def test_a_knapsack_with_several_parties_gets_a_close_target(parties, digits):
    rng = np.random.default_rng(0)
    values = rng.integers(1, 1000, 70) if digits == 3 else 10 ** rng.uniform(0, digits, 70)
    game = make_game("knapsack", data=(values, rng.integers(1, 1000, 70), 1000), parties=parties, target=[1] * parties)
    found = calibrate(game, effort=0.2)
    assert found.tightness > 0.85
    assert check(game.with_target(1.02 * found.upper), seconds=600, precision=1).verdict == "approachable"


def test_a_frontier_among_several_parties_uses_the_prices():
    game = OwnUnits(make_game("knapsack", parties=5, target=[2.3] * 5)).game
    tracer = Tracer(game, (0, 1), Effort(work=1e7), 0.01)
    for _ in range(3):
        tracer.narrow()
    assert tracer.inner.min() < 0.8 and len(tracer.inner) > 1


@pytest.mark.parametrize("seed", range(3))
def test_ranges_hold_every_direction_and_close_in(seed):
    rng, exact = np.random.default_rng(seed), random_game(seed)
    game = Game(exact.player, exact.adversary, rng.random((5, *exact.loss.shape[1:])) ** 3, rng.uniform(0.5, 1, 5))
    directions = Directions(game, Effort())
    directions.solve(directions[np.ones(5)], 10)
    ranges = Ranges(game.ceilings(), directions)
    for _ in range(150):
        ranges.split(30)
    scales = []
    for shares in (*np.eye(5), *rng.dirichlet(np.full(5, 0.4), 40)):
        table = game.player.points @ game.loss.weighted(shares / game.ceilings()) @ game.adversary.points.T
        scales.append(game_value(table))
        holding = [part for part in ranges._heap if (part.least <= shares).all() and (shares <= part.most).all()]
        assert holding and all(scales[-1] <= -part.rank + 1e-9 for part in holding)
    assert directions.hardest().low <= ranges.scale <= 1.4 * max(scales)
