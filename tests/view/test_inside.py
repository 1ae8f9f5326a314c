"""Step into, without a browser."""

import json

import numpy as np
import pytest

from blackwell_env import Match
from blackwell_env.view.dashboard.inside._walk import Walk
from small_games import behind_oracles, in_units, pennies
from view.scenery import ODD_GAMES, Player


class Debugger(Player):
    def do(self, how, times=1, **details):
        for _ in range(times):
            self("inside", how=how, **details)
        return self

    @property
    def inside(self):
        return self.board.inside

    @property
    def walk(self) -> Walk:
        return self.board.commands.stepper.walk

    @property
    def algorithms(self):
        return [int(listing["title"].split()[1][0]) for listing in self.inside["stack"]]

    @property
    def line(self):
        listing = self.inside["stack"][-1]
        return listing["lines"][listing["marked"]].strip()

    def every_step(self):
        for at in range(self.inside["count"]):
            assert self.do("go", at=at).error is None
            yield self.inside

    def goes_into(self, algorithm):
        first = next(at for at, stop in enumerate(self.walk.stops) if stop.event.algorithm == algorithm)
        return self.do("go", at=first)


def kinds(events):
    return [(event.algorithm, event.kind) for event in events]


@pytest.mark.parametrize("draw", [False, True])
def test_any_round_has_the_trace_that_the_match_would_have_kept(draw):
    rounds = list(Match("cover-vs-cut", "paper", "random", 12, trace=True, draw=draw))
    user = Debugger("cover-vs-cut", "paper", "random", 12, draw=draw)
    for t in (9, 2, 12, 1):
        assert (user.do("open", t=t).scene["t"], user.inside["remark"]) == (t, "")
        assert kinds(user.walk.traced.events) == kinds(rounds[t - 1].trace)
    assert np.array_equal(user.history.losses, [played.loss for played in rounds])


def test_over_into_and_out_move_as_in_a_debugger():
    user = Debugger(behind_oracles(pennies(3), "both")).do("open", t=3).do("afresh").do("over")
    assert user.line == "(x, s) ← search by Algorithm 6"
    assert (user.do("over").line, user.do("back").algorithms) == ("play s", [1, 6])
    assert user.goes_into(4).algorithms == [1, 6, 5, 4]
    assert [user.do("out").algorithms for _ in range(3)] == [[1, 6, 5], [1, 6], [1]]
    assert (user.do("out").inside["t"], user.inside["at"], user.inside["afresh"]) == (4, 0, False)


@pytest.mark.parametrize(
    ("game", "agent"),
    [
        *((name, "paper") for name in ("vertex-cover", "knapsack", "matrix")),
        ("both", "paper"),
        ("both", "paper(swapped=True)"),
        ("adversary", "paper-theory"),
        *((name, "paper") for name in ("one party", "twenty parties", "a ceiling of 0", "shifted")),
    ],
)
def test_every_step_has_a_marked_line_a_reason_and_pictures(game, agent):
    if game in ("both", "adversary"):
        game = behind_oracles(pennies(2), game)
    user = Debugger(ODD_GAMES[game]() if game in ODD_GAMES else game, agent, "random", rounds=3).do("open", t=3)
    for _ in range(2):
        for step in list(zip(range(120), user.every_step(), strict=False)):
            json.dumps(step[1], allow_nan=False)
            assert step[1]["stack"][-1]["marked"] is not None and step[1]["reason"].endswith(".")
            assert "published" in step[1]["source"]
        user.do("afresh")


def test_the_figures_are_those_of_the_boards_captions_in_any_units():
    game = in_units(behind_oracles(pennies(2), "player"), [3, 2000])
    user = Debugger(game, "paper", "random").do("open", t=6)
    shown, inside = user.scene["halfSpace"], user.inside["losses"]["halfSpace"]
    assert [*inside["w"], inside["level"]] == pytest.approx([*shown["w"], shown["level"]])
    for step in user.do("afresh").every_step():
        losses = step["losses"]
        if losses["upper"] is not None:  # Y is exact, so the bound is the furthest corner of x's region
            corners = np.array(losses["infeasible"] or losses["real"])
            assert losses["upper"] == pytest.approx((corners @ inside["w"]).max(), rel=1e-5)


def test_the_oracle_hears_no_price_below_0_and_the_infeasible_point_answers_those():
    user = Debugger(adversary="greedy").do("open", t=4).goes_into(2)
    asked, heard, answered = (user.do("into").inside["bars"] for _ in range(3))
    assert (
        min(asked["prices"]) < 0 < max(asked["prices"]) and heard["prices"] == np.maximum(asked["prices"], 0).tolist()
    )
    assert answered["prices"] == asked["prices"]
    assert np.array_equal(np.greater(answered["infeasible"], answered["real"]), np.less(asked["prices"], 0))


def test_solving_afresh_searches_and_leaves_the_match_alone():
    user = Debugger("max-cut", "paper", "greedy", 30).do("open", t=20)
    assert user.walk.loop is None
    assert user.do("afresh").walk.loop and "not changed" in user.inside["remark"]
    assert user.do("afresh").walk.loop is None
    user.do("close")("step", by=10)
    assert user.inside == {} and np.array_equal(user.history.losses, Match("max-cut", rounds=30).run().losses)


def test_the_next_search_is_found_among_rounds_played_and_to_come():
    searches = [played.t for played in Match(rounds=40) if played.reasoning.steps]
    user = Debugger(adversary="greedy", rounds=40)("step", by=searches[1]).do("open", t=1)
    assert [user.do("find_search").inside["t"] for _ in searches] == [*searches[1:], searches[-1]]
    assert "No later round" in user.board.status["message"] and user.scene["t"] == searches[-1]


def test_with_a_seat_taken_the_coming_round_opens_and_is_not_played():
    user = Debugger()("step", by=3)("seat", seat="player")("hint")("move")("seat", seat=None)("step", by=2)
    assert "You played" in user.do("open", t=4).inside["remark"]
    assert user.do("open", t=6).inside["remark"] == ""
    user.do("close")("seat", seat="adversary").do("open").do("over", 12)
    assert (user.inside["t"], user.line, len(user.history)) == (7, "play s", 6)
    assert "waits for your moves" in user.do("open", t=9).error


def test_another_agent_is_refused_and_another_match_closes_it():
    user = Debugger().do("open")
    assert user.inside["t"] == 1 and user.set("agent", "tight").inside == {}
    assert "Choose paper" in user.do("open").error and len(user.history) == 0
