"""Each mistake names its cause, and the match goes on from where it was."""

import numpy as np
import pytest
from scipy import sparse

from blackwell_agents import PaperAgent
from blackwell_env import BlackwellError, Game, Match, Mixture, make_game
from blackwell_env.sets import Ball, Box, Budget, OracleSet, Polytope, Simplex, worst_legal
from small_games import behind_oracles, pennies


def game(**changes):
    return Game(**{"player": Simplex(2), "adversary": Simplex(3), "loss": np.ones((1, 2, 3)), "target": [1]} | changes)


def oracle(**changes):
    return OracleSet(**{"algorithm": abs, "dim": 2, "ratio": 2, "sense": "min", "radius": 1} | changes)


MISTAKES = [
    (lambda: game(loss=-np.ones((1, 2, 3))), "negative"),
    (lambda: game(loss=[sparse.csr_array(-np.ones((2, 3)))]), "negative"),
    (lambda: game(loss=np.full((1, 2, 3), np.nan)), "not finite"),
    (lambda: game(loss=np.ones((1, 2, 3)) * 1j), "real numbers"),
    (lambda: game(loss=[[[1, 2, 3], [1]]]), "regular array"),
    (lambda: game(loss=np.ones((2, 3))), r"shape \(2, 3\)"),
    (lambda: game(loss=np.ones((1, 3, 2))), "dimension 2"),
    (lambda: game(loss=[sparse.eye_array(2), sparse.eye_array(3)]), "shapes"),
    (lambda: game(target=[1, 1]), "2 entries"),
    (lambda: game(target=[-1]), "negative"),
    (lambda: game(target=Polytope([[-1], [2]])), "negative"),
    (lambda: game(target=oracle(dim=1)), "exact linear oracle"),
    (lambda: game(player=Ball([0, 0], 1)), "negative entries"),
    (lambda: game(player=[1, 2]), "must be a set"),
    (lambda: game(player=oracle(sense="max", ratio=0.5)), "sense='min'"),
    (lambda: game(parties=["a", "b"]), "one name for each"),
    (lambda: oracle(ratio=0.5), "Did you mean 2"),
    (lambda: oracle(sense="max"), "at most 1"),
    (lambda: oracle(ratio=float("nan")), "finite"),
    (lambda: oracle(sense="least"), "sense"),
    (lambda: oracle(algorithm=3), "must be a function"),
    (lambda: worst_legal(oracle(), 2), "no exact solver"),
    (lambda: Budget(3, -1), "budget"),
    (lambda: Simplex(2.5), "whole number"),
    (lambda: Mixture([0.5, 0.2], np.eye(2)), "sum to 0.7"),
    (lambda: Match(rounds=-1), "rounds"),
    (lambda: Match(seed="x"), "seed"),
    (lambda: Match(rounds=None).run(), "no end"),
    (lambda: Match(rounds=0).step(), "over"),
    (lambda: Match(agent=None).step(), "commit"),
    (lambda: Match(adversary=None).step(), r"step\(reply\)"),
    (lambda: Match(agent="papr"), "Did you mean 'paper'"),
    (lambda: Match(adversary="gredy"), "Did you mean 'greedy'"),
    (lambda: Match(agent="paper(swaped=True)"), "Did you mean 'swapped'"),
    (lambda: Match(agent="paper(swapped=True)"), "both sets"),
    (lambda: Match(agent="paper(__import__('os'))"), "literal values"),
    (lambda: Match(agent="no.such:Agent"), "Cannot load"),
    (lambda: Match(agent="missing.npz"), "no policy file"),
    (lambda: Match(adversary="focus(party=7)"), "no party 7"),
    (lambda: Match(adversary=lambda a, b, c: a), "takes"),
    (lambda: Match(agent="constant(action=[1, 0])").step(), "32 numbers"),
    (lambda: make_game("vertex_cover"), "Did you mean 'vertex-cover'"),
    (lambda: make_game(buget=2), "Did you mean 'budget'"),
    (lambda: make_game(data=[(0, 1)], parties=[0]), "1 entries"),
    (lambda: make_game(parties="club"), "neither an attribute nor a file"),
    (lambda: make_game(target=[1, 1], priorities=[1, 2]), "automatic target"),
    (lambda: make_game("counterexample", alpha=0.5), "1 or more"),
]


@pytest.mark.parametrize(("mistake", "cause"), MISTAKES, ids=[cause for _, cause in MISTAKES])
def test_a_mistake_names_its_cause(mistake, cause):
    with pytest.raises(BlackwellError, match=cause):
        mistake()


@pytest.mark.parametrize("scenario", ["exact", "both"])
@pytest.mark.parametrize("reply", [[1, 1, 0], [-1, 1, 1], [0.7, 0.7, 0], [1, 0], [np.nan, 0, 1], "left"])
def test_an_illegal_reply_costs_no_round(scenario, reply):
    arena = behind_oracles(pennies(), scenario)
    match = Match(arena, rounds=20)
    match.step()
    with pytest.raises(BlackwellError, match="The reply"):
        match.step(reply)
    assert match.t == 1 and np.array_equal(match.run().losses, Match(arena, rounds=20).run().losses)


def test_a_reply_that_beats_the_oracle_by_too_much_is_refused():
    replies = OracleSet(lambda gains: np.eye(3)[gains.argmax()], dim=3, ratio=0.5, sense="max", radius=5)
    match = Match(Game(Simplex(3), replies, pennies().loss, [1, 1, 1]))
    with pytest.raises(BlackwellError, match="beats the oracle"):
        match.step([1, 1, 1])
    assert match.step([0.2, 0.3, 0.5]).t == 1


@pytest.mark.parametrize("agent", ["paper", "tight", "leader", "fixed"])
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda: 1 / 0, "raised ZeroDivisionError"),
        (lambda: [1, 0], "shape"),
        (lambda: None, "real numbers"),
        (lambda: [1, 0, -0.1], "negative"),
        (lambda: [1, 1, 1], "beyond the radius"),
    ],
)
def test_a_match_survives_a_faulty_oracle(agent, fault, cause):
    def play(faulty_call):
        calls = iter(range(10**6))

        def algorithm(costs):
            return fault() if next(calls) == faulty_call else np.eye(3)[costs.argmin()]

        return Match(
            Game(oracle(algorithm=algorithm, dim=3, ratio=1), Simplex(3), pennies().loss, [0.25] * 3), agent, rounds=40
        )

    match = play(faulty_call=1)
    with pytest.raises(BlackwellError, match=cause):
        match.run()
    assert match.t == len(match.history) < 40
    assert match.run().losses == pytest.approx(play(None).run().losses)


def test_an_agent_cannot_sit_in_two_matches():
    agent = PaperAgent()
    first, second = Match(agent=agent), Match(agent=agent)
    with pytest.raises(BlackwellError, match="another match"):
        first.step()
    assert second.step().t == 1


def test_lists_integers_and_numpy_scalars_are_ordinary_input():
    moves = OracleSet(lambda c: [1, 0] if c[0] <= c[1] else [0, 1], np.int64(2), np.float32(1), "min", np.int8(1))
    arena = Game(moves, Box((1, 1)), [[[1, 0], [0, 2]]], np.float64(1))
    match = Match(arena, rounds=np.int32(2), seed=np.uint8(4))
    assert match.step(np.array([1, 1])).loss.tolist() == [1] and match.step((True, False)).t == 2
