"""No claim survives a broken premise: replies outside the set, oracles that lie, and draws that are foreseen."""

import numpy as np
import pytest

from blackwell_env import Agent, BlackwellError, Game, History, Match, Mixture, make_game
from blackwell_env.cli._report import report
from blackwell_env.formats import Items
from blackwell_env.sets import OracleSet, Simplex
from small_games import SCENARIOS, behind_oracles, pennies

AGENTS = ["paper", "tight", "blackwell"]


def one_item_fits():
    """The weight of the reply (1, 0.1, …) fits, but no mixture of packings has that sum."""
    items = Items(tuple("abcdefghij"), np.ones(10), np.full(10, 10.0), 19.5)
    return make_game("knapsack", data=items, parties=1, budget=1, target=[0.91]), np.array([1.0] + [0.1] * 9)


def holds(history):
    return (history.distances <= history.bounds + 1e-12).all() and (history.scales <= history.scale_bounds).all()


@pytest.mark.parametrize("agent", AGENTS)
def test_a_reply_that_slips_past_the_check_is_noticed_and_refutes_nothing(agent):
    game, reply = one_item_fits()
    with pytest.raises(BlackwellError, match="beats the oracle"):
        Match(game, agent, None).step(reply)
    # The solutions in a mixture are taken on trust.
    history = Match(game, agent, lambda action: Mixture.pure(np.roll(reply, action.argmax())), 100).run()
    assert history.unforeseen[1:].all() and history.witness is None
    assert history.distances[-1] > 0.1 and holds(history)
    assert "replies were unforeseen" in history.warnings[0] and len(history.warnings) == 1


@pytest.mark.parametrize("agent", AGENTS)
def test_an_oracle_that_overstates_its_ratio_is_noticed(agent):
    exact = pennies()
    liar = OracleSet(lambda gains: np.eye(3)[gains.argmin()], 3, 0.9, "max", 1)
    game = Game(Simplex(3), liar, exact.loss, exact.target)
    history = Match(game, agent, lambda action: np.eye(3)[action.argmin()], 200, strict=False).run()
    assert history.unforeseen.any() and holds(history) and "its oracle is worse" in history.warnings[0]


@pytest.mark.parametrize("agent", [*AGENTS, "paper-theory"])
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_unforeseen_replies_are_played_as_they_are_and_counted(scenario, agent):
    rounds = 2 if agent == "paper-theory" else 40
    game, days = behind_oracles(pennies(), scenario), np.random.default_rng(0).dirichlet(np.ones(3), rounds)
    days[1::2] *= 200
    with pytest.raises(BlackwellError, match="outside"):
        Match(game, "constant").step(days[1])
    history = Match(game, agent, lambda action, position: days[position.t - 1], rounds, strict=False).run()
    assert np.array_equal(history.replies, days) and history.unforeseen.tolist() == [False, True] * (rounds // 2)
    assert history.distances[-1] > 1 and holds(history) and history.summary()["unforeseen"] == rounds // 2


@pytest.mark.parametrize("reply", [[1, -1, 0], [1, np.nan, 0], [1, 2]])
def test_even_then_a_reply_must_be_numbers_of_0_or_more(reply):
    match = Match(pennies(), "tight", None, strict=False)
    with pytest.raises(BlackwellError, match="The reply has"):
        match.step(reply)
    assert match.t == 0 and match.step([0, 3, 0]).unforeseen


def test_a_run_keeps_its_unforeseen_replies(tmp_path):
    history = Match(pennies(), "tight", "constant(reply=[2, 0, 0])", 5, strict=False).run()
    history.save(tmp_path / "a.run")
    history.to_csv(tmp_path / "a.csv")
    assert History.load(tmp_path / "a.run").unforeseen.all()
    header, first = (line.split(",") for line in (tmp_path / "a.csv").read_text("utf-8-sig").splitlines()[:2])
    row = dict(zip(header, first, strict=True))
    assert (float(row["scale_bound"]), row["unforeseen"]) == (history.scale_bounds[0], "1")


def foreseeing(agent):
    """Drawn play against an opponent that sees each draw, as one that knows the seed does."""
    match = Match(Game(Simplex(2), Simplex(2), [np.eye(2), 1 - np.eye(2)], [0.5, 0.5]), agent, None, 400, draw=True)
    while not match.done:
        match.step(match.solution)
    return match.history


def test_a_foreseen_draw_breaks_the_bound_and_the_report_says_why(capsys):
    history = foreseeing("paper")
    report(history, json=False)
    printed = " ".join(capsys.readouterr().out.split())
    assert history.distances[-1] > history.bounds[-1] and "knows the seed" in history.summary()["warnings"][0]
    assert "passed its bound" in printed and "knows the seed" in printed and "proved by" not in printed


def test_tights_bounds_are_about_the_draws_and_hold_even_then():
    history = foreseeing("tight")
    assert history.scales[-1] > 1.5 and holds(history) and history.warnings == ()


class Boaster(Agent):
    def act(self):
        self.bound = 0.0
        return np.eye(3)[1]


@pytest.mark.parametrize(("scenario", "cause"), [("exact", "agent's proof"), ("player", "declared ratio")])
def test_a_false_bound_gets_its_likely_cause(scenario, cause):
    (warning,) = Match(behind_oracles(pennies(), scenario), Boaster, rounds=5).run().warnings
    assert "passed its bound in 5 rounds" in warning and cause in warning


@pytest.mark.parametrize(
    ("game", "words"),
    [("vertex-cover", "times its ceiling"), ("regret", "after adding 2 to every party's losses and ceiling")],
)
def test_the_report_says_what_the_scale_bound_means(game, words, capsys):
    report(Match(game, "tight", "press", 50).run(), json=False)
    printed = " ".join(capsys.readouterr().out.split())
    assert words in printed and "no party is" in printed and "proves" not in printed


@pytest.mark.parametrize(("bound", "share", "failed"), [(9, 1 - 1e-8, []), (9, 0.9, ["scale"]), (0, 1, ["bound"])])
def test_the_report_blames_only_the_bound_that_was_passed_by_more_than_rounding(bound, share, failed, capsys):
    scale = Match(pennies(), Boaster, rounds=5).run().scales[-1]

    class Claimer(Boaster):
        def observe(self, reply):
            self.bound, self.scale_bound = bound, share * scale

    report(Match(pennies(), Claimer, rounds=5).run(), json=False)
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines() if "did not hold" in line] == failed
