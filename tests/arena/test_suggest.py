"""`suggest`: what it finds is a contest, and what the user fixes stays."""

import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from arena.cast import duel
from blackwell_env import BlackwellError, Match, make_game
from blackwell_env.analysis import check
from blackwell_env.arena import search_plans, suggest

# Two triangles and a bridge. With its communities as the parties, no play can leave the scaled target.
BARBELL = nx.barbell_graph(3, 0)
CITIES = np.random.default_rng(1).random((9, 2)) * 100


def test_the_command_that_it_prints_shows_a_contest_on_a_trivial_file(blackwell):
    nx.write_edgelist(BARBELL, "my graph.txt", data=False)
    data = "--data", "my graph.txt", "--budget", 2
    assert blackwell("check", *data, "--json")["trivial"]
    found = blackwell("suggest", *data, "--rounds", 300, "--json")
    assert found["found"] and found["options"]["budget"] == 2
    shown = blackwell(*shlex.split(found["command"])[1:], "--json")
    assert shown["target"] == found["target"] and shown["scale"] >= 1.3 * shown["guaranteed_scale"]

    game = make_game(data=Path("my graph.txt"), **found["options"])
    assert check(game).verdict == "approachable"
    assert search_plans(game, "constant", rounds=3, effort=0).best.scale == pytest.approx(found["scales"]["constant"])
    assert search_plans(game, "tight", rounds=300, effort=0).best.scale <= 1.3


@pytest.mark.parametrize(
    ("name", "data", "fixed"),
    [
        ("max-cut", nx.cycle_graph(8), {}),
        ("tour", CITIES, {}),
        ("vertex-cover", nx.cycle_graph(6), {"priorities": [2, 2]}),
        ("vertex-cover(budget=1)", nx.cycle_graph(6), {"target": [0.25, 0.25]}),
    ],
)
def test_it_finds_a_contest_and_keeps_what_is_fixed(name, data, fixed):
    found = suggest(name, data, rounds=200, **fixed)
    assert found.found and found.options.items() >= fixed.items() and found.command is None
    game = make_game(name, data=data, **found.options)
    np.testing.assert_array_equal(game.ceilings(), found.game.ceilings())
    assert Match(game, "constant", found.adversary, 5).run().scales[-1] >= 1.3 * game.guaranteed_scale


def test_without_a_contest_it_says_why_and_what_else_to_try():
    Path("edges.txt").write_text("a b\nb c\nc c\n")
    nothing = suggest("vertex-cover", "edges.txt", rounds=20, parties=1)
    assert nothing.game.about.notes == make_game(data="edges.txt", parties=1).about.notes
    assert "loop" in nothing.game.about.notes[0]
    assert not nothing.found and nothing.options == {"parties": 1}
    assert all(words in str(nothing) for words in ("No contest", "Leave the parties open", "--oracle exact", "scale"))


def test_a_target_that_is_out_of_reach_is_no_contest():
    nothing = suggest("vertex-cover", nx.cycle_graph(6), rounds=20, parties="colours", budget=1, target=[0.01, 0.01])
    assert not nothing.found and nothing.scales["constant"] == 100 and "could not be proved" in nothing.why


def test_a_game_without_options_is_judged_as_it_is():
    found = suggest("arena.cast:duel", rounds=200)
    assert (found.found, found.options, found.scales["constant"]) == (True, {}, 4)
    assert found.command == "blackwell play arena.cast:duel --rounds 200 --agent constant --adversary press"


def test_progress_may_cancel_and_mistakes_are_refused():
    def cancel(share, words):
        if "attacking" in words:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        suggest("arena.cast:duel", progress=cancel)
    for words, mistake in [("game's name", {"game": duel()}), ("effort", {"effort": 0}), ("colour", {"colour": 1})]:
        with pytest.raises(BlackwellError, match=words):
            suggest(**mistake)
