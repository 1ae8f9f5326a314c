"""Moves that the user builds, in either seat."""

import networkx as nx
import numpy as np
import pytest

from blackwell_env import Match, available
from view.scenery import Player

WOMEN, EVENTS = range(18), range(18, 32)


def picking(user, seat, things):
    for thing in things:
        user("pick", seat=seat, thing=thing)
    return user


@pytest.mark.parametrize("name", available("game"))
def test_the_adversarys_hint_is_the_reply_of_press_and_lands_where_it_was_previewed(name):
    user = Player(name, adversary=None, rounds=9)
    for _ in range(4):
        preview = user("hint").scene["coming"]
        assert user("move").scene["standings"][0]["average"] == pytest.approx(preview["average"], abs=1e-6)
    assert user.history.losses == pytest.approx(Match(name, adversary="press", rounds=4).run().losses)
    assert user.history.adversary == "by hand"


@pytest.mark.parametrize("adversary", ["greedy", "press"])
def test_following_the_hint_does_as_well_as_blackwell_and_repeating_it_does_not(adversary):
    follower, repeater = (Player(agent=None, adversary=adversary, rounds=120) for _ in range(2))
    for _ in range(120):
        follower.session.hint()
        follower.session.move()
    repeater.session.draft = repeater.session.draft.choosing(WOMEN)
    repeater.session.advance(120)
    rule = Match(agent="blackwell", adversary=adversary, rounds=120).run().scales[-1]
    assert follower.history.scales[-1] < rule + 0.1 < 1.5 < 3 < repeater.history.scales[-1]


def test_the_player_mixes_two_covers():
    user = picking(Player(agent=None), "player", WOMEN)
    picking(user("add_part"), "player", EVENTS)("weigh_part", part=0, share=0.25)
    assert [part["share"] for part in user.scene["hand"]["parts"]] == [0.25, 0.75]
    assert sorted(user.scene["coming"]["reach"]) == [[0, 0], [0, 3], [1, 0]]
    assert user("move").history.actions[0].tolist() == [0.25] * 18 + [0.75] * 14
    assert user("drop_part", part=0)("step", by=2).history.actions[1:].tolist() == [[0] * 18 + [1] * 14] * 2


def test_rows_of_a_table_are_mixed_by_choosing_them():
    user = picking(Player("matrix"), "player", [2, 0, 1, 1])("weigh_part", part=1, share=0.9)("move")
    assert user.history.actions[0] == pytest.approx([0.1, 0, 0.9])


def test_an_illegal_move_costs_no_round_and_makes_no_branch():
    user = Player()("step", by=5)("look", t=2)("pick", seat="player", thing=0)
    assert user.scene["hand"]["faults"]
    assert "No round was played" in user("move").error
    assert (user.scene["t"], user.scene["played"]) == (2, 5)
    user("hint")("move")
    assert (user.scene["t"], user.scene["played"]) == (3, 3)


def test_a_full_budget_lets_go_of_the_oldest_choice():
    assert picking(Player(), "adversary", range(6)).scene["hand"]["chosen"] == [2, 3, 4, 5]


@pytest.mark.parametrize("seat", ["player", "adversary"])
def test_undo_takes_back_one_move_and_puts_it_in_hand(seat):
    user = Player(agent="random")("step", by=3)("seat", seat="adversary")("seat", seat=seat)("hint")("move")
    losses, hand = user.history.losses, user("hint").scene["hand"]
    user("move")("clear")("undo")
    assert np.array_equal(user.history.losses, losses)
    assert user.scene["hand"] == hand
    assert np.array_equal(user("undo").history.losses, losses[:3])


def test_an_agent_that_sat_out_a_round_claims_no_bound():
    user = Player(agent="tight")("step", by=5)("seat", seat="player")("hint")("move")("seat", seat=None)("step", by=5)
    assert np.isnan(user.history.bounds).tolist() == [False] * 5 + [True] * 6
    assert user.history.agent == "tight and by hand"


def test_names_can_be_typed():
    user = Player(data=nx.path_graph(400), target=[4, 4], adversary=None)
    assert "nobody" in user("write", text="7, nobody").error
    user("write", text="7, 399")("move")
    assert np.flatnonzero(user.history.replies[0]).tolist() == [7, 399]


def test_a_mixture_by_hand_can_be_drawn_from():
    user = picking(Player(agent=None, draw=True), "player", WOMEN)
    picking(user("add_part"), "player", EVENTS)("step", by=20)
    assert {int(action.sum()) for action in user.history.actions} == {14, 18}


def test_a_click_goes_to_the_seat_that_was_just_taken():
    assert Player()("pick", seat=None, thing=0).session.seat == "adversary"
    assert Player()("seat", seat="player")("pick", seat=None, thing=0).session.seat == "player"
