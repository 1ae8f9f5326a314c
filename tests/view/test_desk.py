import re

import numpy as np
import pytest

from blackwell_env import Agent, BlackwellError, Match, available, make_adversary, make_agent
from blackwell_env.view.dashboard._explain import explain
from blackwell_env.view.dashboard._matches import Stopped
from blackwell_env.view.dashboard._session import Desk
from blackwell_env.view.dashboard._setup import Setup, Upload, read_option
from blackwell_env.view.figures._style import number
from blackwell_env.view.figures._terms import terms_of
from view.scenery import spared


def desk_of(game="vertex-cover", agent="paper", adversary="random", rounds=30, rival=None, **options):
    return Desk(Setup(game, options, agent, adversary, rounds, 3, rival))


def lines_of(desk):
    play = desk.play
    return dict(explain(play.lanes[0], play.shown, terms_of(play.game, "player"), terms_of(play.game, "adversary")))


def test_the_desk_plays_the_engines_match_and_stops_at_its_end():
    desk = desk_of()
    assert (desk.advance(10), desk.advance(100), desk.advance()) == (10, 20, 0)
    assert np.array_equal(desk.play.history.losses, Match(adversary="random", rounds=30, seed=3).run().losses)


def test_looking_back_loses_nothing():
    desk = desk_of()
    desk.advance(20)
    desk.look_at(5)
    desk.advance(3)
    assert (desk.play.shown, desk.play.played) == (8, 20)


@pytest.mark.parametrize("agent", ["paper", "tight", "random"])
def test_a_branch_goes_on_as_the_match_would_have(agent):
    desk = desk_of(agent=agent)
    desk.advance(30)
    whole = desk.play.history
    desk.look_at(12)
    desk.branch()
    assert len(desk.play.history) == 12
    desk.advance(30)
    assert np.array_equal(desk.play.history.losses, whole.losses)
    desk.undo()
    assert desk.play.history is whole


def test_another_adversary_takes_over_from_the_round_shown():
    desk = desk_of()
    desk.advance(20)
    before = desk.play.history.replies
    desk.look_at(10)
    desk.change(adversary="focus")
    desk.advance(10)
    after = desk.play.history
    assert np.array_equal(after.replies[:10], before[:10])
    assert not np.array_equal(after.replies[10:], before[10:])
    assert after.adversary == "random, then focus"


def test_a_stopped_branch_changes_nothing():
    desk = desk_of()
    desk.advance(9)
    play = desk.play
    desk.stop.set()
    with pytest.raises(Stopped):
        desk.branch()
    assert desk.play is play


def test_undo_brings_back_the_rounds_across_several_changes():
    desk = desk_of()
    desk.advance(7)
    desk.change(seed=1)
    desk.change(agent="leader")
    desk.undo()
    assert (desk.play.played, desk.play.setup.seed) == (7, 3)


def test_rivals_each_meet_their_own_copy_of_the_adversary():
    desk = desk_of(agent=make_agent("paper"), adversary=make_adversary("greedy"), rival="leader")
    desk.advance(30)
    for lane, agent in zip(desk.play.lanes, ("paper", "leader"), strict=True):
        assert np.array_equal(lane.history.losses, Match(agent=agent, rounds=30, seed=3).run().losses)


def test_a_rival_that_fails_leaves_the_lanes_level():
    class Broken(Agent):
        def act(self):
            raise ValueError("no move")

    desk = desk_of(rival=Broken)
    with pytest.raises(BlackwellError, match="no move"):
        desk.advance()
    assert [len(lane.history) for lane in desk.play.lanes] == [0, 0]


@pytest.mark.parametrize("name", available("game"))
def test_the_hint_is_greedys_reply_and_every_round_is_explained(name):
    desk = desk_of(name, adversary="constant")
    for _ in range(4):
        desk.move("adversary", desk.hint("adversary"))
        assert {"Direction", "Oracle", "Action", "Reply"} <= lines_of(desk).keys()
    assert desk.play.history.distances == pytest.approx(Match(name, rounds=4, seed=3).run().distances)


@pytest.mark.parametrize("name", available("game"))
def test_the_player_by_hand(name):
    desk = desk_of(name, agent=None)
    with pytest.raises(BlackwellError, match="first move"):
        desk.advance()
    desk.move("player", move := desk.hint("player"))
    desk.advance()
    assert np.array_equal(desk.play.history.actions, [move, move])


