import networkx as nx
import numpy as np
import pytest

from blackwell_env import Agent, BlackwellError, Game, Match, Mixture, available, make_game
from blackwell_env.match._draws import Chance, _Martingale
from blackwell_env.sets import Simplex


def pennies():
    """One party loses on a match and the other on a miss. A fair coin meets the target with no room to spare."""
    return Game(Simplex(2), Simplex(2), [np.eye(2), 1 - np.eye(2)], [0.5, 0.5])


class Coin(Agent):
    """Its expected loss is the target's corner in every round, so all of the distance is chance."""

    action = np.full(2, 0.5)

    def act(self):
        self.bound = 0.0
        return self.action


def share_over_the_bound(game, agent, adversary, rounds, **options):
    runs = (Match(game, agent, adversary, rounds, seed, draw=True, **options).run() for seed in range(200))
    return np.mean([(run.distances > run.bounds + 1e-12).any() for run in runs])


@pytest.mark.parametrize(
    ("agent", "rounds", "confidence"), [(Coin, 150, 0.95), (Coin, 150, 0.5), ("blackwell", 40, 0.95)]
)
def test_the_bound_is_passed_no_more_often_than_stated_and_only_thanks_to_the_martingale_term(
    agent, rounds, confidence, monkeypatch
):
    assert share_over_the_bound(pennies(), agent, "greedy", rounds, confidence=confidence) <= 1 - confidence
    close_round = Chance.close_round
    monkeypatch.setattr(Chance, "close_round", lambda self, deviations: close_round(self, None))
    assert share_over_the_bound(pennies(), agent, "greedy", 20, confidence=confidence) > 1 - confidence


def test_the_martingale_term_holds_over_long_walks_and_is_not_idle():
    martingale = _Martingale(0.9)
    limits = np.array([martingale.add(np.ones((1, 1))) or martingale.bound for _ in range(3000)])
    walks = np.abs(np.random.default_rng(0).choice([-1, 1], (2000, 3000)).cumsum(axis=1))
    assert 0.03 < (walks > limits).any(axis=1).mean() <= 0.1


@pytest.mark.parametrize("agent", ["paper", "tight"])
@pytest.mark.parametrize("name", available("game"))
def test_each_round_plays_a_real_solution_and_counts_its_loss(name, agent):
    match = Match(name, agent, "greedy", 15, draw=True)
    game = match.game
    for played in match:
        assert np.array_equal(played.action, played.action.round())
        game.player.validate(played.action)
        assert any(np.array_equal(played.action, atom) for atom in played.mixture.atoms)
        np.testing.assert_allclose(played.loss, game.loss(played.action, played.reply) - game.shift)
        np.testing.assert_allclose(match.history.committed(played.t), played.mixture.point, atol=1e-9)
        assert (
            played.distance == pytest.approx(game.distance(played.average)) and played.distance <= played.bound + 1e-9
        )
        assert played.scale <= played.scale_bound
    assert match.history.summary()["confidence"] == 0.95


def test_solutions_are_drawn_by_their_weights_and_the_adversary_sees_only_the_mixture():
    seen, weights = [], [0.7, 0.1, 0.2]
    game = Game(Simplex(3), Simplex(1), np.ones((1, 3, 1)), [1])
    match = Match(game, f"constant(action={weights})", lambda action: seen.append(action) or [1], 3000, draw=True)
    np.testing.assert_allclose(match.run().actions.mean(axis=0), weights, atol=0.03)
    assert (np.array(seen) == weights).all()


@pytest.mark.parametrize("budget", [0.5, 2.5])
def test_a_fractional_budget_draws_whole_solutions(budget):
    game = make_game("max-cut", data=nx.cycle_graph(6), budget=budget, target=[9, 9])
    actions = Match(game, "paper", "random", 30, draw=True).run().actions
    assert set(actions.flat) <= {0, 1} and ((1 - actions).sum(axis=1) <= budget).all()
    assert f"counts as {int(budget)}." in game.about.notes[0]


def test_an_atom_between_an_exact_sets_corners_is_split_further():
    match = Match(pennies(), None, "random", draw=True)
    match.commit(Mixture.pure([0.25, 0.75]))
    assert match.mixture.atoms.tolist() == [[1, 0], [0, 1]]


def test_a_bare_point_of_an_oracles_set_is_played_only_if_it_is_a_solution():
    match = Match(agent=None, draw=True)
    with pytest.raises(BlackwellError, match="Give a Mixture"):
        match.commit(np.full(32, 0.5))
    with pytest.raises(BlackwellError, match="commit"):
        match.step()
    match.commit(np.ones(32))
    assert match.step().action.tolist() == [1] * 32


def test_the_coming_solution_is_known_and_no_refused_move_draws_it_again():
    match, twin = (Match(pennies(), Coin, None, 30, 5, draw=True) for _ in range(2))
    while not match.done:
        coming = match.solution
        with pytest.raises(BlackwellError):
            match.step([2, 2])
        match = match.copy()
        assert np.array_equal(match.step([1, 0]).action, coming)
        assert np.array_equal(twin.step([1, 0]).action, coming) and np.array_equal(twin.agent.drawn, coming)


def test_drawn_play_says_what_it_needs():
    with pytest.raises(BlackwellError, match="draw=True"):
        _ = Match(pennies()).solution
    with pytest.raises(BlackwellError, match=r"such as 0\.95; got 95"):
        Match(pennies(), draw=True, confidence=95)
