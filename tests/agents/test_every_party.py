"""Every party is protected: in any units, from one dear round, and on ordinary days."""

import numpy as np
import pytest

from blackwell_agents._hedge import Hedge
from blackwell_env import BlackwellError, Game, Match, make_game
from blackwell_env.arena import search_plans
from blackwell_env.sets import Ball, Polytope, Simplex
from small_games import SCENARIOS, behind_oracles, game_value, in_units, pennies

FACTORS = np.array([0.01 / 0.49, 1000 / 1.69])


@pytest.mark.parametrize("adversary", ["press", "lure", "greedy(per_ceiling=True)"])
@pytest.mark.parametrize("agent", ["paper", "tight"])
@pytest.mark.parametrize("name", ["vertex-cover", "knapsack", "tour"])
def test_a_partys_unit_changes_no_play(name, agent, adversary):
    game = make_game(name)
    plain, other = (Match(in_units(game, factors), agent, adversary, 60).run() for factors in ([1, 1], FACTORS))
    assert np.array_equal(plain.actions, other.actions) and np.array_equal(plain.replies, other.replies)
    assert other.scale_bounds == pytest.approx(plain.scale_bounds)


@pytest.mark.parametrize("agent", ["paper", "tight"])
def test_nor_the_harm_of_the_search(agent):
    plain, other = (search_plans(in_units(make_game(), f), agent, rounds=30, effort=0.04) for f in ([1, 1], FACTORS))
    assert [trial.name for trial in plain.trials] == [trial.name for trial in other.trials]
    assert other.best.scale == pytest.approx(plain.best.scale) and "then=" in plain.trials[-1].name


def test_the_small_party_is_protected_and_is_not_in_the_printed_norm():
    game = in_units(make_game(), FACTORS)

    def worst(agent):
        return max(Match(game, agent, each, 365).run().scales[-1] for each in ("press", "switching", "lure"))

    assert worst("tight") < 1.12 and worst("paper") < 2.2
    assert worst("blackwell") > 2.2 and worst("paper(norm='printed')") > 3


def test_an_unknown_norm_is_refused():
    with pytest.raises(BlackwellError, match="ceilings, printed"):
        Match(agent="paper(norm='max')")


def one_dear_thing():
    """The second party has one thing that is worth a million ceilings, and the player can lock one of three."""
    loss = np.zeros((2, 3, 3))
    loss[0, :, 0], loss[0, :, 1], loss[1, :, 2] = [0, 2, 2], [2, 0, 2], [1e6, 1e6, 0]
    return Game(Simplex(3), Simplex(3), loss, [2, 1])


def test_a_party_that_is_far_behind_keeps_its_weight():
    """For 300 rounds only the first party is pressed, and then the other one is struck."""
    game = one_dear_thing().with_target([2, 1])
    tight, blackwell = (Match(game, agent, "lure(party=1, strike=1)", 300).run() for agent in ("tight", "blackwell"))
    assert (tight.directions > 0).all() and tight.scales[-1] < 1.1
    assert blackwell.scales[-1] > 100 or (blackwell.directions == 0).any()


def test_thirty_parties():
    loss = np.zeros((30,) * 3)
    loss[range(30), range(30), range(30)] = 1
    game = Game(Simplex(30), Simplex(30), loss, np.full(30, 1 / 900))
    tight, blackwell = (Match(game, agent, "lure", 365).run().scales[-1] for agent in ("tight", "blackwell"))
    assert tight < 2 < 3 < blackwell


def best_in_hindsight(game, replies):
    """The least scale of any mixture, by column generation with the exact solver."""
    table = game.loss.given_reply(replies.mean(axis=0)) / game.target.ceilings[:, None]
    solve = getattr(game.player, "exact", game.player.minimize)
    weights = np.random.default_rng(0).dirichlet(np.ones(len(table)), 60)
    return game_value(np.array([table @ solve(w @ table) for w in weights]))


@pytest.mark.parametrize("name", ["vertex-cover", "set-cover", "tour", "knapsack"])
def test_ordinary_days_cost_little_more_than_the_best_mixture_in_hindsight(name):
    game, rng = make_game(name), np.random.default_rng(1)
    popularity = rng.dirichlet(np.full(game.adversary.dim, 0.5))
    days = np.array([game.adversary.maximize(popularity / rng.exponential(size=popularity.size)) for _ in range(365)])
    tight, blackwell = (
        Match(game, agent, lambda action, position: days[position.t - 1], 365).run() for agent in ("tight", "blackwell")
    )
    best = best_in_hindsight(game, days)
    assert tight.scales[-1] <= best + 0.1 < blackwell.scales[-1]
    assert tight.scales[-1] <= tight.scale_bounds[-1] < 1


@pytest.mark.parametrize("target", [[0.4] * 3, Ball([0.3] * 3, 0.2), Polytope(np.eye(3) / 2 + 0.2)])
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_no_reply_to_a_free_round_leaves_the_target(scenario, target):
    game = behind_oracles(pennies().with_target(target), scenario)
    match, free = Match(game, "tight", "random", 60), 0
    while not match.done:
        total, played = match.position.total, match.step()
        if played.reasoning.free:
            free += 1
            assert match.history.reasoning(played.t).free
            worst = total + game.loss.given_action(played.action).max(axis=1)
            assert game.scale(worst / played.t) <= 1 + 1e-8
    assert free > 10


@pytest.mark.parametrize("agent", ["paper", "tight", "blackwell"])
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_a_ceiling_of_0(scenario, agent):
    game = behind_oracles(pennies().with_target([0, 1, 1]), scenario)
    history = Match(game, agent, "switching", 200).run()
    assert (history.distances <= history.bounds + 1e-12).all() and (history.scales <= history.scale_bounds).all()
    assert history.distances[-1] < 0.05
    assert agent != "tight" or scenario != "exact" or history.scale_bounds[-1] < 1.1


@pytest.mark.parametrize("adversary", ["press", "switching", "random"])
def test_tight_spares_a_party_with_a_ceiling_of_0_altogether(adversary):
    history = Match(make_game(target=[0, 4]), "tight", adversary, 200).run()
    assert not history.losses[:, 0].any() and history.scale_bounds[-1] < 1.1


def test_the_scale_bound_falls_at_the_proved_rate_and_a_weak_oracle_shows_in_it():
    honest = Match(pennies(), "tight", "press", 1600).run().scale_bounds - 1
    assert 0 < honest[-1] < honest[99] / 3
    weak = Match(make_game("counterexample", alpha=2), "tight", rounds=400).run()
    assert 2 <= weak.scale_bounds[-1] < 2.2


@pytest.mark.parametrize("seed", range(5))
def test_hedges_bound_is_the_weighted_excess_and_three_times_the_gaps(seed):
    rng, hedge, weighed = np.random.default_rng(seed), Hedge(4), 0
    for t in range(1, 400):
        # The most goes to the party with the least weight, which is what Hedge likes least.
        excess = rng.uniform(-1, 0.5, 4) + (hedge.weights == hedge.weights.min())
        weighed += hedge.weights @ excess
        hedge.update(excess)
        assert hedge.totals.max() <= hedge.bound <= weighed + 3 * hedge.gaps + 1e-9
        assert hedge.gaps <= 2.5 * (np.sqrt(t * np.log(4) / 8) + 1)
    assert hedge.totals.max() > weighed