def test_an_illegal_move_costs_no_round_and_makes_no_branch():
    desk = desk_of()
    desk.advance(5)
    desk.look_at(2)
    with pytest.raises(BlackwellError, match="at most 4"):
        desk.move("adversary", np.ones(32))
    assert (desk.play.shown, desk.play.played) == (2, 5)
    desk.move("adversary", np.zeros(32))
    assert (desk.play.shown, desk.play.played) == (3, 3)


@pytest.mark.parametrize("name", ["vertex-cover", "matrix"])
def test_the_explanation_has_the_rounds_own_numbers(name):
    desk, match = desk_of(name, adversary="greedy"), Match(name, rounds=11, seed=3)
    desk.advance(11)
    played, lines = list(match)[-1], lines_of(desk)
    w, level, slack = played.reasoning[:3]
    assert all(number(weight) in lines["Direction"] for weight in w)
    assert f"≤ {number(level + slack - w @ match.game.shift)}." in lines["Certified"]
    assert all(number(loss) in lines["Reply"] for loss in played.loss)
    assert lines["Oracle"].startswith(f"{played.oracle_calls.player or 'No'} call")


def test_the_explanation_says_what_the_oracle_was_asked():
    desk = desk_of(agent="leader")
    desk.advance(6)
    prices, labels = desk.play.history.replies[:5].sum(axis=0), desk.play.game.about.action_labels
    name, price = re.search(r"last call: (.+?) \(([\d.]+)\)", lines_of(desk)["Oracle"]).groups()
    assert float(price) == prices[labels.index(name)] == prices.max()


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("target", [1, 2, 3], "3 entries"),
        ("target", "tight", "not understood"),
        ("ratio", 0.5, "1 or more"),
        ("data", Upload("../bad.dimacs", b"p edge 2 1\ne 1 9\n"), r"^_bad\.dimacs, line 2"),
    ],
)
def test_a_bad_option_leaves_the_match_standing(option, value, cause):
    desk = desk_of()
    desk.advance(4)
    play = desk.play
    with pytest.raises(BlackwellError, match=cause):
        desk.set_option(option, value)
    assert desk.play is play


def test_new_data_drops_the_options_that_described_the_old():
    desk = desk_of(parties=3, target=[1, 1, 1], budget=1)
    desk.set_option("data", Upload("path.txt", b"a b\nb c\nc d\n"))
    desk.set_option("oracle", "exact")
    game = desk.play.game
    assert (game.about.problem.labels, game.adversary.budget, game.guaranteed_scale) == (tuple("abcd"), 1, 1)


@pytest.mark.parametrize(("name", "ratio", "oracle"), [("vertex-cover", 1.5, "worst"), ("knapsack", 0.5, "approx")])
def test_a_ratio_takes_the_worst_oracle_only_where_it_must(name, ratio, oracle):
    desk = desk_of(name)
    desk.set_option("ratio", ratio)
    game = desk.play.game
    assert (game.player.ratio * game.adversary.ratio, game.about.options["oracle"]) == (ratio, oracle)


@pytest.mark.parametrize(("ceiling", "word"), [(0.3, "approachable"), (0.1, "not approachable")])
def test_the_verdict(ceiling, word):
    desk = desk_of(spared(2, [ceiling, ceiling]))
    desk.check(seconds=100)
    assert desk.verdict.word == word


def test_a_saved_run_can_be_looked_through_and_played_on(tmp_path):
    Match("knapsack", "tight", "greedy", rounds=10, seed=5).run().save(tmp_path / "run.npz")
    desk = desk_of()
    desk.load(Upload("run.npz", (tmp_path / "run.npz").read_bytes()))
    assert "saved run" in lines_of(desk)["Direction"]
    desk.advance(5)
    assert desk.play.history.losses == pytest.approx(Match("knapsack", "tight", rounds=15, seed=5).run().losses)


def test_a_name_in_a_saved_run_loads_no_code(tmp_path):
    history = Match(rounds=2).run()
    history.agent = history.adversary = "some.module:Name"
    history.save(tmp_path / "run.npz")
    desk = desk_of()
    desk.load(Upload("run.npz", (tmp_path / "run.npz").read_bytes()))
    assert (desk.play.setup.agent, desk.play.setup.adversary) == ("paper", "random")


@pytest.mark.parametrize(("text", "value"), [(" ", None), ("3", 3), ("0.5, 1", [0.5, 1]), (" auto", "auto")])
def test_options_as_typed(text, value):
    assert read_option(text) == value
