"""What `paper`, `tight` and `blackwell` promise, checked with exact solvers, and that naive agents break it."""

import pickle

import numpy as np
import pytest

from blackwell_agents import GradientDescent, Learner, PaperAgent, TightAgent
from blackwell_env import Game, Match, NotApproachableError, available, make_game
from blackwell_env.sets import Ball, OracleSet, Polytope, Simplex
from small_games import SCENARIOS, behind_oracles, multipartite, pennies, random_game

CASES = [(agent, scenario) for agent in ("paper", "tight", "blackwell") for scenario in SCENARIOS]
CASES.append(("paper(swapped=True)", "both"))


def exact_greedy(exact, game):
    """The truly worst reply, which an adversary that has only a wasteful oracle would miss."""

    unit = game.target.reach

    def reply(action, position):
        def harm(y):
            average = (position.total + game.loss(action, y)) / position.t
            # Rounded, since an agent's best mixture makes replies tie.
            return tuple(np.round([game.distance(average) / unit, game.scale(average), average.sum() / unit], 8))

        return max(exact.adversary._corners(), key=harm)

    return reply


def play_checked(exact, scenario, agent, rounds):
    """Play, and check each round's certificate against the exact sets."""
    game = behind_oracles(exact, scenario)
    match = Match(game, agent, exact_greedy(exact, game), rounds)
    rounding = 1e-8 * game.target.reach
    units = np.ones(len(game.parties)) if isinstance(agent, PaperAgent) else game.target.ceilings
    margin = (
        game.loss.scaled(1 / units).norm
        * exact.player.reach
        * exact.adversary.reach
        * (scenario in ("adversary", "both"))
    )
    for played in match:
        w, x = played.w, played.action if played.infeasible is None else played.infeasible
        assert exact.player.contains(played.action) and (played.action <= x + 1e-12).all()
        assert (
            exact.adversary.support(w @ game.loss.given_action(x)) <= played.reasoning.level + played.slack + rounding
        )
        support = game.target.support(w.clip(0)) + margin * np.linalg.norm(w.clip(max=0) * units)
        assert played.reasoning.level <= game.guaranteed_scale * support + rounding
        assert played.distance <= played.bound + rounding and played.scale <= played.scale_bound + 1e-8
        assert not played.unforeseen
        if played.proved_scale is not None:
            assert 1 <= played.proved_scale <= game.guaranteed_scale
            assert game.target.distance(played.average, played.proved_scale) <= played.bound + rounding
    return match.history


@pytest.mark.parametrize(("agent", "scenario"), CASES)
def test_the_distance_stays_under_a_bound_that_falls(agent, scenario):
    history = play_checked(pennies(), scenario, agent, 600)
    assert history.distances[-100:].max() < history.distances[:20].max() / 8
    assert history.bounds[-1] < history.bounds[:21].max() / 3

    game = history.game
    naive = Match(game, "constant", exact_greedy(pennies(), game), 600).run()
    assert naive.distances[-1] > 2 * history.bounds[-1]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("agent", "scenario"), CASES)
def test_random_games_in_any_units(agent, scenario, seed):
    scales = [play_checked(random_game(seed, 1 + seed, unit), scenario, agent, 60).scales for unit in (1, 1e-6, 1e6)]
    assert scales[1] == pytest.approx(scales[0], rel=1e-6) and scales[2] == pytest.approx(scales[0], rel=1e-6)


@pytest.mark.parametrize("target", [Ball([0.2] * 3, 0.3), Polytope(np.eye(3) / 2 + 0.1), lambda w: np.full(3, 0.25)])
@pytest.mark.parametrize("agent", ["paper", "tight"])
def test_any_target(agent, target):
    history = play_checked(pennies().with_target(target), "both", agent, 100)
    assert history.distances[-1] < 0.05


@pytest.mark.parametrize("agent", ["paper", "paper(swapped=True)", "tight"])
def test_each_action_is_a_mixture_of_the_oracles_answers(agent):
    wasteful, answers = behind_oracles(pennies(), "both"), set()

    def recording(costs):
        answers.add((answer := wasteful.player(costs)).tobytes())
        return answer

    game = Game(OracleSet(recording, 3, 1.25, "min", 1), wasteful.adversary, wasteful.loss, wasteful.target)
    sizes = []
    for played in Match(game, agent, exact_greedy(pennies(), game), 100):
        mixture = played.mixture
        sizes.append(len(mixture))
        assert {atom.tobytes() for atom in mixture.atoms} <= answers
        assert mixture.weights @ mixture.atoms == pytest.approx(
            played.action
        ) and mixture.weights.sum() == pytest.approx(1)
    assert max(sizes) > 1


