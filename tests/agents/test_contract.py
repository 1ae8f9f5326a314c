"""What every registered strategy must do, and what each scripted adversary is for."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pytest

from blackwell_env import Game, Match, Position, available, make_adversary, make_agent, make_game
from blackwell_env.analysis import check
from blackwell_env.sets import Ball, Box, Budget, CountedOracle, Polytope, Simplex
from small_games import behind_oracles, multipartite, pennies

AGENTS = [name for name in available("agent") if name not in ("paper-theory", "regret-matching")]
PAIRS = [(agent, "random") for agent in AGENTS] + [("tight", adversary) for adversary in available("adversary")]


@pytest.mark.parametrize("build", [make_game, lambda: behind_oracles(pennies(), "both"), lambda: pennies(5)])
@pytest.mark.parametrize(("agent", "adversary"), PAIRS)
def test_reset_copy_and_pickle_give_the_same_play(agent, adversary, build):
    game, agent, adversary = build(), make_agent(agent), make_adversary(adversary)
    whole = Match(game, agent, adversary, 60, seed=5).run()
    match = Match(game, agent, adversary, 60, seed=5)
    for _ in range(25):
        match.step()
    for other in (match.copy(), pickle.loads(pickle.dumps(match)), match):
        history = other.run()
        assert np.array_equal(history.actions, whole.actions) and np.array_equal(history.replies, whole.replies)
        assert history.oracle_calls == whole.oracle_calls


def test_another_seed_gives_another_match():
    first, second = (Match(agent="random", adversary="random", rounds=5, seed=seed).run() for seed in (0, 1))
    assert not np.array_equal(first.actions, second.actions) and not np.array_equal(first.replies, second.replies)


@pytest.mark.parametrize("agent", AGENTS)
def test_an_agent_has_only_the_counted_oracle(agent):
    real, calls = make_game(), []

    def counting(costs):
        calls.append(costs)
        return real.player(costs)

    match = Match(
        Game(real.player.with_algorithm(counting, 2), real.adversary, real.loss, real.target), agent, rounds=40
    )
    assert isinstance(match.agent.seat.player, CountedOracle) and not hasattr(match.agent.seat.player, "exact")
    assert match.run().oracle_calls == (len(calls), 0)


HARD_GAMES = {
    "one party": lambda: make_game(data=nx.cycle_graph(7), parties=1),
    "twenty parties": lambda: make_game(data=nx.cycle_graph(40), parties=20, budget=2),
    "an empty party": lambda: make_game(data=nx.path_graph(4), parties=[0, 0, 2, 2], budget=1),
    "no edges": lambda: make_game(data=nx.empty_graph(5)),
    "no budget": lambda: make_game(budget=0),
    "a zero in the target": lambda: multipartite(2, [0, 1]),
    "a box of replies": lambda: Game(Budget(3, 2), Box([1, 2, 0]), pennies().loss, [0, 0, 0]),
    "balls": lambda: Game(Ball([1, 1, 1], 1), Ball([1, 1, 1], 0.5), pennies().loss, Ball([1, 1, 1], 1.5)),
}


@pytest.mark.parametrize("name", HARD_GAMES)
def test_odd_games(name):
    game = HARD_GAMES[name]()
    assert check(game, seconds=20, precision=10).verdict == "approachable"
    for agent, adversary in [*PAIRS, ("paper", "greedy")]:
        history = Match(game, agent, adversary, 40).run()
        assert np.isfinite(history.distances).all() and not np.isnan(history.scales).any()
        assert not (history.distances > history.bounds + 1e-12).any()


@pytest.mark.parametrize("target", [Box([0.3, 0.5]), Polytope([[0.2, 0.9], [0.6, 0.3]]), Ball([0.1, 0.1], 0.5)])
def test_greedy_finds_the_most_harmful_reply(target):
    rng = np.random.default_rng(0)
    game = Game(Simplex(4), Budget(7, 3), rng.random((2, 4, 7)) ** 3, target)
    corners = [np.array(y, float) for y in itertools.product((0, 1), repeat=7) if sum(y) == 3]
    greedy = make_adversary("greedy")
    greedy.reset(game)
    for t in rng.integers(1, 12, 25):
        action, position = rng.dirichlet(np.ones(4)), Position(t, 0.6 * (t - 1) * rng.random(2))
        averages = [(position.total + game.loss(action, y)) / t for y in (greedy.reply(action, position), *corners)]
        distances, scales = ([measure(average) for average in averages] for measure in (game.distance, game.scale))
        harms = distances if max(distances) > 0 else scales
        assert harms[0] == pytest.approx(max(harms))


def test_focus_and_switching_harm_one_party_at_a_time():
    def harmed(adversary):
        return Match(pennies(), "constant(action=[0.3, 0.3, 0.4])", adversary, 30).run().losses.argmax(axis=1).tolist()

    assert harmed("focus(party='party 2')") == [2] * 30
    assert harmed("switching(first=2)") == [0] * 2 + [1] * 4 + [2] * 8 + [0] * 16


@pytest.mark.parametrize("agent", AGENTS)
def test_no_agent_beats_the_minimax_adversary(agent):
    game = multipartite(2, [0.16, 0.64])
    assert Match(game, agent, "minimax", 50).run().scales.min() >= 0.995 / (0.4 + 0.8) ** 2
