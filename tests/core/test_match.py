"""The engine."""

import copy
import json
import pickle
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from scipy import sparse

from blackwell_adversaries import FocusAdversary
from blackwell_env import BlackwellError, Game, Loss, Match, make_game
from blackwell_env.sets import Box, OracleSet, Simplex
from small_games import pennies


def test_the_history_holds_what_the_rounds_said():
    game = make_game()
    match = Match(game, "paper", "random", rounds=50, seed=3)
    rounds, history = list(match), match.run()
    assert [played.t for played in rounds] == list(range(1, 51)) and match.done
    columns = "action:actions reply:replies loss:losses average:averages distance:distances scale:scales bound:bounds"
    for one, many in (pair.split(":") for pair in columns.split()):
        assert np.array_equal([getattr(played, one) for played in rounds], getattr(history, many))
    owners = np.array(game.about.owners)
    by_party = [(history.actions * history.replies)[:, owners == party].sum(axis=1) for party in (0, 1)]
    assert history.losses == pytest.approx(np.transpose(by_party))
    assert history.scales == pytest.approx((history.averages / [0.49, 1.69]).max(axis=1))
    assert history.distances == pytest.approx(np.linalg.norm((history.averages - [0.98, 3.38]).clip(0), axis=1))
    assert history.oracle_calls.player == sum(played.oracle_calls.player for played in rounds) > 0
    assert np.array_equal(history.moves(7), (rounds[6].action, rounds[6].reply))


def test_the_player_commits_before_the_reply():
    match = Match(adversary=None, rounds=2)
    action = match.action
    played = match.step([1] * 4 + [0] * 28)
    assert played.action is action and played.loss.tolist() == [action[:4].sum(), 0]
    with pytest.raises(ValueError, match="read-only"):
        action[0] = 5


def test_both_seats_by_hand():
    match = Match(pennies(), None, None, rounds=1)
    match.commit([0, 0.5, 0.5])
    played = match.step(np.array([1, 0, 0]))
    assert played.loss.tolist() == [1, 0, 0] and played.bound is None and played.mixture.weights.tolist() == [0.5, 0.5]


@pytest.mark.parametrize(
    "adversary",
    [lambda action: [0, 1, 0], lambda action, position: np.eye(3)[1], "focus(party=1)", FocusAdversary(np.int64(1))],
)
def test_forms_of_adversary(adversary):
    assert Match(pennies(), "constant", adversary, rounds=3).run().averages[-1].tolist() == [0, 1, 0]


def test_strategies_by_import_path_and_class():
    by_name = Match(agent="leader", adversary="focus", rounds=9).run()
    by_path = Match(agent="blackwell_agents:LeaderAgent", adversary=FocusAdversary, rounds=9).run()
    assert np.array_equal(by_name.losses, by_path.losses) and by_path.adversary == "focus"


def test_a_match_with_lambdas_is_copied_and_pickled_in_mid_play():
    moves = OracleSet(lambda costs: np.eye(3)[costs.argmin()], dim=3, ratio=1, sense="min", radius=1)
    game = Game(moves, Simplex(3), pennies().loss, Box([0.25] * 3))
    match = Match(game, "paper", lambda action, position: np.eye(3)[position.t % 3], rounds=30)
    for _ in range(10):
        match.step()
    others = match.copy(), copy.copy(match), copy.deepcopy(match), pickle.loads(pickle.dumps(match))
    losses = match.run().losses
    for other in others:
        assert other.t == 10 and np.array_equal(other.run().losses, losses)


def test_dense_and_sparse_losses_agree():
    rng = np.random.default_rng(0)
    tensor = rng.random((3, 120, 90)) * (rng.random((3, 120, 90)) < 0.05)
    x, y, w = rng.random(120), rng.random(90), rng.normal(size=3)
    for given in (tensor, [sparse.csr_matrix(tensor[0]), sparse.coo_array(tensor[1]), tensor[2]]):
        loss = Game(Simplex(120), Simplex(90), given, [1, 1, 1]).loss
        assert loss(x, y) == pytest.approx(np.einsum("inm,n,m->i", tensor, x, y))
        assert loss.given_action(x) == pytest.approx(x @ tensor) and loss.given_reply(y) == pytest.approx(tensor @ y)
        matrix = np.tensordot(w, tensor, 1)
        assert loss.weighted(w) @ y == pytest.approx(matrix @ y) and x @ loss.weighted(w) == pytest.approx(x @ matrix)
        assert np.linalg.norm(matrix, 2) <= loss.norm * np.linalg.norm(w)  # Lemma 2
        assert Loss.from_entries(loss.shape, *loss.entries())(x, y) == pytest.approx(loss(x, y))


def test_a_large_graph_needs_no_square_array():
    size = 100_000
    edges = np.column_stack([np.arange(size), np.random.default_rng(0).integers(size, size=size)])
    Match(rounds=1).run()  # so that loading the compiled oracle is not counted
    tracemalloc.start()
    game = make_game(data=edges, parties=np.arange(size) % 2, target=[2.7, 2.7])
    history = Match(game, rounds=5).run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert history.actions.shape == (5, size) and peak < 1000 * size


def test_repeated_moves_are_kept_once_or_not_at_all():
    history = Match(agent="constant", adversary="focus", rounds=200).run()
    assert [len(store.packed) for store in history._moves.values()] == [1, 1] and len(history.replies) == 200
    lean = Match(agent="constant", adversary="focus", rounds=200, keep_moves=False).run()
    assert np.array_equal(lean.losses, history.losses) and np.array_equal(lean.moves(200), history.moves(200))
    with pytest.raises(BlackwellError, match="keep_moves=True"):
        _ = lean.actions


def test_zero_rounds():
    history = Match(rounds=0).run()
    assert history.actions.shape == (0, 32) and history.averages.shape == (0, 2)
    assert json.loads(json.dumps(history.summary(), allow_nan=False))["distance"] is None


def test_a_drawn_seed_is_kept():
    first = Match(adversary="random", rounds=5, seed=None)
    assert np.array_equal(first.run().replies, Match(adversary="random", rounds=5, seed=first.seed).run().replies)


def test_importing_the_package_loads_nothing_heavy():
    heavy = "torch matplotlib numba voila scipy networkx highspy blackwell_agents blackwell_adversaries"
    code = f"import sys, blackwell_env, blackwell_env.cli; print(*set({heavy.split()}) & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []
