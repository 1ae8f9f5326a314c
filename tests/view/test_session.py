"""Going through the rounds, changing settings and undoing, without a browser."""

import asyncio
import threading

import numpy as np
import pytest

from blackwell_env import Agent, BlackwellError, Match, available, make_adversary, make_agent
from blackwell_env.view import Dashboard
from blackwell_env.view.dashboard.play._jobs import Stopped
from view.scenery import ODD_GAMES, Player, spared


def player(game="vertex-cover", agent="paper", adversary="random", rounds=30, **options):
    return Player(game, agent, adversary, rounds, 3, **options)


@pytest.mark.parametrize("name", available("game"))
def test_the_board_plays_the_engines_match_although_it_asks_the_oracles_too(name):
    user = player(name, adversary="greedy", rounds=12)
    for _ in range(14):
        user("step")
    assert np.array_equal(user.history.losses, Match(name, rounds=12, seed=3).run().losses)


@pytest.mark.parametrize("draw", [False, True])
def test_play_runs_to_the_end_and_reset_can_be_undone(draw):
    user = player(rounds=300).set("draw", draw).set("speed", "flat out")("play")
    expected = Match(adversary="random", rounds=300, seed=3, draw=draw).run()
    assert np.array_equal(user.history.losses, expected.losses)
    assert np.array_equal(user.history.bounds, expected.bounds)
    assert (user.scene["t"], user.board.status["playing"]) == (300, False)
    assert len(user("reset").history) == 0
    assert len(user("undo").history) == 300


@pytest.mark.parametrize("arguments", [{"agent": "papr"}, {"rounds": None}, {"seed": -1}, {"colour": 1}])
def test_bad_arguments_raise_at_once(arguments):
    with pytest.raises(BlackwellError):
        Dashboard(**arguments)


def test_looking_back_loses_nothing():
    user = player()("step", by=20)("look", t=5)("step", by=3)("step", by=-1)
    assert (user.scene["t"], user.scene["played"]) == (7, 20)


@pytest.mark.parametrize("agent", ["paper", "tight", "random"])
def test_a_branch_goes_on_as_the_match_would_have(agent):
    user = player(agent=agent)("step", by=30)
    whole = user.history
    assert len(user("look", t=12)("branch").history) == 12
    assert np.array_equal(user("step", by=30).history.losses, whole.losses)
    assert user("undo").history is whole


def test_another_adversary_takes_over_from_the_round_shown():
    user = player()("step", by=20)
    before = user.history.replies
    after = user("look", t=10).set("adversary", "focus")("step", by=10).history
    assert np.array_equal(after.replies[:10], before[:10])
    assert not np.array_equal(after.replies[10:], before[10:])
    assert after.adversary == "random, then focus"


def test_a_cancelled_branch_changes_nothing():
    session = player()("step", by=9).session
    history, session.progress.cancelled = session.history, True
    with pytest.raises(Stopped):
        session.branch()
    assert session.history is history


def test_undo_brings_back_the_rounds_across_several_changes():
    user = player()("step", by=7).set("seed", "1").set("agent", "leader")("undo")
    assert (len(user.history), user.history.seed) == (7, 3)


def test_rounds_a_rival_and_a_seat_change_without_a_restart():
    user = player(agent=make_agent("paper"), adversary=make_adversary("greedy"))("step", by=30)
    history = user.history
    user.set("rounds", "1,040").set("rival", "leader")("seat", seat="player")("seat", seat="adversary")
    user("seat", seat=None)("step", by=10)
    assert (user.history is history, user.board.menus["rounds"]) == (True, 1040)
    for contestant, agent in zip(user.session.matches.contestants, ("paper", "leader"), strict=True):
        assert np.array_equal(contestant.history.losses, Match(agent=agent, rounds=40, seed=3).run().losses)
    assert "40 rounds have been played" in user.set("rounds", "39").error
    assert len(user.set("rival", "nobody").scene["standings"]) == 1


def test_a_rival_that_fails_leaves_the_matches_level():
    class Broken(Agent):
        def act(self):
            raise ValueError("no move")

    user = player()
    user.session.matches.set_rival(Broken, user.session.progress)
    assert "no move" in user("step").error
    assert [len(one.history) for one in user.session.matches.contestants] == [0, 0]


def test_a_users_adversary_that_raises_once():
    calls = []

    def adversary(action):
        calls.append(action)
        return [1 / (len(calls) - 3) * 0, 1]

    user = player(spared(2, [0.3, 0.3]), adversary=adversary)("step", by=10)
    assert (len(user.history), "ZeroDivisionError" in user.error) == (2, True)
    assert (len(user("step").history), user.error) == (3, None)


def test_pause_is_heard_during_a_slow_round():
    entered, release = threading.Event(), threading.Event()

    def slow(action):
        entered.set()
        assert release.wait(120)
        return [0, 1]

    async def scenario():
        user("play")
        await asyncio.to_thread(entered.wait, 120)
        assert user("pause").board.status["playing"] is False
        release.set()
        await user.board.commands.driver.settled()

    user = player(spared(2, [0.3, 0.3]), adversary=slow)
    asyncio.run(scenario())
    assert len(user.history) == 1


def test_building_a_game_shows_its_progress_and_can_be_cancelled(monkeypatch):
    release = threading.Event()

    async def scenario():
        user.set("game", "tour")
        while not user.board.status["work"]:
            await asyncio.sleep(0.01)
        assert user.board.status["work"]["doing"] == "Building the game"
        await user("cancel").board.commands.driver.settled()

    user = player()("step", by=3)
    monkeypatch.setattr(type(user.session.setup), "build_game", lambda _: release.wait(120))
    asyncio.run(scenario())
    release.set()
    assert (user.history.game.name, len(user.history)) == ("vertex-cover", 3)
    assert "Cancelled" in user.board.status["message"]


def test_play_waits_for_a_page_that_draws_nothing():
    async def scenario():
        user("shown", view="only", address={}).set("speed", "flat out")("play")
        driver = user.board.commands.driver
        while driver.frames_sent - driver.frames_seen <= 24:
            await asyncio.sleep(0.01)
        played = len(user.history)
        await asyncio.sleep(0.1)
        assert len(user.history) == played
        await user("gone", view="only").board.commands.driver.settled()

    user = player(rounds=10**8)
    asyncio.run(scenario())
    assert user.board.status["playing"] is False


@pytest.mark.parametrize("name", ODD_GAMES)
def test_odd_games_with_a_rival_and_in_both_seats(name):
    user = player(ODD_GAMES[name](), "random").set("rival", "leader")("step", by=5)
    for seat in ("adversary", "player"):
        assert user("seat", seat=seat)("hint")("move").error is None
    assert len(user.history) == 7