@pytest.mark.parametrize(("agent", "scenario"), CASES)
def test_an_impossible_target_is_refuted_with_a_true_witness(agent, scenario):
    exact = pennies().with_target([0.1] * 3)
    with pytest.raises(NotApproachableError, match="whatever the player does") as caught:
        Match(behind_oracles(exact, scenario), agent, rounds=50).run()
    witness = pickle.loads(pickle.dumps(caught.value)).witness
    assert exact.adversary.contains(witness.reply)
    forced = (witness.direction @ exact.loss.given_reply(witness.reply)).min()
    assert forced >= witness.forced - 1e-9 and witness.forced > witness.allowed == pytest.approx(0.1)


@pytest.mark.parametrize("adversary", available("adversary"))
def test_the_default_game(adversary):
    paper, tight = (Match(agent=agent, adversary=adversary) for agent in ("paper", "tight"))
    assert paper.run().distances[-1] <= 0.02 and sum(paper.history.oracle_calls) <= 5000
    assert (paper.history.distances <= paper.history.bounds).all()
    assert max(len(played.mixture) for played in tight) <= 10
    assert tight.history.scales[-1] <= 1.10 and sum(tight.history.oracle_calls) <= 1000


def test_following_the_leader_fails_on_the_default_game():
    assert Match(agent="leader").run().distances[-1] > 0.5


@pytest.mark.parametrize("agent", ["paper", "tight"])
def test_the_default_game_with_the_worst_oracle(agent):
    game = make_game(oracle="worst")
    history = Match(game, agent, rounds=1000).run()
    assert (history.distances <= history.bounds).all() and history.distances[-1] <= 0.02
    assert agent == "tight" or history.scales[-1] > 1.8


@pytest.mark.parametrize("parts", [3, 4, 5])
def test_only_an_adaptive_agent_meets_a_quarter_on_complete_multipartite_graphs(parts):
    game = multipartite(parts, [0.25] * parts)
    assert Match(game, "fixed").run().scales[-1] == pytest.approx(4 * (1 - 1 / parts))
    assert Match(game, "tight").run().scales[-1] <= 1.10
    assert Match(game, "paper").run().distances[-1] <= 0.02


@pytest.mark.parametrize("alpha", [1, 2, 3.5])
@pytest.mark.parametrize("agent", ["paper", "tight"])
def test_the_counterexample(agent, alpha):
    history = Match(make_game("counterexample", alpha=alpha), agent, rounds=30).run()
    assert history.averages == pytest.approx(np.tile([alpha, 1], (30, 1)))
    assert history.scales == pytest.approx(alpha) and history.distances == pytest.approx(0, abs=1e-12)


class LazyProjection(Learner):
    """Dual averaging with a fixed step."""

    def __init__(self, domain, start):
        super().__init__(domain, start)
        self.unprojected, self.squares = start, 0.0

    def update(self, gradient):
        self.unprojected, self.squares = self.unprojected - 0.2 * gradient, self.squares + gradient @ gradient
        self.point = self.domain.project(self.unprojected)

    @property
    def regret_bound(self):
        return self.domain.diameter**2 / 0.4 + 0.2 * self.squares


@pytest.mark.parametrize("which", ["learner", "inner_learner"])
@pytest.mark.parametrize("learner", [LazyProjection, lambda domain, start: GradientDescent(domain, start, step=0.3)])
def test_the_learner_is_replaceable(which, learner):
    history = play_checked(pennies(), "player", PaperAgent(**{which: learner}), 200)
    assert history.distances[-1] < 0.1
    assert not np.array_equal(history.actions, play_checked(pennies(), "player", "paper", 200).actions)


def test_tight_falls_back_on_the_papers_inner_loop():
    match = Match(behind_oracles(pennies(5), "player"), TightAgent(most_columns=1), rounds=200)
    assert max(played.reasoning.steps for played in match) > 1
    assert (match.history.distances <= match.history.bounds).all() and match.history.distances[-1] < 0.05


def test_the_fixed_agent_weighs_a_target_that_is_no_box():
    # Sparing party 0 with probability p costs at most max(1 − p, p) along the axes, and 1 when both are hit at once.
    loss = np.array([[[0, 0, 0], [1, 0, 1]], [[0, 1, 0.2], [0, 0, 0]]])
    game = Game(Simplex(2), Simplex(3), loss, Polytope(np.eye(2)))
    action = Match(game, "fixed").action
    assert max(game.scale(game.loss(action, y)) for y in np.eye(3)) == pytest.approx(1 / 1.8, rel=2e-3)
