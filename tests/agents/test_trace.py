"""A trace tells what the real code did, and changes nothing."""

import pickle
import tracemalloc

import numpy as np
import pytest

from blackwell_agents import PaperAgent
from blackwell_env import BlackwellError, Game, Match, make_game
from blackwell_env._base import tracing
from blackwell_env.sets import OracleSet
from small_games import SCENARIOS, behind_oracles, in_units, pennies, random_game

ALGORITHMS = {"exact": {1, 2}, "player": {1, 2}, "adversary": {1, 3}, "both": {1, 4, 5, 6}}


def of_kind(played, kind):
    return [event.values for event in played.trace if event.kind == kind]


def calls_in(played):
    seats = [call["seat"] for call in of_kind(played, "oracle")]
    return seats.count("player"), seats.count("adversary")


@pytest.mark.parametrize("agent", ["paper", "paper-theory", "tight"])
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_the_play_is_the_same_and_each_counted_call_is_one_event(scenario, agent):
    game, rounds = behind_oracles(pennies(2), scenario), 3 if agent == "paper-theory" else 60
    algorithms = set()
    for plain, traced in zip(*(Match(game, agent, rounds=rounds, trace=on) for on in (False, True)), strict=True):
        assert plain.trace is None
        assert (plain.action.tobytes(), plain.bound) == (traced.action.tobytes(), traced.bound)
        assert plain.oracle_calls == traced.oracle_calls == calls_in(traced)
        algorithms |= {event.algorithm for event in traced.trace}
    assert algorithms == ALGORITHMS[scenario] or agent == "tight"


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_the_events_bear_out_the_lemmas_in_the_users_units(scenario):
    exact = in_units(random_game(3), [1, 1000])
    game = behind_oracles(exact, scenario)
    match = Match(game, rounds=12, trace=True)
    while not match.done:
        match.agent.solve_afresh()
        played = match.step()
        (direction,), (play,) = of_kind(played, "direction"), of_kind(played, "play")
        matrix = game.loss.weighted(direction["w"])
        assert direction["factor"] * direction["w"] == pytest.approx(played.w)
        assert np.array_equal(play["x"], played.infeasible) and np.array_equal(play["s"], played.action)
        assert len(of_kind(played, "bounds")) == played.reasoning.steps > 0 and not of_kind(played, "recall")
        assert played.distance <= played.bound
        for bounds, mean in zip(of_kind(played, "bounds"), of_kind(played, "average"), strict=True):
            assert exact.adversary.support(bounds["x"] @ matrix) <= bounds["upper"] + 1e-9
            assert (np.asarray(bounds["s"]) <= bounds["x"] + 1e-9).all()
            if scenario in ("exact", "player"):
                assert bounds["lower"] <= -game.player.ratio * exact.player.support(-matrix @ mean["reply"]) + 1e-9
        for move in of_kind(played, "move"):
            assert (move["feasible"].point <= move["point"] + 1e-9).all()


def test_an_oracles_event_has_what_it_was_asked_and_what_it_said():
    default, heard = make_game(), []

    def listening(prices):
        heard.append((prices.copy(), answer := default.player(prices)))
        return answer

    game = Game(default.player.with_algorithm(listening, 2), default.adversary, default.loss, default.target)
    calls = [call for played in Match(game, rounds=20, trace=True) for call in of_kind(played, "oracle")]
    assert len(calls) > 3
    assert np.array_equal([(call["prices"], call["solution"]) for call in calls], heard)
    with pytest.raises(ValueError, match="read-only"):
        calls[0]["prices"][0] = 1


def test_the_swapped_variant_projects_in_the_adversarys_set():
    match = Match(behind_oracles(pennies(2), "both"), PaperAgent(swapped=True), rounds=20, trace=True)
    calls = {(e.algorithm, e.values["seat"]) for played in match for e in played.trace if e.kind == "oracle"}
    assert {(2, "player"), (4, "adversary")} <= calls and (4, "player") not in calls


def test_the_calls_of_a_failed_attempt_stay_in_the_trace_as_in_the_count():
    exact, calls = pennies(2), []

    def failing_once(prices):
        calls.append(prices)
        if len(calls) == 3:
            raise RuntimeError("no licence")
        return exact.player.minimize(prices)

    match = Match(Game(OracleSet(failing_once, 2, 1, "min", 1), exact.adversary, exact.loss, exact.target), trace=True)
    with pytest.raises(BlackwellError, match="no licence"):
        match.run()
    assert tracing.recorder() is None
    played = match.step()
    assert calls_in(played) == played.oracle_calls


def test_a_traced_match_can_be_copied_and_pickled_in_the_middle_of_a_round():
    match = Match(trace=True)
    assert match.action.any()
    kinds = [[e.kind for e in one.step().trace] for one in (match.copy(), pickle.loads(pickle.dumps(match)), match)]
    assert kinds[0] == kinds[1] == kinds[2] and "oracle" in kinds[0]


def test_a_long_round_is_cut_but_keeps_its_calls_and_its_end(monkeypatch):
    def peak_and_round():
        match = Match(behind_oracles(pennies(2), "player"), "paper-theory", rounds=50, trace=True)
        tracemalloc.start()
        played = match.step()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak, played

    whole, _ = peak_and_round()
    monkeypatch.setattr(tracing, "_MOST_BYTES", 100_000)
    peak, played = peak_and_round()
    assert peak < 200_000 < whole / 10
    assert len(of_kind(played, "cut")) == 1 and calls_in(played) == played.oracle_calls
    assert [event.kind for event in played.trace[-3:]] == ["play", "reply", "learn"]
