"""What a resumed tournament notices, and what tournaments that share a folder do."""

import functools
import json
import shutil
import threading

import pytest

from arena.cast import DATA, duel
from blackwell_adversaries import ConstantAdversary, LureAdversary, PressAdversary
from blackwell_agents import ConstantAgent, GradientDescent, PaperAgent
from blackwell_env import BlackwellError, Match, Mixture, make_adversary, make_agent, make_game
from blackwell_env.arena import Standings, tournament
from blackwell_env.arena._identity import differences, strategy_fingerprint
from blackwell_env.arena._old_games import as_it_was
from blackwell_env.arena.tournaments._folder import Folder
from blackwell_env.storage._games import game_fingerprint

SMALL = {"games": duel(), "agents": "paper", "adversaries": "random", "seeds": 1, "rounds": 5, "workers": 1}


def always(share):
    return lambda action: [share, 1 - share, 0]


@pytest.mark.parametrize(
    ("side", "make"),
    [
        ("adversaries", lambda share: ConstantAdversary(reply=[share, 1 - share, 0])),
        ("adversaries", lambda share: PressAdversary([share, 1])),
        ("adversaries", lambda share: PressAdversary(then={3: [share, 1]})),
        ("adversaries", lambda share: LureAdversary(bait=[share, 1])),
        ("adversaries", always),
        ("agents", lambda share: ConstantAgent(Mixture([share, 1 - share], [[1, 0], [0, 1]]))),
        ("agents", lambda share: PaperAgent(learner=functools.partial(GradientDescent, step=share))),
        ("agents", lambda share: PaperAgent(play_on=share > 0.3)),
    ],
)
def test_an_argument_under_any_name_is_noticed(side, make):
    first = tournament(**SMALL | {side: make(0.25)}, out="out")
    assert first.summary()["failed"] == 0
    assert tournament(**SMALL | {side: make(0.25)}, out="out", progress=pytest.fail).matches == first.matches
    with pytest.raises(BlackwellError, match="have changed"):
        tournament(**SMALL | {side: make(0.5)}, out="out")


def test_what_a_match_leaves_in_a_strategy_is_no_change():
    agent, adversary, other = PaperAgent(), ConstantAdversary([1, 0, 0]), ConstantAdversary([0, 1, 0])
    for rounds in (0, 3, 7):
        tournament(**SMALL | {"agents": agent, "adversaries": adversary}, out="out")
        Match(duel(), agent, adversary, rounds).run()
    Match(duel(), agent, other, 3).run()
    with pytest.raises(BlackwellError, match="constant have changed"):
        tournament(**SMALL | {"agents": agent, "adversaries": other}, out="out")


def test_every_fingerprint_of_format_1_still_holds():
    stored = json.loads((DATA / "version-1-fingerprints.json").read_text())
    makers = {"agents": make_agent, "adversaries": make_adversary}
    now = {side: {name: strategy_fingerprint(make(name)) for name in stored[side]} for side, make in makers.items()}
    assert list(differences(stored, now)) == []


def test_of_two_tournaments_that_start_together_one_is_refused(monkeypatch):
    together, make, ended = threading.Barrier(2), Folder._make, {}

    def make_together(folder, path):
        make(folder, path)
        if path == folder.path:  # both have now found the folder free
            together.wait(60)

    def start(rounds):
        try:
            ended[rounds] = tournament(**SMALL | {"rounds": rounds}, out="out").matches
        except BlackwellError as error:
            ended[rounds] = str(error)

    monkeypatch.setattr(Folder, "_make", make_together)
    threads = [threading.Thread(target=start, args=(rounds,)) for rounds in (5, 6)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    stored = Standings.load("out")
    assert ended.pop(stored.rounds) == stored.matches
    assert "other settings" in ended.popitem()[1]


def test_drawn_and_undrawn_matches_do_not_mix():
    drawn = tournament(**SMALL, draw=True, out="out")
    assert drawn.matches[0]["bound"] == Match(duel(), "paper", "random", 5, draw=True).run().bounds[-1]
    assert Standings.load("out").draw
    with pytest.raises(BlackwellError, match="draw was True"):
        tournament(**SMALL, out="out")


def test_a_file_of_replies_ends_its_matches_and_a_change_in_it_is_noticed():
    sides = SMALL | {"games": "vertex-cover", "adversaries": "replies.csv"}
    Match(adversary="random", rounds=3, seed=0).run().to_csv("replies.csv", solutions=True)
    assert tournament(**sides, out="out").matches[0]["scale"] == Match(adversary="replies.csv").run().scales[-1]
    assert tournament(**sides, out="out", progress=pytest.fail).summary()["failed"] == 0
    Match(adversary="random", rounds=3, seed=1).run().to_csv("replies.csv", solutions=True)
    with pytest.raises(BlackwellError, match="have changed"):
        tournament(**sides, out="out")


def test_another_oracle_with_the_same_ratio_is_noticed():
    tournament(**SMALL | {"games": make_game("max-cut")}, out="out")
    with pytest.raises(BlackwellError, match="have changed"):
        tournament(**SMALL | {"games": make_game("max-cut", oracle="worst")}, out="out")


def test_a_folder_of_format_1_resumes_on_the_automatic_target_that_it_began_with(blackwell):
    shutil.copytree(DATA / "version-1-automatic-target", "out")
    (stored,) = Standings.load("out").matches
    command = "tournament --agents constant --adversaries constant --seeds 2 --rounds 5 --workers 1 --out out"
    words = [*command.split(), "--games", "knapsack", "--priorities", "3,7"]
    assert "goes on with that one" in blackwell(*words)
    assert [row["scale"] for row in Standings.load("out").matches] == [stored["scale"]] * 2
    assert "have changed" in blackwell(*words, "--budget", 5, status=2)


def test_a_folder_of_release_0_2_resumes_on_the_automatic_target_that_it_began_with():
    shutil.copytree(DATA / "release-0.2.0-automatic-target", "out")
    (stored,) = Standings.load("out").matches
    game = make_game("knapsack", parties=5, priorities=[0.3, 0.7, 0.7, 0.9, 1.1])
    with pytest.warns(UserWarning, match="automatic target was 1.489, 3.475, 3.475, 4.467, 5.46"):
        standings = tournament(**SMALL | {"games": game, "agents": "constant", "adversaries": "constant"}, out="out")
    assert standings.matches == [stored]


@pytest.mark.parametrize("bonus", [0, 1e6])
def test_an_old_automatic_target_is_found_again_with_signed_losses(bonus):
    game = make_game("matrix", data=[[1, -bonus], [1, 1]])
    old = make_game("matrix", data=[[1, -bonus], [1, 1]], target=[(bonus + 1.23) - bonus])
    assert as_it_was(game, game_fingerprint(old)).game.ceilings() == pytest.approx([1.23])


def test_a_folder_of_format_1_resumes_with_the_fraction_of_its_budget(blackwell):
    shutil.copytree(DATA / "version-1-fractional-budget", "out")
    (stored,) = Standings.load("out").matches
    command = (
        "tournament --games knapsack --agents fixed --adversaries greedy --seeds 2 --rounds 5 --workers 1 --out out"
    )
    assert "6.5 was not rounded down" in blackwell(*command.split(), "--budget", 6.5)
    assert [row["scale"] for row in Standings.load("out").matches] == pytest.approx([stored["scale"]] * 2, rel=0.01)
    assert "have changed" in blackwell(*command.split(), "--budget", 6, status=2)
