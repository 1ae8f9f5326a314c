"""The paper's rates, measured."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from arena.cast import Flipped, Raises, duel
from blackwell_env import BlackwellError, Match
from blackwell_env.arena import sweep
from small_games import behind_oracles, pennies

SMALL = {"rounds": (10, 40), "adversaries": "press,random", "workers": 1}


@pytest.mark.parametrize("scenario", ["player", "adversary", "both"])
def test_with_no_room_to_spare_the_distance_falls_as_the_paper_says(scenario):
    game = behind_oracles(pennies(2), scenario, 1, 1)
    rates = sweep(game, "paper", (40, 160, 640), adversaries="press", workers=1)
    assert rates.slopes["distance"] == pytest.approx(-0.5, abs=0.1)
    assert rates.slopes["bound"] == pytest.approx(-0.5, abs=0.1)
    assert 0 < rates.slopes["oracle_calls"] <= rates.printed_slopes["oracle_calls"]
    assert all(row["distance"] <= row["bound"] for row in rates.rows)


@pytest.mark.parametrize("agent", ["constant", Flipped])
def test_an_agent_that_does_not_approach_has_no_such_slope(agent):
    assert sweep(duel(), agent, (40, 640), workers=1).slopes["distance"] > -0.2


def test_a_row_is_the_worst_of_its_matches():
    rates = sweep("vertex-cover", "leader", **SMALL, seeds=2)
    for row in rates.rows:
        played = [
            Match("vertex-cover", "leader", name, row["rounds"], seed).run()
            for name in ("press", "random")
            for seed in (0, 1)
        ]
        assert row["distance"] == max(history.distances[-1] for history in played)
        assert (row["bound"], row["oracle_calls"]) == (None, row["rounds"])
    assert (rates.slopes["bound"], rates.slopes["oracle_calls"]) == (None, 1)
    figure = Figure()
    assert rates.plot(ax=figure.subplots(2)) is figure
    np.testing.assert_array_equal(figure.axes[0].lines[0].get_ydata(), [row["distance"] for row in rates.rows])


def test_it_resumes_and_takes_more_lengths_but_no_other_agent():
    first, played = sweep(duel(), **SMALL, out="out"), []
    more = sweep(duel(), **SMALL | {"rounds": (10, 20, 40)}, out="out", progress=lambda *call: played.append(call))
    assert (more.rows[::2], len(played)) == (first.rows, 2)
    with pytest.raises(BlackwellError, match="agents was paper, not tight"):
        sweep(duel(), "tight", **SMALL | {"rounds": (5, 7)}, out="out")


def test_zeros_and_failures_are_said_and_give_no_slope(blackwell):
    command = "sweep", "--rounds", "5,1e1", "--workers", 1, "--out", "out", "--plot", "out/a.png"
    found = blackwell(*command, "--target", "9,9", "--json")
    assert [row["rounds"] for row in found["rows"]] == [5, 10]
    assert found["slopes"]["distance"] is None and "room to spare" in found["notes"][0]
    failed = sweep(duel(), Raises, **SMALL)
    assert "a planted fault" in str(failed) and [row["failed"] for row in failed.rows] == [2, 2]
    failed.plot().savefig("b.png")


@pytest.mark.parametrize(
    ("rounds", "words"), [("100", "two or more"), ("9,9", "two or more"), ("0,5", "1 or more"), ("5,x", "--rounds")]
)
def test_mistakes(blackwell, rounds, words):
    assert words in blackwell("sweep", "--rounds", rounds, status=2)


@pytest.mark.parametrize(("game", "panels"), [("matrix", 1), ("vertex-cover", 2)])
def test_only_a_game_with_an_oracle_gets_a_panel_for_its_calls(game, panels):
    assert len(sweep(game, rounds=(5, 10), adversaries="greedy", workers=1).plot().axes) == panels
