"""The search over plans, alone and as `stress --steps 0`."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from arena.cast import DATA, Flipped, duel
from blackwell_env import BlackwellError, History, Match, available, make_game
from blackwell_env.arena import search_plans, stress
from blackwell_env.sets import Ball
from small_games import behind_oracles, pennies


def pressing(game, w):
    """The one-line adversary, which shares no code with `press`."""
    return lambda action: game.adversary.maximize(np.array(w) @ game.loss.given_action(action))


@pytest.mark.parametrize("name", sorted(set(available("game")) - {"counterexample"}))
def test_even_the_least_search_takes_the_leader_past_the_guarantee(name):
    game = make_game(name)
    assert search_plans(game, "leader", rounds=200, effort=0).best.scale > 1.05 * game.guaranteed_scale


def test_it_does_as_much_harm_as_any_named_adversary_and_five_directions():
    game = make_game()
    rivals = [*available("adversary"), *(pressing(game, (share, 1 - share)) for share in np.linspace(0, 1, 5))]
    scales = [Match(game, "paper", rival).run().scales[-1] for rival in rivals]
    assert search_plans(game, "paper", effort=0).best.scale >= max(*scales, 1.5)


@pytest.mark.parametrize(
    ("game", "agent"),
    [
        (duel(), "tight"),
        (behind_oracles(pennies(), "both"), "random"),
        (pennies().with_target(Ball([0.3] * 3, 0.1)), "leader"),
    ],
)
def test_every_trial_is_the_match_that_its_name_gives(game, agent):
    search = search_plans(game, agent, rounds=30, seed=3, effort=0.1)
    names = " ".join(trial.name for trial in search.trials)
    assert "then=" in names and "lure(party=" in names
    for trial in (search.best, *search.trials[::5]):
        history = Match(game, agent, trial.name, 30, 3).run()
        assert (history.scales[-1], history.distances[-1]) == (trial.scale, trial.distance)
    assert search.best.scale == pytest.approx(max(trial.scale for trial in search.trials))


def test_a_change_of_direction_finds_what_no_single_direction_does():
    search = search_plans(duel(), "paper", rounds=60, effort=0.3)
    changing = [trial for trial in search.trials if "then=" in trial.name or "strike=" in trial.name]
    assert search.best in changing and search.best.scale > max(
        trial.scale for trial in search.trials if trial not in changing
    )


def test_progress_rises_and_may_cancel():
    shares = []
    first = search_plans(duel(), "leader", rounds=40, effort=0.02, progress=lambda share, words: shares.append(share))
    assert shares == sorted(shares) and 0 < shares[0] < shares[-1] <= 1
    with pytest.raises(ZeroDivisionError):
        search_plans(duel(), "leader", rounds=10**7, progress=lambda share, words: 1 / 0)
    again = search_plans(duel(), "leader", rounds=40, effort=0.02)
    assert [trial[:4] for trial in again.trials] == [trial[:4] for trial in first.trials]


def test_the_search_alone_catches_a_false_bound():
    report = stress(agent=Flipped, steps=0, seeds=1, effort=0, damage="distance")
    assert report.violated and report.learned is report.policy is None
    assert (report.worst.distances > report.worst.bounds).any() and "In round" in str(report)


def test_the_command_names_a_plan_that_play_takes(blackwell):
    match = "tour", "--agent", "leader", "--rounds", 50
    command = "stress", *match, "--steps", 0, "--effort", 0.05, "--seeds", 2
    found = blackwell(*command, "--save", "a.run", "--plot", "a.png", "--json")
    assert (found["learned"], found["steps"]) == (None, 0) and found["scripted"]["words"].endswith(".")
    flag = shlex.split(blackwell(*command).partition("To play it:")[2].splitlines()[0])
    assert flag == ["--adversary", found["scripted"]["name"]]
    assert blackwell("play", *match, *flag, "--json")["scale"] == found["scripted"]["scales"][0]
    assert History.load("a.run").scales[-1] == found["worst"]["scale"]


def test_it_needs_no_torch():
    script = (
        "import sys; sys.modules.update(torch=None, stable_baselines3=None); from blackwell_env.cli import main; "
        "main('stress --steps 0 --rounds 10 --effort 0'.split())"
    )
    assert "most harmful plan" in subprocess.check_output([sys.executable, "-c", script], text=True)


def test_a_test_without_training_never_erases_an_attacker(blackwell):
    before = Path(shutil.copy(DATA / "version-1.policy", "a.run")).read_bytes()
    assert "would erase" in blackwell("stress", "--steps", 0, "--save", "a.run", status=2)
    with pytest.raises(BlackwellError, match="would erase"):
        stress(duel(), steps=0, rounds=3, effort=0).save("a.run")
    assert Path("a.run").read_bytes() == before


@pytest.mark.parametrize("mistake", [{"damage": "harm"}, {"rounds": 0}, {"effort": -1}, {"seed": -1}])
def test_mistakes(mistake):
    with pytest.raises(BlackwellError, match=next(iter(mistake))):
        search_plans(duel(), **mistake)


def test_where_matches_are_very_slow_it_stops_early_and_says_so(monkeypatch):
    monkeypatch.setattr("blackwell_env.arena.attacks._search._WORK", 100)
    report = stress(duel(), "leader", steps=0, rounds=10, seeds=1)
    assert report.search.trials[0].name == "press" and report.summary()["plans_skipped"] > 5
    assert "were skipped" in str(report) and "were skipped" in str(report.search)


@pytest.mark.parametrize(("agent", "played"), [("leader", 1), ("random", 3)])
def test_the_best_plan_is_played_again_only_on_seeds_that_can_differ(agent, played):
    report = stress(duel(), agent, steps=0, rounds=20, seeds=3, effort=0)
    expected = [Match(duel(), agent, report.scripted.name, 20, seed).run().scales for seed in range(3)]
    np.testing.assert_array_equal(report.scripted.scales, expected)
    assert report.summary()["matches_checked"] == len(report.search.trials) + played + 3
