import numpy as np
import pytest

from blackwell_env import Agent, BlackwellError, History, Match, Mixture, Reasoning, make_game


def reopened(history, folder):
    history.save(folder / "a.run")
    return History.load(folder / "a.run")


@pytest.mark.parametrize("draw", [False, True])
@pytest.mark.parametrize(
    ("name", "agent"), [("tour", "paper"), ("knapsack", "tight"), ("max-cut", "paper"), ("regret", "leader")]
)
def test_a_history_and_its_file_explain_each_round_as_the_match_did(name, agent, draw, tmp_path):
    match = Match(name, agent, "random", 12, draw=draw)
    rounds = list(match)
    for history in (match.history, reopened(match.history, tmp_path)):
        assert history.draw == draw
        for played in rounds:
            np.testing.assert_equal(history.reasoning(played.t), played.reasoning._replace(infeasible=None))
            np.testing.assert_equal(history.solutions(played.t), (len(played.mixture), played.mixture.heaviest(8)))
            np.testing.assert_equal(history.moves(played.t), (played.action, played.reply))
            assert history.calls(played.t) == played.oracle_calls


def test_only_the_heaviest_solutions_of_a_large_mixture_are_kept(tmp_path):
    match, weights = Match(agent=None), np.arange(1, 13) / 78
    match.commit(Mixture(weights, 1 - np.eye(32)[:12]))
    match.step()
    size, heaviest = reopened(match.history, tmp_path).solutions(1)
    assert (size, [cover.argmin() for _, cover in heaviest]) == (12, list(range(11, 3, -1)))


def test_single_rounds_are_read_while_the_match_goes_on():
    match = Match("matrix", rounds=9)
    for played in match:
        assert np.array_equal(match.history.averages_at([1, played.t]), match.history.averages[[0, -1]])
        assert match.history.figures_at([played.t]).tolist() == [[played.distance, played.scale, played.bound]]
    for read in (match.history.averages_at, match.history.reasoning, match.history.solutions):
        with pytest.raises(BlackwellError, match="no round 0"):
            read(0)


@pytest.mark.parametrize(("w", "kept"), [([1, 2], [1, 2]), (np.ones(3), [np.nan] * 2), (np.eye(2), [np.nan] * 2)])
def test_odd_reasons_do_not_stop_play(w, kept):
    class Odd(Agent):
        def act(self):
            self.reasoning = Reasoning(w, "high", 0.5)
            return [1, 0, 0]

    history = Match("matrix", Odd, rounds=2).run()
    np.testing.assert_equal((history.directions[1], history.levels[1], history.slacks[1]), (kept, np.nan, 0.5))
    np.testing.assert_equal(history.losses, Match("matrix", "constant(action=[1, 0, 0])", rounds=2).run().losses)


def test_a_witness_is_kept_in_the_users_units(tmp_path):
    game = make_game("matrix", target=[-0.5, -0.5])
    match = Match(game, "tight(play_on=True)", rounds=30)
    witness = reopened(match.run(), tmp_path).witness
    assert witness.forced == match.witness.forced == match.history.summary()["witness"]["forced"]
    assert witness.allowed == pytest.approx(-0.5)
    losses = [game.loss(row, witness.reply) - game.shift for row in np.eye(3)]
    assert min(witness.direction @ loss for loss in losses) >= witness.forced - 1e-9 > witness.allowed
    assert "witness" not in Match("matrix", match.agent, rounds=3).run().summary()
